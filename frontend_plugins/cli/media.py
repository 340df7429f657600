"""``say`` and ``plot``: the prosody to hear and to see."""

from __future__ import annotations

import argparse
from pathlib import Path

from .options import add_rate, add_settings, frontend_of, settings_of


def add_say(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.wav")
    parser.add_argument(
        "--engine", choices=("psola", "espeak"), default="psola", help="espeak takes no pitch"
    )
    add_rate(parser)
    add_settings(parser)


def say(arguments: argparse.Namespace) -> None:
    from ..hosts import espeak, preview

    speak = espeak.synthesize if arguments.engine == "espeak" else preview.say
    speak(frontend_of(settings_of(arguments)).process(arguments.text, arguments.rate), arguments.output)


def add_plot(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("text")
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="an .svg or a .png")
    parser.add_argument(
        "--rate", type=float, action="append", help="syllables a second; repeat it to compare"
    )
    add_settings(parser)


def plot(arguments: argparse.Namespace) -> None:
    from ..hosts.plot import plot as draw

    frontend = frontend_of(settings_of(arguments))
    draw([frontend.process(arguments.text, rate) for rate in arguments.rate or [None]], arguments.output)
