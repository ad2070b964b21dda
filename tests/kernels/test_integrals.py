import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tugbench.kernels.integrals import window_means


@given(seed=st.integers(0, 999), count=st.integers(2, 40), width=st.floats(0.1, 60))
def test_means_are_differences_of_the_interpolated_integral(seed, count, width):
    rng = np.random.default_rng(seed)
    integrals, centres = rng.normal(size=(count, 2)).cumsum(0), rng.uniform(-9, count + 9, 12)
    for column, means in zip(integrals.T, window_means(integrals, centres, width).T, strict=True):
        before, after = (np.interp(centres + s * width / 2, range(count), column) for s in (-1, 1))
        assert means == pytest.approx((after - before) / width)
