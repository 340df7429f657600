"""The forms of numbers that need no table of units: dates, times, telephones, years, sums and fractions.

Each reader returns names of rows in the table ``numerals``, or None if the context speaks against its form.
"""

from __future__ import annotations

import re

from ..phonology.script import HAN_RUN
from .number_cues import Context
from .numerals import cardinal, digits, quantity

NUMBER = r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:\.[0-9]+)?"
EQUATION = rf"(?:{NUMBER} ?[-+×*÷] ?){{1,9}}{NUMBER} ?= ?{NUMBER}"
DASH = r" ?[-–—~～〜] ?"
END = r"(?![0-9]|[.:/][0-9])"
CLOCK = r"(?:[01]?[0-9]|2[0-4])(?:[:：][0-5][0-9]){1,2}"
YEAR = r"(?:1[0-9]|2[01])[0-9]{2}"
MONTH, DAY = r"(?:0?[1-9]|1[0-2])", r"(?:0?[1-9]|[12][0-9]|3[01])"
_OPERATORS = {
    "+": "plus",
    "-": "less",
    "×": "times",
    "*": "times",
    "x": "times",
    "÷": "divided",
    "=": "equals",
}
SIGNS = {"-": "minus", "−": "minus", "+": "positive", "±": "plus or minus"}
SHARES = {"%": "percent", "‰": "permille"}
VULGAR = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}


def read_date(match: re.Match[str], context: Context) -> list[str]:
    return [*digits(match[1]), "year", *cardinal(match[3]), "month", *cardinal(match[4]), "day"]


def read_time(match: re.Match[str], context: Context) -> list[str] | None:
    if "ratio" in context.near:
        return None
    return _clock(match[1]) + (["range", *_clock(match[2])] if match[2] else [])


def _clock(written: str) -> list[str]:
    hour, minute, second = [*map(int, re.split("[:：]", written)), 0][:3]
    names = [*quantity(str(hour), counted=True), "hour"]
    if minute or second:
        names += [*["0"] * (0 < minute < 10), *cardinal(str(minute)), "minute"]
    return names + ([*["0"] * (second < 10), *cardinal(str(second)), "second"] if second else [])


def read_phone(match: re.Match[str], context: Context) -> list[str] | None:
    written = match[0]
    bare = re.sub("[^0-9]", "", written)
    if len(bare) < 3 or (context.counts and (len(bare) < 7 or context.after[0] in "元人")):
        return None
    shaped = re.fullmatch(r"(?:86)?1[3-9][0-9]{9}|0[0-9]{8,11}|[48]00[0-9]{7}", bare) and (
        " " not in written or re.fullmatch(r"[-+()0-9]{2,5}( [0-9]{3,4}){2,3}|\(.*", written)
    )
    cued = context.left == "phone" or context.right == "phone" or ("phone" in context.near and len(bare) > 4)
    if shaped or cued or (written[0] == "+" and len(bare) > 9):
        return [*["plus"] * (written[0] == "+"), *digits(written, phone=True)]
    is_code = written.count("-") > 1 or re.fullmatch("[0-9]{3,}-0[0-9]+|0[0-9]+-[0-9]{3,}", written)
    return digits(written) if is_code and len(bare) > 6 else None


def read_years(match: re.Match[str], context: Context) -> list[str] | None:
    first, link, second = match[1], (match[2] or "").strip(), match[3] or ""
    if context.left == "duration" or context.right == "duration":
        return None
    dated = context.right == "year" or (context.left == "year" and context.right not in ("count", "ordinal"))
    if re.fullmatch(YEAR, first):
        dated = dated or bool(re.match(f"、{YEAR}[年、]", context.after))
        lifetime = link in "-–—~～" and re.fullmatch(YEAR, second) and not context.right
        dated = dated or bool(lifetime and int(first) < int(second) and int(first) % 100 + int(second) % 100)
    else:  # 08年, 公元618年 and 90后, but 20年 is a length of time
        decade = re.fullmatch("[05-9][05]", first) and re.match("后(?![的再])", context.after)
        dated = bool(decade) or (dated and (first[0] == "0" or (context.left == "year" and len(first) > 2)))
    if not dated:
        return None
    joiner = link if HAN_RUN.match(link) else "range"
    return digits(first) + ([joiner, *digits(second)] if second else [])


def read_sum(match: re.Match[str], context: Context) -> list[str]:
    terms = re.findall(rf"{NUMBER}|\S", match[0].removesuffix(match[1] or ""))
    names = [
        name for term in terms for name in ([_OPERATORS[term]] if term in _OPERATORS else quantity(term))
    ]
    return [*names, match[1].strip()] if match[1] else names


def read_dotted(match: re.Match[str], context: Context) -> list[str]:
    parts = [cardinal(p) if len(p) < 3 and p[0] != "0" else digits(p) for p in match[0].split(".")]
    return [name for part in parts for name in ("point", *part)][1:]


def read_ratio(match: re.Match[str], context: Context) -> list[str]:
    return [name for part in re.split("[:：∶]", match[0]) for name in ("ratio", *quantity(part))][1:]


def read_fraction(match: re.Match[str], context: Context) -> list[str]:
    above, below = VULGAR[match[0]].split("/") if match[0] in VULGAR else (match[2], match[3])
    return [*([SIGNS[match[1]]] if match[1] else []), *cardinal(below), "fraction", *cardinal(above)]
