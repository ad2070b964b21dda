"""Dynamic time warping with squared Euclidean cost, in float32.

Templates and signals are finite and ``(channel, sample)``. A step advances the template, the
signal or both; one that advances only one of them costs `penalty` more. The table of summed costs
is stored by anti-diagonal: cell (i, j) is ``total[i + j + 2, i + 1]``. The compiler vectorises the
inner loop because no cell of a diagonal depends on another, the indices are unsigned, and the
number of channels is part of a tuple's type.
"""

from typing import NamedTuple

import numpy as np
from numba import njit, uint64

_BLOCK = 32  # diagonals are swept in whole blocks, which leaves no scalar remainder
_FAR = np.float32(1e15)  # a padding value that matches nothing, and whose square is finite
_NEVER = np.float32(1e36)
_FAST = {"contract", "nnan", "nsz"}


class Alignments(NamedTuple):
    """The cheapest path of each template.

    On it, a template sample meets the signal samples from `first` to `last`, both included.
    These two are over (template, sample).
    """

    costs: np.ndarray
    first: np.ndarray
    last: np.ndarray

    def path(self, template: int = 0) -> np.ndarray:
        """The (template sample, signal sample) pairs in order."""
        first, counts = self.first[template], self.last[template] - self.first[template] + 1
        rows = np.repeat(np.arange(len(first)), counts)
        return np.stack([rows, np.arange(len(rows)) + (first + counts - counts.cumsum())[rows]], 1)


def align(
    templates: np.ndarray, signal: np.ndarray, *, subsequence: bool = False, penalty: float = 0.0
) -> Alignments:
    """Align each of (template, channel, sample) with the whole signal, or with its best part."""
    templates, signal = _checked(templates, signal)
    found = _room(len(templates), templates.shape[2])
    total = _table(templates.shape[2], signal.shape[1])
    _align(templates, signal, subsequence, np.float32(penalty), (0,) * len(signal), total, *found)
    return found


def matches(
    template: np.ndarray, signal: np.ndarray, max_cost: float, *, penalty: float = 0.0
) -> Alignments:
    """Every place where the template fits for at most `max_cost`, and better than near by."""
    templates, signal = _checked(template[None], signal)
    n, step = templates.shape[2], np.float32(penalty)
    total = _table(n, signal.shape[1])
    _align(templates, signal, True, step, (0,) * len(signal), total, *_room(1, n))
    costs = total[n + 1 :, n].copy()
    dips = costs <= max_cost
    dips[1:] &= costs[1:] < costs[:-1]
    dips[:-1] &= costs[:-1] <= costs[1:]
    ends = np.flatnonzero(dips)
    found = _room(len(ends), n)
    found.costs[:] = costs[ends]
    for end, first, last in zip(ends, found.first, found.last, strict=True):
        _trace(total, end, True, step, first, last)
    return found


def _checked(templates: np.ndarray, signal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    # The compiled loops check no bounds.
    fits = templates.ndim == 3 and signal.ndim == 2 and templates.shape[1] == len(signal)
    if not fits or not signal.size or not templates.shape[2]:
        raise ValueError(f"Templates of {templates.shape} do not go with a {signal.shape} signal.")
    return np.ascontiguousarray(templates, np.float32), np.ascontiguousarray(signal, np.float32)


def _room(count: int, samples: int) -> Alignments:
    first, last = np.empty((2, count, samples), np.int64)
    return Alignments(np.empty(count), first, last)


def _table(n: int, m: int) -> np.ndarray:
    return np.empty((n + m + 1, -(-n // _BLOCK) * _BLOCK + 16), np.float32)


@njit(cache=True, nogil=True, fastmath=_FAST)
def _align(
    templates: np.ndarray,
    signal: np.ndarray,
    subsequence: bool,
    penalty: np.float32,
    channels: tuple[int, ...],
    total: np.ndarray,
    costs: np.ndarray,
    first: np.ndarray,
    last: np.ndarray,
) -> None:
    n, m, width = templates.shape[2], signal.shape[1], total.shape[1] - 16
    rows = np.empty((len(channels), width), np.float32)
    backward = np.empty((len(channels), m + 2 * _BLOCK), np.float32)
    for c in range(len(channels)):
        for j in range(-_BLOCK, m + _BLOCK):
            backward[c, _BLOCK + m - 1 - j] = signal[c, j] if 0 <= j < m else _FAR
    entry = np.float32(0) if subsequence else _NEVER
    one = uint64(1)
    for template in range(len(templates)):
        for c in range(len(channels)):
            for i in range(width):
                rows[c, i] = templates[template, c, i] if i < n else 0
        for i in range(width + 1):
            total[0, i] = total[1, i] = _NEVER
        total[0, 0], total[1, 0] = 0, entry
        for d in range(n + m - 1):
            low = max(0, d - m + 1) // _BLOCK * _BLOCK
            high = min(width, (d // _BLOCK + 1) * _BLOCK)
            start, offset = uint64(low), uint64(_BLOCK + m - 1 - d + low)
            before, previous, current = uint64(d), uint64(d + 1), uint64(d + 2)
            total[current, 0] = entry
            for k in range(uint64(high - low)):
                at = start + k
                cost = min(total[previous, at], total[previous, at + one]) + penalty
                cost = min(cost, total[before, at])
                local = np.float32(0)
                for c in range(len(channels)):
                    gap = rows[c, at] - backward[c, offset + k]
                    local += gap * gap
                total[current, at + one] = cost + local
            if high < width and d + 3 > high:  # the next two diagonals read a block further
                for i in range(high + 1, high + _BLOCK + 1):
                    total[current, i] = _NEVER
        end = m - 1
        if subsequence:
            for j in range(m - 2, -1, -1):
                if total[n + 1 + j, n] <= total[n + 1 + end, n]:
                    end = j
        costs[template] = total[n + 1 + end, n]
        _trace(total, end, subsequence, penalty, first[template], last[template])


@njit(cache=True, nogil=True)
def _trace(
    total: np.ndarray,
    end: int,
    subsequence: bool,
    penalty: np.float32,
    first: np.ndarray,
    last: np.ndarray,
) -> None:
    i, j = len(first) - 1, end
    last[i] = j
    while i > 0:
        both, up, left = total[i + j, i], total[i + j + 1, i], total[i + j + 1, i + 1]
        if j > 0 and left < up and left + penalty < both:
            j -= 1
            continue
        first[i] = j
        if j > 0 and both <= up + penalty:
            j -= 1
        i -= 1
        last[i] = j
    first[0] = j if subsequence else 0
