"""Where tests may lie in a recording, and at what tempo: a coarse search over both."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tugbench.kernels import dtw
from tugbench.methods.dtw.bank import CLOCK_S, Bank
from tugbench.methods.dtw.channels import TEMPLATE_RATE_HZ, TEST_S, Sums, local_channels
from tugbench.methods.dtw.matching import comparable, spread
from tugbench.model.memo import stage

_POOLED = 5  # template samples to one of the search
_RATE_HZ = TEMPLATE_RATE_HZ / _POOLED
_WEIGHTS = np.array([2.0, 1.0, 0.5, 1.0, 1.5, 0, 0, 0])
_PENALTY = 0.3
_TEMPO_STEP = 1.3
_SCOUTS = 8  # templates of each placement that search
_MAX_DISTANCE = 1.5
_PADDING = 8  # samples of stillness beyond the recording, for one that is cut close
_CHUNK, _CHUNK_OVERLAP = 20_000, 300


class Place(NamedTuple):
    distance: float
    start_s: float
    end_s: float


@stage
def locate(sums: Sums, bank: Bank, max_slowing: float) -> list[Place]:
    """The best places that do not overlap, in order of time."""
    scouts = bank.rows(_scouts(bank))
    weights = _WEIGHTS * sums.seen * scouts.seen.all(axis=0)
    pooled = scouts.shapes.reshape(*scouts.shapes.shape[:2], -1, _POOLED).mean(axis=-1)
    templates = comparable(pooled, weights)
    places = [
        place
        for slowing in _slowings(max_slowing)
        for place in _search(sums, templates, weights, slowing)
    ]
    kept: list[Place] = []
    for place in sorted(places):
        if all(place.start_s >= other.end_s or place.end_s <= other.start_s for other in kept):
            kept.append(place)
    return sorted(kept, key=lambda place: place.start_s)


def _scouts(bank: Bank) -> np.ndarray:
    groups = [np.flatnonzero(bank.placement == each) for each in np.unique(bank.placement)]
    return np.concatenate([rows[:_SCOUTS] for rows in groups])


def _slowings(max_slowing: float) -> np.ndarray:
    if max_slowing == 1:
        return np.ones(1)
    return _TEMPO_STEP ** np.arange(-2, np.log(max_slowing) / np.log(_TEMPO_STEP) + 0.5)


def _search(
    sums: Sums, templates: np.ndarray, weights: np.ndarray, slowing: float
) -> Iterator[Place]:
    step_s = slowing / _RATE_HZ
    count = int((sums.end_s - sums.start_s) / step_s)
    if count < 0.6 * TEST_S * _RATE_HZ:
        return
    clock_s = sums.start_s + np.arange(-_PADDING, count + _PADDING) * step_s
    start, end = np.searchsorted(CLOCK_S, [0, TEST_S]) // _POOLED
    for offset in range(0, max(len(clock_s) - _CHUNK_OVERLAP, 1), _CHUNK):
        time_s = clock_s[offset : offset + _CHUNK + _CHUNK_OVERLAP]
        signal = comparable(local_channels(sums, time_s, step_s, slowing), weights)
        for template, yardstick in zip(templates, spread(templates), strict=True):
            found = dtw.matches(template, signal, _MAX_DISTANCE * yardstick, penalty=_PENALTY)
            starts_s, ends_s = time_s[found.last[:, start]], time_s[found.first[:, end]]
            for cost, start_s, end_s in zip(found.costs, starts_s, ends_s, strict=True):
                if end_s - start_s > 0.5 * TEST_S * slowing:
                    yield Place(cost / yardstick, float(start_s), float(end_s))
