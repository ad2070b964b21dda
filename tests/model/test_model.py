import numpy as np
import pytest
import xarray as xr

import tugbench as tb
from tugbench.model.memo import Memo, stage
from tugbench.model.notes import Note, add_notes, notes_of
from tugbench.model.segmentation import warnings_of
from tugbench.model.session import check_session, with_placement


def still_session(samples=100):
    time_s = np.arange(samples) / 10
    gyro = tb.make_stream("gyro", time_s, np.ones((samples, 3)))
    acc = tb.make_stream("acc", time_s[::2], np.ones((samples // 2, 3)))
    return tb.make_session({"phone": tb.Sensor("imu", [gyro, acc])}, source="walk.csv")


def test_a_session_is_a_plain_tree_whose_streams_keep_their_own_times():
    session = still_session()
    assert type(session) is xr.DataTree
    assert [tb.stream(session, name).sizes["time"] for name in ("gyro", "acc")] == [100, 50]
    assert tb.stream(session, "gyro").attrs["units"] == "rad/s"


def test_a_missing_stream_is_named_with_what_there_is():
    with pytest.raises(tb.InputError, match=r"walk\.csv has no force stream.*phone/gyro"):
        tb.stream(still_session(), "force")


def test_a_stream_of_the_wrong_shape_is_refused():
    with pytest.raises(tb.InputError, match="one row for each time stamp"):
        tb.make_stream("acc", [0, 1], np.zeros((3, 3)))


def test_a_path_in_place_of_a_session_points_to_read():
    with pytest.raises(tb.InputError, match=r"tugbench\.read"):
        check_session("walk.csv")


def test_a_placement_is_set_on_a_copy():
    session = still_session()
    assert with_placement(session, "wrist")["phone"].attrs["placement"] == "wrist"
    assert session["phone"].attrs["placement"] == "unknown"


def test_a_placement_leaves_alone_the_placed_sensors_among_several():
    session = tb.simulate.session(seed=0, sensors=("trunk", "wrist"))
    session["trunk"].attrs["placement"] = "unknown"
    placed = with_placement(session, "pocket")
    assert [placed[name].attrs["placement"] for name in ("trunk", "wrist")] == ["pocket", "wrist"]


def test_events_out_of_order_are_refused_across_missing_ones():
    with pytest.raises(tb.InputError, match="sit_start"):
        tb.make_segmentation([{"stand_end": 5.0, "sit_start": 4.0}])


def test_nothing_found_is_an_empty_typed_result():
    nothing = tb.make_segmentation()
    assert nothing["events_s"].shape == (0, 7)
    assert tb.phase_durations(nothing).shape == (0, 6)


def test_segmentations_share_nothing():
    first = tb.make_segmentation([range(7)], warnings=["one"])
    first["events_s"].values[:] = 0
    first["events_s"].attrs["note"] = "mine"
    second = tb.make_segmentation([range(7)])
    assert second["events_s"].values[0, -1] == 6
    assert second["events_s"].attrs == {"units": "s"}
    assert warnings_of(second) == []


def test_attached_phases_leave_out_those_with_a_missing_bound():
    found = tb.make_segmentation([[1, 2, np.nan, np.nan, np.nan, 7, 8]])
    gyro = tb.stream(tb.attach(still_session(), found), "gyro")
    counts = gyro["time"].groupby(gyro["phase"]).count().to_series().to_dict()
    assert counts == {"stand_up": 10, "sit_down": 10, "none": 80}
    assert int((gyro["test"] == 0).sum()) == 70


def test_notes_are_kept_once():
    session = still_session()
    add_notes(session, [Note("a gap", 1.0, 2.0), Note("a gap", 1.0, 2.0), Note("a unit")])
    assert notes_of(session) == [Note("a gap", 1.0, 2.0), Note("a unit")]


def test_a_stage_is_remembered_only_inside_a_memo_and_within_its_size():
    calls = []

    @stage
    def zeros(count):
        calls.append(count)
        return np.zeros(count, np.uint8)

    zeros(1), zeros(1)
    with Memo(max_bytes=30_000).active():
        for count in (10_000, 10_000, 25_000, 10_000):
            zeros(count)
    assert calls == [1, 1, 10_000, 25_000, 10_000]
