"""Stretches of True. Plain numpy, so that the readers can use it without importing numba."""

import numpy as np


def runs(mask: np.ndarray) -> np.ndarray:
    """The start and the exclusive end of each stretch of True, over (run, 2)."""
    return np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
