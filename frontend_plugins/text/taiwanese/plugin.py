"""The Taiwanese text stage: words and tags from Han text, romanisation or a mixture, or from Mandarin."""

from __future__ import annotations

from collections.abc import Iterable

from ...learning.modelfile import load_model
from ...phonology.tailo import Neutral
from ...settings import Settings
from ...tables import Table
from ...taiwanese.dictionary import VARIANTS
from ...utterance import Decision, Word
from ..stage import TextStage
from ..stream import Stream
from .romanised import Romanisation
from .tables import ENGLISH, TRANSLATIONS, WORDS
from .tagger import Tagger
from .words import Vocabulary

_SCRIPT_WINDOW = 40  # characters either side that tell a run's script
_HYPHENS = ("-", "‐", "‑")
_CONTENT_TAGS = ("n", "nr", "ns", "a", "t", "i", "c", "d")
_DOUBLE_HYPHEN = Decision("markup", "written after --")
_HYPHEN = Decision("markup", "written before a hyphen")


class TaiwaneseText(TextStage):
    @staticmethod
    def tables(settings: Settings) -> list[Table]:
        return [*TextStage.tables(settings), WORDS, VARIANTS, ENGLISH, TRANSLATIONS]

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        (self._vocabulary, self._tagger), _ = load_model(
            "words", settings, lambda parts: (Vocabulary(parts, settings), Tagger(parts["transitions"]))
        )
        self._romanisation = Romanisation(self._vocabulary, settings)

    def split_words(self, stream: Stream) -> list[Word]:
        words = super().split_words(stream)
        self._tagger.tag(words)
        for index in range(len(words) - 1):
            if words[index].kind == "punctuation":
                _obey_hyphen(words[index - 1] if index else None, words[index], words[index + 1])
        return words

    def split_han(self, stream: Stream, start: int, stop: int) -> Iterable[Word]:
        around = stream.chars[max(0, start - _SCRIPT_WINDOW) : stop + _SCRIPT_WINDOW]
        han = self._vocabulary.traditional(stream.chars[start:stop], around)
        standard = self._vocabulary.spelling.words
        return [
            stream.spoken_word(start + a, start + b, tags, standard.get(han[a:b]) or han[a:b])
            for a, b, tags in self._vocabulary.split(han)
        ]

    def split_foreign(self, stream: Stream, start: int, stop: int) -> Iterable[Word]:
        return self._romanisation.split(stream, start, stop)


def _obey_hyphen(before: Word | None, mark: Word, after: Word) -> None:
    """Give a hyphen between words its meaning: 食--矣 has a neutral tone, and 囡-á is one tone group."""
    if not after.syllables:
        return
    romanised = after.syllables[0].decisions.get("reading") and after.text[0] < "\u2e80"
    if mark.normal == "--":
        if romanised or len(after.syllables) == 1 or after.pos not in _CONTENT_TAGS:  # else it is a dash
            mark.pos = "joiner"
            for syllable in after.syllables:
                syllable.sandhi, syllable.decisions["sandhi"] = "neutral", _DOUBLE_HYPHEN
    elif mark.normal in _HYPHENS and before and before.syllables:
        last = before.syllables[-1]
        beside_romanisation = romanised or before.text[-1] < "\u2e80"
        if beside_romanisation and last.sandhi is None and not isinstance(last.citation, Neutral):
            last.sandhi, last.decisions["sandhi"] = "general", _HYPHEN
