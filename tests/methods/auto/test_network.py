import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import tugbench as tb
from tugbench.methods.auto import network, weights
from tugbench.methods.auto.activity import activities
from tugbench.methods.auto.features import FEATURES, frames_of
from tugbench.signals.body_frame import Motion, even_motion


def test_the_gradient_is_the_slope_of_the_loss():
    rng = np.random.default_rng(0)
    start = {name: each.astype(float) for name, each in network.initial_weights(rng).items()}
    features, targets = rng.normal(size=(80, FEATURES)), rng.random((80, network.OUTPUTS)) / 5
    kept = 2.0 * (rng.random((len(network.DILATIONS), 80, network.WIDTH)) > 0.5)
    slopes = network.gradient(start, features, targets, kept)[1]
    for name, values in start.items():
        step = 1e-7 * rng.normal(size=values.shape)
        up, down = (
            network.gradient({**start, name: values + sign * step}, features, targets, kept)[0]
            for sign in (1, -1)
        )
        assert (up - down) / 2 == pytest.approx(np.sum(slopes[name] * step), rel=1e-3), name


@pytest.mark.parametrize("seed", range(4))
def test_features_ignore_the_mounting_and_the_sign_of_acceleration(seed):
    motion = even_motion(tb.simulate.session(seed=seed, sensors="pocket"), "pocket")
    turn = Rotation.random(random_state=seed).as_matrix()
    other = Motion(motion.time_s, (-1) ** seed * motion.acc @ turn, motion.gyro @ turn)
    assert np.abs(frames_of(other).features - frames_of(motion).features).max() < 0.02


def test_chunk_edges_change_nothing():
    session = tb.simulate.session(seed=1, tests=12)
    shipped = weights.load_weights(weights.SHIPPED)
    (whole,), (chunked,) = (activities(session, "trunk", shipped, s) for s in (1200.0, 37.0))
    np.testing.assert_array_equal(chunked.time_s, whole.time_s)
    np.testing.assert_allclose(chunked.chances, whole.chances, atol=1e-3)


def test_the_fitted_parameters_are_small():
    assert weights.SHIPPED.stat().st_size + weights.SIMULATION.stat().st_size < 2e6
