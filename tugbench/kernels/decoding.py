"""The best way to pass through a fixed row of states, one after another."""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def left_to_right(scores: np.ndarray, min_frames: np.ndarray) -> tuple[np.ndarray, float]:
    """Split the frames among the states, in order, so that the summed score is greatest.

    `scores` is finite, over (frame, state). State k takes at least `min_frames[k]` frames, which
    may be none. Returns the first frame of every state after the first, and the summed score;
    that is -inf if there are too few frames.
    """
    frames, states = scores.shape
    starts = np.zeros(states - 1, np.int64)
    if min_frames.sum() > frames:
        return starts, -np.inf
    entered = np.zeros((states, frames + 1), np.int64)
    best = np.full(frames + 1, -np.inf)  # of the states so far, covering exactly that many frames
    best[0] = 0.0
    summed = np.zeros(frames + 1)
    for state in range(states):
        for frame in range(frames):
            summed[frame + 1] = summed[frame] + scores[frame, state]
        before, best = best, np.full(frames + 1, -np.inf)
        lead, lead_start = -np.inf, 0
        for end in range(min_frames[state], frames + 1):
            start = end - min_frames[state]
            if before[start] - summed[start] > lead:
                lead, lead_start = before[start] - summed[start], start
            best[end] = lead + summed[end]
            entered[state, end] = lead_start
    end = frames
    for state in range(states - 1, 0, -1):
        end = entered[state, end]
        starts[state - 1] = end
    return starts, float(best[frames])
