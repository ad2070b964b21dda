"""Decision trees held as plain arrays, which can be stored without pickle."""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def sum_leaves(
    rows: np.ndarray, roots: np.ndarray, splits: np.ndarray, limits: np.ndarray, values: np.ndarray
) -> np.ndarray:
    """For each row, the sum over all trees of the `values` of the leaf that it reaches.

    `splits` has each node's column, its child for values up to its limit, and its other child.
    A leaf's column is negative. The caller vouches that every index is in range.
    """
    summed = np.zeros((len(rows), values.shape[1]))
    for root in roots:
        for row in range(len(rows)):
            node = root
            while splits[node, 0] >= 0:
                node = splits[node, 1 if rows[row, splits[node, 0]] <= limits[node] else 2]
            for column in range(values.shape[1]):
                summed[row, column] += values[node, column]
    return summed
