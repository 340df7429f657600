from itertools import product

import numpy as np
import pytest

from frontend_plugins.breaks.chunks import KIND, KINDS
from frontend_plugins.breaks.junctures import FEATURES, columns
from frontend_plugins.breaks.limits import Limits
from frontend_plugins.breaks.search import LONGEST, Search, Weights

LENGTHS = -np.abs(np.arange(LONGEST + 1) - 4) / 2  # four syllables are best


def search(level_2, level_3=(), rows=None, **weights):
    """Search one sentence, given its inner junctures' log odds of #2 and #3."""
    count = len(level_2) + 1
    odds = np.full((count, 4), -20.0)
    odds[:-1, 1], odds[: len(level_3), 2] = level_2, level_3
    least = np.append(np.zeros(count - 1, int), 4)
    terms = np.zeros((4, 3, LONGEST + 1))
    terms[1, 0] = LENGTHS
    levels = [Weights(), Weights(**weights), Weights(density=1), Weights()]
    found = Search({"lengths": terms, "violations": np.full(len(KINDS), -3.0)}, levels)
    rows = np.zeros((count, len(FEATURES)), int) if rows is None else rows
    return found.marks(odds, Limits(least, np.full(count, 4), least, least), rows).tolist()


@pytest.mark.parametrize("seed", range(10))
def test_the_search_finds_the_best_of_all_divisions(seed):
    odds = np.random.default_rng(seed).uniform(-2, 2, 9)

    def score(cuts):
        return odds @ cuts + LENGTHS[np.diff(np.flatnonzero([1, *cuts, 1]))].sum()

    best = max(product((0, 1), repeat=9), key=score)
    assert search(odds, density=1) == [*(2 * cut for cut in best), 4]


def test_a_phrase_break_goes_where_the_level_below_gains_by_it():
    level_2 = [-9, -9, -2, 1, -9, -9, -9]
    assert search(level_2, [-9, -9, -0.5, -0.6, -9, -9, -9], density=1) == [0, 0, 0, 2, 0, 0, 0, 4]
    assert search([-9, -9, -9, -2.5, -9, -9, -9], [-9, -9, -9, 0.2, -9, -9, -9], density=1)[3] == 0


def test_relative_strength_moves_a_pause_from_inside_a_chunk_to_its_edge():
    rows = np.zeros((8, len(FEATURES)), int)
    rows[3, columns(["chunk", "since_edge", "until_edge"])] = KIND["tight_noun"], 1, 4
    level_2 = [-9, -9, 0.1, 0.1, -9, -9, -9]
    assert search(level_2, rows=rows, density=1) == [0, 0, 0, 2, 0, 0, 0, 4]
    assert search(level_2, rows=rows, density=1, strength=0.5) == [0, 0, 2, 0, 0, 0, 0, 4]
