"""``tts-frontend evaluate breaks``: the predicted marks against those of a labelled file."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..errors import FrontendError
from ..frontend import Pipeline, batches
from ..settings import Settings
from ..utterance import BREAK_LEVELS
from .labels import labelled_types, read_labelled


def f_measure(wanted: np.ndarray, found: np.ndarray) -> float:
    """Return F1 in per cent (equation 4-3). Finding nothing where there is nothing is perfect."""
    total = wanted.sum() + found.sum()
    return float(200 * (wanted & found).sum() / total) if total else 100.0


def evaluate(settings: Settings, path: Path) -> dict[str, float]:
    """Score every juncture but the last of each line. Each F1 counts that mark and those above it."""
    labelled = read_labelled(path, settings)
    pipeline = Pipeline(settings, last="breaks")
    utterances = [u for batch in batches((item.text for item in labelled), 4000) for u in pipeline.run(batch)]
    pairs = [
        (label, syllable.break_)
        for item, utterance in zip(labelled, utterances)
        for label, syllable in zip(labelled_types([item], [utterance]), utterance.syllables[:-1])
    ]
    if not pairs:
        raise FrontendError(f"{path}: no line has a juncture to score")
    wanted, found = np.array([(BREAK_LEVELS[label], BREAK_LEVELS[said]) for label, said in pairs]).T
    figures = {f"f1_{level}": f_measure(wanted >= level, found >= level) for level in (1, 2, 3)}
    figures["four_class"] = float(100 * np.mean(np.maximum(wanted, 1) == np.maximum(found, 1)))
    if any(label in ("B0", "B2-3") for label, _ in pairs):
        figures["seven_class"] = float(100 * np.mean([label == said for label, said in pairs]))
    return figures | {"junctures": len(pairs)}
