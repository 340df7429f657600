"""Placeholder: each character gets its first dictionary reading."""

import json
from typing import Any

from ...hookspecs import hookimpl
from ...phonology.pinyin import parse_syllable
from ...resources import dependency_file
from ...utterance import Utterance


class MandarinPronunciation:
    def __init__(self, settings: Any) -> None:
        self._readings = json.loads(dependency_file("pypinyin", "pinyin_dict.json").read_bytes())

    @hookimpl
    def tts_pronounce(self, utterances: list[Utterance]) -> bool:
        for syllable in (s for utterance in utterances for s in utterance.syllables):
            if not syllable.citation and (known := self._readings.get(str(ord(syllable.text)))):
                syllable.citation = parse_syllable(known.split(",")[0])
        return True
