"""Our four stages beside pypinyin, g2pM and misaki 1.1, which give readings only.

    python benchmarks/peers.py DATA/breaks/baker_dev.tsv

Each system runs in a new process on one core, and sees each sentence once. The systems take turns for
several rounds, and each figure is the best of its rounds. It needs Linux, g2pM and misaki[zh].
"""

from __future__ import annotations

import argparse
import json
import os
import re
import resource
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable
from pathlib import Path

SYSTEMS = ("process_many", "process", "pypinyin", "g2pM", "misaki")
Runner = Callable[[list[str]], Iterable[object]]


def load(system: str) -> Runner:
    if system == "pypinyin":
        from pypinyin import Style, lazy_pinyin

        return lambda lines: (lazy_pinyin(line, Style.TONE3) for line in lines)
    if system == "g2pM":
        from g2pM import G2pM

        model = G2pM()
        return lambda lines: map(model, lines)
    if system == "misaki":
        from misaki.zh import ZHG2P

        g2p = ZHG2P(version="1.1")
        return lambda lines: map(g2p, lines)
    from frontend_plugins import Frontend

    frontend = Frontend()
    return frontend.process_many if system == "process_many" else lambda lines: map(frontend.process, lines)


def measure(system: str, path: Path, launched: float) -> dict[str, float]:
    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    first, *lines = [re.sub(r"#\d", "", row[1] if len(row) > 1 else row[0]) for row in rows]
    run = load(system)
    list(run([first]))
    ready = time.time()
    deque(run(lines), maxlen=0)
    return {
        "speed": sum(map(len, lines)) / (time.time() - ready),
        "start": ready - launched,
        "memory": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sentences", type=Path, help="a file in Baker's form, or plain lines")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--child", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.child:
        print(json.dumps(measure(arguments.child[0], arguments.sentences, float(arguments.child[1]))))
        return

    runs: dict[str, list[dict[str, float]]] = {system: [] for system in SYSTEMS}
    environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    for system in SYSTEMS * arguments.rounds:
        command = [sys.executable, __file__, str(arguments.sentences), "--child", system, str(time.time())]
        done = subprocess.run(command, capture_output=True, text=True, env=environment)
        if done.returncode:
            sys.exit(f"{system}: {done.stderr.splitlines()[-1]}")
        runs[system].append(json.loads(done.stdout.splitlines()[-1]))

    speed = {system: max(run["speed"] for run in runs[system]) for system in SYSTEMS}
    start, memory = ({s: min(run[key] for run in runs[s]) for s in SYSTEMS} for key in ("start", "memory"))
    print("| System | Characters a second | First result, s | Peak memory, MB |\n| --- | --- | --- | --- |")
    for system in SYSTEMS:
        print(f"| {system} | {speed[system]:,.0f} | {start[system]:.2f} | {memory[system]:.0f} |")
    print(
        f"\nprocess_many: {speed['process_many'] / speed['g2pM']:.2f} times g2pM's speed"
        f"\nprocess: {speed['process'] / speed['misaki']:.2f} times misaki's speed,"
        f" {speed['process'] / speed['g2pM']:.2f} times g2pM's"
        f"\nfirst result: {start['process'] / start['misaki']:.2f} of misaki's time"
        f"\npeak memory: {memory['process_many'] / memory['misaki']:.2f} of misaki's"
    )


if __name__ == "__main__":
    main()
