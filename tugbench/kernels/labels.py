"""Labelling frames with many candidate classifiers at once, and scoring each after warping.

The candidates lie along the last axis, so that the inner loops vectorise.
"""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def linear_labels(
    shared: np.ndarray, values: np.ndarray, slopes: np.ndarray, offsets: np.ndarray
) -> np.ndarray:
    """The label with the highest score, as float32 over (frame, candidate).

    A score is ``shared[frame, label]`` plus ``values[frame, candidate]`` times `slopes` plus
    `offsets`, which are both over (label, candidate).
    """
    frames, candidates = values.shape
    best, highest = np.zeros(values.shape, np.float32), np.empty(candidates, np.float32)
    for t in range(frames):
        base = shared[t, 0]
        for c in range(candidates):
            highest[c] = base + values[t, c] * slopes[0, c] + offsets[0, c]
        for label in range(1, len(slopes)):
            base, here = shared[t, label], np.float32(label)
            for c in range(candidates):
                score, high = base + values[t, c] * slopes[label, c] + offsets[label, c], highest[c]
                best[t, c] += np.float32(score > high) * (here - best[t, c])
                highest[c] = max(score, high)
    return best


@njit(cache=True, nogil=True)
def label_losses(
    predicted: np.ndarray, labels: np.ndarray, sequence: np.ndarray, transitions: np.ndarray
) -> np.ndarray:
    """Two rows over candidates: frames of timing error, and the share of frames labelled wrongly.

    `predicted` is float32 over (frame, candidate). It is warped onto `sequence`, the label of each
    step, by the cheapest path that visits every step; of equals, the earliest. Each path carries
    its own error against `transitions`, so none needs tracing back.
    """
    frames, candidates = predicted.shape
    steps = len(sequence)
    costs = np.full((steps, candidates), np.inf, np.float32)
    errors, wrong = np.zeros((steps, candidates), np.float32), np.zeros(candidates, np.float32)
    costs[0] = 0
    for t in range(frames):
        row, truth = predicted[t], np.float32(labels[t])
        for step in range(min(steps - 1, t), 0, -1):
            staying, arriving = costs[step], costs[step - 1]
            error, so_far = errors[step], errors[step - 1]
            label, miss = np.float32(sequence[step]), np.float32(abs(t - transitions[step - 1]))
            for c in range(candidates):
                error[c] += np.float32(arriving[c] < staying[c]) * (so_far[c] + miss - error[c])
            for c in range(candidates):
                staying[c] = min(staying[c], arriving[c]) + abs(row[c] - label)
        first, label = costs[0], np.float32(sequence[0])
        for c in range(candidates):
            first[c] += abs(row[c] - label)
        for c in range(candidates):
            wrong[c] += np.float32(row[c] != truth)
    return np.stack((errors[-1], wrong / np.float32(frames)))
