"""Finds roughly where the tests lie, so that each can be cut out as the thesis's trials were.

A small perceptron labels frames from the movement around them, and a test is a pass through every
phase in order. The methods are told only where a test starts and ends.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import log_softmax

from tugbench.kernels.markov import viterbi
from tugbench.methods.thesis.arrays import Arrays, scaled, scaling, shared_names
from tugbench.methods.thesis.examples import Example, complete_tests
from tugbench.model.memo import stage
from tugbench.model.segmentation import spans_s
from tugbench.signals.trial_channels import Channels, Filtered, movement_channels

_STEP = 10  # samples to a frame
_BOX_EDGES = np.array([-70, -45, -28, -16, -8, -3, 0, 3, 8, 16, 28, 45, 70])  # in frames
_MIN_PHASE_FRAMES = 4
_TEST_COST = 12.0  # in log probability: the evidence that a test must bring
_HIDDEN, _ROUNDS, _FRAMES_A_ROUND = 48, 12, 12_000
_NOISE = 0.3
_SLOWEST, _FASTEST = 0.35, 1.3  # tempos


class Located(NamedTuple):
    start_s: float
    end_s: float
    confidence: float


@stage
def fit_locator(examples: Sequence[Example], labelled: tuple[int, ...], seed: int) -> Arrays:
    """`labelled` holds the positions in EVENTS of the events to learn from."""
    from sklearn.neural_network import MLPClassifier

    events = np.array(labelled)
    movements = [_movement(example.signals) for example in examples]
    names = shared_names(movements)
    random = np.random.default_rng(seed)
    # Each recording is also seen at another tempo: few labelled people are as slow as patients.
    tempos = np.exp(random.uniform(np.log(_SLOWEST), np.log(_FASTEST), len(examples)))
    views = [(each, 1.0) for each in movements] + list(zip(movements, tempos, strict=True))
    frames = np.concatenate([_context(each, names, tempo) for each, tempo in views])
    labels = np.concatenate([_labels(example, events) for example in examples] * 2)
    scale = scaling(frames)
    frames, labels = scaled(frames[labels >= 0], scale), labels[labels >= 0]
    # However long the recordings, the tests make up at least a third of what is seen.
    chances = np.where(labels > 0, max(np.mean(labels == 0) / np.mean(labels > 0) / 2, 1), 1.0)
    model = MLPClassifier((_HIDDEN,), batch_size=400, learning_rate_init=0.005, random_state=seed)
    # Two classes would get a single logistic output, so there is always one to spare.
    classes = np.arange(len(events) + 1)
    for _ in range(_ROUNDS):
        drawn = random.choice(len(frames), _FRAMES_A_ROUND, p=chances / chances.sum())
        noise = random.standard_normal((len(drawn), frames.shape[1]), np.float32)
        model.partial_fit(frames[drawn] + _NOISE * noise, labels[drawn], classes=classes)
    return {
        **scale,
        "channels": np.array(names),
        "hidden": model.coefs_[0],
        "hidden_bias": model.intercepts_[0],
        "output": model.coefs_[1][:, :-1],
        "output_bias": model.intercepts_[1][:-1],
    }


def locate(locator: Arrays, signals: Filtered) -> list[Located]:
    scores = log_probabilities(locator, signals)
    if not len(scores):
        return []
    phases = scores.shape[1] - 1
    label = np.append(0, np.repeat(np.arange(phases) + 1, _MIN_PHASE_FRAMES))
    states = np.arange(len(label))
    moves = np.full((len(label), len(label)), -np.inf)
    moves[states, states] = moves[states, np.roll(states, -1)] = 0
    moves[0, 1] = -_TEST_COST
    path = label[viterbi(scores[:, label], moves[0], moves, moves[:, 0].copy())]
    chances, time_s = np.exp(scores[np.arange(len(path)), path]), frame_times_s(signals)
    found = []
    for first, end in np.flatnonzero(np.diff(np.pad(path > 0, 1))).reshape(-1, 2):
        own = path[first:end] - 1
        by_phase = np.bincount(own, chances[first:end]) / np.bincount(own)
        found.append(Located(time_s[first], time_s[end - 1], float(by_phase.mean())))
    return found


def log_probabilities(locator: Arrays, signals: Filtered) -> np.ndarray:
    """Over (frame, label). Label 0 is "no test", and the phases follow."""
    if len(signals.time_s) < _STEP:
        return np.empty((0, len(locator["output_bias"])))
    frames = scaled(_context(_movement(signals), locator["channels"].tolist()), locator)
    hidden = np.maximum(frames @ locator["hidden"] + locator["hidden_bias"], 0)
    scores = log_softmax(hidden @ locator["output"] + locator["output_bias"], axis=1)
    return np.maximum(scores.astype(float), np.log(1e-3))


def frame_times_s(signals: Filtered) -> np.ndarray:
    return signals.time_s[_STEP // 2 :: _STEP][: len(signals.time_s) // _STEP]


@stage
def _movement(signals: Filtered) -> Channels:
    count = len(signals.time_s) // _STEP
    return {
        name: values[: count * _STEP].reshape(count, _STEP).mean(axis=1)
        for name, values in movement_channels(signals).items()
    }


def _context(movement: Channels, names: Sequence[str], tempo: float = 1.0) -> np.ndarray:
    """Each channel's mean in boxes before and after each frame. Beyond the ends, all is still."""
    gains = [1.0 if name == "from_chair" else tempo for name in names]
    values = np.stack([movement[name] for name in names], axis=1) * gains
    sums = np.cumsum(np.pad(values, [(1, 0), (0, 0)]), axis=0)
    offsets = np.round(_BOX_EDGES * tempo).astype(int)
    edges = np.clip(np.arange(len(values))[:, None] + offsets, 0, len(values))
    means = (np.diff(sums[edges], axis=1) / np.diff(offsets)[:, None]).astype(np.float32)
    return np.copysign(np.sqrt(abs(means)), means).reshape(len(values), -1)


def _labels(example: Example, events: np.ndarray) -> np.ndarray:
    """-1 marks a test that lacks some of its labels."""
    time_s = frame_times_s(example.signals)
    labels = np.zeros(len(time_s), int)
    for start_s, end_s in spans_s(example.events_s):
        labels[(time_s >= start_s) & (time_s < end_s)] = -1
    for events_s in complete_tests(example, events):
        inside = (time_s >= events_s[0]) & (time_s < events_s[-1])
        labels[inside] = np.searchsorted(events_s, time_s[inside], side="right")
    return labels
