"""Numerals in Han characters: where they stand, and whether they are counted or spelled out."""

from __future__ import annotations

import re
from collections.abc import Iterator

_UNIT = "[一二三四五六七八九]"
_DIGIT = "[〇零空一二三四五六七八九]"
_BELOW_100 = f"(?:{_UNIT}?十{_UNIT}?|{_UNIT})"
_BELOW_1000 = f"(?:[一二兩三四五六七八九]百(?:[空零]?{_BELOW_100})?|{_BELOW_100})"
_BELOW_10000 = f"(?:[一二兩三四五六七八九]千(?:[空零]?{_BELOW_1000})?|{_BELOW_1000})"
_NUMERAL = re.compile(
    "(?=[第〇零空一二兩三四五六七八九十])"  # turns most characters away at once
    f"(?:(?P<digits>(?!空.{{2}}(?!{_DIGIT})){_DIGIT}{{3,}}(?![十百千萬億]))"
    f"|(?P<cardinal>第?(?:(?<=[萬億])[空零])?(?:{_BELOW_10000}|兩)[萬億]{{0,2}}))"
)


def find_numerals(han: str) -> Iterator[tuple[int, int, str]]:
    """Yield each numeral's start, stop and kind: a string of ``digits``, or a ``cardinal`` as far as 萬."""
    for match in _NUMERAL.finditer(han):
        yield *match.span(), match.lastgroup or ""


def is_digit_string(han: str) -> bool:
    return len(han) > 1 and re.fullmatch(f"{_DIGIT}+", han) is not None
