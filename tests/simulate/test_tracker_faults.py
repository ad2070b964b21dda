import numpy as np
import pytest

import tugbench as tb


def tracked(faults=(), **options):
    """The places over (time, tracklet, axis), and the rows of each fault."""
    session = tb.simulate.session(5, sensors="tracker", faults=faults, **options)
    listed = [line.split() for line in session["tracker"].attrs["faults"].splitlines()]
    rows = [slice(round(float(a) * 50) + 1, round(float(b) * 50) - 1) for _, a, b in listed]
    return tb.stream(session, "position").values, rows


def alive(places):
    return np.isfinite(places[:, :, 1]).sum(axis=1)


def test_a_clean_track_goes_to_the_mark_and_back():
    places, rows = tracked()
    assert places.shape[1] == 1
    assert not rows
    assert np.ptp(places[:, 0, 1]) == pytest.approx(3.4, abs=0.4)
    assert places[0, 0, 1] == pytest.approx(places[-1, 0, 1], abs=0.3)


def test_split_tracklets_make_up_the_clean_track():
    places, clean = tracked("split")[0], tracked()[0]
    assert places.shape[1] == 2
    assert alive(places).max() == 1
    seen = alive(places) == 1
    np.testing.assert_array_equal(np.nansum(places, axis=1)[seen], clean[seen, 0])


def test_of_overlapping_tracklets_the_old_is_right_first_and_the_new_last():
    (places, [rows]), clean = tracked("overlap"), tracked()[0]
    assert (alive(places)[rows] == 2).all()
    error_m = np.linalg.norm(places - clean, axis=2)[rows]
    assert error_m[0, 0] < 0.02 < error_m[0, 1]
    assert error_m[-1, 1] < 0.02 < error_m[-1, 0]


def test_a_gap_is_empty_and_a_frozen_stretch_is_flat():
    places, [rows] = tracked("gap")
    assert np.isnan(places[rows]).all()
    assert places.shape[1] == 1
    places, [rows] = tracked("frozen")
    assert np.ptp(places[rows], axis=0).max() == 0


def test_an_oscillation_leaps_further_than_greens_limit_several_times():
    places, [rows] = tracked("oscillation")
    leaps_m = np.abs(np.diff(places[rows, 0, 1]))
    assert (leaps_m[:10] == 0).all()
    assert np.count_nonzero(leaps_m > 2.5) >= 4


def test_someone_who_keeps_still_is_lost():
    places, rows = tracked("dropout", tests=4)
    assert places.shape[1] > 2
    assert not any(alive(places)[each].any() for each in rows)


def test_the_bystander_keeps_beside_the_course():
    aside_m = np.nanmedian(np.abs(tracked("bystander")[0][:, :, 0]), axis=0)
    assert np.count_nonzero(aside_m < 0.5) == 1
    assert np.count_nonzero(aside_m > 1.9) == len(aside_m) - 1 > 0


def test_thirty_tests_with_every_fault():
    session, reference = tb.simulate.recording(0, sensors="tracker", tests=30, faults="all").read()
    names = {line.split()[0] for line in session["tracker"].attrs["faults"].splitlines()}
    assert names == {"split", "overlap", "gap", "frozen", "oscillation", "dropout"}
    assert reference.sizes["test"] == 30
    assert tb.stream(session, "position").sizes["point"] > 30
