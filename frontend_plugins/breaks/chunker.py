"""Finding chunks with a cascade of rules over word classes (chapter 3 of the thesis).

Each word is one symbol, which tells its class and whether it is a single syllable. The rules run once, in
order, and a match becomes one symbol for the rules that follow, so chunks nest.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence

from ..settings import Settings
from ..tables import Column, Table, one_of
from ..utterance import Chunk, Sentence, Word
from .vocabulary import CLASS, CLASSES, NOMINALS, TEMPORALS, Vocabulary

TYPE_1 = ("tight_noun", "word_noun", "tight_time", "tight_coordinate", "word_verb", "omitted_numeral")
"""The chunks that are spoken like one word. The junctures in those of ``TYPE_2`` may take a pause."""

TYPE_2 = (
    *("general_noun", "organisation", "address", "title_name", "time", "coordinate_noun", "emphatic"),
    *("general_verb", "coordinate_verb", "quotation"),
)
DE_PHRASES = ("de_nominal", "de_adjectival", "de_adverbial", "de_elliptic")
DUNHAO_LISTS = (
    *("dunhao_short_pair", "dunhao_uneven_pair", "dunhao_pair", "dunhao_short_series", "dunhao_series"),
    "dunhao_item",
)
KINDS = ("none", *TYPE_1, *TYPE_2, "conjunction", *DE_PHRASES, *DUNHAO_LISTS)
KIND = {name: code for code, name in enumerate(KINDS)}

_GROUPS = {
    "nominal": NOMINALS,
    "temporal": TEMPORALS,
    "any": tuple(name for name in CLASSES if name != "edge"),
}
_REPEATS = {"": "", "?": "?", "+": "{1,12}", "*": "{0,12}"}  # bounded, so that matching takes linear time
_ELEMENT = re.compile(r"(\(?)([^()?+*]+)([?+*]?)(?:(\))([?+*]?))?")
_CLASS_OF_MARK = {"dunhao": "dunhao", "open_quote": "open", "close_quote": "close", "joiner": "joiner"}


def _symbol(code: int, is_long: bool) -> str:
    return chr(0x80 + 2 * code + is_long)


def _choice(cell: str) -> str:
    """Translate ``noun|verb1`` or ``!verb`` into a character class."""
    symbols = ""
    for item in cell.lower().removeprefix("!").split("|"):
        name = item.rstrip("12")
        if name not in CLASS and name not in _GROUPS:
            raise ValueError(f"{item!r} is not a word class: use {', '.join((*CLASSES, *_GROUPS))}")
        lengths = (False, True) if name == item else (item[-1] == "2",)
        symbols += "".join(_symbol(CLASS[one], long) for one in _GROUPS.get(name, [name]) for long in lengths)
    return f"[^{symbols}{_EDGE}]" if cell[0] == "!" else f"[{symbols}]"


def _pattern(cell: str) -> str:
    """Translate a pattern into a regular expression over symbols."""
    expression, in_group, repeats = "", False, 0
    for element in cell.split():
        parts = _ELEMENT.fullmatch(element)
        if not parts or (parts[1] and in_group) or (parts[4] and not (in_group or parts[1])):
            raise ValueError(f"{element!r} is not a class with ?, + or *, or its bracket has no partner")
        in_group = (in_group or bool(parts[1])) and not parts[4]
        if (parts[1] or parts[4] or in_group) and parts[3] in ("+", "*"):
            raise ValueError(f"{element!r}: inside brackets, a class cannot take + or *")
        expression += "(?:" * bool(parts[1]) + _choice(parts[2]) + _REPEATS[parts[3]]
        expression += f"){_REPEATS[parts[5]]}" if parts[4] else ""
        repeats += element[-1] in "+*"
    if in_group or repeats > 3:
        raise ValueError("a pattern needs its closing bracket, and can have + or * three times at most")
    if re.fullmatch(expression, "") or _EDGE in re.sub(r"\[\^.*?\]", "", expression, flags=re.DOTALL):
        raise ValueError("a pattern must take at least one word, and no edge")
    return expression


def _context(cell: str) -> str:
    return _choice(cell).replace(f"{_EDGE}]", "]") if cell[0] == "!" else _choice(cell)


_EDGE = _symbol(CLASS["edge"], False)
CHUNKS = Table(
    "chunks",
    "The rules that group words into chunks, applied once each from the top. The kind none turns a rule off.",
    (
        Column("pattern", _pattern),
        Column("before", _context, ""),
        Column("after", _context, ""),
        Column("kind", one_of(*KINDS)),
        Column("becomes", one_of(*CLASSES[1:]), "noun"),
    ),
    key=3,
)


class Chunker:
    def __init__(self, settings: Settings) -> None:
        self._vocabulary = Vocabulary(settings)
        self._rules = [
            (
                re.compile((before and f"(?<={before})") + pattern + (after and f"(?={after})")),
                kind,
                _symbol(CLASS[becomes], True),
            )
            for (pattern, before, after, kind, becomes), _ in CHUNKS.load(settings)
            if kind != "none"
        ]

    def fill(self, sentences: Sequence[Sentence]) -> None:
        """Set the sentences' chunks, in order of their starts, an outer one before those inside it."""
        symbols, places, offsets = self._spell(sentences)
        spans = []
        for order, (rule, kind, becomes) in enumerate(self._rules):
            if not rule.search(symbols):
                continue
            pieces: list[str] = []
            kept, done = [], 0
            for match in rule.finditer(symbols):
                start, stop = match.span()
                spans.append((places[start], -places[stop], -order, kind))
                pieces += symbols[done:start], becomes
                kept += places[done : start + 1]
                done = stop
            symbols, places = "".join(pieces) + symbols[done:], kept + places[done:]

        for sentence in sentences:
            sentence.chunks = []
        open_until: list[int] = []
        for first, negated_stop, _, kind in sorted(spans):
            while open_until and open_until[-1] <= first:
                open_until.pop()
            open_until.append(-negated_stop)
            number = bisect_right(offsets, first) - 1
            words, first, stop = (
                sentences[number].words,
                first - offsets[number],
                -negated_stop - offsets[number],
            )
            while words[stop - 1].kind == "space":
                stop -= 1
            chunk = Chunk(kind, words[first].start, words[stop - 1].end, first, stop, len(open_until) - 1)
            sentences[number].chunks.append(chunk)

    def _spell(self, sentences: Sequence[Sentence]) -> tuple[str, list[int], list[int]]:
        """Return the batch's symbols, the place of each among the words, and each sentence's first place."""
        look_up = self._vocabulary.look_up
        symbols, places, offsets, offset = [_EDGE], [0], [], 0
        for sentence in sentences:
            offsets.append(offset)
            for place, word in enumerate(sentence.words, offset):
                if word.syllables:
                    symbols.append(_symbol(look_up(word.normal, word.pos)[1], len(word.syllables) > 1))
                elif word.kind != "space":
                    symbols.append(_silent_symbol(word))
                else:
                    continue
                places.append(place)
            offset += len(sentence.words)
            symbols.append(_EDGE)
            places.append(offset)
        return "".join(symbols), places, offsets


def _silent_symbol(word: Word) -> str:
    if word.kind in ("foreign", "unknown"):
        return _symbol(CLASS["noun"], True)
    return _symbol(CLASS[_CLASS_OF_MARK.get(word.pos, "edge")], False)
