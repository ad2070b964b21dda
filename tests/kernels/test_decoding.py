from itertools import combinations_with_replacement

import numpy as np
import pytest

from tugbench.kernels.decoding import left_to_right


def total(scores, starts):
    states = np.searchsorted(starts, np.arange(len(scores)), side="right")
    return scores[np.arange(len(scores)), states].sum()


@pytest.mark.parametrize("seed", range(20))
def test_matches_a_search_of_every_split(seed):
    rng = np.random.default_rng(seed)
    scores, min_frames = rng.normal(size=(11, 4)), rng.integers(0, 3, 4)
    allowed = [
        starts
        for starts in combinations_with_replacement(range(12), 3)
        if (np.diff([0, *starts, 11]) >= min_frames).all()
    ]
    best = max(allowed, key=lambda starts: total(scores, starts))

    starts, score = left_to_right(scores, min_frames)

    assert tuple(starts) == best
    assert score == pytest.approx(total(scores, best))


def test_too_few_frames_cannot_be_split():
    assert left_to_right(np.zeros((3, 2)), np.array([2, 2]))[1] == -np.inf
