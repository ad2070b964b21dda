"""A hidden Markov model with Gaussian mixtures, fitted to labelled trials by Baum-Welch.

Each label owns several states, which may follow each other in any order, as the parts of a
stride do. In training a frame may only be in a state of its own label.
"""

from typing import NamedTuple

import numpy as np

from tugbench.kernels.markov import forward_backward, viterbi
from tugbench.methods.thesis.arrays import Arrays
from tugbench.methods.thesis.stages import Task
from tugbench.model.progress import Progress

_VARIANCE_FLOOR = 0.05  # of z-scores
_PRIOR_FRAMES = 2.0  # draws a Gaussian that has next to no frames towards the standard one
_WORST_FRAME = -25.0  # in log likelihood: no single frame rules a state out
_UNSEEN_MOVE = 1e-100


class Mixtures(NamedTuple):
    states: int  # for each label
    gaussians: int  # for each state
    rounds: int
    seed: int

    def fit(self, task: Task, progress: Progress) -> Arrays:
        """Labels must be the steps of the trial, in order."""
        frames, labels = task.stacked()
        own = [_with_squares(frames[labels == label]) for label in range(task.classes)]
        shares = self._first_shares(task, own)
        label_of = np.repeat(np.arange(task.classes), self.states)
        counts = (label_of >= label_of[:, None]) + 30 * np.eye(len(label_of))
        for done in range(self.rounds):
            progress(done / self.rounds, "fitting the Markov model")
            shares, counts = self._expect(self._maximise(own, shares, counts), task, own, labels)
        return self._maximise(own, shares, counts)

    def _first_shares(self, task: Task, own: list[np.ndarray]) -> list[np.ndarray]:
        """States split each phase evenly in time, and Gaussians gather about random frames."""
        random, shares = np.random.default_rng(self.seed), []
        for label, frames in enumerate(own):
            lengths = [int(np.sum(trial.labels == label)) for trial in task.trials]
            state = np.concatenate([np.arange(n) * self.states // max(n, 1) for n in lengths])
            share = np.zeros((self.states, self.gaussians, len(frames)), np.float32)
            for index in np.unique(state):
                rows = np.flatnonzero(state == index)
                values = frames[rows, : frames.shape[1] // 2]
                seeds = values[random.integers(len(rows), size=self.gaussians)]
                nearest = np.argmax(values @ seeds.T - 0.5 * (seeds**2).sum(axis=1), axis=1)
                share[index, nearest, rows] = 1
            shares.append(share)
        return shares

    def _maximise(
        self, own: list[np.ndarray], shares: list[np.ndarray], counts: np.ndarray
    ) -> Arrays:
        sizes = np.stack([share.sum(axis=2) for share in shares])[..., None] + _PRIOR_FRAMES
        sums = np.stack([np.tensordot(s, x, 1) for s, x in zip(shares, own, strict=True)])
        means, squares = np.split(sums / sizes, 2, axis=-1)
        moves = counts + 1e-3 * np.eye(len(counts))
        return {
            "weights": (sizes / sizes.sum(axis=2, keepdims=True))[..., 0],
            "means": means,
            "variances": squares + _PRIOR_FRAMES / sizes - means**2 + _VARIANCE_FLOOR,
            "moves": moves / moves.sum(axis=1, keepdims=True) + _UNSEEN_MOVE,
        }

    def _expect(
        self, model: Arrays, task: Task, own: list[np.ndarray], labels: np.ndarray
    ) -> tuple[list[np.ndarray], np.ndarray]:
        within, likelihoods = [], np.zeros((len(labels), task.classes, self.states))
        for label, frames in enumerate(own):
            logs, share = _emissions(model, label, frames)
            likelihoods[labels == label, label] = np.exp(_relative(logs.T))
            within.append(share)
        ends = np.cumsum([len(trial.labels) for trial in task.trials])
        passes = [
            forward_backward(each, np.ones(each.shape[1]), model["moves"])
            for each in np.split(likelihoods.reshape(len(labels), -1), ends[:-1])
        ]
        states = np.concatenate([posteriors for posteriors, _ in passes], dtype=np.float32)
        states = np.where(states > 1e-9, states, 0).reshape(likelihoods.shape)
        shares = [s * states[labels == label, label].T[:, None] for label, s in enumerate(within)]
        return shares, np.sum([counts for _, counts in passes], axis=0)


def step_probabilities(model: Arrays, frames: np.ndarray, *, best_path: bool) -> np.ndarray:
    """Over (frame, step): the posteriors, or with `best_path` ones along the Viterbi path."""
    steps, states = model["weights"].shape[:2]
    squared, step_of = _with_squares(frames), np.repeat(np.arange(steps), states)
    logs = _relative(np.concatenate([_emissions(model, s, squared)[0] for s in range(steps)]).T)
    first, last = (np.where(step_of == step, 1.0, _UNSEEN_MOVE) for step in (0, steps - 1))
    if best_path:
        path = viterbi(logs, np.log(first), np.log(model["moves"]), np.log(last))
        return np.eye(steps)[step_of[path]]
    likelihoods = np.exp(logs)
    likelihoods[-1] *= last
    posteriors, _ = forward_backward(likelihoods, first, model["moves"])
    return posteriors.reshape(len(frames), steps, states).sum(axis=2)


def _with_squares(frames: np.ndarray) -> np.ndarray:
    return np.hstack([frames, frames**2])


def _emissions(model: Arrays, label: int, squared: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Log likelihoods over (state, frame), and shares over (state, Gaussian, frame)."""
    weights, means, variances = (model[name][label] for name in ("weights", "means", "variances"))
    slopes = np.concatenate([means / variances, -0.5 / variances], axis=-1)
    offsets = np.log(weights) - 0.5 * (means**2 / variances + np.log(variances)).sum(axis=-1)
    logs = np.tensordot(slopes, squared.T, 1) + offsets[..., None]
    highest = logs.max(axis=1, keepdims=True)
    shares = np.exp(np.maximum(logs - highest, -20))  # smaller ones would end as slow denormals
    totals = shares.sum(axis=1, keepdims=True)
    return (highest + np.log(totals))[:, 0], shares / totals


def _relative(logs: np.ndarray) -> np.ndarray:
    bounded = np.maximum(logs - logs.max(axis=1, keepdims=True), _WORST_FRAME)
    return np.ascontiguousarray(bounded, float)
