"""Break types as people write them."""

from ..utterance import BREAK_LEVELS

BREAK_OF_MARK = ("B1", "B2-1", "B2-2", "B3", "B4")


def parse_break(written: str) -> str:
    """Return the break type for a type's name or a mark from #0 to #4."""
    name = written.strip().upper()
    if name in BREAK_LEVELS:
        return name
    if name.removeprefix("#") in tuple("01234"):
        return BREAK_OF_MARK[int(name[-1])]
    raise ValueError(f"{written!r} is not a break: use #0 to #4, or {', '.join(BREAK_LEVELS)}")
