"""Readings that people give, checked against the inventory of the language."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module

_SPELLINGS = {"zh": ".pinyin", "nan": ".tailo"}


def reading_parser(language: str) -> Callable[[str], tuple[str, ...]]:
    """Return the function that turns a written reading into numbered syllables, or raises ValueError."""
    return import_module(_SPELLINGS[language], __package__).parse_reading
