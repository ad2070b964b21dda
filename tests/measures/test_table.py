import re
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import tugbench as tb
from tugbench.measures.catalogue import MEASURES
from tugbench.measures.smoothness import sparc
from tugbench.measures.table import add_measures
from tugbench.plots.static import summary_html


@pytest.fixture(scope="module")
def made():
    return tb.simulate.recording(seed=1, group="older", sensors=("trunk", "skeleton", "chair"))


@pytest.fixture(scope="module")
def trunk():
    return tb.simulate.recording(seed=1, group="older")


def measures(session, segmentation):
    return add_measures(session, segmentation)["measures"][0].to_series()


def remade(session, change, quantities=("acc", "gyro"), placement="trunk"):
    """A worn sensor whose streams have gone through change(time_s, values)."""
    held = [tb.stream(session, quantity) for quantity in quantities]
    streams = [tb.make_stream(s.name, *change(s["time"].values, s.values.copy())) for s in held]
    return tb.make_session({"imu": tb.Sensor("imu", streams, placement)}, course_m=3.0)


def unchanged(time_s, values):
    return time_s, values


def test_the_table_has_a_row_for_each_test_and_says_whose_it_is():
    cohort = tb.datasets.simulated(2, trials=2, groups=("young", "older"))
    table = tb.measure(cohort, "reference")
    assert table["recording"].tolist() == cohort.ids
    assert table["group"].tolist() == ["young", "young", "older", "older"]
    assert table["total_s"].tolist() == [each.reference["total_s"].item() for each in cohort]


def test_no_test_is_an_empty_table_with_every_column(trunk):
    table = tb.measure(trunk.session, tb.make_segmentation())
    assert table.empty
    assert (table[list(MEASURES)].dtypes == "float64").all()


def test_what_cannot_be_measured_is_refused(trunk):
    with pytest.raises(tb.InputError, match="no segmentation to measure"):
        tb.measure(trunk.session, "reference")
    with pytest.raises(tb.InputError, match="cannot serve 2 recordings"):
        tb.measure([trunk.session, trunk.session], trunk.reference)
    with pytest.raises(tb.InputError, match=r"tugbench\.read"):
        tb.measure("walk.csv")
    with pytest.raises(tb.InputError, match="course_m"):
        tb.measure(trunk, "reference", course_m=-3)


def test_the_mounting_does_not_matter(trunk):
    turn = Rotation.from_rotvec([1.0, -2.0, 0.5])
    turned = remade(trunk.session, lambda time_s, values: (time_s, turn.apply(values)))
    expected = measures(*trunk.read()).values
    np.testing.assert_allclose(measures(turned, trunk.reference), expected, rtol=0.02, atol=0.02)


def test_a_skeleton_in_mirrored_axes_turns_the_same_way(made):
    held = tb.stream(made.session, "position")
    mirrored = held.copy(data=held.values[..., [1, 0, 2]])
    first, second = (
        measures(tb.make_session({"camera": tb.Sensor("position", [each])}), made.reference)
        for each in (held, mirrored)
    )
    assert abs(first["turn1_direction"]) == 1
    np.testing.assert_allclose(first, second, atol=1e-6)


def test_a_skeleton_that_swaps_its_sides_gives_no_turn(made):
    held = tb.stream(made.session, "position").copy()
    other = {"Left": "Right", "Right": "Left"}
    names = [re.sub("Left|Right", lambda side: other[side[0]], n) for n in held["point"].values]
    back = held["time"].values > made.reference["events_s"][0, 2:4].mean().item()
    held.values[back] = held.sel(point=names).values[back]
    found = measures(tb.make_session({"camera": tb.Sensor("position", [held])}), made.reference)
    assert found[["turn1_angle_deg", "turn2_direction", "step_time_cv_percent"]].isna().all()
    assert found["rise_lean_deg"] == pytest.approx(measures(*made.read())["rise_lean_deg"], abs=3)


def test_a_gyroscope_alone_gives_turns_without_their_direction(trunk):
    found = measures(remade(trunk.session, unchanged, ["gyro"]), trunk.reference)
    whole = measures(*trunk.read())
    assert found["turn1_angle_deg"] == pytest.approx(whole["turn1_angle_deg"], abs=8)
    assert found[["turn1_direction", "steps"]].isna().all()


def test_an_accelerometer_alone_gives_steps_and_no_turns(trunk):
    found = measures(remade(trunk.session, unchanged, ["acc"]), trunk.reference)
    assert found["cadence_per_min"] == pytest.approx(
        measures(*trunk.read())["cadence_per_min"], 0.02
    )
    assert found[["turn1_angle_deg", "rise_lean_deg"]].isna().all()


def test_lean_needs_a_sensor_known_to_be_on_the_trunk(trunk):
    unplaced = remade(trunk.session, unchanged, placement="unknown")
    assert np.isnan(measures(unplaced, trunk.reference)["rise_lean_deg"])
    told = trunk.reference.assign_attrs(placements='{"imu": "trunk"}')
    assert measures(unplaced, told)["rise_lean_deg"] == measures(*trunk.read())["rise_lean_deg"]


@pytest.mark.parametrize("lost", [np.nan, 0.0])
def test_nothing_is_measured_across_a_gap(trunk, lost):
    start_s = trunk.reference["events_s"].sel(event="turn1_start").item()

    def lose(time_s, values):
        values[(time_s > start_s + 0.2) & (time_s < start_s + 1)] = lost
        return time_s, values

    found = measures(remade(trunk.session, lose), trunk.reference)
    assert found[["turn1_angle_deg", "turn1_steps", "pauses"]].isna().all()
    assert found[["rise_lean_deg", "turn2_angle_deg", "cadence_per_min"]].notna().all()


def test_a_worn_sensor_needs_the_course_for_speed(trunk):
    session = trunk.session.copy()
    del session.attrs["course_m"]
    assert tb.measure(session, trunk.reference)["gait_speed_mps"].isna().all()
    assert tb.measure(session, trunk.reference, course_m=3)["gait_speed_mps"].notna().all()


def test_a_result_remembers_the_placement_and_course_that_it_was_told(trunk):
    session = remade(trunk.session, unchanged, placement="unknown")
    del session.attrs["course_m"]
    found = tb.segment(session, "dtw", placement="trunk", course_m=3)
    again = measures(session, found)
    assert again[["rise_lean_deg", "gait_speed_mps"]].notna().all()
    np.testing.assert_array_equal(again, found["measures"][0])


def test_a_measured_distance_beats_a_stated_one(made):
    right, wrong = (tb.measure(made, "reference", course_m=m)["gait_speed_mps"][0] for m in (3, 9))
    assert right == wrong


@given(
    times_s=st.lists(st.floats(-5, 35), min_size=7, max_size=7),
    seen=st.lists(st.booleans(), min_size=7, max_size=7),
)
def test_any_events_in_order_can_be_measured_and_shown(made, times_s, seen):
    found = add_measures(
        made.session, tb.make_segmentation([np.where(seen, sorted(times_s), np.nan)])
    )
    assert not np.isinf(found["measures"]).any()
    assert "nan" not in summary_html(made.session, found)


@pytest.mark.parametrize("rows", [0, 1, 3, 150])
@pytest.mark.parametrize("scale", [0.0, 1.0, np.nan, 1e30])
@pytest.mark.filterwarnings("error")
def test_a_broken_sensor_leaves_the_durations(trunk, rows, scale):
    broken = remade(trunk.session, lambda t, values: (t[600:][:rows], scale * values[600:][:rows]))
    assert measures(broken, trunk.reference)["total_s"] == trunk.reference["total_s"].item()
    assert "nan" not in summary_html(broken, trunk.reference)


def test_smoothness_falls_with_each_stop_and_ignores_size_and_length():
    def sweep(samples):
        return np.sin(np.linspace(0, np.pi, samples)) ** 2

    assert sparc(5 * sweep(300)) == pytest.approx(sparc(sweep(100)), abs=0.02)
    assert sparc(sweep(100)) > sparc(np.tile(sweep(100), 2)) > sparc(np.tile(sweep(100), 3))


def test_the_reference_page_defines_every_measure():
    page = (Path(__file__).parents[2] / "docs" / "measures.md").read_text(encoding="utf-8")
    assert [name for name in MEASURES if f"`{name}`" not in page] == []
