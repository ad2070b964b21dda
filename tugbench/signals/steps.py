"""Steps, found as the peaks of a signal that beats once a step, such as vertical acceleration."""

from collections.abc import Iterable

import numpy as np
from scipy.ndimage import gaussian_filter1d

from tugbench.signals.body_frame import RATE_HZ
from tugbench.signals.peaks import swings

_STEP_RANGE_S = (0.27, 1.4)
_QUICK_STEP_S = 0.42
_FIRST_SMOOTHING_S = 0.09  # leaves steps, and removes heel impacts and tremor
_MIN_BEAT_SHARE = 0.1  # of a typical beat: steps in a turn are much softer than on the straight
_MAX_INTERVAL_SHARE = 1.6  # of the median: a longer interval hides a pause or a missed step


def find_steps(time_s: np.ndarray, signal: np.ndarray, walking: np.ndarray) -> np.ndarray | None:
    """The time of each step, in a signal at RATE_HZ; None if it has no rhythm.

    The rhythm and strength of a step are taken from the samples that `walking` marks.
    """
    period = _step_period(signal, walking)
    if period is None:
        return None
    beats = band(signal, 0.2 * period, 0.5 * period)
    typical = np.subtract(*np.percentile(beats[walking], [95, 5]))
    return time_s[swings(beats, _MIN_BEAT_SHARE * typical)]


def band(values: np.ndarray, fine: float, coarse: float) -> np.ndarray:
    """What lies between two Gaussian smoothings, whose sigmas are in samples."""
    return gaussian_filter1d(values, fine, axis=0) - gaussian_filter1d(values, coarse, axis=0)


def _step_period(signal: np.ndarray, walking: np.ndarray) -> int | None:
    """In samples: the first clear repeat, since a stride often repeats better than a step."""
    shortest, longest = (int(each * RATE_HZ) for each in _STEP_RANGE_S)
    if walking.sum() < 3 * shortest:
        return None
    beats = band(signal, _FIRST_SMOOTHING_S * RATE_HZ, 0.5 * RATE_HZ) * walking
    repeats = np.correlate(np.append(beats, np.zeros(longest)), beats)
    if repeats[0] < 1e-12:
        return None
    lags = swings(repeats, 0.2 * repeats[0])
    lags = lags[lags >= shortest]
    # A slow step can jolt twice, so a very quick beat must also be a strong one.
    strong = repeats[lags] >= 0.5 * repeats[lags].max(initial=0)
    lags = lags[strong | (lags >= _QUICK_STEP_S * RATE_HZ)]
    return int(lags[0]) if len(lags) else None


def step_runs(steps_s: np.ndarray, walks_s: Iterable[Iterable[float]]) -> list[np.ndarray]:
    """The intervals between steps inside the walks, in unbroken runs."""
    walks = [np.diff(steps_s[(steps_s >= start) & (steps_s <= end)]) for start, end in walks_s]
    if not any(map(len, walks)):
        return []
    longest_s = _MAX_INTERVAL_SHARE * np.median(np.concatenate(walks))
    runs = [run for walk in walks for run in np.split(walk, np.flatnonzero(walk > longest_s))]
    return [kept for run in runs if len(kept := run[run <= longest_s])]


def step_time_s(runs: list[np.ndarray]) -> float:
    """The mean, over whole strides: a sensor on one side sees left and right steps unequally."""
    strides = [run[1:] + run[:-1] for run in runs if len(run) > 1]
    return float(np.concatenate(strides).mean() / 2) if strides else float("nan")
