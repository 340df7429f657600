"""An utterance as flat JSON records, and back."""

from __future__ import annotations

from typing import Any

from .errors import FrontendError
from .utterance import BREAK_LEVELS, PRECEDENCE, Chunk, Decision, Sentence, Syllable, Utterance, Word

VERSION = 1

Types = dict[str, tuple[type, ...]]
_NUMBER, _NULL = (int, float), type(None)
_SPAN: Types = {"start": (int,), "end": (int,)}
_UTTERANCE: Types = {"text": (str,), "locale": (str,), "rate": (*_NUMBER, _NULL)}
_WORD: Types = {"text": (str,), **_SPAN, "kind": (str,), "pos": (str,), "normal": (str,)}
_CHUNK: Types = {"kind": (str,), **_SPAN, "first": (int,), "stop": (int,), "depth": (int,)}
_SYLLABLE: Types = {
    "text": (str,),
    **_SPAN,
    "citation": (str,),
    "surface": (str,),
    "sandhi": (str, _NULL),
    "tone_group": (int, _NULL),
    "break_strength": _NUMBER,
    "duration": _NUMBER,
    "pause": _NUMBER,
    "energy": _NUMBER,
}


def to_dict(utterance: Utterance) -> dict[str, Any]:
    sentences: list[dict[str, Any]] = []
    words: list[dict[str, Any]] = []
    chunks: list[dict[str, Any]] = []
    syllables: list[dict[str, Any]] = []
    for number, sentence in enumerate(utterance.sentences):
        sentences.append(_record(sentence, _SPAN))
        chunks += [_record(chunk, _CHUNK) | {"sentence": number} for chunk in sentence.chunks]
        for word in sentence.words:
            syllables += [_syllable_record(syllable, len(words)) for syllable in word.syllables]
            words.append(_record(word, _WORD) | {"sentence": number})
    return {
        "version": VERSION,
        **_record(utterance, _UTTERANCE),
        "sentences": sentences,
        "words": words,
        "chunks": chunks,
        "tone_groups": [{"start": group[0].start, "end": group[-1].end} for group in utterance.tone_groups],
        "syllables": syllables,
    }


def from_dict(data: dict[str, Any]) -> Utterance:
    try:
        version = _fields(data, {"version": (int,)})["version"]
        if version != VERSION:
            raise ValueError(f"it has version {version}, and this release reads version {VERSION}")
        utterance = Utterance(**_fields(data, _UTTERANCE))
        utterance.sentences = [Sentence(**_fields(record, _SPAN)) for record in data["sentences"]]
        words = [Word(**_fields(record, _WORD)) for record in data["words"]]
        for word, record in zip(words, data["words"]):
            _parent(utterance.sentences, record, "sentence").words.append(word)
        for record in data["chunks"]:
            _parent(utterance.sentences, record, "sentence").chunks.append(Chunk(**_fields(record, _CHUNK)))
        for record in data["syllables"]:
            _parent(words, record, "word").syllables.append(_syllable(record))
        spans: list[Word | Syllable] = [*words, *utterance.syllables]
        if not all(0 <= span.start <= span.end <= len(utterance.text) for span in spans):
            raise ValueError("an offset lies outside the text")
    except KeyError as error:
        raise FrontendError(f"cannot read the utterance: the key {error} is missing") from error
    except (TypeError, ValueError, AttributeError) as error:
        raise FrontendError(f"cannot read the utterance: {error}") from error
    return utterance


def _record(item: object, types: Types) -> dict[str, Any]:
    return {name: getattr(item, name) for name in types}


def _syllable_record(syllable: Syllable, word: int) -> dict[str, Any]:
    decisions = {}
    for subject, (by, source, reasons, runner_up) in syllable.decisions.items():
        details: dict[str, Any] = {"reasons": list(reasons), "runner_up": runner_up}
        decisions[subject] = {"by": by, "source": source, **(details if reasons or runner_up else {})}
    return _record(syllable, _SYLLABLE) | {
        "break": syllable.break_,
        "pitch": list(syllable.pitch),
        "word": word,
        "decisions": decisions,
    }


def _fields(record: dict[str, Any], types: Types) -> dict[str, Any]:
    if not isinstance(record, dict):
        raise TypeError(f"expected an object, found {type(record).__name__}")
    for name, allowed in types.items():
        if not isinstance(record[name], allowed):
            raise TypeError(f"{name} cannot be {record[name]!r:.40}")
    return {name: record[name] for name in types}


def _parent(parents: list[Any], record: dict[str, Any], key: str) -> Any:
    if not 0 <= record[key] < len(parents):
        raise ValueError(f"there is no {key} {record[key]}")
    return parents[record[key]]


def _syllable(record: dict[str, Any]) -> Syllable:
    syllable = Syllable(**_fields(record, _SYLLABLE), break_=record["break"], pitch=tuple(record["pitch"]))
    if syllable.break_ not in BREAK_LEVELS:
        raise ValueError(f"{syllable.break_!r:.40} is not a break type")
    if len(syllable.pitch) != 4 or not all(isinstance(value, _NUMBER) for value in syllable.pitch):
        raise ValueError("pitch must be four numbers")
    for subject, made in record["decisions"].items():
        if made["by"] not in PRECEDENCE:
            raise ValueError(f"a decision cannot be made by {made['by']!r:.40}")
        syllable.decisions[subject] = Decision(
            made["by"], made["source"], tuple(made.get("reasons", ())), made.get("runner_up", "")
        )
    return syllable
