"""The records that pass down the pipeline.

Every ``start`` and ``end`` is a code point offset into ``Utterance.text``, the caller's own string.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import groupby
from typing import Any, NamedTuple

BREAK_LEVELS = {"B0": 0, "B1": 0, "B2-1": 1, "B2-3": 1, "B2-2": 2, "B3": 3, "B4": 4}
"""The seven break types, weakest first, with the number of their usual mark (#1 to #4)."""

PRECEDENCE = {"markup": 4, "user": 3, "plugin": 2, "table": 1, "model": 0}


class Decision(NamedTuple):
    """What made a decision. Reasons and the runner-up are filled in only under ``explain=True``."""

    by: str  # a key of PRECEDENCE
    source: str  # a table's file and line, or the name of a model, lexicon or plugin
    reasons: tuple[str, ...] = ()
    runner_up: str = ""


@dataclass(slots=True)
class Syllable:
    """One spoken syllable, with the juncture that follows it."""

    text: str
    start: int
    end: int
    citation: str = ""
    surface: str = ""
    sandhi: str | None = None
    tone_group: int | None = None  # Taiwanese only: counted through the utterance
    break_: str = "B1"
    break_strength: float = 0.0  # the break model's expected mark, from 0 to 4
    pitch: tuple[float, ...] = (0.0, 0.0, 0.0, 0.0)
    duration: float = 0.0
    pause: float = 0.0
    energy: float = 0.0
    decisions: dict[str, Decision] = field(default_factory=dict)  # reading, sandhi, break, prosody

    def claim(self, subject: str, decision: Decision) -> bool:
        """Record a decision and return True, unless one of higher precedence stands."""
        standing = self.decisions.get(subject)
        if standing is not None and PRECEDENCE[standing.by] > PRECEDENCE[decision.by]:
            return False
        self.decisions[subject] = decision
        return True


@dataclass(slots=True)
class Word:
    """A word, or a stretch of text that is not spoken and so has no syllables."""

    text: str  # the characters spoken; where nothing is spoken, those written
    start: int
    end: int
    kind: str = "word"  # word, punctuation, foreign, space, symbol or unknown
    pos: str = ""  # the part of speech, or the class of a punctuation mark
    normal: str = ""  # the form that lexicons know: Simplified script for Mandarin
    syllables: list[Syllable] = field(default_factory=list)


@dataclass(slots=True)
class Chunk:
    """A group of words that bears on phrasing. Chunks nest, and an outermost one has depth 0."""

    kind: str
    start: int
    end: int
    first: int  # its words are sentence.words[first:stop]
    stop: int
    depth: int = 0


@dataclass(slots=True)
class Sentence:
    """A sentence, with the punctuation and space that close it."""

    start: int
    end: int
    words: list[Word] = field(default_factory=list)
    chunks: list[Chunk] = field(default_factory=list)

    @property
    def syllables(self) -> list[Syllable]:
        return [syllable for word in self.words for syllable in word.syllables]


@dataclass(slots=True)
class Utterance:
    """A text and all that the stages have decided about it."""

    text: str
    locale: str = "zh-CN"
    rate: float | None = None  # syllables a second, pauses aside; None is the voice's own
    sentences: list[Sentence] = field(default_factory=list)

    @property
    def words(self) -> list[Word]:
        return [word for sentence in self.sentences for word in sentence.words]

    @property
    def syllables(self) -> list[Syllable]:
        return [s for sentence in self.sentences for word in sentence.words for s in word.syllables]

    @property
    def tone_groups(self) -> list[list[Syllable]]:
        """The syllables of each Taiwanese tone group. Mandarin has none."""
        groups = groupby(self.syllables, lambda syllable: syllable.tone_group)
        return [list(group) for number, group in groups if number is not None]

    def to_dict(self) -> dict[str, Any]:
        """Return flat, versioned records that ``json`` can write."""
        from .serialization import to_dict

        return to_dict(self)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Utterance:
        """Read back what ``to_dict`` gave, in this release or an earlier one."""
        from .serialization import from_dict

        return from_dict(data)
