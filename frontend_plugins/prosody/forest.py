"""Several boosted regressions on the same features, evaluated in one pass."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..learning.modelfile import Parts
from ..learning.trees import Trees

_STEP = 1000  # rows at a time, to bound the memory


class Forest:
    def __init__(self, members: Sequence[Parts]) -> None:
        self.members = [Trees(parts) for parts in members]
        nodes = np.cumsum([0, *(len(parts["feature"]) for parts in members)])
        subsets = np.cumsum([0, *(len(parts["subsets"]) for parts in members)])
        joined = {
            name: np.concatenate([parts[name] for parts in members])
            for name in ("feature", "threshold", "subsets", "skip", "value")
        }
        joined["roots"] = np.concatenate([parts["roots"] + first for parts, first in zip(members, nodes)])
        joined["subset"] = np.concatenate(
            [np.where(parts["subset"] < 0, -1, parts["subset"] + n) for parts, n in zip(members, subsets)]
        )
        self._trees = Trees(members[0] | joined)
        self._values = self._trees.value[:, 0].astype(float)
        self._first_trees = np.cumsum([0, *(len(parts["roots"]) for parts in members[:-1])])
        self._baselines = np.concatenate([parts["baseline"] for parts in members])

    def predict(self, rows: np.ndarray) -> np.ndarray:
        """Return a column for each member."""
        sums = np.empty((len(rows), len(self.members)))
        for start in range(0, len(rows), _STEP):
            values = self._values.take(self._trees.leaves(rows[start : start + _STEP]))
            sums[start : start + _STEP] = np.add.reduceat(values, self._first_trees, axis=1)
        return sums + self._baselines
