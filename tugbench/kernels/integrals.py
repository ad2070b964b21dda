"""Means over any window, read from running integrals."""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def window_means(integrals: np.ndarray, centres: np.ndarray, width: float) -> np.ndarray:
    """(centre, column) means, with the centres and the width in samples that need not be whole.

    `integrals` has two rows or more. Beyond its ends the values count as zero.
    """
    last, columns = len(integrals) - 1, integrals.shape[1]
    means = np.zeros((len(centres), columns))
    for row in range(len(centres)):
        for sign in (-1.0, 1.0):
            place = min(max(centres[row] + sign * width / 2, 0.0), float(last))
            whole = min(max(int(place), 0), last - 1)
            for c in range(columns):
                below = integrals[whole, c]
                means[row, c] += sign * (
                    below + (integrals[whole + 1, c] - below) * (place - whole)
                )
        for c in range(columns):
            means[row, c] /= width
    return means
