"""One body behind all sensors, and events where the motion says that they are."""

import numpy as np
import pytest
import xarray as xr
from scipy.integrate import trapezoid

import tugbench as tb
from tugbench.simulate.body import Body
from tugbench.simulate.curves import at_times
from tugbench.simulate.imu import Carried, ideal_readings
from tugbench.simulate.people import GROUPS, make_person
from tugbench.simulate.scenes import NEAR_MISSES
from tugbench.simulate.sensors import SENSORS, WORN
from tugbench.simulate.trials import trial_script


def during(values, start_s, end_s):
    return values.sel(time=slice(start_s, end_s))


def test_a_seed_gives_the_same_session_whatever_else_is_worn():
    alone, among = tb.simulate.session(3), tb.simulate.session(3, sensors=SENSORS)
    xr.testing.assert_identical(tb.stream(alone, "gyro"), tb.stream(among, "gyro", "trunk"))
    assert list(among.children) == list(SENSORS)
    assert not tb.stream(alone, "gyro").equals(tb.stream(tb.simulate.session(4), "gyro"))


def test_a_person_keeps_their_build_under_another_seed():
    first, second = trial_script(1, person=7), trial_script(2, person=7)
    assert first.person == second.person != make_person(8)
    assert first.tests[0].events_s != second.tests[0].events_s


def test_groups_differ_as_the_clinical_literature_says():
    tests = {g: [trial_script(seed, group=g).tests[0] for seed in range(120)] for g in GROUPS}
    totals_s = {g: np.array([np.ptp(test.events_s) for test in tests[g]]) for g in GROUPS}
    medians_s = [np.median(totals_s[g]) for g in ("young", "older", "parkinsons", "frail")]
    assert medians_s == sorted(medians_s)
    assert 8 < medians_s[0] < 10.5
    assert 45 < totals_s["frail"].max() < 70

    def share(group, holds):
        return np.mean([holds(test) for test in tests[group]])

    def into_seat(test):
        return test.turn2_end_s > test.events_s[5] + 0.01

    assert share("older", into_seat) == pytest.approx(0.2, abs=0.1)
    assert share("parkinsons", into_seat) == pytest.approx(0.66, abs=0.1)
    assert share("frail", lambda test: test.rise_attempts > 1) > 0.1
    assert share("frail", lambda test: bool(test.pauses_s)) > 0.3
    assert 0.35 < share("young", lambda test: test.turn_angles_deg[0] > 0) < 0.65


@pytest.mark.parametrize("group", GROUPS)
def test_events_follow_their_definitions(group):
    for seed in range(6):
        body = Body(trial_script(seed, group=group, handling=False))
        events_s = np.array(body.script.tests[0].events_s)
        assert (np.diff(events_s) > 0).all()
        sink, heading = (at_times(each, events_s) for each in (body.sink, body.heading))
        np.testing.assert_allclose(sink, [1, 0, 0, 0, 0, 0, 1], atol=0.16)
        assert 125 < np.degrees(abs(heading[3] - heading[2])) < 215
        assert np.cos(heading[6]) > 0.95
        assert body.path_m[:, 0].max() == pytest.approx(3, abs=0.35)


def test_thirty_tests_end_on_the_chair_they_began_on():
    assert np.hypot(*trial_script(1, tests=30, handling=False).place_m) < 0.1


def test_an_ideal_imu_on_a_roundabout():
    angle = 2.0 * np.arange(300) / 100
    cos, sin, zero = np.cos(angle), np.sin(angle), 0 * angle
    axes = np.array([[cos, -sin, zero], [sin, cos, zero], [zero, zero, zero + 1]]).transpose(
        2, 0, 1
    )
    acc, gyro = ideal_readings(Carried(0.5 * axes[:, :, 0], axes, np.zeros((300, 3))))
    np.testing.assert_allclose(acc[150], [-2.0, 0, 9.80665], atol=1e-3)
    np.testing.assert_allclose(gyro[150], [0, 0, 2.0], atol=1e-3)


@pytest.mark.parametrize("sensor", WORN)
def test_every_worn_sensor_feels_gravity_and_the_same_turn(sensor):
    session, reference = tb.simulate.recording(2, group="older", sensors=sensor).read()
    events_s = reference["events_s"].values[0]
    acc, gyro = tb.stream(session, "acc"), tb.stream(session, "gyro")
    resting = during(acc, events_s[0] - 1.2, events_s[0] - 0.6).mean("time")
    assert np.linalg.norm(resting) == pytest.approx(9.81, abs=0.3)
    span_s = (events_s[2] - 0.7, events_s[3] + 0.7)
    up = during(acc, *span_s).mean("time").values
    turned = trapezoid(during(gyro, *span_s).values @ up / np.linalg.norm(up), dx=0.01)
    true_deg = trial_script(2, group="older").tests[0].turn_angles_deg[0]
    assert np.degrees(turned) == pytest.approx(true_deg, abs=35)


def test_tremor_shows_at_the_wrist():
    seed = next(seed for seed in range(50) if make_person(seed, "parkinsons").tremor_deg > 2)
    session = tb.simulate.session(
        seed, group="parkinsons", sensors="wrist", tests=0, handling=False
    )
    gyro = tb.stream(session, "gyro").values
    peak = np.abs(np.fft.rfft(gyro, axis=0)).sum(axis=1).argmax()
    peak_hz = np.fft.rfftfreq(len(gyro), 0.01)[peak]
    assert peak_hz == pytest.approx(make_person(seed, "parkinsons").tremor_hz, abs=0.5)


def test_the_cane_is_loaded_once_a_stride_and_hangs_between():
    session, reference = tb.simulate.recording(1, group="frail", sensors="cane").read()
    start_s, end_s = reference["events_s"].values[0, 3:5]
    load = during(tb.stream(session, "force").sel(channel="load"), start_s, end_s).values
    steps = Body(trial_script(1, group="frail")).steps
    strides = np.count_nonzero((steps.time_s > start_s) & (steps.time_s < end_s)) / 2
    assert np.count_nonzero(np.diff((load > 0.3 * load.max()) * 1) > 0) == pytest.approx(
        strides, abs=1.5
    )
    assert load.min() < 0 < 40 < load.max()


@pytest.mark.parametrize("scene", NEAR_MISSES)
def test_a_near_miss_moves_but_is_no_test(scene):
    session, reference = tb.simulate.recording(1, tests=0, near_misses=scene, handling=False).read()
    assert reference.sizes["test"] == 0
    assert 0.3 < np.abs(tb.stream(session, "gyro").values).max() < 10


@pytest.mark.parametrize("rate_hz", [12.5, 31.25, 400])
def test_any_rate(rate_hz):
    time_s = tb.stream(tb.simulate.session(0, rate_hz=rate_hz), "acc")["time"].values
    np.testing.assert_allclose(np.diff(time_s), 1 / rate_hz)


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"seed": -1}, "whole number"),
        ({"group": "old"}, "'older'"),
        ({"sensors": "ankle"}, "'wrist'"),
        ({"sensors": ()}, "empty"),
        ({"tests": 1.5}, "tests"),
        ({"course_m": float("nan")}, "course_m"),
        ({"near_misses": "dance"}, "long_walk"),
        ({"faults": "split"}, "tracker"),
        ({"sensors": "tracker", "faults": "rust"}, "overlap"),
    ],
)
def test_bad_options_are_named(options, named):
    with pytest.raises(tb.InputError, match=named):
        tb.simulate.session(**options)
