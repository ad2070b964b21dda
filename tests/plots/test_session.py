import numpy as np
import pytest

import tugbench as tb
from tugbench.model.events import PHASE_COLOURS
from tugbench.plots.style import GREY
from tugbench.simulate.sensors import SENSORS


def test_bands_are_the_phases_and_grey_where_an_event_was_not_seen():
    found = tb.make_segmentation([[1, 2, 3, 4, 5, np.nan, 7]])
    bands = tb.plot(tb.simulate.session(seed=0), found).columns("bands")
    assert bands["start"] == [1, 2, 3, 4, 5]
    assert bands["colour"] == [*list(PHASE_COLOURS.values())[:4], GREY]


@pytest.mark.parametrize("sensor", SENSORS)
def test_every_sensor_is_drawn_and_says_that_it_is_simulated(sensor):
    shown = tb.plot(tb.simulate.recording(seed=0, sensors=sensor))
    assert np.isfinite(shown.columns("signal 0 line 0")["value"]).any()
    assert shown.figure.select_one({"name": "signal 0 heading"}).title.startswith("Simulated")


def test_a_method_in_the_place_of_a_segmentation_is_pointed_to_its_own_argument():
    with pytest.raises(tb.InputError, match="method="):
        tb.plot(tb.simulate.session(seed=0), "dtw")
