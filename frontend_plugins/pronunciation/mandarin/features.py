"""What is asked about a polyphone: its context, and the dictionaries' evidence for each reading."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...learning.association import Templates, character_codes, string_codes
from ...learning.trees import Feature
from ...patterns import EDGE, Line
from .dictionaries import Dictionaries, Listing, Reading
from .vocabulary import Slot


class Site(NamedTuple):
    """One occurrence of a polyphone."""

    line: Line
    word: int  # an index into line.words
    place: int  # an index into line.text
    slot: Slot


CONTEXT = {
    "word": "the word",
    "lexeme": "the listed word",
    "shape": "the place in the word",
    "c-2": "the second character before",
    "c-1": "the character before",
    "c+1": "the character after",
    "c+2": "the second character after",
    "w-1": "the word before",
    "w+1": "the word after",
    "w+2": "the second word after",
    "end+1": "the end of the word after",
    "t-2": "the second tag before",
    "t-1": "the tag before",
    "t": "the tag",
    "t+1": "the tag after",
    "t+2": "the second tag after",
    "verb": "the next verb of the clause",
    "last": "the last character of the clause",
}
_VERDICTS = ("silent", "for it", "divided", "against it", "against its tone")
_EVIDENCE = ("pypinyin", "CC-CEDICT", "CC-CEDICT's name", "a word to the left", "a word to the right")
FEATURES = (
    Feature("the association score"),
    Feature("the lead in association"),
    *(Feature(name, _VERDICTS) for name in _EVIDENCE),
    Feature("the listed word's length"),
    Feature("the place in the listed word"),
    Feature("the tone", ("full", "neutral")),
    Feature("the reading's rank"),
    Feature("the word's length"),
    Feature("the word before's length"),
    Feature("the word after's length"),
)

_IN_CONTEXT = (
    *("", "word", "lexeme", "shape", "t shape", "c-1", "c+1", "c-2 c-1", "c+1 c+2", "c-1 c+1", "c-2", "c+2"),
    *("w-1", "w+1", "w+2", "end+1", "t-1 lexeme", "t+1 lexeme", "t-1 t+1 shape", "t+1 t+2 shape"),
    *("t-2 t-1 shape", "verb lexeme", "last lexeme", "c-1 lexeme", "c+1 lexeme", "c-1 t+1", "t-1 c+1"),
    *("listed", "overlap"),
)
_GENERAL = ("listed size", "listed overlap size", "listed neutral t", "listed rank", "neutral listed shape")
TEMPLATES = Templates(
    [*CONTEXT, "reading", "listed", "overlap", "size", "neutral", "rank"],
    [*(f"reading {names}".strip() for names in _IN_CONTEXT), *_GENERAL],
)
_NEAR = 8  # characters either side that count wherever they stand
_NEARBY = Templates(["reading", "near", "side"], ["reading near side"])
_SIDES = np.repeat([0, 1], _NEAR)
OWN_KEYS = np.r_[: len(_IN_CONTEXT), -2 * _NEAR : 0]
"""The columns of keys that belong to one reading of one character."""


def context(site: Site) -> tuple[str, ...]:
    """Return the answers to ``CONTEXT``."""
    line, word, place, slot = site
    text, words, tags = line.text, line.words, line.tags
    beyond = min(word + 2, len(words) - 1)
    verb = "none"
    for distance, tag in enumerate(tags[word + 1 : word + 8]):
        if tag == "w" or tag == "v":
            verb = verb if tag == "w" else "next" if distance == 0 else "later"
            break
    end = text.find(EDGE, place, place + 16)
    size, index = len(words[word]), place - line.starts[word - 1]
    return (
        *(
            words[word],
            slot.lexeme,
            "alone" if size == 1 else "first" if not index else "last" if index == size - 1 else "inside",
        ),
        *(text[max(place - 2, 0)], text[place - 1], text[place + 1], text[place + 2 : place + 3] or EDGE),
        *(words[word - 1], words[word + 1], words[beyond], words[word + 1][-1]),
        *(tags[max(word - 2, 0)], tags[word - 1], tags[word], tags[word + 1], tags[beyond]),
        *(verb, text[end - 1] if end > 0 else ""),
    )


def nearby(site: Site) -> tuple[str, str]:
    """Return the characters shortly before and after."""
    text, place = site.line.text, site.place
    return text[max(0, place - _NEAR) : place], text[place + 1 : place + 1 + _NEAR]


def describe(sites: Sequence[Site], dictionaries: Dictionaries) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the association keys and the trees' input for every candidate, and each site's count of them.

    The first two columns of the input wait for ``add_scores``.
    """
    answers: list[str] = []
    evidence: list[int] = []
    windows, lengths, counts = [], [], []
    for site in sites:
        line, word, place, slot = site
        text, words = line.text, line.words
        answers += context(site)
        before, after = nearby(site)
        windows.append(before.rjust(_NEAR) + after.ljust(_NEAR))
        left = dictionaries.word(text[place - 1 : place + 1]) if slot.index_ == 0 else None
        right = dictionaries.word(text[place : place + 2]) if slot.index_ == len(slot.lexeme) - 1 else None
        evidence += _evidence(slot, left, right)
        lengths.append((len(words[word]), len(words[word - 1]), len(words[word + 1])))
        counts.append(len(slot.candidates))
    owners = np.arange(len(sites)).repeat(counts)
    columns = np.array(evidence, np.int64).reshape(len(owners), -1)
    codes = string_codes(answers).reshape(len(sites), -1)
    keys = TEMPLATES.keys(np.concatenate([codes[owners], columns[:, :6]], axis=1))

    near = np.empty((len(owners), 2 * _NEAR, 3), np.int64)
    near[..., 0], near[..., 2] = columns[:, :1], _SIDES
    near[..., 1] = character_codes("".join(windows)).reshape(len(sites), -1)[owners]
    near_keys = _NEARBY.keys(near.reshape(-1, 3)).reshape(len(owners), -1) * (near[..., 1] != ord(" "))

    rows = np.empty((len(owners), len(FEATURES)), np.float32)
    rows[:, 2:-3], rows[:, -3:] = columns[:, 6:], np.array(lengths)[owners]
    return np.concatenate([keys, near_keys], axis=1), rows, np.array(counts)


def add_scores(rows: np.ndarray, scores: np.ndarray, counts: np.ndarray) -> None:
    """Fill in each candidate's score, and how far it lies above the mean of its site's best and next best."""
    firsts = counts.cumsum() - counts
    best = np.maximum.reduceat(scores, firsts).repeat(counts)
    second = np.maximum.reduceat(np.where(scores == best, -30, scores), firsts).repeat(counts)
    rows[:, 0], rows[:, 1] = scores, scores - (best + second) / 2


def explain_keys(site: Site, weights: np.ndarray, most: int = 3) -> list[str]:
    """Put in words the associations that did most for a candidate, given its weights less its rival's."""
    answers = dict(zip(CONTEXT, context(site)))
    before, after = nearby(site)
    phrases = [
        " and ".join(f"{CONTEXT[name]} is {answers[name]}" for name in template.split() if name in CONTEXT)
        for template in TEMPLATES.names
    ]
    phrases += [f"{character} comes before" for character in before.rjust(_NEAR)]
    phrases += [f"{character} follows" for character in after.ljust(_NEAR)]
    order = [i for i in np.argsort(-weights, kind="stable") if phrases[i] and weights[i] >= 0.05]
    return [f"association: {phrases[i]} ({weights[i]:+.1f})" for i in order[:most]]


@lru_cache(maxsize=1 << 13)
def _evidence(slot: Slot, left: Listing | None, right: Listing | None) -> tuple[int, ...]:
    """For each candidate, the six last columns of ``TEMPLATES`` and then its part of ``FEATURES``."""
    sources = [(readings, slot.index_) for readings in slot.listing or ((), (), ())]
    sources += [(left.pypinyin + left.cedict if left else (), 1)]
    sources += [(right.pypinyin + right.cedict if right else (), 0)]
    codes = string_codes(slot.lexeme[slot.index_] + reading for reading in slot.candidates).tolist()
    size, columns = min(len(slot.lexeme), 4), []
    for rank, (reading, code) in enumerate(zip(slot.candidates, codes)):
        verdicts = [_verdict(reading, *source) for source in sources]
        listed, overlap = verdicts[0] * 8 + verdicts[1], verdicts[3] * 8 + verdicts[4]
        neutral = reading[-1] == "5"
        columns += [code, listed, overlap, size, neutral, rank, *verdicts, size, slot.index_, neutral, rank]
    return tuple(columns)


def _verdict(reading: str, source: Sequence[Reading], index: int) -> int:
    listed = {word[index] for word in source}
    if reading in listed:
        return 1 if len(listed) == 1 else 2
    if any(other[:-1] == reading[:-1] and "5" in (other[-1], reading[-1]) for other in listed):
        return 4
    return 3 if listed else 0
