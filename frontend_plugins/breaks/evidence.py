"""Association scores: what the characters and words around a juncture say for a break there."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..learning.association import Templates
from ..learning.modelfile import Parts
from .junctures import columns

_BITS = 20
_SCALE = 32  # weights are looked up as bytes, in steps of 1/32


class Cues:
    """Combinations of a juncture's columns, parted by commas, each hashed to a slot of a table."""

    def __init__(self, templates: str) -> None:
        listed = [template.strip() for template in templates.split(",")]
        names = sorted(set(" ".join(listed).split()))
        self._columns, self._templates = columns(names), Templates(names, listed)

    def slots(self, rows: np.ndarray) -> np.ndarray:
        return self._templates.keys(rows.take(self._columns, axis=1)) >> np.uint32(32 - _BITS)


WORD_CUES = Cues(
    """char0, char1, char-1 char0, char0 char1, char1 char2, char-1 char0 char1, char0 char1 char2,
    char0 into_word rest, char1 into_word rest, char-1 into_word rest, char2 into_word rest,
    word0 rest, word1 rest, word0 word1 rest, word0 length1 rest, word1 length0 rest,
    word0 class1 length1 rest, word1 class0 length0 rest, word-1 length0 length1 rest,
    word2 length0 length1 rest, class0 class1 length0 length1 rest mark,
    tag-1 tag0 length-1 length0 length1 rest, tag1 tag2 length0 length1 length2 rest"""
)
PHRASE_CUES = Cues(
    """word-1, word0, word1, word2, tail0 mark, head1 mark, tail1, word0 word1, word0 class1, class0 word1,
    word-1 class0, class1 word2, word0 since_mark, word1 until_mark, word1 class2,
    class0 class1 mark rest, class-1 class0 class1, class0 class1 class2, class1 class2 class3,
    tag0 tag1 length0 length1, tag-1 tag0 length-1 length0, tag1 tag2 length1 length2, chunk closed opened"""
)


class Evidence:
    """Several associations over the same cues. One table of slots is ten times quicker than a search."""

    def __init__(self, associations: Sequence[Parts]) -> None:
        self._weights = np.zeros((1 << _BITS, len(associations)), np.int8)
        for column, parts in enumerate(associations):
            steps = np.rint(parts["weights"].astype(np.float32) * _SCALE).clip(-127, 127)
            self._weights[parts["keys"][:-1], column] = steps
        self._biases = np.array([parts["bias"] for parts in associations])

    def scores(self, slots: np.ndarray) -> np.ndarray:
        """Return each association's log odds for each row of slots."""
        return self._weights.take(slots.T, axis=0).sum(axis=0, dtype=np.int16) / _SCALE + self._biases
