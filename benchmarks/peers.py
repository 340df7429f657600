"""Our four stages beside pypinyin, g2pM and misaki 1.1, which give readings only.

    python benchmarks/peers.py DATA/breaks/baker_dev.tsv

Each system runs in a new process on one core, and sees each sentence once. They take turns every hundred
sentences, so that all meet the same load on the host. Each figure is the median of several rounds. It needs
Linux, g2pM and misaki[zh].
"""

from __future__ import annotations

import argparse
import os
import re
import resource
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable
from itertools import islice
from pathlib import Path
from statistics import median

SYSTEMS = ("process_many", "process", "pypinyin", "g2pM", "misaki")
TURN = 100  # sentences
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


def read(path: Path) -> list[str]:
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    return [re.sub(r"#\d", "", row[1] if len(row) > 1 else row[0]) for row in rows]


def serve(system: str, path: Path) -> None:
    """Read the first sentence, and a turn's more for each line of stdin. Answer with the peak memory."""
    answers, sys.stdout = sys.stdout, sys.stderr  # some peers print
    first, *lines = read(path)
    run = load(system)
    results, rest = run([first]), iter(run(lines))
    while True:
        deque(results, maxlen=0)
        print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, file=answers, flush=True)
        if not sys.stdin.readline():
            return
        results = islice(rest, TURN)


class Contestant:
    def __init__(self, system: str, path: Path) -> None:
        self.system, self.seconds, launched = system, 0.0, time.perf_counter()
        command = [sys.executable, __file__, str(path), "--serve", system]
        environment = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        pipe = subprocess.PIPE
        self._child = subprocess.Popen(command, 0, stdin=pipe, stdout=pipe, stderr=pipe, env=environment)
        self._wait()
        self.start = time.perf_counter() - launched

    def take_turn(self) -> None:
        started = time.perf_counter()
        self._child.stdin.write(b"\n")
        self._wait()
        self.seconds += time.perf_counter() - started

    def leave(self) -> None:
        self._child.communicate()

    def _wait(self) -> None:
        answer = self._child.stdout.readline()
        if not answer:
            sys.exit(f"{self.system}: {self._child.stderr.read().decode().splitlines()[-1]}")
        self.memory = float(answer)


def play_round(path: Path, sentences: int) -> list[Contestant]:
    contestants = [Contestant(system, path) for system in SYSTEMS]
    for _ in range(0, sentences, TURN):
        for contestant in contestants:
            contestant.take_turn()
    for contestant in contestants:
        contestant.leave()
    return contestants


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("sentences", type=Path, help="a file in Baker's form, or plain lines")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--serve", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.serve:
        serve(arguments.serve, arguments.sentences)
        return

    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # the children inherit it
    lines = read(arguments.sentences)[1:]
    rounds = [play_round(arguments.sentences, len(lines)) for _ in range(arguments.rounds)]
    runs, characters = dict(zip(SYSTEMS, zip(*rounds))), sum(map(len, lines))
    speed = {system: median(characters / run.seconds for run in runs[system]) for system in SYSTEMS}
    start = {system: median(run.start for run in runs[system]) for system in SYSTEMS}
    memory = {system: median(run.memory for run in runs[system]) for system in SYSTEMS}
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
