import numpy as np
import pytest

import tugbench as tb
from tugbench.simulate.scenes import NEAR_MISSES


@pytest.fixture(scope="module")
def day():
    options = {"near_misses_per_hour": 40, "group": "young", "sensors": ("trunk", "pocket")}
    return tb.simulate.day(1, hours=0.3, tests=2, rate_hz=25, **options).read()


def scenes(session):
    lines = map(str.split, session.attrs["scenes"].splitlines())
    return [(name, float(start_s), float(end_s)) for name, start_s, end_s in lines]


def test_a_day_has_its_length_its_tests_and_every_near_miss(day):
    session, reference = day
    assert tb.stream(session, "acc").sizes["time"] == 0.3 * 3600 * 25
    assert {name for name, *_ in scenes(session)} == {"test", *NEAR_MISSES}
    tests_s = [span_s for name, *span_s in scenes(session) if name == "test"]
    np.testing.assert_allclose(reference["events_s"].values[:, [0, -1]], tests_s, atol=0.01)


def test_the_reference_lies_on_the_motion(day):
    session, reference = day
    rate = np.sqrt((tb.stream(session, "gyro") ** 2).sum("axis"))
    for events_s in reference["events_s"].values:
        assert rate.sel(time=slice(events_s[0] - 1.4, events_s[0] - 0.5)).max() < 0.1
        assert rate.sel(time=slice(*events_s[2:4])).mean() > 1.2


@pytest.mark.parametrize("sensor", ["trunk", "pocket"])
def test_the_parts_join_without_a_jump(day, sensor):
    acc = tb.stream(day[0], "acc", sensor)
    for _, _, end_s in scenes(day[0]):
        around = acc.sel(time=slice(end_s + 8.6, end_s + 9.6)).values
        assert np.abs(np.diff(around, axis=0)).max() < 0.3


def test_what_cannot_be_done_is_refused():
    with pytest.raises(tb.InputError, match="more hours"):
        tb.simulate.day(hours=0.01, tests=5)
    with pytest.raises(tb.InputError, match="'cane'"):
        tb.simulate.day(sensors="chair")
