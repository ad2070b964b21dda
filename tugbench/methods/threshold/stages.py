"""Green's two stages: core phases by distance, then the transitions by gradient."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tugbench.kernels import gradient, jitter
from tugbench.methods.threshold.setting_out import SetOut
from tugbench.model.memo import stage
from tugbench.signals.tracks import RATE_HZ


class Distances(NamedTuple):
    """From the chair for the first and last, and from the turn point for the two between."""

    sit_out_m: float
    turn_in_m: float
    turn_out_m: float
    sit_back_m: float


class Gradients(NamedTuple):
    seat_m: float
    plateau_mps: float
    still_mps: float
    burst_mps: float
    onward_mps: float
    rest_s: float
    short_window_s: float
    long_window_s: float
    lenient_window_s: float
    fixed_rise_s: float

    def in_samples(self) -> gradient.Rules:
        speeds, durations = [v / RATE_HZ for v in self[1:5]], [round(s * RATE_HZ) for s in self[5:]]
        return gradient.Rules._make([*speeds, *durations])


@stage
def smooth_m(view: SetOut, sigma_s: float) -> np.ndarray:
    return jitter.smoothed(view.along_m, sigma_s * RATE_HZ)


def core_phases(along_m: np.ndarray, length_m: float, distances: Distances) -> np.ndarray:
    """For each test, the samples at which walking out, turning, walking back and sitting begin.

    A test reaches the turn point's vicinity from the chair's, and comes back. So a lean across
    the sit threshold, or noise at either, starts no phase.
    """
    sit_out, turn_in, turn_out, sit_back = distances
    near = along_m <= min(sit_out, sit_back)
    far = (along_m > length_m - min(turn_in, turn_out)) & (along_m > max(sit_out, sit_back))
    at_chair, tests = np.flatnonzero(near), []
    for before in np.flatnonzero(np.diff(at_chair) > 1):
        left, back = at_chair[before], at_chair[before + 1]
        if far[left:back].any():
            peak = left + int(np.argmax(along_m[left:back]))
            out_m, back_m = along_m[left : peak + 1], along_m[peak : back + 1]
            turns = left + np.argmax(out_m > max(length_m - turn_in, sit_out))
            turned = peak + np.argmax(back_m <= max(length_m - turn_out, sit_back))
            sits = peak + np.argmax(back_m <= sit_back)
            tests.append((left + np.argmax(out_m > sit_out), turns, turned, sits))
    return np.array(tests, dtype=int).reshape(-1, 4)


def transitions(
    view: SetOut, core: np.ndarray, sigma_s: float, gradients: Gradients
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each test: its first sample, the rule that found that, and its last sample."""
    edges = [(0, 0), *core[:, [0, 3]], (len(view.along_m), 0)]
    sittings = np.array([(before[1], after[0]) for before, after in pairwise(edges)])
    # Someone who halts to turn before the chair has not yet sat down.
    on_seat = np.append(np.flatnonzero(view.along_m <= gradients.seat_m), len(view.along_m))
    reached = on_seat[np.searchsorted(on_seat, sittings[1:, 0])]
    sittings[1:, 0] = np.where(reached < sittings[1:, 1], reached, sittings[1:, 0])
    smooth = smooth_m(view, sigma_s)
    seated, rising, rule = gradient.transitions(
        view.along_m, smooth, sittings, gradients.in_samples()
    ).T
    return rising[:-1], rule[:-1], seated[1:]
