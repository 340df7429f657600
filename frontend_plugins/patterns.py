"""Context patterns for Mandarin rule tables: ``以…[为]`` is a 为 that follows 以 in its clause.

    [为]      the character decided          (很|太)   one of these
    …         up to ten characters           _        any one character
    <v>       a word whose tag starts so     {title}  a member of a row of the table ``classes``
    ^ and $   the edges of the clause        /        the edge of a word

A sentence is spelled as one cell for each character, forwards and backwards, so that each side of a pattern
is a regular expression that starts at the character decided.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from .errors import FrontendError
from .phonology.script import HAN, HAN_RUN, simplify
from .settings import Settings
from .tables import Column, Table
from .utterance import Decision, Word

EDGE = "，"  # stands for any punctuation, and for the ends of the sentence
REACH = 10
_PUNCTUATION, _SILENT = (EDGE, "w"), {"foreign": ("A", "eng"), "unknown": ("A", "x")}
_CELL = 4  # the character, two letters of its word's tag, and / if the word ends
_ELEMENT = re.compile(rf"[{HAN}]|\([{HAN}]+(?:\|[{HAN}]+)*\)|\{{[a-z_]+\}}|<[a-z]{{1,2}}>|[…_^$/]")
_PATTERN = re.compile(rf"((?:{_ELEMENT.pattern})*)\[([{HAN}]+|@)\]((?:{_ELEMENT.pattern})*)")
_FIXED = {"_": f"[^{EDGE}]...", "^": f"(?={EDGE})", "$": f"(?={EDGE})", "/": "(?<=/)"}
_FIXED["…"] = f"(?:{_FIXED['_']}){{0,{REACH}}}?"
_TYPED_FORMS = str.maketrans("（）｜［］【】｛｝＜＞", "()|[][]{}<>", " ")


class Pattern(NamedTuple):
    before: str
    targets: str  # any one of these characters
    after: str

    def __str__(self) -> str:
        return f"{self.before}[{self.targets}]{self.after}"


def parse_pattern(cell: str) -> Pattern:
    match = _PATTERN.fullmatch(re.sub(r"\.{3,}|[…⋯]+", "…", cell.translate(_TYPED_FORMS)))
    if not match:
        raise ValueError(f"{cell!r} is not a pattern such as 以…[为] or (很|太)[长]")
    if max(match[1].count("…"), match[3].count("…")) > 2:
        raise ValueError(f"{cell!r} has more than two … on one side")
    return Pattern(*match.groups())


def _members(cell: str) -> tuple[str, ...]:
    for member in cell.split():
        if not HAN_RUN.fullmatch(member):
            raise ValueError(f"{member!r} is not a word of Han characters; members are parted by spaces")
    return tuple(cell.split())


CLASSES = Table(
    "classes",
    "Sets of words that patterns name as {class}. Rows of one class add up.",
    (Column("class", str.lower), Column("members", _members)),
    key=2,
)


class Line:
    """A sentence as patterns see it. What is not spoken takes one place: A if foreign, else ``EDGE``."""

    def __init__(self, words: Iterable[Word]) -> None:
        pairs = [
            (word.normal, word.pos) if word.syllables else _SILENT.get(word.kind, _PUNCTUATION)
            for word in words
        ]
        self.words, self.tags = zip(_PUNCTUATION, *pairs, _PUNCTUATION)
        self.text = "".join(self.words)
        self.starts = list(accumulate(map(len, self.words)))  # of each of the words given
        self._cells: tuple[str, str] | None = None

    def cells(self) -> tuple[str, str]:
        """Return the sentence spelled backwards and forwards."""
        if self._cells is None:
            backwards, forwards = zip(*map(_spell, self.words, self.tags))
            self._cells = "".join(backwards[::-1]), "".join(forwards)
        return self._cells


@lru_cache(maxsize=1 << 14)
def _spell(word: str, tag: str) -> tuple[str, str]:
    code = f"{tag:<2.2}"
    return f"{code}-".join(word[::-1]) + f"{code}/", f"{code}-".join(word) + f"{code}/"


class Rule:
    """A row of a table of patterns. It is compiled when first needed."""

    def __init__(
        self, pattern: Pattern, outcome: Any, origin: Decision, classes: Mapping[str, Sequence[str]]
    ) -> None:
        self.pattern, self.outcome, self.origin, self._classes = pattern, outcome, origin, classes
        for name in re.findall(r"\{(\w+)\}", pattern.before + pattern.after):
            if name not in classes:
                raise FrontendError(f"{origin.source}: the table classes has no class {name!r}")

    def fits(self, line: Line, place: int, before: int = 0, after: int = 0) -> bool:
        """Our own rows must spell out the ``before`` and ``after`` characters of the word in question.

        So ``很[长]`` leaves 很长进 to the dictionary. The user's rows hold inside any word.
        """
        reversed_cells, cells = line.cells()
        right = self._forwards.match(cells, (place + 1) * _CELL)
        left = right and self._backwards.match(reversed_cells, len(cells) - place * _CELL)
        if not (right and left):
            return False
        return self.origin.by == "user" or (len(left[1]) >= before * _CELL and len(right[1]) >= after * _CELL)

    def may_cover(self, before: int, after: int) -> bool:
        """Tell ahead of any sentence whether ``fits`` could hold with so many characters to spell out."""
        left, right = self.pattern.before[-1:], self.pattern.after[:1]
        bare = (before and left in "…_>^/") or (after and right in "…_<$/")
        return self.origin.by == "user" or not bare

    def decision(self, explain: bool) -> Decision:
        return self.origin._replace(reasons=(f"the pattern {self.pattern} fits",)) if explain else self.origin

    @cached_property
    def neighbours(self) -> tuple[str, str]:
        """The characters that may stand just before the target and just after. Empty means any."""
        return self._adjacent(self.pattern.before, -1), self._adjacent(self.pattern.after, 1)

    def _adjacent(self, side: str, direction: int) -> str:
        element = next((e for e in _elements(side, direction) if e != "/"), "_")
        if element[0] in "…_<^$":
            return EDGE if element in "^$" else ""
        return "".join(word[::direction][0] for word in self._words(element))

    def _words(self, element: str) -> Sequence[str]:
        return self._classes[element[1:-1]] if element[0] == "{" else element.strip("()").split("|")

    @cached_property
    def _backwards(self) -> re.Pattern[str]:
        return self._compile(self.pattern.before, -1)

    @cached_property
    def _forwards(self) -> re.Pattern[str]:
        return self._compile(self.pattern.after, 1)

    def _compile(self, side: str, direction: int) -> re.Pattern[str]:
        """Group 1 is the characters spelled out next to the target."""
        elements = _elements(side, direction)
        spelled = next((i for i, e in enumerate(elements) if e[0] in "…_<"), len(elements))
        parts = [self._expression(element, direction) for element in elements]
        return re.compile(f"({''.join(parts[:spelled])}){''.join(parts[spelled:])}", re.DOTALL)

    def _expression(self, element: str, direction: int) -> str:
        if element in _FIXED:
            return _FIXED[element]
        if element[0] == "<":
            cell = f".{element[1:-1]:.<2}"
            return f"(?:{cell}-){{0,{REACH}}}{cell}/"
        words = self._words(element)
        choices = ["...".join(w[::direction]) for w in sorted(words, key=len, reverse=True) if len(w) > 1]
        if characters := "".join(word for word in words if len(word) == 1):
            choices.append(f"[{characters}]")
        return f"(?:{'|'.join(choices)})..."


def _elements(side: str, direction: int) -> list[str]:
    return _ELEMENT.findall(side if side.isascii() else simplify(side))[::direction]


def first_fitting(
    rules: Iterable[Rule], line: Line, place: int, before: int = 0, after: int = 0
) -> Rule | None:
    """Most rules fail on a neighbouring character, and so are never compiled."""
    previous, following = line.text[place - 1], line.text[place + 1]
    for rule in rules:
        left, right = rule.neighbours
        if (
            (not left or previous in left)
            and (not right or following in right)
            and rule.fits(line, place, before, after)
        ):
            return rule
    return None


def load_classes(settings: Settings) -> dict[str, list[str]]:
    classes: dict[str, list[str]] = {}
    for (name, members), _ in CLASSES.load(settings):
        classes.setdefault(name, []).extend(simplify(" ".join(members)).split())
    return classes


def index_rules(rules: Iterable[Rule]) -> dict[str, list[Rule]]:
    """List the rules of each character, in their order."""
    index: dict[str, list[Rule]] = {}
    for rule in rules:
        for target in rule.pattern.targets:
            index.setdefault(target, []).append(rule)
    return index
