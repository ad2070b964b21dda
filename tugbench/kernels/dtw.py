"""Dynamic time warping with squared Euclidean cost, in float32.

Templates and signals are finite and ``(channel, sample)``. A step advances the template, the
signal or both; one that advances only one of them costs `penalty` more.

The template is cut into LANES equal stripes, and lane k works down stripe k for the signal sample
k before that of lane 0. So the lanes never wait for each other, and only one column of summed
costs is held. For the path, each cell leaves two bits: ``steps[j + k, row]`` has bit k set in
its first byte if the cell was reached along the template, and else in its second if along the
signal.
"""

from typing import NamedTuple

import numpy as np
from numba import njit

from tugbench.kernels.lanes import (
    LANES,
    bits_below,
    filled,
    lesser,
    load,
    load_rows,
    plus,
    shifted,
    squared_gap,
    store,
)

_FAR = np.float32(1e15)  # a padding value that matches nothing, and whose square is finite
_NEVER = np.float32(1e36)
_BITS = np.dtype(f"u{LANES // 8}").type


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
        return _pairs(self.first, self.last, range(len(self.costs))[template])


def align(
    templates: np.ndarray, signal: np.ndarray, *, subsequence: bool = False, penalty: float = 0.0
) -> Alignments:
    """Align each of (template, channel, sample) with the whole signal, or with its best part."""
    templates, signal = _checked(templates, signal)
    return Alignments(*_align(templates, signal, subsequence, float(penalty), (0,) * len(signal)))


def matches(
    template: np.ndarray, signal: np.ndarray, max_cost: float, *, penalty: float = 0.0
) -> Alignments:
    """Every place where the template fits for at most `max_cost`, and better than near by."""
    templates, signal = _checked(template[None], signal)
    costs, steps = _sweep(templates[0], signal, True, float(penalty), (0,) * len(signal))
    dips = costs <= max_cost
    dips[1:] &= costs[1:] < costs[:-1]
    dips[:-1] &= costs[:-1] <= costs[1:]
    ends = np.flatnonzero(dips)
    first, last = np.empty((2, len(ends), templates.shape[2]), np.int64)
    for index, end in enumerate(ends):
        _trace(steps, end, True, first[index], last[index])
    return Alignments(costs[ends].astype(float), first, last)


def _checked(templates: np.ndarray, signal: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    # The compiled loops check no bounds.
    fits = templates.ndim == 3 and signal.ndim == 2 and templates.shape[1] == len(signal)
    if not fits or not signal.size or not templates.shape[2]:
        raise ValueError(f"Templates of {templates.shape} do not go with a {signal.shape} signal.")
    return np.ascontiguousarray(templates, np.float32), np.ascontiguousarray(signal, np.float32)


@njit(cache=True, nogil=True)
def _align(
    templates: np.ndarray,
    signal: np.ndarray,
    subsequence: bool,
    penalty: float,
    channels: tuple[int, ...],
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    count, _, n = templates.shape
    costs = np.empty(count)
    first, last = np.empty((count, n), np.int64), np.empty((count, n), np.int64)
    for index in range(count):
        ends, steps = _sweep(templates[index], signal, subsequence, penalty, channels)
        end, best = len(ends) - 1, ends[-1]
        if subsequence:
            for j in range(end - 1, -1, -1):
                if ends[j] <= best:
                    end, best = j, ends[j]
        costs[index] = best
        _trace(steps, end, subsequence, first[index], last[index])
    return costs, first, last


@njit(cache=True, nogil=True)
def _sweep(
    template: np.ndarray,
    signal: np.ndarray,
    subsequence: bool,
    penalty: float,
    channels: tuple[int, ...],
) -> tuple[np.ndarray, np.ndarray]:
    """The cost of ending at each signal sample, and the steps.

    The length of `channels` is part of its type, so the loop over them is unrolled.
    """
    n, m, count = template.shape[1], signal.shape[1], len(channels)
    rows, padded = -(-n // LANES), m + 2 * LANES
    stripes = np.empty((rows, count, LANES), np.float32)
    for row in range(rows):
        for c in range(count):
            for lane in range(LANES):
                stripes[row, c, lane] = template[c, min(lane * rows + row, n - 1)]
    backward = np.empty((count, padded), np.float32)
    for c in range(count):
        source, target = signal[c], backward[c]
        for j in range(LANES):
            target[j] = target[LANES + m + j] = _FAR
        for j in range(m):
            target[np.uint64(LANES + j)] = source[np.uint64(m - 1 - j)]
    column = np.empty((rows, LANES), np.float32)
    for row in range(rows):
        store(column, row * LANES, filled(_NEVER))
    ends = np.empty(m + LANES - 1, np.float32)
    steps = np.empty((m + LANES - 1, rows, 2), _BITS)

    last_lane, last_row = divmod(n - 1, rows)
    entry = np.float32(0) if subsequence else _NEVER
    # Every step pays the penalty and the diagonal gets it back, which takes the fewest additions.
    extra, refund = filled(penalty), filled(-penalty)
    cost = filled(_NEVER)
    corner = shifted(cost, 0.0)
    for j in range(m + LANES - 1):
        samples = load_rows(backward, LANES + m - 1 - j, padded, channels)
        cost = shifted(cost, entry)
        diagonal, corner = plus(corner, refund), cost
        for row in range(rows):
            local = extra
            for c in range(count):
                local = plus(
                    local, squared_gap(samples[c], load(stripes, (row * count + c) * LANES))
                )
            left = load(column, row * LANES)
            other = lesser(left, diagonal)
            steps[j, row, 0], steps[j, row, 1] = bits_below(cost, other), bits_below(left, diagonal)
            cost, diagonal = plus(local, lesser(cost, other)), plus(left, refund)
            store(column, row * LANES, cost)
        ends[j] = column[last_row, last_lane]
    return ends[last_lane : last_lane + m], steps


@njit(cache=True, nogil=True)
def _trace(
    steps: np.ndarray, end: int, subsequence: bool, first: np.ndarray, last: np.ndarray
) -> None:
    i, j, rows = len(first) - 1, end, steps.shape[1]
    lane, row = divmod(i, rows)
    last[i] = j
    while i > 0:
        down = j == 0 or steps[j + lane, row, 0] >> lane & 1 == 1
        if not down and steps[j + lane, row, 1] >> lane & 1 == 1:
            j -= 1
            continue
        first[i] = j
        i, j = i - 1, j if down else j - 1
        lane, row = (lane, row - 1) if row else (lane - 1, rows - 1)
        last[i] = j
    first[0] = j if subsequence else 0


@njit(cache=True, nogil=True)
def _pairs(first: np.ndarray, last: np.ndarray, template: int) -> np.ndarray:
    n = first.shape[1]
    pairs, count = np.empty((n + last[template, n - 1] - first[template, 0], 2), np.int64), 0
    for i in range(n):
        for j in range(first[template, i], last[template, i] + 1):
            pairs[count, 0], pairs[count, 1] = i, j
            count += 1
    return pairs[:count]
