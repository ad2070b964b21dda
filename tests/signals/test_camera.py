import numpy as np
import pytest

import tugbench as tb
from tugbench.signals.camera import fit_camera, project

PATH_M = np.c_[np.linspace(0, 3, 30), np.zeros(30), np.interp(range(30), [0, 5], [0.7, 1.1])]


def seen_from_a_corner(places_m):
    x, y, z = (places_m - [5, -2, 1.4]).T
    depth = 0.6 * y - 0.8 * x
    return np.c_[0.5 + (0.6 * x + 0.8 * y) / depth, 0.5 - 1.5 * z / depth]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(
    "known_m",
    [
        PATH_M[[0, 6, 17, 29]],
        np.array([[0, 0, 0], [3, 0, 0], [0, 1, 1], [3, 1, 0], [3, 0, 1.2], [0, 0, 1]]),
    ],
    ids=["on the path", "landmarks"],
)
def test_a_few_unsteady_clicks_place_the_whole_path(known_m, seed):
    clicks = seen_from_a_corner(known_m)
    clicks += np.random.default_rng(seed).normal(0, 0.003, clicks.shape)
    drawn = project(fit_camera(known_m, clicks), PATH_M)
    assert abs(drawn - seen_from_a_corner(PATH_M)).max() < 0.025


def test_clicks_on_one_place_are_refused():
    with pytest.raises(tb.InputError, match="well apart"):
        fit_camera(np.ones((5, 3)), np.ones((5, 2)))
