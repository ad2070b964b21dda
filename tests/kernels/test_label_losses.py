import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tugbench.kernels.labels import label_losses, linear_labels
from tugbench.methods.thesis.stages import warp


@given(st.integers(0, 1000), st.integers(1, 5), st.integers(1, 70))
def test_the_label_is_that_of_the_highest_score(seed, labels, candidates):
    random = np.random.default_rng(seed)
    shapes = (9, labels), (9, candidates), (labels, candidates), (labels, candidates)
    shared, values, slopes, offsets = (random.integers(-4, 5, s).astype(np.float32) for s in shapes)
    scores = shared[..., None] + values[:, None] * slopes + offsets
    assert np.array_equal(linear_labels(shared, values, slopes, offsets), scores.argmax(axis=1))


@given(st.integers(0, 1000), st.sampled_from([(0, 1), (0, 1, 2, 3), (0, 1, 2, 1, 0)]))
def test_the_loss_is_that_of_the_warping_which_the_methods_use(seed, order):
    random, sequence = np.random.default_rng(seed), np.array(order)
    predicted = random.integers(0, max(order) + 1, (20, 35))
    transitions = np.sort(random.integers(1, 20, len(order) - 1))
    labels = sequence[np.searchsorted(transitions, np.arange(20), side="right")]
    errors, wrong = label_losses(predicted.astype(np.float32), labels, sequence, transitions)
    found = [warp(np.eye(max(order) + 1)[each], sequence, "labels") for each in predicted.T]
    assert np.array_equal(errors, abs(np.array(found) - transitions).sum(axis=1))
    np.testing.assert_allclose(wrong, (predicted != labels[:, None]).mean(axis=0), atol=1e-6)
