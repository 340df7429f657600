"""Spelling a bare number: as a cardinal, a decimal or a string of digits.

Each function returns names of rows in the table ``numerals``, which holds the characters for the locale.
"""

from __future__ import annotations

MAX_CARDINAL_DIGITS = 16


def digits(written: str, phone: bool = False) -> list[str]:
    return ["phone 1" if phone and d == "1" else f"digit {d}" for d in written if d.isdigit()]


def quantity(written: str, counted: bool = False) -> list[str]:
    """Spell a number that may have separators and decimals. A ``counted`` 2 is 两."""
    whole, _, decimals = written.replace(",", "").partition(".")
    if decimals:
        return [*cardinal(whole or "0"), "point", *digits(decimals)]
    return ["two"] if counted and whole == "2" else cardinal(whole)


def cardinal(written: str) -> list[str]:
    if len(written) > MAX_CARDINAL_DIGITS:
        return digits(written)
    names = _spell(int(written)) or ["0"]
    if names[:2] == ["1", "10"]:  # 十五, but 一百一十五
        return names[1:]
    return ["two", *names[1:]] if names[:2] == ["2", "100"] else names


def _spell(value: int) -> list[str]:
    for power in (10**8, 10**4, 1000, 100, 10):
        if value >= power:
            count, rest = divmod(value, power)
            head = ["two"] if count == 2 and power >= 1000 else _spell(count)
            return [*head, str(power), *["0"] * (0 < rest < power // 10), *_spell(rest)]
    return [str(value)] if value else []
