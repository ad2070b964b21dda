import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tugbench.kernels import dtw


def plain_costs(template, signal, subsequence, penalty):
    """The textbook recursion: the cheapest cost of ending at each signal sample."""
    local = ((template[:, :, None] - signal[:, None, :]) ** 2).sum(0)
    total = np.full((local.shape[0] + 1, local.shape[1] + 1), np.inf)
    total[0, : None if subsequence else 1] = 0
    for i, j in np.ndindex(local.shape):
        single = min(total[i, j + 1], total[i + 1, j]) + penalty
        total[i + 1, j + 1] = local[i, j] + min(total[i, j], single)
    return total[-1, 1:]


@given(
    seed=st.integers(0, 999),
    n=st.sampled_from([1, 2, 7, 31, 32, 33, 64, 65, 99]),
    m=st.sampled_from([1, 2, 9, 32, 33, 70, 130]),
    subsequence=st.booleans(),
    penalty=st.sampled_from([0.0, 0.7]),
)
def test_cost_and_path_are_those_of_the_plain_recursion(seed, n, m, subsequence, penalty):
    rng = np.random.default_rng(seed)
    templates, signal = rng.normal(size=(2, 5, n)), rng.normal(size=(5, m))
    found = dtw.align(templates, signal, subsequence=subsequence, penalty=penalty)
    for index, template in enumerate(templates):
        ends = plain_costs(template, signal, subsequence, penalty)
        best = ends.min() if subsequence else ends[-1]
        path = found.path(index)
        steps = np.diff(path, axis=0)
        assert {tuple(step) for step in steps} <= {(0, 1), (1, 0), (1, 1)}
        assert (path[0, 0], path[-1, 0]) == (0, n - 1)
        assert subsequence or (path[0, 1], path[-1, 1]) == (0, m - 1)
        along = ((template[:, path[:, 0]] - signal[:, path[:, 1]]) ** 2).sum()
        assert along + penalty * (steps.sum(1) == 1).sum() == pytest.approx(best, rel=1e-4)
        assert found.costs[index] == pytest.approx(best, rel=1e-4)


def test_matches_finds_every_copy_of_the_template():
    rng = np.random.default_rng(0)
    template, signal = rng.normal(size=(5, 20)), rng.normal(size=(5, 300))
    signal[:, :20] = signal[:, 280:] = template
    signal[:, 100:140] = template.repeat(2, axis=1)
    found = dtw.matches(template, signal, 2.0, penalty=0.1)
    assert found.first[:, 0].tolist() == [0, 101, 280]
    assert found.last[:, -1].tolist() == [19, 138, 299]
    assert found.costs == pytest.approx([0, 1.8, 0], abs=1e-4)


@pytest.mark.parametrize("shapes", [((1, 2, 5), (3, 9)), ((1, 2, 0), (2, 9)), ((1, 2, 5), (2, 0))])
def test_shapes_that_would_overrun_are_refused(shapes):
    with pytest.raises(ValueError, match="do not go with"):
        dtw.align(*map(np.zeros, shapes))
