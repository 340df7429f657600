"""Word classes: the parts of speech that the chunk rules and the break trees ask about."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

from ..phonology.script import HAN, convert, simplify
from ..settings import Settings
from ..tables import Column, Table, one_of

NOMINALS = ("noun", "name", "place", "address", "organisation", "title")
SPOKEN_CLASSES = (
    *("edge", *NOMINALS, "honorific", "time", "date", "numeral", "measure", "quantity", "determiner"),
    *("pronoun", "reflexive", "locative", "suffix", "verb", "action", "reporting", "copula", "modal"),
    *("direction", "adjective", "attribute", "idiom", "degree", "adverb", "negation", "preposition"),
    *("conjunction", "linker", "de", "manner", "extent", "aspect", "particle", "etcetera", "other"),
)
"""``edge`` is what lies beyond a sentence or a pause mark; de, manner and extent are 的, 地 and 得."""

CLASSES = (*SPOKEN_CLASSES, "dunhao", "open", "close", "joiner", "modifier", "phrase")
CLASS = {name: code for code, name in enumerate(CLASSES)}


def han_text(cell: str) -> str:
    if not re.fullmatch(f"[{HAN}]+", cell):
        raise ValueError(f"{cell!r} is not Han text")
    return cell


def _entry(cell: str) -> str:
    if not re.fullmatch(rf"/[a-z]+|\*?[{HAN}]+", cell):
        raise ValueError(f"{cell!r} is not a Han word, an ending such as *局 or a tag such as /nr")
    return cell


WORD_CLASSES = Table(
    "word_classes",
    "The class of a word, of the nouns with an ending (*局) or of a tag (/nr), for chunks and breaks.",
    (Column("word", _entry), Column("class", one_of(*SPOKEN_CLASSES[1:]))),
)
COUNTERPARTS = Table(
    "counterparts",
    "Words that are phrased like another: the break model, which knows Mandarin, is shown the counterpart.",
    (Column("word", han_text), Column("counterpart", han_text)),
)


class Vocabulary:
    """``look_up(normal, tag)`` gives the Simplified form that the models see, and the code of its class."""

    def __init__(self, settings: Settings) -> None:
        self._is_mandarin = settings.language == "zh"
        self._counterparts = {
            word: simplify(counterpart) for (word, counterpart), _ in COUNTERPARTS.load(settings)
        }
        self._classes = {
            simplify(word) if origin.by == "user" else word: CLASS[name]
            for (word, name), origin in reversed(WORD_CLASSES.load(settings))
        }
        self.look_up: Callable[[str, str], tuple[str, int]] = lru_cache(1 << 14)(self._look_up)

    def class_of_tag(self, tag: str) -> int:
        return self._classes.get(f"/{tag}") or self._classes.get(f"/{tag[:1]}", CLASS["other"])

    def _look_up(self, normal: str, tag: str) -> tuple[str, int]:
        word = self._counterparts.get(normal) or (normal if self._is_mandarin else convert(normal, "t2s"))
        if word in self._classes:
            return word, self._classes[word]
        by_tag = self.class_of_tag(tag)
        if len(word) > 1 and CLASSES[by_tag] in (*NOMINALS, "time", "quantity"):
            return word, self._classes.get(f"*{word[-2:]}") or self._classes.get(f"*{word[-1]}", by_tag)
        return word, by_tag
