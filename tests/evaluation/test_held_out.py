"""Nothing of a held-out person reaches fitting or tuning."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tugbench as tb
from tests import toys
from tests.toys import Learner
from tugbench.datasets import Recording
from tugbench.evaluation.splits import make_folds, tuning_folds


def people_of(recordings):
    return {each.person for each in recordings}


def unread(counts, groups=1):
    return [
        Recording(f"p{person}_{trial}", f"p{person}", pytest.fail, str(person % groups))
        for person, count in enumerate(counts)
        for trial in range(count)
    ]


COUNTS = st.lists(st.integers(1, 5), min_size=2, max_size=12)


@given(COUNTS, st.sampled_from(["k-fold", "leave-one-out"]), st.integers(2, 6), st.integers(0, 9))
def test_folds_part_people_and_test_each_recording_once(counts, split, folds, seed):
    recordings = unread(counts)
    made = make_folds(recordings, split, folds=folds, seed=seed)
    assert len(made) == (min(folds, len(counts)) if split == "k-fold" else len(counts))
    assert sorted(e.id for fold in made for e in fold.test) == sorted(e.id for e in recordings)
    for train, test in made:
        assert people_of(train).isdisjoint(people_of(test))
        assert len(train) + len(test) == len(recordings)


@given(COUNTS, st.integers(2, 6))
def test_within_person_folds_learn_from_that_persons_other_recordings(counts, folds):
    made = make_folds(unread([2, *counts]), "within-person", folds=folds)
    assert sum(len(fold.test) for fold in made) == 2 + sum(n for n in counts if n > 1)
    for train, test in made:
        assert people_of(train) == people_of(test) and len(people_of(test)) == 1
        assert set(train).isdisjoint(test)


@given(COUNTS, st.floats(0.05, 0.95), st.integers(0, 9))
def test_no_tuning_fold_holds_a_held_out_person(counts, share, seed):
    *inner, last = tuning_folds(unread(counts), held_out=share, seed=seed)
    assert last.test and last.train
    for fold in inner:
        assert people_of(last.test).isdisjoint(people_of(fold.train + fold.test + last.train))


def test_folds_balance_groups_whatever_the_order_of_recordings():
    recordings = unread([1] * 12, groups=3)
    made = make_folds(recordings)
    assert all(sorted(each.group for each in fold.test) == ["0", "1", "2"] for fold in made)
    assert [set(f.test) for f in make_folds(recordings[::-1])] == [set(f.test) for f in made]
    assert [set(f.test) for f in make_folds(recordings, seed=1)] != [set(f.test) for f in made]


@pytest.mark.parametrize("split", ["k-fold", "leave-one-out"])
def test_a_persons_own_labels_do_not_move_what_is_found_for_them(split):
    def found_s(lag_s):
        cohort = toys.cohort(lag_s=lambda person: lag_s if person == 0 else 0.3)
        return tb.evaluate(Learner(), cohort, split=split)["found_s"].sel({"method": "learner"})

    plain, poisoned = found_s(0.3), found_s(0.9)
    own = plain["person"].values == "p0"
    np.testing.assert_array_equal(plain[own], poisoned[own])
    assert abs(plain[~own] - poisoned[~own]).max() > 0.1


def test_a_built_in_method_learns_nothing_from_the_person_it_is_scored_on():
    cohort = tb.datasets.simulated(3, trials=1, groups="young").loaded()
    session, reference = cohort[0].read()
    wrong = tb.make_segmentation(reference["events_s"].values + np.linspace(-0.5, 0.5, 7))
    poisoned = [Recording.of(session, wrong, id=cohort[0].id, person=cohort[0].person)]
    plain_s, poisoned_s = (
        tb.evaluate("dtw", each, split="leave-one-out")["found_s"].values[0]
        for each in (cohort, poisoned + list(cohort)[1:])
    )
    assert np.isfinite(plain_s).all()
    np.testing.assert_array_equal(plain_s[0], poisoned_s[0])
    assert abs(plain_s[1:] - poisoned_s[1:]).max() > 0.05


def test_within_person_learns_each_persons_own_lag():
    cohort = toys.cohort(lag_s=lambda person: 0.1 * person)
    within, between = (
        tb.summarise(tb.evaluate(Learner(), cohort, split=split)).loc["learner"]
        for split in ("within-person", "k-fold")
    )
    assert within["error_s"] == pytest.approx(0, abs=1e-9) and within["failed"] == 0
    assert between["error_s"] > 0.1


def test_an_earlier_fit_is_forgotten_before_each_fold():
    class Cumulative(Learner):
        def fit(self, recordings, progress=None):
            assert self.state is None
            return super().fit(recordings)

    cohort = toys.cohort()
    scores = tb.evaluate(Cumulative().fit(cohort), cohort)
    assert scores["missed"].sum() == 0
    assert "fitted anew" in scores.attrs["warnings"]


def test_a_setting_that_fitting_overrides_is_named_but_tuning_keeps_its_own():
    class Calibrating(toys.Spikes):
        def fit(self, recordings):
            return replace(self, shift_s=-0.5)

    assert "shift_s" in tb.evaluate(Calibrating(shift_s=0.3), toys.cohort(2)).attrs["warnings"]
    assert tb.tune(Calibrating(shift_s=0.3), toys.cohort(4), trials=2).method.shift_s == 0.3


def test_scoring_without_a_split_says_that_it_may_flatter():
    fitted = Learner().fit(toys.cohort().select(people="p5"))
    assert "flatter" in tb.evaluate(fitted, toys.cohort(2), split="none").attrs["warnings"]


def test_held_out_people_are_not_even_read_until_the_search_is_over():
    cohort, log = toys.cohort(), []

    def logged(recording):
        return replace(recording, load=lambda: (log.append(recording.person), recording.load())[1])

    class Logged(Learner):
        def find(self, session):
            log.append(tuple(self.settings().values()))
            return super().find(session)

    tuned = tb.tune(Logged(trust=0.5), [logged(each) for each in cohort], trials=9, workers=1)
    held = set(tuned.scores["person"].values[tuned.scores["held_out"].values])
    first_read = min(log.index(person) for person in held)
    assert len(held) == 2
    assert len({each for each in log[:first_read] if isinstance(each, tuple)}) == 9
    assert held.isdisjoint(id[:2] for id in tuned.method.state["seen"])


def test_the_held_out_peoples_labels_change_their_score_and_nothing_else():
    plain = tb.tune(Learner(trust=0.5), toys.cohort(), trials=9)
    held = set(plain.scores["person"].values[plain.scores["held_out"].values])
    cohort = toys.cohort(lag_s=lambda person: -0.6 if f"p{person}" in held else 0.3)
    poisoned = tb.tune(Learner(trust=0.5), cohort, trials=9)
    pd.testing.assert_frame_equal(plain.history, poisoned.history)
    assert plain.method.state["lag_s"] == poisoned.method.state["lag_s"]
    errors_s = poisoned.summary()["error_s"]
    assert errors_s["held out", "tuned"] > 0.6 > 0.15 > errors_s["tuning", "tuned"]
