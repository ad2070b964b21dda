"""The forward-backward and Viterbi recursions of a hidden Markov model."""

import numpy as np
from numba import njit


@njit(cache=True, nogil=True)
def forward_backward(
    likelihoods: np.ndarray, first: np.ndarray, moves: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Each state's posterior at each frame, and the expected count of each move.

    `likelihoods` is over (frame, state), at any scale for each frame. Some path must be possible.
    """
    frames, states = likelihoods.shape
    alpha = np.zeros((frames, states))
    alpha[0] = first * likelihoods[0]
    alpha[0] /= alpha[0].sum()
    for t in range(1, frames):
        for source in range(states):
            if alpha[t - 1, source] > 0:
                for target in range(states):
                    alpha[t, target] += alpha[t - 1, source] * moves[source, target]
        alpha[t] *= likelihoods[t]
        alpha[t] /= alpha[t].sum()
    # Smoothing the filtered beliefs, rather than keeping a beta, cannot overflow.
    posteriors, counts = np.zeros((frames, states)), np.zeros((states, states))
    posteriors[-1] = alpha[-1]
    for t in range(frames - 2, -1, -1):
        for target in range(states):
            if posteriors[t + 1, target] == 0:
                continue
            predicted = 0.0
            for source in range(states):
                predicted += alpha[t, source] * moves[source, target]
            for source in range(states):
                share = alpha[t, source] * moves[source, target] / predicted
                counts[source, target] += share * posteriors[t + 1, target]
                posteriors[t, source] += share * posteriors[t + 1, target]
    return posteriors, counts


@njit(cache=True, nogil=True)
def viterbi(
    log_likelihoods: np.ndarray, log_first: np.ndarray, log_moves: np.ndarray, log_last: np.ndarray
) -> np.ndarray:
    """The most probable state at each frame."""
    frames, states = log_likelihoods.shape
    came_from = np.zeros((frames, states), np.int16)
    best = log_first + log_likelihoods[0]
    for t in range(1, frames):
        reached = np.full(states, -np.inf)
        for source in range(states):
            for target in range(states):
                if best[source] + log_moves[source, target] > reached[target]:
                    reached[target] = best[source] + log_moves[source, target]
                    came_from[t, target] = source
        best = reached + log_likelihoods[t]
    path = np.empty(frames, np.int64)
    path[-1] = np.argmax(best + log_last)
    for t in range(frames - 1, 0, -1):
        path[t - 1] = came_from[t, path[t]]
    return path
