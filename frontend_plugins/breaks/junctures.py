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
from ..learning.trees import Feature
from ..settings import Settings
from .chunker import DE_PHRASES, DUNHAO_LISTS, KIND, KINDS, TYPE_1, TYPE_2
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
    **{f"char{offset}": Feature(f"character {offset}") for offset in _PLACES},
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
    "depth": Feature("the number of chunks around the juncture"),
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
        self._word: Callable[[str, str, int], tuple[bytes, str]] = lru_cache(1 << 14)(self._describe_word)

    def __call__(self, grid: Grid) -> np.ndarray:
        records, texts = zip(*[self._word(w.normal, w.pos, len(w.syllables)) for w in grid.words])
        words = np.frombuffer(bytearray().join(records), np.int64).reshape(len(records), -1)
        words[:, -1] = _MARK_OF_GAP[grid.word_gap]
        words[grid.ends_sentence[grid.word_last], -1] = len(MARKS) - 1

        rows = np.empty((len(grid), len(FEATURES)), np.int64)
        rows[:, : len(_PLACES)] = around(character_codes("".join(texts)), grid.sentence)
        rows[:, len(_PLACES) : COLUMN["mark"]] = around(words, grid.word_sentence)[grid.word]
        rows[:, COLUMN["mark"] : COLUMN["chunk"]] = _positions(grid, rows[:, COLUMN["mark0"]]).T
        rows[:, COLUMN["chunk"] : -1] = _chunks(grid)
        rows[:, -1] = _BOUNDARY_OF_KIND[rows[:, COLUMN["chunk"]]] * grid.ends_word
        return rows

    def _describe_word(self, normal: str, tag: str, length: int) -> tuple[bytes, str]:
        """Return ``_WORD_FIELDS``, packed to be quick to join, and a character for each syllable."""
        word, class_ = self._vocabulary.look_up(normal, tag)
        text = (word.replace("儿", "") if len(word) > length else word)[:length].ljust(
            length, word[-1:] or "?"
        )
        code = crc32(word.encode("utf-8", "surrogatepass"))
        tag_code = _TAG.get(tag) or _TAG.get(tag[:1], _TAG["x"])
        return struct.pack("7q", code, ord(text[0]), ord(text[-1]), class_, tag_code, length, 0), text


def around(values: np.ndarray, sentence: np.ndarray) -> np.ndarray:
    """Set the values of each item's neighbours side by side, from two before to three after, or zeros."""
    places = np.arange(_REACH, len(values) + _REACH) + _REACH * sentence
    padded = np.zeros((places[-1] + _REACH + 1, *values.shape[1:]), values.dtype)
    padded[places] = values
    return padded.take(places[:, None] + _OFFSETS, axis=0).reshape(len(values), -1)


def juncture_kinds(rows: np.ndarray) -> np.ndarray:
    """Return indexes into ``JUNCTURE_KINDS``: the thesis grows a tree for each."""
    chunk, before, after, boundary, mark = rows[
        :, columns(("chunk", "class0", "class1", "boundary", "mark"))
    ].T
    particles = [CLASS["de"], CLASS["manner"]]
    conditions = [
        boundary == 0,
        np.isin(chunk, [KIND[kind] for kind in DUNHAO_LISTS]) & (mark == MARKS.index("、")),
        np.isin(chunk, [KIND[kind] for kind in DE_PHRASES]) & np.isin(before, particles),
        (before == CLASS["conjunction"]) | (after == CLASS["conjunction"]),
        boundary < 3,
    ]
    return np.select(conditions, [0, 4, 3, 2, 1], 0)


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
    records = [0, 0, 0, 0, 0]  # for each chunk: kind, length, the junctures at its edges, depth
    offset, number = -1, 0
    for sentence in grid.sentences:
        edges = list(accumulate([len(word.syllables) for word in sentence.words], initial=offset))
        for chunk in sentence.chunks:
            start, end = edges[chunk.first], edges[chunk.stop]
            if start < end:
                number += 1
                records += KIND.get(chunk.kind, 0), end - start, start, end, chunk.depth + 1
                stop = end + (chunk.kind == "dunhao_item")  # its only juncture is the 、 that closes it
                inner[start + 1 : stop] = [number] * (stop - start - 1)
                closed[end] = closed[end] or number
                if start > offset:
                    opened[start] = opened[start] or number
        offset = edges[-1]
    found = np.array(records).reshape(-1, 5).take(np.array([inner, closed, opened]).T, axis=0)
    rows = found.reshape(len(grid), -1)[:, [0, 2, 3, 4, 5, 6, 10, 11]]
    rows[:, 1:3] = np.abs(rows[:, 1:3] - np.arange(len(grid))[:, None]) * (rows[:, 3:4] > 0)
    return rows
