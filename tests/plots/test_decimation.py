import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from tugbench.plots.decimation import BINS, Trace

TIME_S = np.arange(1_000_000) / 100


@given(st.integers(0, len(TIME_S) - 1), st.floats(0.01, 1e4), st.floats(0.01, 1e4))
def test_a_lone_peak_shows_at_any_zoom_among_few_ordered_points(peak, before_s, after_s):
    values = np.zeros(len(TIME_S), np.float32)
    values[peak] = 7
    time_s, shown = Trace(TIME_S, values).within(TIME_S[peak] - before_s, TIME_S[peak] + after_s)
    assert shown.max() == 7
    assert len(time_s) <= 4 * BINS
    assert (np.diff(time_s) >= 0).all()


def test_a_close_view_has_every_sample():
    time_s, shown = Trace(TIME_S, np.sin(TIME_S)).within(500, 505)
    inside = (time_s >= 500) & (time_s <= 505)
    np.testing.assert_allclose(shown[inside], np.sin(TIME_S[50_000:50_501]), atol=1e-6)
