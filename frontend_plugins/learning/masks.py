"""Finding the leaves of many small trees at once, with bit masks and no walk.

Each leaf of a tree is a bit. An answer "right" rules out the leaves to the question's left, so the value of
one feature rules out a fixed set of leaves in every tree. AND those sets over the features, and the lowest
bit left is the leaf reached. The cost is a handful of numpy calls, however deep the trees are.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from .trees import Trees

MAX_LEAVES = 64
_CACHE_BYTES = 1 << 19


class LeafMasks:
    def __init__(self, trees: Trees) -> None:
        is_leaf = trees.feature < 0
        rank = is_leaf.cumsum() - is_leaf  # the leaves before each node
        tree = np.searchsorted(trees.roots, np.arange(len(is_leaf)), "right") - 1
        bit = (rank - rank[trees.roots][tree]).astype(np.uint64)
        dtype = np.min_scalar_type(2 ** (int(bit[is_leaf].max()) + 1) - 1)
        one, every = np.uint64(1), np.iinfo(dtype).max
        spared = (~((one << bit[trees.right]) - (one << bit))).astype(dtype)

        self._used = np.unique(trees.feature[~is_leaf]).astype(np.intp)
        self._offsets = np.arange(len(self._used), dtype=np.int64) << 33
        keys, tables = [], []
        for feature, offset in zip(self._used, self._offsets):
            nodes = np.flatnonzero(trees.feature == feature)
            categories = len(trees.features[feature].categories)
            cuts = np.arange(categories) if categories else np.unique(trees.threshold[nodes])
            cuts = np.append(cuts, np.inf).astype(np.float32)  # a cut stands for the values up to it
            masks = np.where(trees.goes_left(nodes, cuts[:, None]), dtype.type(every), spared[nodes])
            owners, starts = np.unique(tree[nodes], return_index=True)
            table = np.full((len(cuts), len(trees.roots)), every, dtype)
            table[:, owners] = np.bitwise_and.reduceat(masks, starts, axis=1)
            keys.append(_ordered(cuts) + offset)
            tables.append(table)
        self._keys, self._table = np.concatenate(keys), np.concatenate(tables)
        self._leaf_nodes = np.flatnonzero(is_leaf)
        self._first_leaf = (rank[trees.roots] - 127).astype(np.int32)  # less the bias of a float's exponent
        self._step = max(1, _CACHE_BYTES // (len(self._used) * self._table[0].nbytes))

    def leaves(self, rows: np.ndarray) -> np.ndarray:
        bins = self._keys.searchsorted(_ordered(rows.T[self._used]) + self._offsets[:, None])
        alive = np.empty((len(rows), self._table.shape[1]), self._table.dtype)
        for start in range(0, len(rows), self._step):
            part = slice(start, start + self._step)
            np.bitwise_and.reduce(self._table.take(bins[:, part], axis=0, mode="clip"), 0, out=alive[part])
        exponents = (alive & -alive).astype(np.float32).view(np.int32) >> 23
        return self._leaf_nodes.take(exponents + self._first_leaf)


def _ordered(values: np.ndarray) -> np.ndarray:
    """Map float32 to integers in the same order, so that one search bins all the features."""
    bits = (values + np.float32(0)).view(np.int32)  # the addition turns -0.0 into 0.0
    return bits ^ ((bits >> 31) & 0x7FFFFFFF)
