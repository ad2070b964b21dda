from dataclasses import dataclass, replace

import numpy as np
import pytest

import tugbench as tb
from tugbench.methods.registry import BUILT_IN
from tugbench.widgets.parameter_fields import parameter_fields


@dataclass(frozen=True, kw_only=True)
class Stopwatch(tb.methods.Method):
    name = "stopwatch"
    end_s: float = tb.methods.parameter(15.0, "When the test ends", unit="s", range=(6, 30))
    mood: str = tb.methods.parameter("calm", "Has no effect", choices=("calm", "cross"), tune=False)

    def find(self, session):
        if self.mood == "cross":
            raise ZeroDivisionError("<b>cross</b>")
        return tb.make_segmentation([{"stand_start": 5, "sit_end": self.end_s}])

    def explain(self, session):
        level = tb.methods.Level("end", self.end_s, "end_s")
        return [tb.methods.Panel("End", "s", {"x": tb.stream(session, "gyro")[:, 0]}, (level,))]


@dataclass(frozen=True, kw_only=True)
class Mimic(Stopwatch):
    """Says whom it learned from."""

    name, needs_fit = "mimic", True

    def fit(self, recordings, progress=None):
        return replace(self, state={"people": np.unique([each.person for each in recordings])})

    def find(self, session):
        return super().find(session).assign_attrs(people=self.state["people"].tolist())


@pytest.fixture(scope="module")
def people():
    return tb.datasets.simulated(6, trials=1, groups="young").loaded()


@pytest.fixture(scope="module")
def clocked(people):
    """Tests that all start at 5 s. The first ends at 10 s, and each next a second later."""
    ends = [tb.make_segmentation([{"stand_start": 5, "sit_end": 10 + i}]) for i in range(6)]
    made = (
        tb.datasets.Recording.of(each.session, end, id=each.id, person=each.person)
        for each, end in zip(people, ends, strict=True)
    )
    return replace(people, recordings=tuple(made))


def settled(view):
    assert view.wait(300)
    return view


def act(view, form, name, value=None):
    form.act(name, value)
    return settled(view)


@pytest.mark.parametrize("name", BUILT_IN)
def test_every_parameter_of_every_method_gets_a_control_with_its_value(name):
    method = tb.methods.get(name)
    shown = {each.name: str(each.details["value"]) for each in parameter_fields(method, print)}
    assert shown == {name: str(value) for name, value in method.settings().items()}


def test_the_error_follows_a_parameter_and_the_tries_are_traced(clocked):
    view = settled(tb.widgets.TuneView(clocked, Stopwatch()))
    for end_s in (20, 18):
        act(view, view._parameters, "end_s", end_s)
    assert view.segmentation["total_s"].item() == 13
    for side, rows in {
        "tuning": ~view.scores["held_out"],
        "held out": view.scores["held_out"],
    }.items():
        mean_end_s = (10 + np.flatnonzero(rows)).mean()
        tries = view._right.plot.columns(f"{side} tries")
        assert list(tries["x"]) == [15, 18, 20]
        np.testing.assert_allclose(tries["error"], 500 * (tries["x"] - mean_end_s))

    view._right.plot.receive({"type": "select", "name": "tuning tries", "index": 2})
    assert settled(view).method.end_s == 20
    assert act(view, view._actions, "Reset").method.end_s == 15


def test_worst_first_and_a_click_on_a_point_open_that_recording(clocked):
    view = settled(tb.widgets.TuneView(clocked, Stopwatch(end_s=10)))
    assert act(view, view._top.form, "Worst first", True).recording is clocked[5]
    assert act(view, view._top.form, "Next").recording is clocked[4]
    view._right.plot.receive({"type": "select", "name": "held out", "index": 0})
    assert settled(view).recording.id == view._right.plot.columns("held out")["id"][0]


def test_a_refused_value_and_a_failing_method_are_sentences(clocked):
    view = settled(tb.widgets.TuneView(clocked, Stopwatch()))
    act(view, view._parameters, "end_s", 99)
    assert "from 6 to 30 s" in view._parameters["failure"]["value"]
    assert view._parameters["end_s"]["value"] == 15

    act(view, view._parameters, "mood", "cross")
    assert "ZeroDivisionError" in view._work.message
    assert (view.segmentation, view.scores) == (None, None)
    assert len(view._middle.plot.columns("signal 0 line 0")["time"])
    assert act(view, view._parameters, "mood", "calm").scores is not None


def test_a_line_dragged_out_of_range_stops_at_its_end(clocked):
    view = settled(tb.widgets.TuneView(clocked, Stopwatch()))
    drag = {"type": "drag", "name": "reasoning 0 level 0", "done": True}
    for location, end_s in ((12.3456, 12.3), (99, 30)):
        view._middle.plot.receive(drag | {"location": location})
        assert settled(view).method.end_s == end_s


def test_a_method_never_learns_from_the_person_on_show_or_the_held_out(clocked):
    view = settled(tb.widgets.TuneView(clocked, Mimic()))
    held_out = set(view.scores["person"].values[view.scores["held_out"].values])
    for recording in clocked:
        view.recording = recording
        learned = set(settled(view).segmentation.attrs["people"])
        assert learned
        assert learned.isdisjoint({recording.person, *held_out})


def test_auto_tune_applies_the_best_settings_and_reports_on_the_held_out(clocked):
    view = settled(tb.widgets.TuneView(clocked, Stopwatch(end_s=16)))
    act(view, view._actions, "Auto-tune")
    assert view.method.end_s == tb.tune(Stopwatch(end_s=16), clocked, progress=False).method.end_s
    assert 10 <= view.method.end_s <= 15
    assert "held-out people" in view._errand.message


@pytest.mark.parametrize("fitted", ["as given", "other people here"])
def test_a_template_decides_its_own_recording_and_is_not_scored(people, fitted):
    view = settled(tb.widgets.TuneView(people, tb.methods.DTW(templates=1)))
    before = act(view, view._top.form, "Fitted", fitted).scores
    view.recording = template = people[int(np.argmax(before["held_out"].values))]
    act(view, view._actions, "Make template")
    assert abs(view.segmentation["events_s"] - template.reference["events_s"]).max() < 0.2
    assert template.id not in view.scores["recording"]
    assert not np.allclose(
        view.scores["found_s"], before["found_s"].drop_sel(recording=template.id)
    )
    assert act(view, view._actions, "Drop template").scores["found_s"].equals(before["found_s"])


def test_the_copied_code_and_the_download_rebuild_the_method(people, tmp_path, monkeypatch):
    view, taken = settled(tb.widgets.TuneView(people, "dtw")), {}
    monkeypatch.setattr(view._downloads, "copy", lambda text: taken.update(code=text))
    monkeypatch.setattr(view._downloads, "offer", lambda n, data: (tmp_path / n).write_bytes(data))
    act(view, view._parameters, "templates", 3)
    for name in ("Make template", "Copy as Python", "Download"):
        act(view, view._actions, name)
    names = {"tb": tb, "cohort": people}
    exec(taken["code"], names)
    for method in (names["method"], tb.methods.load(tmp_path / "dtw.zip")):
        assert method.segment(people[0].session)["events_s"].equals(view.segmentation["events_s"])


def test_an_unlabelled_session_is_segmented_and_says_why_it_has_no_error(people):
    view = settled(tb.widgets.TuneView(people[0].session, Stopwatch()))
    assert view.segmentation.sizes["test"] == 1
    assert "no labelled recording" in view._right.table.value


def test_simulated_people_take_up_the_sensor_that_a_method_needs():
    view = tb.widgets.TuneView(None, Stopwatch())
    view.method = "chair"
    view.close()
    assert list(view.recording.session.children) == ["chair"]


def test_calibrating_moves_the_sliders_to_the_tuning_peoples_thresholds():
    tracked = tb.datasets.simulated(3, trials=1, sensors="tracker", groups="young").loaded()
    view = settled(tb.widgets.TuneView(tracked, "threshold"))
    tuning = tracked.select(people=view.scores["person"].values[~view.scores["held_out"].values])
    act(view, view._actions, "Calibrate")
    assert view.method == tb.methods.Threshold().fit(tuning) != tb.methods.Threshold()
    assert view._parameters["sit_back_m"]["value"] == view.method.sit_back_m
