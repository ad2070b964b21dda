import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tugbench.kernels.runs import runs
from tugbench.signals.peaks import swings
from tugbench.signals.steps import find_steps, step_runs, step_time_s

TIME_S = np.arange(1200) / 100
ALWAYS = np.ones(len(TIME_S), bool)


def found_step_s(signal):
    return step_time_s(step_runs(find_steps(TIME_S, signal, ALWAYS), [(1, 11)]))


@given(step_s=st.floats(0.33, 1.2), size=st.floats(0.1, 10), limp=st.floats(0, 0.25))
def test_the_step_time_is_found_at_any_pace_and_size(step_s, size, limp):
    beat = 2 * np.pi * TIME_S / step_s
    signal = 9.8 + size * (np.cos(beat) + limp * np.cos(beat / 2))
    assert found_step_s(signal) == pytest.approx(step_s, rel=0.01)


def test_a_slow_step_that_jolts_twice_is_one_step():
    beat = 2 * np.pi * TIME_S / 0.78
    assert found_step_s(0.45 * np.cos(beat) + np.cos(2 * beat)) == pytest.approx(0.78, rel=0.01)


def test_stillness_has_no_steps():
    assert find_steps(TIME_S, np.full(len(TIME_S), 9.8), ALWAYS) is None


def test_a_pause_is_no_step():
    assert step_time_s(step_runs(np.array([0, 0.5, 1, 4, 4.5, 5]), [(0, 5)])) == 0.5


def test_swings_pass_over_ripples():
    assert swings(np.array([0, 3, 2.5, 4, 0, 0.5, 0, 2, 0, 5]), 1).tolist() == [3, 7]


@given(st.lists(st.booleans(), max_size=30))
def test_runs_rebuild_their_mask(mask):
    rebuilt = np.zeros(len(mask), bool)
    for first, last in runs(np.array(mask, bool)):
        rebuilt[first:last] = True
    assert rebuilt.tolist() == mask
