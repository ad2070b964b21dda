import numpy as np
import pytest

import tugbench as tb
from tugbench.course.exercises import EXERCISES
from tugbench.course.kinds import Choice, Function

FUNCTIONS = [name for name, each in EXERCISES.items() if isinstance(each, Function)]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_copying_the_shown_result_does_not_pass(name):
    assert not tb.course.check(name, lambda *_: EXERCISES[name].cases[0][1])


@pytest.mark.parametrize("name", EXERCISES)
def test_no_nonsense_passes_or_raises(name):
    for nonsense in (None, ..., 3, "yes", np.ones((2, 2)), [[1], [2, 3]], {}, np.nan):
        assert not tb.course.check(name, nonsense)
        assert not tb.course.check(name, lambda *_, result=nonsense: result)


def test_one_letter_of_each_choice_is_right():
    for name in (name for name, each in EXERCISES.items() if isinstance(each, Choice)):
        assert sum(tb.course.check(name, letter) for letter in ("A", "b.", " (c)")) == 1


@pytest.mark.parametrize(
    ("name", "answer", "hint"),
    [
        ("turn angle", lambda t, rate: np.trapezoid(rate, t), "radians"),
        ("turn angle", lambda t, rate: np.degrees(rate.sum() * (t[1] - t[0])), "need not be even"),
        ("jitter", lambda raw, smooth: (raw - smooth).mean(), "cancelled"),
        ("limits of agreement", lambda a, b: 1 + np.std(a - b) * np.array([-1.96, 1.96]), "ddof"),
        ("total time", lambda events: events["end"], "KeyError"),
    ],
)
def test_a_usual_slip_gets_its_own_hint(capsys, name, answer, hint):
    assert not tb.course.check(name, answer)
    assert hint in capsys.readouterr().out


def test_practice_labels_name_the_event_that_is_off(capsys):
    late_s = tb.simulate.recording(seed=9).reference["events_s"].values + np.eye(7)[6]
    assert not tb.course.check("practice labels", tb.make_segmentation(late_s))
    assert "sit_end is 1.00 s late" in capsys.readouterr().out
