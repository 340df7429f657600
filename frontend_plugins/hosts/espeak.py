"""espeak-ng: ``synthesize(utterance, "out.wav")`` speaks our pinyin with our pauses and rate."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path

from ..errors import FrontendError
from ..files import replacing
from ..utterance import Utterance
from .mandarin import check_mandarin, without_erhua

__all__ = ["synthesize", "to_ssml"]

_VOICE = "cmn-latn-pinyin"  # plain cmn reads pinyin as English
_SPEED_PER_RATE = 43  # its speed setting for each syllable a second, measured from 2 to 8
_SHORTEST_PAUSE = 0.03
_LONGEST_CLAUSE = 60  # beyond some 80 syllables without a break, it drops a few


def to_ssml(utterance: Utterance) -> str:
    """Return the input for ``espeak-ng -m -v cmn-latn-pinyin``."""
    check_mandarin(utterance.locale, "espeak-ng")
    parts: list[str] = []
    clause_start = 0
    for word in utterance.words:
        if word.kind == "foreign":  # only letters and digits, so that nothing can be taken for markup
            parts += re.findall(r"[^\W_]+(?:'[^\W_]+)?", word.normal or word.text)
        for syllable in word.syllables:
            readings = without_erhua(syllable.surface)
            would_apply_sandhi = parts and parts[-1].endswith("3") and readings[0].endswith("3")
            if would_apply_sandhi or len(parts) - clause_start > _LONGEST_CLAUSE:
                parts.append('<break time="0ms"/>')
                clause_start = len(parts)
            parts += readings
            if syllable.pause >= _SHORTEST_PAUSE and syllable.break_ in ("B2-2", "B3", "B4"):
                parts.append(f'<break time="{round(1000 * syllable.pause)}ms"/>')
                clause_start = len(parts)
    return f"<speak>{' '.join(parts)}</speak>"


def synthesize(utterance: Utterance, path: str | os.PathLike[str]) -> None:
    """Write a WAV file, at the utterance's mean rate."""
    ssml, syllables = to_ssml(utterance), utterance.syllables
    program = shutil.which("espeak-ng")
    if program is None:
        raise FrontendError("espeak-ng is missing: apt-get install espeak-ng")
    seconds = sum(syllable.duration for syllable in syllables)
    speed = round(_SPEED_PER_RATE * (utterance.rate or (len(syllables) / seconds if seconds else 4)))
    with replacing(Path(path)) as temporary:
        arguments = ["-m", "-b", "1", "-v", _VOICE, "-s", str(speed), "-w", str(temporary), "--stdin"]
        run = subprocess.run([program, *arguments], input=ssml.encode(), capture_output=True)
        if run.returncode or not temporary.exists():
            raise FrontendError(f"espeak-ng failed: {' '.join(run.stderr.decode(errors='replace').split())}")
