"""What the models may ask about each juncture: tables 4.1 to 4.5 of the thesis, and the text around it."""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate
from zlib import crc32

import numpy as np

from ..grid import GAP, GAPS, Grid, positions
from ..learning.association import character_codes
from ..learning.modelfile import load_model
from ..learning.trees import Feature
from ..phonology.script import HAN_RUN
from ..settings import Settings
from .chunker import DE_PHRASES, DUNHAO_LISTS, KIND, KINDS, TYPE_1, TYPE_2
from .cohesion import FACTS, Cohesion
from .vocabulary import CLASS, SPOKEN_CLASSES, Vocabulary

TAGS = (
    *("edge", "a", "ad", "an", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "ng", "nr"),
    *("nrfg", "nrt", "ns", "nt", "nz", "o", "p", "q", "r", "s", "t", "u", "ud", "ug", "uj", "ul", "uv", "uz"),
    *("v", "vg", "vn", "x", "y", "z", "zg"),
)
MARKS = ("none", "an opening quote", "a closing quote", "、", "a comma", "a full stop")
"""Punctuation as the trees see it. Rare marks count as the common one that is most like them."""

BOUNDARIES = ("inside a word", "type 1", "type 2", "between words")
JUNCTURE_KINDS = ("plain", "in a chunk", "beside a conjunction", "after 的", "at 、")

_TAG = {name: code for code, name in enumerate(TAGS)}
_MARK_OF_GAP = np.array([0 if code <= GAP["joiner"] else 4 for code in range(len(GAPS))])
_MARK_OF_GAP[[GAP[name] for name in ("open_quote", "close_quote", "dunhao")]] = 1, 2, 3
_MARK_OF_GAP[[GAP["open_bracket"], GAP["close_bracket"]]] = 3
_MARK_OF_GAP[GAP["space"]] = 4
_BOUNDARY_OF_KIND = np.array([1 if kind in TYPE_1 else 2 if kind in TYPE_2 else 3 for kind in KINDS])
_REACH = 3
_OFFSETS = np.arange(1 - _REACH, _REACH + 1)
_PLACES = {
    -2: "the third word before",
    -1: "the second word before",
    0: "the word before",
    1: "the word after",
    2: "the second word after",
    3: "the third word after",
}
_WORD_FIELDS = {
    "word": ("{}", ()),
    "head": ("the first character of {}", ()),
    "tail": ("the last character of {}", ()),
    "class": ("the class of {}", SPOKEN_CLASSES),
    "tag": ("the tag of {}", TAGS),
    "length": ("the length of {}", ()),
    "mark": ("the punctuation that follows {}", MARKS),
}
FEATURES = {
    **{
        f"{field}{offset}": Feature(wording.format(place.replace("word", "character")))
        for offset, place in _PLACES.items()
        for field, wording in {"char": "{}", **FACTS}.items()
    },
    **{
        f"{field}{offset}": Feature(wording.format(place), categories)
        for offset, place in _PLACES.items()
        for field, (wording, categories) in _WORD_FIELDS.items()
    },
    "mark": Feature("the punctuation", MARKS),
    "into_word": Feature("the distance from the word's start"),
    "rest": Feature("the distance to the word's end"),
    "since_mark": Feature("the distance from the last pause mark"),
    "until_mark": Feature("the distance to the next pause mark"),
    "clause": Feature("the length of the clause"),
    "last_clause": Feature("the length of the clause before"),
    "next_clause": Feature("the length of the clause after"),
    "chunk": Feature("the chunk", KINDS),
    "since_edge": Feature("the distance from the chunk's start"),
    "until_edge": Feature("the distance to the chunk's end"),
    "closed": Feature("the chunk that ends here", KINDS),
    "closed_length": Feature("the length of the chunk that ends here"),
    "opened": Feature("the chunk that starts here", KINDS),
    "opened_length": Feature("the length of the chunk that starts here"),
    "boundary": Feature("the juncture", BOUNDARIES),
}
"""The columns. Lengths and distances are in syllables. Inside a word, "the word before" is that word."""

COLUMN = {name: place for place, name in enumerate(FEATURES)}


def columns(names: Sequence[str]) -> np.ndarray:
    return np.array([COLUMN[name] for name in names])


class Describer:
    """Called with a grid, returns a row of ``FEATURES`` for the juncture after each syllable."""

    def __init__(self, settings: Settings) -> None:
        self._vocabulary = Vocabulary(settings)
        self._cohesion, _ = load_model("cohesion", settings, Cohesion)
        self._word: Callable[[str, str, int], tuple[bytes, str]] = lru_cache(1 << 15)(self._describe_word)

    def __call__(self, grid: Grid) -> np.ndarray:
        if GAP["space"] in grid.word_gap.tolist():
            _drop_idle_spaces(grid)
        records, texts = zip(*[self._word(w.normal, w.pos, len(w.syllables)) for w in grid.words])
        words = np.frombuffer(bytearray().join(records), np.int32).reshape(len(records), -1)
        words[:, -1] = _MARK_OF_GAP[grid.word_gap]
        words[grid.ends_sentence[grid.word_last], -1] = len(MARKS) - 1

        rows = np.empty((len(grid), len(FEATURES)), np.int32)
        adjoins_next = (grid.gap == GAP["none"]) & ~grid.ends_sentence
        characters = self._cohesion.describe(character_codes("".join(texts)), adjoins_next)
        rows[:, : COLUMN["word-2"]] = around(characters, grid.sentence)
        rows[:, COLUMN["word-2"] : COLUMN["mark"]] = around(words, grid.word_sentence)[grid.word]
        rows[:, COLUMN["mark"] : COLUMN["chunk"]] = _positions(grid, rows[:, COLUMN["mark0"]]).T
        rows[:, COLUMN["chunk"] : -1] = _chunks(grid)
        rows[:, -1] = _BOUNDARY_OF_KIND[rows[:, COLUMN["chunk"]]] * grid.ends_word
        return rows

    def _describe_word(self, normal: str, tag: str, length: int) -> tuple[bytes, str]:
        """Return ``_WORD_FIELDS``, packed to be quick to join, and a character for each syllable."""
        word, class_ = self._vocabulary.look_up(normal, tag)
        spoken = word.replace("儿", "") if len(word) > length else word  # erhua is part of a syllable
        text = spoken[:length].ljust(length)
        code = crc32(word.encode("utf-8", "surrogatepass")) >> 1
        tag_code = _TAG.get(tag) or _TAG.get(tag[:1], _TAG["x"])
        return struct.pack("7i", code, ord(text[0]), ord(text[-1]), class_, tag_code, length, 0), text


def around(values: np.ndarray, sentence: np.ndarray) -> np.ndarray:
    """Set the values of each item's neighbours side by side, from two before to three after, or zeros."""
    places = np.arange(_REACH, len(values) + _REACH) + _REACH * sentence
    padded = np.zeros((places.item(-1) + _REACH + 1, *values.shape[1:]), values.dtype)
    padded[places] = values
    return padded.take(places[:, None] + _OFFSETS, axis=0).reshape(len(values), -1)


def juncture_kinds(rows: np.ndarray) -> np.ndarray:
    """Return indexes into ``JUNCTURE_KINDS``: the thesis grows a tree for each."""
    asked = columns(("chunk", "class0", "class1", "boundary", "mark"))
    chunk, before, after, boundary, mark = rows[:, asked].T
    particles = [CLASS["de"], CLASS["manner"]]
    conditions = [
        boundary == 0,
        np.isin(chunk, [KIND[kind] for kind in DUNHAO_LISTS]) & (mark == MARKS.index("、")),
        np.isin(chunk, [KIND[kind] for kind in DE_PHRASES]) & np.isin(before, particles),
        (before == CLASS["conjunction"]) | (after == CLASS["conjunction"]),
        boundary < 3,
    ]
    return np.select(conditions, [0, 4, 3, 2, 1], 0)


def _drop_idle_spaces(grid: Grid) -> None:
    """Keep as a gap only a space that parts two runs of Han text, as in subtitles and verse.

    Spaces between single words, round numbers or in romanised text say nothing about pauses.
    """
    before, after = positions(grid.ends_clause | (grid.gap == GAP["space"]))
    for index in np.flatnonzero((grid.gap == GAP["space"]) & ~grid.ends_sentence):
        text = grid.utterances[grid.sentence[index]].text
        sides = text[grid.syllables[index].end - 1] + text[grid.syllables[index + 1].start]
        runs = before[index] + 1, after[index + 1] + 1
        if min(runs) < 2 or sum(runs) < 7 or not HAN_RUN.fullmatch(sides):
            grid.gap[index] = grid.word_gap[grid.word[index]] = GAP["none"]


def _positions(grid: Grid, word_mark: np.ndarray) -> np.ndarray:
    mark = word_mark * grid.ends_word
    rest = grid.word_last[grid.word] - np.arange(len(grid))
    ends_clause = mark >= MARKS.index("、")
    before, after = positions(ends_clause)
    clause = ends_clause.cumsum() - ends_clause
    lengths = around(before[ends_clause] + 1, grid.sentence[ends_clause])[clause].T
    into_word = grid.word_length[grid.word] - rest
    return np.array([mark, into_word, rest, before + 1, after, lengths[2], lengths[1], lengths[3]])


def _chunks(grid: Grid) -> np.ndarray:
    """Describe the innermost chunk around each juncture, and the outermost that end and start at it."""
    inner, closed, opened = [0] * len(grid), [0] * len(grid), [0] * len(grid)
    records = [0, 0, 0, 0]  # for each chunk: its kind, its length, and the junctures at its edges
    offset, number = -1, 0
    for sentence in grid.sentences:
        edges = list(accumulate([len(word.syllables) for word in sentence.words], initial=offset))
        for chunk in sentence.chunks:
            # A plugin may have edited the words since the chunks were found.
            if chunk.first < chunk.stop < len(edges) and (start := edges[chunk.first]) < (
                end := edges[chunk.stop]
            ):
                number += 1
                records += KIND.get(chunk.kind, 0), end - start, start, end
                stop = end + (chunk.kind == "dunhao_item")  # its only juncture is the 、 that closes it
                inner[start + 1 : stop] = [number] * (stop - start - 1)
                closed[end] = closed[end] or number
                if start > offset:
                    opened[start] = opened[start] or number
        offset = edges[-1]
    found = np.array(records).reshape(-1, 4).take(np.array([inner, closed, opened]).T, axis=0)
    rows = found.reshape(len(grid), -1).take([0, 2, 3, 4, 5, 8, 9], axis=1)
    rows[:, 1:3] = np.abs(rows[:, 1:3] - np.arange(len(grid))[:, None]) * (rows[:, :1] > 0)
    return rows
