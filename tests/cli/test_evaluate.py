import io
import json
from pathlib import Path

import pandas as pd
import pytest

import tugbench as tb
from tests import toys
from tugbench.datasets import loading

SPIKES, LEARNER = (("--method", f"tests.toys:{name}") for name in ("Spikes", "Learner"))


@pytest.fixture
def toy_set(monkeypatch):
    monkeypatch.setattr(loading, "_find", lambda *_: toys.cohort())


def test_json_has_a_row_for_each_method_and_the_baseline(run, toy_set):
    flags = ("--set", "spikes.shift_s=0.1", "--format", "json")
    ran = run("evaluate", "toy", *SPIKES, *LEARNER, *flags)
    spikes, learner, baseline = json.loads(ran.out)
    assert ran.status == 0 and baseline["method"] == "blind baseline"
    assert [spikes[key] for key in ("method", "tests", "missed", "extra")] == ["spikes", 12, 0, 0]
    assert spikes["event_error_s"] == dict.fromkeys(tb.EVENTS, 0.2)
    assert learner["event_error_s"] == dict.fromkeys(tb.EVENTS, 0)
    assert learner["paired"] == {
        "against": "spikes",
        "difference_s": -0.2,
        "interval_s": [-0.2, -0.2],
    }
    assert baseline["event_error_s"]["stand_start"] is None


def test_table_and_csv_hold_the_same_figures(run, toy_set):
    table = pd.read_csv(io.StringIO(run("evaluate", "toy", *SPIKES, "--format", "csv").out))
    assert table.loc[0, ["method", "turn1_end_error_s"]].tolist() == ["spikes", 0.3]
    text = run("evaluate", "toy", *SPIKES).out
    assert "12 recordings of 6 people, split by person" in text and "300 (300 to 300)" in text


def test_tuning_reports_on_held_out_people_and_saves(run, toy_set):
    flags = ("--tune", "--trials", 12, "--save", "tuned.json", "--format", "json")
    before, tuned, _ = json.loads(run("evaluate", "toy", *SPIKES, *flags).out)
    assert (tuned["people"], before["mean_error_s"]) == (2, 0.3) and tuned["mean_error_s"] < 0.11
    assert tb.methods.load("tuned.json", toys.Spikes).settings() == tuned["changes"]


def test_simulate_a_cohort_then_evaluate_save_and_segment(run):
    made = run("simulate", "--people", 2, "--trials", 1, "--group", "young", "--output", "study")
    assert made.status == 0
    ran = run("evaluate", "study", "-m", "dtw", "--save", "fitted.zip", "--format", "json")
    row = json.loads(ran.out)[0]
    assert (ran.status, row["tests"], row["missed"], row["simulated"]) == (0, 2, 0, True)
    assert tb.methods.load("fitted.zip").state is not None
    assert run("segment", "study/recordings", "-m", "fitted.zip").out.count("1 test (dtw") == 2

    Path("study/recordings/young-01_1.csv").write_text("")
    ran = run("evaluate", "study", "-m", "dtw", "--split", "none", "--format", "json")
    assert (ran.status, json.loads(ran.out)[0]["tests"]) == (1, 1) and "young-01_1" in ran.err
    assert run("simulate", "--people", 2, "--output", "study").status == 2


def test_simulate_writes_a_recording_and_its_exact_events(run):
    ran = run("simulate", "--seed", 3, "--group", "older", "--rate", 50, "--labels", "labels.csv")
    made = tb.simulate.recording(3, group="older", rate_hz=50)
    table = pd.read_csv(io.StringIO(ran.out))
    assert table["gyro_z"].values == pytest.approx(tb.stream(made.session, "gyro")[:, 2], abs=1e-5)
    labelled_s = tb.read_labels("labels.csv")["events_s"].values
    assert labelled_s == pytest.approx(made.reference["events_s"].values, abs=1e-3)
    assert run("simulate", "--sensor", "trunk", "--sensor", "wrist", "-o", "both.nc").status == 0
    assert list(tb.read("both.nc").children) == ["trunk", "wrist"]


def test_datasets_lists_terms_without_downloading(run, monkeypatch, tmp_path):
    monkeypatch.setenv("TUGBENCH_DATA", str(tmp_path))
    monkeypatch.setenv("TUGBENCH_CACHE", str(tmp_path))
    sets = {each["name"]: each for each in json.loads(run("datasets", "--format", "json").out)}
    assert [sets["uji-tug"][key] for key in ("people", "recordings", "available")] == [23, 223, 0]
    assert "Open Data Commons" in run("datasets", "uji-tug").out and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["evaluate", "nowhere", *SPIKES], 1, "uji-tug, simulated"),
        (["evaluate", "uji-tug", *SPIKES, "--placement", "cane"], 2, "'wrist'"),
        (["evaluate", "simulated", *SPIKES, *LEARNER, "--tune"], 2, "one --method"),
        (["evaluate", "simulated", *SPIKES, "--vary", "speed"], 2, "'shift_s'"),
        (["evaluate", "simulated", *LEARNER, "--save", "fit.json"], 2, ".zip"),
        (["simulate", "--group", "ancient"], 2, "'frail'"),
        (["simulate", "--sensor", "trunk", "--sensor", "wrist"], 2, ".nc"),
        (["datasets", "nowhere"], 2, "'uji-tug'"),
        (["datasets", "--download"], 2, "Name what"),
        (["dance"], 2, "dance"),
    ],
)
def test_refusals(run, words, status, message):
    ran = run(*words)
    assert (ran.status, ran.out) == (status, "") and message in ran.err
