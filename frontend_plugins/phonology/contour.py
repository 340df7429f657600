"""A syllable's pitch contour as four orthonormal Legendre coefficients: mean, slope, curve and twist."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

ORDER = 4


def contour(coefficients: Sequence[float] | np.ndarray, points: int) -> np.ndarray:
    """Return ln F0 at the middles of ``points`` equal stretches of the syllable's voiced part."""
    return _basis(points) @ np.asarray(coefficients, float)


def coefficients(ln_f0: Sequence[float] | np.ndarray) -> np.ndarray:
    """Return the coefficients of evenly spaced values. The first is their mean; a rise is positive."""
    return np.asarray(ln_f0, float) @ _basis(len(ln_f0)) / len(ln_f0)


@lru_cache(maxsize=256)
def _basis(points: int) -> np.ndarray:
    """The discrete Legendre polynomials, each with a mean square of 1. Too few points drop the last ones."""
    degrees = min(points, ORDER)
    basis = np.zeros((points, ORDER))
    if points:
        q, r = np.linalg.qr(np.vander(np.linspace(-1, 1, points), degrees, increasing=True))
        basis[:, :degrees] = q * np.sign(np.diag(r)) * np.sqrt(points)
    return basis
