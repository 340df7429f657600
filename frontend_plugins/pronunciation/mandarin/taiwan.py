"""Mining where Taiwan's readings differ from the mainland's, from McBopomofo and CC-CEDICT's notes."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ...files import read_lines
from ...learning.job import Job
from ...phonology.pinyin import INVENTORY, parse_reading
from ...phonology.script import HAN_RUN, simplify
from ...phonology.transcription import to_zhuyin
from ...phonology.transcripts import spread_erhua
from .dictionaries import Dictionaries, Reading, cedict_blocks
from .tables import STANDARD_CHARACTERS, STANDARD_WORDS

_SOURCES = ["McBopomofo (MIT)"]
_NOTE = re.compile(r"(?m)^(\S+) \S+ \[([^]]+)\] .*?/Taiwan pr\. \[([^]]+)\]/")
_BY_RULE = "一不兒"  # McBopomofo lists their sandhi, and has no erhua
# The count and the share of a reading's words that must have another, for that one to hold everywhere
_STILL_LISTED, _NOT_LISTED = (4, 0.8), (1, 0.6)
_LONGEST = 4

Lexicon = Mapping[str, Sequence[Reading]]


def mine_taiwan(job: Job, dictionaries: Dictionaries, sources: Sequence[str], is_open: bool) -> None:
    """Write the characters that differ everywhere, and then the words that are still misread."""
    sources = [*_SOURCES, *sources]
    characters, words = _read_mcbopomofo(job)
    notes = dict(_cedict_notes())
    counts = dict(line.split()[:2] for line in _lines(job, "phrase.occ") if len(line.split()) > 1)
    in_use = {simplify(word, False) for word, count in counts.items() if len(word) == 1 and count != "0"}
    rows = [row for row in _mine_characters(characters, words, notes, dictionaries) if row[0] in in_use]
    job.save_table(STANDARD_CHARACTERS, "zh-TW", sorted(rows), sources, is_open)
    job.save_table(STANDARD_WORDS, "zh-TW", [], sources, is_open)  # so that an earlier run plays no part

    noted = {word: [taiwan] for (word, _), taiwan in notes.items() if len(word) > 1}
    wanted = {
        word: [*noted.get(word, ()), *words.get(word, ())]
        for word in sorted({*words, *noted})
        if len(word) <= _LONGEST
        and (counts.get(word, "0") != "0" or dictionaries.word(simplify(word, False)))
    }
    found = _mine_words(job, wanted)
    job.save_table(STANDARD_WORDS, "zh-TW", sorted(dict(found).items()), sources, is_open)


def _lines(job: Job, name: str) -> Iterator[str]:
    return read_lines(job.corpus(f"polyphones/mcbopomofo/{name}"), "utf-8")


def _read_mcbopomofo(job: Job) -> tuple[Lexicon, Lexicon]:
    """Return the readings of characters, the usual one first, and those of words."""
    bases = sorted(INVENTORY.keys() - {"hm", "hng", "ng", "wong"})  # bopomofo spells these as others
    pinyin = {to_zhuyin(base + tone): base + tone for base in bases for tone in "12345"}
    characters: dict[str, list[Reading]] = defaultdict(list)
    words: dict[str, list[Reading]] = defaultdict(list)
    for name in ("heterophony1.list", "BPMFBase.txt", "BPMFMappings_2012.txt"):
        for word, *cells in filter(None, map(str.split, _lines(job, name))):
            reading = tuple(pinyin.get(cell, "") for cell in cells[: len(word)])
            if HAN_RUN.fullmatch(word) and len(reading) == len(word) and all(reading):
                (characters if len(word) == 1 else words)[word].append(reading)
    return characters, words


def _cedict_notes() -> Iterator[tuple[tuple[str, Reading], Reading]]:
    """Yield a Traditional headword with its mainland reading, and Taiwan's."""
    for block in cedict_blocks():
        for word, *written in _NOTE.findall(block.decode()):
            try:
                mainland, taiwan = map(parse_reading, written)
            except ValueError:
                continue
            if HAN_RUN.fullmatch(word) and len(word) == len(mainland) == len(taiwan):
                yield (word, mainland), taiwan


def _mine_characters(
    characters: Lexicon,
    words: Lexicon,
    notes: Mapping[tuple[str, Reading], Reading],
    dictionaries: Dictionaries,
) -> Iterator[tuple[str, str, str]]:
    """A reading is replaced if nearly all its words have another, or if Taiwan lacks it altogether."""
    votes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for word, readings in words.items():
        normal = simplify(word, False)
        listing = dictionaries.word(normal)
        for index, character in enumerate(normal if listing else ""):
            mainland, taiwan = listing.at(index), {reading[index] for reading in readings}  # type: ignore[union-attr]
            if len(mainland) == 1 and word[index] not in _BY_RULE:
                votes[character, mainland[0]].update({r: 1 / len(taiwan) for r in sorted(taiwan)})  # type: ignore[arg-type]
    for (word, (mainland, *rest)), (taiwan, *_) in notes.items():
        if not rest:
            votes[simplify(word, False), mainland][taiwan] += 2
    known: dict[str, list[str]] = defaultdict(list)
    for character, readings in characters.items():
        known[simplify(character, False)] += [reading for (reading,) in readings]
    for character, listed in known.items():
        for mainland in dictionaries.character(character)[:1]:
            if mainland not in listed and mainland[-1] != "5" and not votes[character, mainland]:
                votes[character, mainland][listed[0]] += 2
    for (character, mainland), counts in votes.items():
        for taiwan, count in counts.most_common(1):
            least, share = _STILL_LISTED if mainland in known.get(character, ()) else _NOT_LISTED
            is_particle = mainland[-1] == "5" and mainland in dictionaries.character(character)
            if (
                taiwan != mainland
                and taiwan[-1] != "5"
                and not is_particle
                and count >= max(least, share * counts.total())
            ):
                yield character, mainland, taiwan


def _mine_words(job: Job, words: Lexicon) -> Iterator[tuple[str, str]]:
    """Yield the words to which we give none of Taiwan's readings, each with the nearest of those."""
    job = replace(job, settings=replace(job.settings, locale="zh-TW", reading_method="boosted", markup=False))
    for word, utterance in zip(words, job.analyse(list(words), "pronunciation")):
        said = spread_erhua(word, {syllable.start: syllable.citation for syllable in utterance.syllables})
        if len(said) != len(word) or "r5" in said.values():
            continue
        ours = [said[index] for index in range(len(word))]
        options = [
            [mine if c in _BY_RULE or _is_particle(c, mine) else r for c, mine, r in zip(word, ours, reading)]
            for reading in words[word]
        ]
        if ours not in options:
            nearest = min(options, key=lambda option: sum(a != b for a, b in zip(option, ours)))
            yield simplify(word, False), " ".join(nearest)


def _is_particle(character: str, ours: str) -> bool:
    """People type particles and suffixes in a full tone to find them, and McBopomofo lets them."""
    return ours[-1] == "5" and character in "的了著得地們麼子嗎呢吧啊"
