import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.lib.stride_tricks import sliding_window_view
from scipy import stats

from benchmarks.speed_windows import numpy_statistics
from tugbench.kernels.windows import STATISTICS, window_statistics


def by_name(signals, length):
    return dict(zip(STATISTICS, window_statistics(signals, length).swapaxes(0, 1), strict=True))


@given(st.integers(0, 1000), st.integers(3, 90), st.sampled_from([1, 2, 128, 129, 513, 700]))
def test_each_statistic_is_what_numpy_and_scipy_give(seed, length, count):
    signals = np.random.default_rng(seed).standard_normal((2, count + length - 1), np.float32)
    windows, found = sliding_window_view(signals.astype(float), length, 1), by_name(signals, length)
    power, inner = abs(np.fft.rfft(windows)) ** 2, windows[..., 1:-1]
    expected = {
        "mean": windows.mean(2),
        "sd": windows.std(2),
        "skewness": stats.skew(windows, 2),
        "kurtosis": stats.kurtosis(windows, 2),
        "rms": np.sqrt((windows**2).mean(2)),
        "energy": (windows**2).sum(2),
        "max": windows.max(2),
        "max_index": windows.argmax(2),
        "min": windows.min(2),
        "min_index": windows.argmin(2),
        "peaks": ((inner > windows[..., :-2]) & (inner > windows[..., 2:])).sum(2),
        "iqr": stats.iqr(windows, 2),
        "max_power": power.max(2),
        "min_power": power.min(2),
    }
    for name, values in expected.items():
        np.testing.assert_allclose(found[name], values, rtol=1e-3, atol=1e-3, err_msg=name)
    for name in ("max_power", "min_power"):
        named = np.take_along_axis(power, found[f"{name}_index"].astype(int)[..., None], 2)
        np.testing.assert_allclose(named[..., 0], expected[name], rtol=1e-3, atol=1e-3)


@given(st.integers(0, 1000), st.integers(2, 30))
def test_ties_go_to_the_first_sample_and_leave_quartiles_right(seed, length):
    signals = np.random.default_rng(seed).integers(0, 3, (1, 80)).astype(float)
    windows, found = sliding_window_view(signals, length, 1), by_name(signals, length)
    assert np.array_equal(found["max_index"], windows.argmax(2))
    assert np.array_equal(found["min_index"], windows.argmin(2))
    np.testing.assert_allclose(found["iqr"], stats.iqr(windows, 2), atol=1e-5)


def test_a_flat_signal_has_no_shape():
    found = by_name(np.full((1, 50), 9.81), 20)
    assert all(np.isfinite(values).all() for values in found.values())
    assert not any(found[name].any() for name in ("skewness", "kurtosis", "peaks"))


def test_a_signal_shorter_than_the_window_has_no_windows():
    assert window_statistics(np.ones((3, 5)), 20).shape == (3, len(STATISTICS), 0)
    with pytest.raises(ValueError, match="at least 2 samples"):
        window_statistics(np.ones((3, 5)), 1)


def test_the_benchmark_compares_like_with_like():
    signals = np.random.default_rng(0).standard_normal((19, 1200), np.float32)
    same = np.isclose(window_statistics(signals, 20), numpy_statistics(signals, 20), 1e-3, 1e-3)
    assert same.mean(axis=(0, 2)).min() > 0.999  # a near tie may swap two bins
