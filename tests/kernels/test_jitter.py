import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter1d

from tugbench.kernels.jitter import jitter, smoothed


@given(seed=st.integers(0, 999), count=st.integers(1, 200), sigma=st.floats(0.05, 60))
def test_it_is_the_mean_distance_from_scipys_filter(seed, count, sigma):
    values = 1000 + np.random.default_rng(seed).normal(size=count)
    smooth = gaussian_filter1d(values, sigma, mode="nearest")
    assert smoothed(values, sigma) == pytest.approx(smooth, abs=1e-5)
    rough = np.abs(values - smooth)
    spans = [(0, count), (count // 2, count + 9), (3, 3), (5, 2)]
    expected = [rough.mean(), rough[count // 2 :].mean(), np.nan, np.nan]
    assert jitter(values, sigma, spans) == pytest.approx(expected, abs=1e-5, nan_ok=True)


@pytest.mark.parametrize(("values", "sigma"), [([], 1), ([1], 0), ([1], np.nan), ([[1]], 1)])
def test_what_would_overrun_is_refused(values, sigma):
    with pytest.raises(ValueError, match="Cannot smooth"):
        smoothed(values, sigma)
