"""Han characters, and the step from Traditional to Simplified script."""

from __future__ import annotations

import re
from functools import cache

import opencc

HAN = "\u3007\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
"""The ranges of Han characters, for use inside a character class."""

HAN_RUN = re.compile(f"[{HAN}]+")


@cache
def _converter(configuration: str) -> opencc.OpenCC:
    return opencc.OpenCC(configuration)


def convert(han: str, configuration: str) -> str:
    """Convert Han characters with OpenCC, one for one, so that offsets hold."""
    converter = _converter(configuration)
    converted = converter.convert(han)
    if len(converted) == len(han):
        return converted
    return "".join(converter.convert(character)[:1] or character for character in han)


def is_simplified(text: str) -> bool | None:
    """Tell the script by the characters that only one of the legacy standards has; None if even."""
    han = "".join(HAN_RUN.findall(text))
    lead = len(han.encode("gb2312", "ignore")) - len(han.encode("cp950", "ignore"))
    return lead > 0 if lead else None


def simplify(han: str, simplified: bool | None = None) -> str:
    """Return the Simplified form of Han text. ``simplified`` is the script of the text around it.

    Taiwan's variants are undone only where the text may be Traditional: they would turn 显著 into 显着.
    """
    if simplified is None:
        simplified = is_simplified(han)
    converted = convert(han, "t2s" if simplified else "tw2s")
    if "么" in han:  # in Taiwan a variant of 幺, but far more often the Simplified 麼
        return "".join("么" if before == "么" else after for before, after in zip(han, converted))
    return converted
