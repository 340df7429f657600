"""What the sandhi models see of a syllable: the paper's twelve features, and more for the boosted trees."""

from __future__ import annotations

import numpy as np

from ...grid import GAPS, positions
from ...learning.association import Templates
from ...learning.trees import Feature
from ...taiwanese.layout import TAGS, Layout

_PLACES = ("the word two before", "the word before", "the word", "the next word", "the word after next")
_NO_YES = ("no", "yes")

PAPER_FEATURES = (
    *(Feature(f"the part of speech of {place}", TAGS) for place in _PLACES),
    *(Feature(f"the length of {place}") for place in _PLACES),
    Feature("ending the word", _NO_YES),
    Feature("ending the clause", _NO_YES),
)
FEATURES = (
    *PAPER_FEATURES,
    Feature("the number of syllables before it in the clause"),
    Feature("the number of syllables after it in the clause"),
    Feature("the punctuation after it", GAPS),
    *(
        Feature(f"what the words say for keeping {whose} tone")
        for whose in ("the second-last", "the last", "this", "the next", "the second-next")
    ),
    Feature("what the words say for a neutral tone"),
    Feature("what the words say for a neutral tone next"),
)

_COLUMNS = (
    *("c-2", "c-1", "c", "c+1", "c+2", "c+3", "w-2", "w-1", "w", "w+1", "w+2"),
    *(
        "t-2",
        "t-1",
        "t",
        "t+1",
        "t+2",
        "t+3",
        "place",
        "length",
        "length-1",
        "length+1",
        "left",
        "gap",
        "last+1",
    ),
)
KEEP_TEMPLATES = Templates(
    _COLUMNS,
    (
        *(
            "c place",
            "c-1 c",
            "c c+1",
            "c+1 place",
            "c+1 c+2",
            "c-1 c c+1",
            "c c+1 c+2",
            "c-2 c-1 c",
            "c-1 place length",
        ),
        *("w place", "w+1 place", "w w+1 place", "w-1 w place", "w t+1 place", "t w+1 place", "w-1 t place"),
        *(
            "w t-1 place",
            "w t-1 t+1 place",
            "w t+1 t+2 place",
            "t w+1 t+2 place",
            "t w+2 place",
            "c t+1 place",
        ),
        *("t t+1 length length+1 place", "t-1 t t+1 place", "t t+1 t+2 place", "t t+1 t+2 t+3 place"),
        *(
            "w left place",
            "t w+1 left place",
            "t last+1 place",
            "t gap place",
            "w-1 t t+1 place",
            "c length length+1 place",
        ),
        *("t-2 t-1 t t+1 place", "t c+1 place length", "w w+2 place"),
    ),
)
NEUTRAL_TEMPLATES = Templates(
    _COLUMNS,
    (
        *(
            "c",
            "c left",
            "w place",
            "w place left",
            "c-1 c",
            "c-1 c left",
            "c c+1",
            "c c+1 left",
            "c t-1 length",
        ),
        *(
            "w t-1 left",
            "w t+1",
            "w w+1",
            "w-1 w",
            "w t-1 t+1",
            "w gap left",
            "w length-1 left",
            "t t-1 left",
        ),
    ),
)


def paper_rows(layout: Layout) -> np.ndarray:
    return np.column_stack(
        [
            layout.near_words(layout.word_tag, -2, -1, 0, 1, 2),
            layout.near_words(layout.word_length, -2, -1, 0, 1, 2),
            layout.to_word_end == 0,
            layout.ends_clause,
        ]
    )


def lexical_rows(layout: Layout) -> np.ndarray:
    """Return the columns that the association templates combine."""
    return np.column_stack(
        [
            layout.near(layout.character, -2, -1, 0, 1, 2, 3),
            layout.near_words(layout.word_code, -2, -1, 0, 1, 2),
            layout.near_words(layout.word_tag, -2, -1, 0, 1, 2, 3),
            layout.to_word_end,
            np.minimum(layout.near_words(layout.word_length, 0, -1, 1), 3),
            np.minimum(positions(layout.ends_clause)[1], 3),
            layout.word_gap[layout.word],
            layout.near_words(layout.character[layout.word_last], 1),
        ]
    )


def boosted_rows(layout: Layout, keep_scores: np.ndarray, neutral_scores: np.ndarray) -> np.ndarray:
    """The neighbours' scores tell the trees where else the tone group might end."""
    return np.column_stack(
        [
            paper_rows(layout),
            *positions(layout.ends_clause),
            layout.word_gap[layout.word],
            layout.near(keep_scores, -2, -1, 0, 1, 2),
            layout.near(neutral_scores, 0, 1),
        ]
    ).astype(np.float32)
