"""Fitting the trees and associations to labelled junctures."""

from __future__ import annotations

import numpy as np
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.tree import DecisionTreeClassifier

from ..errors import FrontendError
from ..learning.association import fit_association
from ..learning.fitting import fit_trees
from ..learning.job import progress
from ..learning.modelfile import Parts
from ..learning.trees import Feature
from .boosted import PHRASE_FEATURES, WORD_FEATURES, likely_ends, phrase_inputs, word_inputs
from .evidence import PHRASE_CUES, WORD_CUES
from .fine import FINE_FEATURES, TYPES, fine_inputs
from .junctures import FEATURES, JUNCTURE_KINDS, columns
from .labels import Examples
from .thesis import questions, tree_numbers

_FOLDS = 5
_STRENGTHS = (0.3, 0.06, 0.06)  # of the associations for #1, #2 and #3
_ROUNDS = (80, 120, 60)


def fit_boosted(examples: Examples, rows: np.ndarray, seed: int) -> Parts:
    marks, sentence, folds = examples.marks, examples.grid.sentence, examples.text % _FOLDS
    weights = examples.weights * (marks[:, None] >= np.arange(3))  # each question is given the one before

    word_evidence, word_scores = _associate(WORD_CUES.slots(rows), marks >= 1, weights[:, 0], folds, 1)
    trees = [_boost(word_inputs(rows, word_scores, sentence), marks >= 1, weights[:, 0], 1, seed)]

    ends = likely_ends(rows, word_scores)
    rows, marks, weights, slots = rows[ends], marks[ends], weights[ends], PHRASE_CUES.slots(rows[ends])
    phrase_evidence, scores = zip(
        *(_associate(slots, marks >= level, weights[:, level - 1], folds[ends], level) for level in (2, 3))
    )
    inputs = phrase_inputs(rows, ends, word_scores[ends], np.column_stack(scores), sentence[ends])
    trees += [
        _boost(inputs, marks >= level, weights[:, level - 1], level, seed)
        for level in progress((2, 3), "trees")
    ]
    return {"word_evidence": [word_evidence], "phrase_evidence": list(phrase_evidence), "trees": trees}


def fit_thesis(examples: Examples, rows: np.ndarray, with_chunks: bool, seed: int) -> Parts:
    names = questions(with_chunks)
    inputs, features = rows[:, columns(names)], [FEATURES[name] for name in names]
    marks, numbers = examples.marks, tree_numbers(rows, with_chunks)
    pause_trees = []
    for number in range(len(JUNCTURE_KINDS) if with_chunks else 1):
        weights = examples.weights[:, 1] * (numbers == number)
        weights = weights if weights.any() else examples.weights[:, 1]
        pause_trees.append(_grow(inputs, (marks - 1).clip(0, 2), weights, features, 3, seed))
    word_tree = _grow(inputs, marks.clip(0, 1), examples.weights[:, 0] * (marks <= 1), features, 2, seed)
    return {"with_chunks": with_chunks, "pause_trees": pause_trees, "word_tree": word_tree}


def fit_fine(examples: Examples, rows: np.ndarray, is_taiwanese: bool, seed: int) -> Parts:
    """Fit the last tree, with thresholds at which each type is about as frequent as in the labels."""
    from ..learning.trees import Trees

    inputs = fine_inputs(examples.grid, rows, examples.marks, is_taiwanese)
    rarer = np.array([TYPES.index(break_) % 2 for break_ in examples.types])
    weights = examples.weights[:, 0] * (examples.marks <= 1)
    tree = _grow(inputs, rarer, weights, FINE_FEATURES, 2, seed, leaves=32)
    chances, thresholds = Trees(tree).predict(inputs)[:, 1], []
    for mark in (0, 1):
        among = (examples.marks == mark) & (weights > 0)
        cuts = np.unique([0, *chances[among]])
        chosen = (chances[among] > cuts[:, None]).sum(axis=1)
        misses = np.where(chosen > 0, np.abs(chosen - rarer[among].sum()), np.inf)
        thresholds.append(float(cuts[misses.argmin()]))
    return {"tree": tree, "thresholds": thresholds}


def _associate(
    slots: np.ndarray, targets: np.ndarray, weights: np.ndarray, folds: np.ndarray, level: int
) -> tuple[Parts, np.ndarray]:
    """Return an association, and scores that no row's own label has touched."""
    used, strength = weights > 0, _STRENGTHS[level - 1]
    association = fit_association(slots[used], targets[used], weights[used], strength, min_weight=1 / 64)
    scores = np.zeros(len(slots))
    for fold in progress(np.unique(folds), "associations"):
        rest = used & (folds != fold)
        model = fit_association(slots[rest], targets[rest], weights[rest], strength, min_weight=1 / 64)
        scores[folds == fold] = model.score(slots[folds == fold])
    return association.parts, scores


def _boost(inputs: np.ndarray, targets: np.ndarray, weights: np.ndarray, level: int, seed: int) -> Parts:
    used = _used(weights, level)
    estimator = HistGradientBoostingClassifier(
        learning_rate=0.08,
        max_iter=_ROUNDS[level - 1],
        max_leaf_nodes=16,
        min_samples_leaf=int(np.clip(used.sum() // 100, 2, 60)),
        l2_regularization=10,
        max_bins=63,
        early_stopping=False,
        random_state=seed,
    )
    features = WORD_FEATURES if level == 1 else PHRASE_FEATURES
    return fit_trees(estimator, inputs[used], targets[used].astype(int), features, weights[used], 2).parts


def _grow(
    inputs: np.ndarray,
    targets: np.ndarray,
    weights: np.ndarray,
    features: list[Feature],
    classes: int,
    seed: int,
    leaves: int = 300,
) -> Parts:
    """Grow a single tree by likelihood gain."""
    used = _used(weights, 1)
    estimator = DecisionTreeClassifier(
        criterion="entropy",
        min_samples_leaf=int(np.clip(used.sum() // 100, 2, 50)),
        max_leaf_nodes=leaves,
        random_state=seed,
    )
    return fit_trees(estimator, inputs[used], targets[used], features, weights[used], classes).parts


def _used(weights: np.ndarray, level: int) -> np.ndarray:
    if not weights.any():
        raise FrontendError(f"too little labelled text: no #{level - 1} inside a sentence to learn from")
    return weights > 0
