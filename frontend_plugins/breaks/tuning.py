"""Fitting what the search and the rate need: lengths, relative strength, and their weights."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.stats import gamma

from ..learning.modelfile import Parts
from .boosted import logistic
from .chunker import KINDS
from .evaluation import f_measure
from .junctures import columns
from .labels import Examples
from .limits import Limits
from .rate import RateEffect
from .search import LONGEST, Search, Weights

_USUAL_LENGTHS = (2.2, 4.5, 9.0, 18.0)  # steady the fit to a handful of sentences
_CHOICES = {
    "density": (0.0, 0.1, 0.2, 0.4, 0.6),
    "cumulative": (0.0, 0.1, 0.2, 0.4, 0.6),
    "strength": (0.0, 0.1, 0.2, 0.4),
}
_BIASES = np.arange(-4, 13) * 0.15
_BREATH = Weights(density=0.5, excess=1.0)
_LEAST_SLOPE = 2.0


def fit_search(examples: Examples, rows: np.ndarray) -> Parts:
    return {
        "lengths": np.array([_length_terms(examples, level) for level in (1, 2, 3, 4)]),
        "violations": _violation_odds(examples, rows),
    }


def _length_terms(examples: Examples, level: int) -> np.ndarray:
    """Return by length the log density and log cumulative probability of a gamma, and a term for excess.

    A gamma's tail is too flat to force a break, so past its 99th percentile the last term falls as a square.
    """
    ends = np.flatnonzero(examples.marks >= level)
    trusted = np.bincount(examples.text, examples.weights[:, min(level, 3) - 1]) > 0
    lengths = np.diff(ends, prepend=-1)[trusted[examples.text[ends]]]
    lengths = np.append(lengths, _USUAL_LENGTHS[level - 1] * np.repeat([0.5, 1, 1.5], 5))
    fitted = gamma(lengths.mean() ** 2 / lengths.var(), scale=lengths.var() / lengths.mean())
    sizes = np.arange(LONGEST + 1).clip(1)
    density = fitted.logpdf(sizes)
    excess = (sizes - np.percentile(lengths, 99)).clip(0) / lengths.std()
    return np.array([density - density.max(), fitted.logcdf(sizes + 0.5), -(excess**2)]).round(4)


def _violation_odds(examples: Examples, rows: np.ndarray) -> np.ndarray:
    """Return by kind the log odds that a chunk's juncture has a stronger pause than an edge of the chunk."""
    kind, since, until = rows[:, columns(("chunk", "since_edge", "until_edge"))].T
    index, pauses = np.arange(len(rows)), np.maximum(examples.marks, 1)
    counted = (examples.weights[:, 1] > 0) & (rows[:, columns(["rest"])[0]] == 0)
    violated = pauses > np.minimum(pauses[index - since], pauses[index + until])
    against, complying = (
        np.bincount(kind[counted & part], minlength=len(KINDS)) for part in (violated, ~violated)
    )
    return np.log((against + 1) / (complying + 9)).clip(None, 0).round(3)


def tune_weights(
    search: Parts,
    odds: np.ndarray,
    limits: Limits,
    examples: Examples,
    rows: np.ndarray,
    terms: Sequence[str],
) -> list[Weights]:
    """Choose the bias and the named terms' weights for F-measure, a level at a time from the top."""
    weights = untuned_weights(terms)
    for level in (3, 2, 1):
        counted = examples.weights[:, level - 1] > 0

        def measure(candidate: Weights, level: int = level, counted: np.ndarray = counted) -> float:
            trial = [*weights[: level - 1], candidate, *weights[level:]]
            marks = Search(search, trial).marks(odds, limits, rows, examples.grid.sentence)
            return f_measure(examples.marks[counted] >= level, np.array(marks)[counted] >= level)

        best = (-1.0, weights[level - 1])
        for term in (None, *terms):
            for shape in (
                [best[1]._replace(**{term: value}) for value in _CHOICES[term][1:]] if term else [best[1]]
            ):
                biases = best[1].bias + np.arange(-1, 5) * 0.15 if term else _BIASES
                scores = [measure(shape._replace(bias=bias)) for bias in biases]
                smooth = np.convolve(scores, np.ones(3) / 3, "valid")  # a lone peak is luck
                if smooth.max() > best[0]:
                    best = smooth.max(), shape._replace(bias=round(float(biases[smooth.argmax() + 1]), 2))
        weights[level - 1] = best[1]
    return weights


def untuned_weights(terms: Sequence[str]) -> list[Weights]:
    """Few corpora mark a breath inside a sentence, so the weights of level 4 stay as written here."""
    return [Weights(), *[Weights(excess=1.0)] * 2, _BREATH] if terms else [Weights()] * 4


def fit_rate(odds: np.ndarray, examples: Examples, lengths: Mapping[str, float]) -> RateEffect:
    """Fit a slope for each mark, given the trees' log odds and the texts' mean syllable lengths."""
    known = np.array([lengths.get(name, np.nan) for name in examples.names])
    low, natural, high = np.nanpercentile(known, [1, 50, 99])
    effect = RateEffect(round(float(natural), 4), round(float(high - low), 4))
    slowness = np.array([effect.slowness(1 / length) for length in known])[examples.text]
    slopes = []
    for level in (1, 2, 3):
        used = ~np.isnan(slowness) & (examples.weights[:, level - 1] > 0)
        slope = _slope(odds[used, level - 1], slowness[used], examples.marks[used] >= level)
        slopes.append(round(max(slope, _LEAST_SLOPE), 2))
    return effect._replace(slopes=(*slopes, slopes[-1]))


def _slope(offsets: np.ndarray, values: np.ndarray, targets: np.ndarray) -> float:
    """Fit a logistic regression on top of given log odds, by Newton's method."""
    design, coefficients = np.column_stack([values, np.ones(len(values)), offsets]), np.array([0.0, 0.0, 1.0])
    for _ in range(8):
        chances = logistic(design @ coefficients)
        curvature = (design.T * chances * (1 - chances)) @ design + 1e-6 * np.eye(3)
        coefficients += np.linalg.solve(curvature, design.T @ (targets - chances))
    return float(coefficients[0] / coefficients[2])
