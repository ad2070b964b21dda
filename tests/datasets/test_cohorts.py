import re

import numpy as np
import pytest
import xarray as xr

import tugbench as tb
from tests import toys
from tugbench.datasets import Cohort, Recording
from tugbench.datasets.catalogue import catalogue, files_of
from tugbench.datasets.simulated_people import sensors_for


def test_a_cohort_reads_nothing_until_asked():
    cohort = Cohort("lazy", [Recording(f"r{n}", f"p{n % 2}", pytest.fail, "old") for n in range(4)])
    assert repr(cohort) == "<Cohort 'lazy': 4 recordings of 2 people>"
    assert cohort.select(people="p1", group="old").ids == ["r1", "r3"]
    assert cohort["r2"] is cohort[2]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Cohort("twice", [toys.cohort()[0]] * 2), "Repeated"),
        (lambda: toys.cohort().select(people=["p9"]), "'p0'"),
        (lambda: toys.cohort()["absent"], "'p0_0'"),
        (lambda: tb.datasets.load("uji"), "uji-tug, simulated"),
        (lambda: tb.datasets.load("uji-tug", placement="cane"), "'pocket', 'wrist', 'both'"),
        (lambda: tb.datasets.simulated(0), "people cannot be 0"),
        (lambda: tb.datasets.simulated(groups="ancient"), "'frail'"),
    ],
)
def test_mistakes_are_named(call, message):
    with pytest.raises(tb.InputError, match=message):
        call()


def test_simulated_cohorts_repeat_and_seeds_share_no_person():
    one, again, other = (tb.datasets.simulated(1, seed=seed) for seed in (0, 0, 1))
    xr.testing.assert_identical(one[0].session, again[0].session)
    assert one[0].reference["total_s"] != one[1].reference["total_s"]
    assert one.simulated and set(one.people).isdisjoint(other.people)


def test_simulated_people_wear_what_the_methods_need():
    assert sensors_for([("imu", "position", "chair"), ("position",)]) == ["tracker"]
    assert sensors_for([("imu",), ("chair",)]) == ["trunk", "chair"]


@pytest.mark.parametrize("name", list(catalogue()))
def test_every_open_set_has_its_terms_a_pinned_source_and_checksums(name):
    entry = catalogue()[name]
    assert entry["licence"] and entry["citation"]
    assert re.fullmatch(r"https://.+/[0-9a-f]{40}/.*/", entry["source"])
    for file in (file for row in entry["recordings"] for file in files_of(row)):
        assert re.fullmatch("sha256:[0-9a-f]{64}", entry["checksums"][file])


def test_the_checksums_are_those_of_the_real_files(real_data):
    from tugbench.datasets.download import is_intact

    for name, entry in catalogue().items():
        here = [file for file in entry["checksums"] if (real_data(name) / file).exists()]
        assert here and all(is_intact(real_data(name) / f, entry["checksums"][f]) for f in here)


def test_uji_labels_lie_on_the_clock_of_either_device(real_data):
    real_data("uji-tug/s01")
    instants = []
    for placement, sensors in {"pocket": 1, "wrist": 1, "both": 2}.items():
        session, reference = tb.datasets.load("uji-tug", placement=placement)["s01_01"].read()
        assert len(session.children) == sensors
        start = np.datetime64(session.attrs["start"][:-1])
        instants.append(start + (reference["events_s"].values[0] * 1000).round().astype(int))
    np.testing.assert_array_equal(instants, [instants[0]] * 3)
    assert 0 < reference["events_s"].min() < reference["events_s"].max() < 30


def test_a_uji_recording_is_what_reading_its_file_gives(real_data):
    read = tb.read(real_data("uji-tug") / "s01/s01_01_sp.json")
    loaded = tb.datasets.load("uji-tug")["s01_01"].session
    assert read.attrs["start"] == loaded.attrs["start"]
    for quantity in ("acc", "gyro"):
        xr.testing.assert_allclose(
            tb.stream(read, quantity), tb.stream(loaded, quantity), atol=1e-5
        )


def test_kiel_opens_with_its_stated_rate(real_data):
    real_data("kiel-tug")
    [recording] = tb.datasets.load("kiel-tug")
    acc = tb.stream(recording.session, "acc")
    assert acc["time"][200] == pytest.approx(1) and recording.reference is None
    assert np.median(np.linalg.norm(acc, axis=1)) == pytest.approx(9.8, abs=0.2)
