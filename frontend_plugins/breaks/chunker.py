"""Finding chunks with a cascade of rules over word classes.

The rules run once, in order, and a match becomes one symbol for the rules that follow, so chunks nest.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ..settings import Settings
from ..utterance import Chunk, Sentence, Word
from .chunks import CHUNKS, EDGE, compile_rule, required_choices, symbol
from .vocabulary import CLASS, Vocabulary

_CLASS_OF_MARK = {"dunhao": "dunhao", "open_quote": "open", "close_quote": "close", "joiner": "joiner"}

_Match = tuple[int, int, int, str]  # first word, -stop, -order and kind: outer chunks sort first


class _Rule(NamedTuple):
    expression: re.Pattern[str]
    kind: str
    becomes: str


class Chunker:
    """A rule is tried only on text that meets its needs: a bit for each class that it cannot do without."""

    def __init__(self, settings: Settings) -> None:
        self._vocabulary = Vocabulary(settings)
        self._rules: list[_Rule] = []
        self._needs: list[int] = []
        bits: dict[str, int] = {}
        for (pattern, before, after, kind, becomes), _ in CHUNKS.load(settings):
            if kind != "none":
                expression = compile_rule(pattern, before, after)
                self._rules.append(_Rule(expression, kind, symbol(CLASS[becomes], True)))
                needs = {bits.setdefault(choice, 1 << len(bits)) for choice in required_choices(pattern)}
                self._needs.append(sum(needs))
        self._meets: Counter[str] = Counter()  # the needs that each symbol meets
        for choice, bit in bits.items():
            for member in set(choice):
                self._meets[member] |= bit

    def fill(self, sentences: Sequence[Sentence]) -> None:
        """Set the sentences' chunks, in order of their starts, an outer one before those inside it."""
        symbols, places, offsets = self._spell(sentences)
        for sentence in sentences:
            sentence.chunks = []
        open_until: list[int] = []
        for first, negated_stop, _, kind in sorted(self._cascade(symbols, places)):
            while open_until and open_until[-1] <= first:
                open_until.pop()
            open_until.append(-negated_stop)
            number = bisect_right(offsets, first) - 1
            words = sentences[number].words
            first, stop = first - offsets[number], -negated_stop - offsets[number]
            while words[stop - 1].kind == "space":
                stop -= 1
            chunk = Chunk(kind, words[first].start, words[stop - 1].end, first, stop, len(open_until) - 1)
            sentences[number].chunks.append(chunk)

    def _cascade(self, symbols: str, places: list[int]) -> list[_Match]:
        matches, unmet = [], -1
        for present in set(symbols):
            unmet &= ~self._meets[present]
        for order, needs in enumerate(self._needs):
            if needs & unmet:
                continue
            expression, kind, becomes = self._rules[order]
            pieces: list[str] = []
            kept, done = [], 0
            while match := expression.search(symbols, done):
                start, stop = match.span()
                matches.append((places[start], -places[stop], -order, kind))
                pieces += symbols[done:start], becomes
                kept += places[done : start + 1]
                done = stop
            if done:
                symbols, places = "".join(pieces) + symbols[done:], kept + places[done:]
                unmet &= ~self._meets[becomes]
        return matches

    def _spell(self, sentences: Sequence[Sentence]) -> tuple[str, list[int], list[int]]:
        """Return the batch's symbols, the place of each among the words, and each sentence's first place."""
        look_up = self._vocabulary.look_up
        symbols, places, offsets, offset = [EDGE], [0], [], 0
        for sentence in sentences:
            offsets.append(offset)
            for place, word in enumerate(sentence.words, offset):
                if word.syllables:
                    symbols.append(symbol(look_up(word.normal, word.pos)[1], len(word.syllables) > 1))
                elif word.kind != "space":
                    symbols.append(_silent_symbol(word))
                else:
                    continue
                places.append(place)
            offset += len(sentence.words)
            symbols.append(EDGE)
            places.append(offset)
        return "".join(symbols), places, offsets


def _silent_symbol(word: Word) -> str:
    if word.kind in ("foreign", "unknown"):
        return symbol(CLASS["noun"], True)
    return symbol(CLASS[_CLASS_OF_MARK.get(word.pos, "edge")], False)
