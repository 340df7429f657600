"""Time and memory of one call, at one size and at ten times that size.

    python benchmarks/scaling.py [--size 20000] [--locale nan-TW]

Linear growth shows as ratios near 10. Each call runs in a new process. It needs Linux.
"""

from __future__ import annotations

import argparse
import resource
import time
from concurrent.futures import ProcessPoolExecutor

from frontend_plugins import Frontend

PROSE = "昨天下午，市立图书馆的馆长和三位老师一起讨论了明年的展览计划。大家觉得这个想法很好！"
TEXTS = {
    "prose": PROSE,
    "no punctuation": "".join(character for character in PROSE if character.isalnum()),
    "one syllable": "好",
    "digits": "1234567890",
    "a list of numbers": "12,3.5、",
    "nested chunks": "他的朋友和",
    "Latin letters": "abc-",
    "punctuation": "好（“，",
}


def measure(text: str, locale: str) -> tuple[float, float]:
    frontend = Frontend(locale)
    frontend.process(text[:100])
    before, started = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, time.process_time()
    frontend.process(text)
    return time.process_time() - started, (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--size", type=int, default=20_000, help="the smaller size, in characters")
    parser.add_argument("--locale", default="zh-CN")
    arguments = parser.parse_args()
    print("| Text | Seconds | At ten times | Added MB | At ten times |\n| --- | --- | --- | --- | --- |")
    for name, unit in TEXTS.items():
        figures = []
        for size in (arguments.size, 10 * arguments.size):
            with ProcessPoolExecutor(1) as pool:
                figures.append(pool.submit(measure, unit * (size // len(unit)), arguments.locale).result())
        (seconds, memory), (more_seconds, more_memory) = figures
        print(
            f"| {name} | {seconds:.2f} | {more_seconds:.2f} | {memory:.0f} | {more_memory:.0f} |", flush=True
        )


if __name__ == "__main__":
    main()
