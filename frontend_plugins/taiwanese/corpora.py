"""The labelled text that the Taiwanese stages learn from: the user's files, and the public corpora."""

from __future__ import annotations

import json
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import FrontendError
from ..files import read_lines
from ..frontend import Pipeline, batches
from ..learning.job import Job
from ..phonology.script import HAN
from ..phonology.tailo import parse_reading, parse_syllable
from ..settings import Settings
from ..spreadsheet import read_records
from ..utterance import Syllable
from .dictionary import Spelling, character_readings
from .layout import Layout

EXAMPLES = "Ministry of Education, Dictionary of Frequently-Used Taiwan Minnan (CC BY-ND 3.0 TW)"
ICORPUS = "iCorpus (CC BY 4.0)"
ITAIGI = "iTaigi (CC0)"
SPEECH = "Academia Sinica Taiwanese speech corpus (no terms stated)"
TAIBUN = "taibun's lexicon (CC BY-SA 4.0)"
JIEBA = "jieba's dictionary (MIT)"

HAN_CHARACTER = re.compile(f"[{HAN}]")
_LATIN = re.compile(rf"(?:[^\W_{HAN}]|[\u0300-\u036f])+")
_ROMANISED_WORD = re.compile(rf"-*{_LATIN.pattern}(?:-+{_LATIN.pattern})*")


class Example(NamedTuple):
    """A line of Han text. The readings and the labels have an entry for each of its Han characters."""

    han: str
    readings: tuple[str, ...] = ()  # empty where unknown, and Neutral after --
    word_lengths: tuple[int, ...] = ()  # as the hyphens group the syllables
    mandarin: str = ""
    labels: str = ""  # K keeps its tone, S changes it, N is neutral and ? is unknown
    source: str = ""  # the recording, for speech

    @property
    def characters(self) -> str:
        return han_only(self.han)

    @property
    def offsets(self) -> list[int]:
        return [match.start() for match in HAN_CHARACTER.finditer(self.han)]


def han_only(text: str) -> str:
    return "".join(HAN_CHARACTER.findall(text))


def by_syllable(layout: Layout, lines: Sequence[Example], values: Sequence[Sequence[str]]) -> list[str]:
    """Carry each line's values, one for each Han character, over to the syllables of its analysis."""
    found: list[str] = []
    edges = [*layout.first_syllables, len(layout)]
    for line, line_values, start, stop in zip(lines, values, edges, edges[1:]):
        at = dict(zip(line.offsets, line_values))
        found += (str(at.get(s.start, "")) if s.text else "" for s in layout.syllables[start:stop])
    return found


def analyse_lines(
    pipeline: Pipeline, lines: Sequence[Example]
) -> Iterator[tuple[Example, list[Syllable | None]]]:
    """Yield each line with the syllable that the pipeline gives each of its Han characters."""
    utterances = (u for batch in batches((line.han for line in lines), 4000) for u in pipeline.run(batch))
    for line, utterance in zip(lines, utterances):
        at = {syllable.start: syllable for syllable in utterance.syllables}
        yield line, list(map(at.get, line.offsets))


def romanised_syllables(romanised: str) -> list[str]:
    """Return the syllables of romanised text, leaving out whatever is not one."""
    return list(filter(None, map(_syllable_or_nothing, _LATIN.findall(romanised))))


def parse_example(han: str, romanised: str, mandarin: str = "") -> Example:
    """Pair Han text with its romanisation. Foreign words that stand in both are passed over."""
    foreign = set(_LATIN.findall(unicodedata.normalize("NFC", han)))
    words = []
    for word in _ROMANISED_WORD.findall(unicodedata.normalize("NFC", romanised)):
        if foreign:
            word = _LATIN.sub(lambda part: "" if part[0] in foreign else part[0], word)
        words.append(parse_reading(word))
    readings = tuple(syllable for word in words for syllable in word)
    if len(readings) != len(han_only(han)) or not readings:
        raise ValueError(f"{len(han_only(han))} Han characters, but {len(readings)} syllables")
    return Example(han, readings, tuple(len(word) for word in words if word), mandarin)


def read_examples(path: Path, settings: Settings, strict: bool = True) -> list[Example]:
    """Read the columns ``han`` (or ``taigi_han``), ``tailo`` and, if it is there, ``mandarin``."""
    examples = []
    for place, row in read_records(path, ["tailo"], settings.encoding, settings.locale):
        han = row.get("han", row.get("taigi_han"))
        if han is None:
            raise FrontendError(f"{path}: no header row with the columns han, tailo")
        mandarin = row.get("mandarin", "").replace(" ", "")
        try:
            examples.append(parse_example(han, row["tailo"], mandarin))
        except ValueError as error:
            if strict:
                raise FrontendError(f"{place}: {error}") from error
    return _some(examples, path)


def read_speech(path: Path, settings: Settings) -> list[Example]:
    """Read text with sandhi labels: JSON lines, or a table with the columns ``han`` and ``label``."""
    lines = read_lines(path, settings.encoding, settings.locale)
    rows: Iterable[tuple[str, str | dict[str, str]]]
    if next(filter(str.strip, lines), "").lstrip().startswith("{"):
        numbered = enumerate(read_lines(path, settings.encoding, settings.locale), 1)
        rows = ((f"{path}:{number}", line) for number, line in numbered if line.strip())
    else:
        rows = read_records(path, ["han", "label"], settings.encoding, settings.locale)
    examples = []
    for place, row in rows:
        try:
            record = json.loads(row) if isinstance(row, str) else row
            han, labels = record["han"], "".join(record["label"].upper().split())
            if not re.fullmatch("[KSN?]*", labels):
                raise ValueError("a label is K (keeps its tone), S (changes it), N (neutral) or ?")
            if len(labels) != len(han_only(han)):
                raise ValueError(f"{len(han_only(han))} Han characters, but {len(labels)} labels")
            readings = tuple(
                map(_syllable_or_nothing, record.get("citation", ()) if record is not row else ())
            )
            source = str(record.get("source", "")).partition("@")[0]
        except (KeyError, TypeError, AttributeError) as error:
            raise FrontendError(f"{place}: a record needs the strings han and label") from error
        except ValueError as error:
            raise FrontendError(f"{place}: {error}") from error
        examples.append(Example(han, readings, labels=labels, source=source))
    return _some(examples, path)


def _some(examples: list[Example], path: Path) -> list[Example]:
    if not examples:
        raise FrontendError(f"{path}: no labelled rows were found")
    return examples


def _syllable_or_nothing(written: str | None) -> str:
    with suppress(ValueError):
        return parse_syllable(written or "")
    return ""


def _mend(line: Example, spelling: Spelling, readings: dict[str, Counter[str]]) -> Example:
    """iCorpus's Han text was made from its romanisation by machine, so 肉身 may stand there as 肉新.

    A character gives way to one of the Mandarin that was not carried over, and that has the same reading.
    """
    han, mandarin = spelling.fold(line.han.replace(" ", "")), spelling.fold(line.mandarin)
    line = line._replace(han=han)
    mended = list(han)
    lost = [
        (i, c) for i, c in enumerate(mandarin) if c in readings and c not in han and c not in spelling.words
    ]
    for offset, syllable in zip(line.offsets, line.readings) if lost else ():
        if han[offset] not in mandarin:
            near = (c for i, c in lost if abs(i - offset) < 4 and readings[c][syllable] >= 3)
            mended[offset] = next(near, han[offset])
    return line._replace(han="".join(mended))


class Headword(NamedTuple):
    word: str
    readings: list[tuple[str, ...]]
    kind: int  # the Ministry's 屬性
    senses: list[int]  # the code of each sense's part of speech
    glosses: list[str]  # the Mandarin words with which its definitions open


class Corpora:
    """What a job may learn from. A corpus that it may not use, or was not given, is empty."""

    def __init__(self, job: Job, read_files: bool = True) -> None:
        self._job = job
        self._files = job.files if read_files else ()
        self._any = job.data is not None
        self._all = self._any and not job.settings.open_data
        self.is_open = self._any and not self._all and not job.files
        self.sources = [TAIBUN, *(path.name for path in job.files)]
        self._reserved = self._test_lines() if self._any else set()

    def examples(self) -> list[Example]:
        """Carefully written everyday text: the user's files, and the Ministry's examples."""
        own = [example for path in self._files for example in read_examples(path, self._job.settings)]
        return own + (self._lines("examples_train.tsv", EXAMPLES) if self._all else [])

    def news(self) -> list[Example]:
        """iCorpus, with its Han text mended."""
        if not self._any:
            return []
        spelling = Spelling(self._job.settings)
        readings = character_readings(spelling)
        return [_mend(line, spelling, readings) for line in self._lines("icorpus_train.tsv", ICORPUS)]

    def speech(self) -> list[Example]:
        if not self._all:
            return []
        return self._unreserved(read_speech(self._path("sandhi_train.jsonl", SPEECH), self._job.settings))

    def glossary(self) -> list[Example]:
        """iTaigi's words, each with the Mandarin that it translates."""
        entries = []
        for row in self._table("itaigi.csv", ITAIGI, "hoabun") if self._any else ():
            han, romanised = row["hanlotaibunkip"].partition("/")[0], row["kipinput"].partition("/")[0]
            with suppress(ValueError):
                entries += [parse_example(han, romanised, row["hoabun"])] if han == han_only(han) else []
        return entries

    def headwords(self) -> list[Headword]:
        if not self._all:
            return []
        senses: dict[str, list[int]] = {}
        glosses: dict[str, list[str]] = {}
        for row in self._table("moe_senses.csv", EXAMPLES, "詞性代號"):
            senses.setdefault(row["主編碼"], []).append(int(row["詞性代號"] or 0))
            opening = row["釋義"].partition("。")[0].split("、")
            glosses.setdefault(row["主編碼"], []).extend(
                w for w in opening if 0 < len(w) <= 4 and w == han_only(w)
            )
        headwords = []
        for row in self._table("moe_headwords.csv", EXAMPLES, "詞目"):
            readings = []
            for written in row["音讀"].split("/"):
                with suppress(ValueError):
                    readings.append(parse_example(row["詞目"], written).readings)
            if readings and row["詞目"] == han_only(row["詞目"]):
                headwords.append(
                    Headword(
                        row["詞目"],
                        readings,
                        int(row["屬性"]),
                        senses.get(row["主編碼"], []),
                        glosses.get(row["主編碼"], []),
                    )
                )
        return headwords

    def _path(self, name: str, source: str) -> Path:
        self.sources += [source] * (source not in self.sources)
        return self._job.corpus(f"taiwanese/{name}")

    def _table(self, name: str, source: str, column: str) -> Iterator[dict[str, str]]:
        return (row for _, row in read_records(self._path(name, source), [column], "utf-8"))

    def _lines(self, name: str, source: str) -> list[Example]:
        return self._unreserved(read_examples(self._path(name, source), self._job.settings, strict=False))

    def _unreserved(self, examples: list[Example]) -> list[Example]:
        """The corpora overlap, so a line of any test set is kept out of them all."""
        return [e for e in examples if self._reserved.isdisjoint((e.characters, han_only(e.mandarin)))]

    def _test_lines(self) -> set[str]:
        def read_table(path: Path, settings: Settings) -> list[Example]:
            return read_examples(path, settings, strict=False)

        readers: dict[str, Callable[[Path, Settings], list[Example]]]
        readers = {"examples_test.tsv": read_table, "icorpus_test.tsv": read_table}
        readers["sandhi_test.jsonl"] = read_speech
        paths = {self._job.corpus("taiwanese") / name: read for name, read in readers.items()}
        examples = [
            e for path, read in paths.items() if path.exists() for e in read(path, self._job.settings)
        ]
        return {han_only(text) for e in examples for text in (e.han, e.mandarin)} - {""}
