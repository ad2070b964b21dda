import numpy as np
import pytest

import tugbench as tb
from tugbench.signals.following import follow_stream

TIME_S = np.arange(1000) / 50
_ALONG = np.interp(TIME_S, [5, 8, 9, 12], [0, 3, 3, 0])
TRUTH = np.c_[0 * TIME_S + 1, 5 - _ALONG, 0.8 + np.minimum(_ALONG, 0.4)]
SEEN = TRUTH + np.random.default_rng(0).normal(0, 0.002, TRUTH.shape)


def follow(*tracklets):
    """Each is (places, first row, row after the last)."""
    values = np.full((len(TIME_S), len(tracklets), 3), np.nan)
    for number, (places, first, last) in enumerate(tracklets):
        values[first:last, number] = places[first:last]
    position = tb.make_stream("position", TIME_S, values, point=range(len(tracklets)))
    return follow_stream(position, "point")


def kinds(followed):
    return [repair.kind for repair in followed.track.repairs]


def test_the_course_is_found():
    course = follow((SEEN, 0, None)).course
    assert course.chair_m == pytest.approx([1, 5, 0.8], abs=0.01)
    assert np.r_[course.ahead, course.up] == pytest.approx([0, -1, 0, 0, 0, 1], abs=0.02)
    assert course.length_m == pytest.approx(3, abs=0.02)


def test_the_chair_is_the_low_end_even_if_more_time_is_spent_at_the_other():
    along = np.interp(TIME_S, [1, 4, 15, 18], [0, 3, 3, 0])
    places = np.c_[0 * along, along, np.minimum(along, 0.4)] + SEEN - TRUTH + 1
    assert follow((places, 0, None)).course.chair_m == pytest.approx([1, 1, 1], abs=0.02)


@pytest.mark.parametrize("rows", [(320, 320), (340, 310), (320, 324)])
def test_split_and_overlapping_tracklets_are_joined_beside_a_bystander(rows):
    bystander = np.c_[0 * TIME_S + 3.2, 3.5 + 1.5 * np.sin(TIME_S * 0.7), 0 * TIME_S + 1.1]
    followed = follow((SEEN, rows[1], None), (bystander, 322, None), (SEEN, 0, rows[0]))
    assert followed.track.place_m == pytest.approx(TRUTH, abs=0.02)
    assert kinds(followed) == ["tracklets joined"]
    assert len(followed.others) == 1


def test_a_person_lost_for_long_in_mid_walk_is_picked_up_again():
    followed = follow((SEEN, 0, 300), (SEEN, 400, None))
    assert len(followed.course.trips) == 1 and not followed.others
    assert "gap from 6.0 to 8.0 s" in followed.track.warnings(5, 12)[0]


@pytest.mark.parametrize(
    ("kind", "rows", "value", "is_invalid"),
    [
        ("gap", slice(300, 320), np.nan, False),
        ("gap", slice(300, 320), 0, False),
        ("lost while still", slice(50, 200), np.nan, False),
        ("spike", slice(300, 302), [1, 5, 1], False),
        ("frozen track", slice(300, 350), SEEN[300], True),
        ("oscillation", slice(300, 340, 4), [1, 8, 1], True),
    ],
)
def test_each_fault_is_named_and_mended(kind, rows, value, is_invalid):
    faulty = SEEN.copy()
    faulty[rows] = value
    followed = follow((faulty, 0, None))
    assert kinds(followed) == [kind]
    assert followed.track.place_m == pytest.approx(TRUTH, abs=0.02)
    assert bool(followed.track.faults(5, 12)) == is_invalid
    assert not followed.track.warnings(13, 20)


@pytest.mark.parametrize("places", [TRUTH, TRUTH - TRUTH[0], TRUTH.round(2)])
def test_keeping_quite_still_is_no_fault_even_at_the_origin(places):
    assert kinds(follow((places, 0, None))) == []


def test_the_stream_is_left_as_it_was():
    position = tb.make_stream("position", TIME_S, SEEN[:, None] * 1000, point=["body"])
    assert follow_stream(position).unit == "mm"
    assert position.values[:, 0] == pytest.approx(SEEN * 1000)
