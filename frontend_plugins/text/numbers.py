"""Numbers read by their form and context: dates, times, telephones, ranges, money and the rest."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterator

from ..lexicon import align_reading, han_word
from ..phonology.readings import reading_parser
from ..phonology.script import HAN, HAN_RUN, simplify
from ..settings import Settings
from ..tables import Column, Table, one_of
from .numerals import cardinal, digits, quantity
from .stream import Reading, Stream

CUES = Table(
    "number_cues",
    "Words that tell how a number is read. They stand before it, after it, or near it in its clause.",
    (
        Column("word", lambda cell: simplify(han_word(cell))),
        Column("side", one_of("before", "after", "near")),
        Column("style", one_of("count", "ordinal", "digits", "phone", "year", "duration", "ratio")),
    ),
    key=2,
)


def number_tables(language: str) -> list[Table]:
    spelling = Column("spoken", han_word), Column("reading", reading_parser(language), ())

    def check(name: str, spoken: str, reading: tuple[str, ...]) -> object:
        return reading and align_reading(spoken, reading)

    numerals = "The words that numbers are made of. A reading, if given, is fixed."
    units = "Units after a number, and currency signs before one. Letter case matters."
    return [
        Table("numerals", numerals, (Column("name"), *spelling), check=check),
        Table("units", units, (Column("symbol"), *spelling), check=check),
        CUES,
    ]


_NUMBER = r"(?:[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:\.[0-9]+)?"
_EQUATION = rf"(?:{_NUMBER} ?[-+×*÷] ?){{1,9}}{_NUMBER} ?= ?{_NUMBER}"
_DASH = r" ?[-–—~～〜] ?"
_END = r"(?![0-9]|[.:/][0-9])"
_CLOCK = r"(?:[01]?[0-9]|2[0-4])(?:[:：][0-5][0-9]){1,2}"
_YEAR = r"(?:1[0-9]|2[01])[0-9]{2}"
_MONTH, _DAY = r"(?:0?[1-9]|1[0-2])", r"(?:0?[1-9]|[12][0-9]|3[01])"
_LETTER = rf"[^\W\d_{HAN}]"
_OPERATORS = {
    "+": "plus",
    "-": "less",
    "×": "times",
    "*": "times",
    "x": "times",
    "÷": "divided",
    "=": "equals",
}
_SIGNS = {"-": "minus", "−": "minus", "+": "positive", "±": "plus or minus"}
_SHARES = {"%": "percent", "‰": "permille"}
_VULGAR = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
_REACH = 10  # how far a cue may stand from its number


class Context:
    """The cues around one number."""

    def __init__(self, cues: dict[str, dict[str, str]], match: re.Match[str]) -> None:
        text, (start, end) = match.string, match.span()
        self.before = _simplified(text[max(0, start - _REACH) : start]).rstrip(" :：")
        self.after = _simplified(text[end : end + _REACH]).lstrip(" ")
        clause = (
            re.split("[，。；！？,;!?]", self.before)[-1] + " " + re.split("[，。；！？,;!?]", self.after)[0]
        )
        self.near = {style for word, style in cues["near"].items() if word in clause}
        ends = (self.before[-n:] for n in range(4, 0, -1))
        starts = (self.after[:n] for n in range(5, 0, -1))
        self.left = next((cues["before"][word] for word in ends if word in cues["before"]), "")
        self.right = next((cues["after"][word] for word in starts if word in cues["after"]), "")

    @property
    def counts(self) -> bool:
        """Whether a measure word follows. A 年 that is no date counts years."""
        years = self.right == "year" and self.after[0] == "年"
        return self.left != "ordinal" and (years or self.right in ("count", "duration"))


Form = Callable[[re.Match[str], Context], list[str] | None]


class NumberReader:
    def __init__(self, settings: Settings) -> None:
        numerals, units, cues = (table.load(settings) for table in number_tables(settings.language))
        self._spellings = {row.values[0]: row for row in [*units, *numerals]}
        self._cues: dict[str, dict[str, str]] = defaultdict(dict)
        for (word, side, style), _ in cues:
            self._cues[side][word] = style
        symbols = sorted((row.values[0] for row in units), key=len, reverse=True)
        unit = f"(?: ?(?:{'|'.join(map(re.escape, symbols))})(?![A-WYZa-wyz]|x[A-Za-z]))"
        currency = "|".join(re.escape(symbol) for symbol in symbols if re.search("[$¥€£₩]|RMB", symbol))
        sign = r"(?<![0-9A-Za-z%)-])[-−+±]"
        self._amount = re.compile(
            rf"(?P<sign>{sign})?(?:(?P<currency>{currency}) ?)?(?P<number>{_NUMBER})"
            rf"(?P<scale>(?(currency)[百千万萬亿億]*))(?P<share> ?[%‰])?(?P<unit>{unit})?"
        )
        amount = re.sub(r"\(\?P<\w+>|\(\?\(currency\)", "(?:", self._amount.pattern)
        forms: list[tuple[str, Form]] = [  # the first that matches and gives an answer wins
            (rf"({_YEAR})([-/.])({_MONTH})\2({_DAY}){_END}[日号號]?", _date),
            (rf"({_CLOCK})(?:{_DASH}({_CLOCK}))?(?![0-9])", _time),
            (
                rf"(?:\+[0-9]{{1,3}}[- ]?)?(?:\([0-9]{{2,4}}\) ?)?[0-9]+(?:-[0-9]+| [0-9]{{3,}})*{_END}",
                _phone,
            ),
            (rf"([0-9]{{2,4}})(?:({_DASH}|[/至到和与與])([0-9]{{4}}|[0-9]{{2}}))?{_END}", _years),
            (rf"{_EQUATION}|{_NUMBER}(?: ?[+×*x÷] ?{_NUMBER})+({unit})?", _sum),
            (r"[0-9]+(?:\.[0-9]+){2,}", _dotted),
            (rf"{_NUMBER}(?:[:：∶]{_NUMBER})+", _ratio),
            (rf"({sign})?([0-9]+)/([0-9]+){_END}|[{''.join(_VULGAR)}]", _fraction),
            (rf"({amount})({_DASH}|[至到])({amount})", self._range),
            (self._amount.pattern, self._single),
        ]
        self._forms = [(re.compile(pattern), read) for pattern, read in forms]
        # Addresses and words that start with a letter are matched only to be passed over.
        self._start = re.compile(
            rf"(?P<number>(?:{sign})?(?:(?:{currency}) ?)?(?=[0-9])(?![0-9]{{1,30}}(?:st|nd|rd|th)\b"
            rf"|[0-9A-Za-z._]{{1,64}}@[0-9A-Za-z])[0-9]|\((?=0[0-9]{{1,3}}\) ?[0-9])|[{''.join(_VULGAR)}])"
            rf"|(?:https?://|www\.)[!-~]+|(?:{_LETTER}|[0-9])(?:[-._@]?(?:{_LETTER}|[0-9\u0300-\u036f]))*"
        )

    def verbalize(self, stream: Stream) -> Stream:
        """Replace each number, with its signs and unit, by the characters spoken."""
        if not re.search("[0-9¼-¾⅓⅔]", stream.chars):
            return stream
        return stream.rewrite(self._edits(stream.chars))

    def _edits(self, text: str) -> Iterator[tuple[int, int, str, dict[int, Reading]]]:
        position = 0
        while found := self._start.search(text, position):
            position = found.end()
            for pattern, read in self._forms if found["number"] else ():
                match = pattern.match(text, found.start(), found.start() + 1000)
                if match and (names := read(match, Context(self._cues, match))):
                    yield *match.span(), *self._spell(names)
                    position = match.end()
                    break

    def _spell(self, names: list[str]) -> tuple[str, dict[int, Reading]]:
        spoken, readings = "", {}
        for name in names:
            (_, characters, reading), origin = self._spellings.get(name) or ((name, name, ()), None)
            if origin:
                readings.update({len(spoken) + i: (syllable, origin) for i, syllable in enumerate(reading)})
            spoken += characters
        return spoken, readings

    def _single(self, match: re.Match[str], context: Context) -> list[str]:
        number = match["number"]
        if match[0] == number and number.isdigit():
            measured = context.counts or context.right in ("ordinal", "year")
            if number[0] == "0" and measured and len(number) == 2:  # 03月05日
                return cardinal(number)
            labels = context.right == "digits" or (context.left == "digits" and not context.counts)
            if (labels and len(number) > 2) or (number[0] == "0" and len(number) > 1):
                return digits(number)
            if len(number) > 8 and not measured:
                return digits(number)
        return self._say_amount(match, context.counts, context.after)

    def _say_amount(self, match: re.Match[str], counts: bool, after: str) -> list[str]:
        unit, share = (match["unit"] or match["currency"] or "").strip(), (match["share"] or "").strip()
        names = quantity(match["number"], bool(counts or unit) and not share and not match["sign"])
        sign = [_SIGNS[match["sign"]]] if match["sign"] else []
        if sign == ["minus"] and re.match("[℃度]|°C|摄氏", unit or after):
            sign = ["below zero"]
        return [*sign, *([_SHARES[share]] if share else []), *names, *match["scale"], *filter(None, [unit])]

    def _range(self, match: re.Match[str], context: Context) -> list[str] | None:
        low, high = self._amount.fullmatch(match[1]), self._amount.fullmatch(match[3])
        if not low or not high:
            return None
        link = match[2].strip()
        bare = match[1].isdigit() and match[3].isdigit() and len(match[0]) < 8
        if bare and link in "-–" and not context.counts and context.right != "ordinal":
            falls = int(match[1]) >= int(match[3])
            if falls or "ratio" in context.near:
                return [*cardinal(match[1]), "ratio", *cardinal(match[3])]
        counts, after = context.counts or bool(high["unit"]), high["unit"] or context.after
        first, second = self._say_amount(low, counts, after), self._say_amount(high, counts, after)
        if high["share"] and not low["share"]:  # 百分之十到二十
            share = _SHARES[high["share"].strip()]
            first, second = [share, *first], [name for name in second if name != share]
        if low["currency"] and not high["currency"]:
            first, second = first[:-1], [*second, first[-1]]
        return [*first, link if link in "至到" else "range", *second]


def _simplified(text: str) -> str:
    return HAN_RUN.sub(lambda run: simplify(run[0], False), text)


def _date(match: re.Match[str], context: Context) -> list[str]:
    return [*digits(match[1]), "year", *cardinal(match[3]), "month", *cardinal(match[4]), "day"]


def _time(match: re.Match[str], context: Context) -> list[str] | None:
    if "ratio" in context.near:
        return None
    return _clock(match[1]) + (["range", *_clock(match[2])] if match[2] else [])


def _clock(written: str) -> list[str]:
    hour, minute, second = [*map(int, re.split("[:：]", written)), 0][:3]
    names = [*quantity(str(hour), counted=True), "hour"]
    if minute or second:
        names += [*["0"] * (0 < minute < 10), *cardinal(str(minute)), "minute"]
    return names + ([*["0"] * (second < 10), *cardinal(str(second)), "second"] if second else [])


def _phone(match: re.Match[str], context: Context) -> list[str] | None:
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


def _years(match: re.Match[str], context: Context) -> list[str] | None:
    first, link, second = match[1], (match[2] or "").strip(), match[3] or ""
    if context.left == "duration" or context.right == "duration":
        return None
    dated = context.right == "year" or (context.left == "year" and context.right not in ("count", "ordinal"))
    if re.fullmatch(_YEAR, first):
        dated = dated or bool(re.match(f"、{_YEAR}[年、]", context.after))
        lifetime = link in "-–—~～" and re.fullmatch(_YEAR, second) and not context.right
        dated = dated or bool(lifetime and int(first) < int(second) and int(first) % 100 + int(second) % 100)
    else:  # 08年, 公元618年 and 90后, but 20年 is a length of time
        decade = re.fullmatch("[05-9][05]", first) and re.match("后(?![的再])", context.after)
        dated = bool(decade) or (dated and (first[0] == "0" or (context.left == "year" and len(first) > 2)))
    if not dated:
        return None
    joiner = link if HAN_RUN.match(link) else "range"
    return digits(first) + ([joiner, *digits(second)] if second else [])


def _sum(match: re.Match[str], context: Context) -> list[str]:
    terms = re.findall(rf"{_NUMBER}|\S", match[0].removesuffix(match[1] or ""))
    names = [
        name for term in terms for name in ([_OPERATORS[term]] if term in _OPERATORS else quantity(term))
    ]
    return [*names, match[1].strip()] if match[1] else names


def _dotted(match: re.Match[str], context: Context) -> list[str]:
    parts = [cardinal(p) if len(p) < 3 and p[0] != "0" else digits(p) for p in match[0].split(".")]
    return [name for part in parts for name in ("point", *part)][1:]


def _ratio(match: re.Match[str], context: Context) -> list[str]:
    return [name for part in re.split("[:：∶]", match[0]) for name in ("ratio", *quantity(part))][1:]


def _fraction(match: re.Match[str], context: Context) -> list[str]:
    above, below = _VULGAR[match[0]].split("/") if match[0] in _VULGAR else (match[2], match[3])
    return [*([_SIGNS[match[1]]] if match[1] else []), *cardinal(below), "fraction", *cardinal(above)]
