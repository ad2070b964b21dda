import os
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import tugbench as tb
from tests import toys
from tests.toys import EVENTS_S, Learner, Spikes, Witness
from tugbench.batch.checkpoint import Checkpoint
from tugbench.batch.fingerprint import Fingerprints
from tugbench.datasets import Recording

FORMATS = Path(__file__).parents[1] / "formats"


def interrupt_at(fraction):
    def progress(done, _):
        if done >= fraction:
            raise KeyboardInterrupt

    return progress


def test_an_interrupted_run_resumes_without_redoing_anything(tmp_path):
    witness = Witness(log=str(tmp_path / "log"))
    run = partial(tb.segment_many, toys.cohort(), witness, checkpoint=tmp_path / "kept")
    with pytest.raises(KeyboardInterrupt):
        run(progress=interrupt_at(0.5))
    assert len(witness.seen()) == 6
    table = run()
    assert witness.seen() == toys.cohort().ids
    pd.testing.assert_frame_equal(table, tb.segment_many(toys.cohort(), Spikes()))


@dataclass(frozen=True, kw_only=True)
class LoggedLearner(Learner):
    log: str = ""

    def fit(self, recordings, progress=None):
        with Path(self.log).open("a") as file:
            file.write("f")
        return super().fit(recordings)


def test_fits_and_trials_are_resumed_too(tmp_path):
    learner, cohort = LoggedLearner(log=str(tmp_path / "log")), toys.cohort()
    run = partial(tb.evaluate, learner, cohort, checkpoint=tmp_path / "kept")
    with pytest.raises(KeyboardInterrupt):
        run(progress=interrupt_at(0.8))
    xr.testing.assert_identical(run(), run())
    assert Path(learner.log).read_text() == "ffff"

    run = partial(tb.tune, learner, cohort, trials=6, checkpoint=tmp_path / "kept")
    first, fits = run(), Path(learner.log).read_text()
    pd.testing.assert_frame_equal(first.history, run().history)
    assert Path(learner.log).read_text() == fits


def _load(path):
    return toys.marked(EVENTS_S + float(path.read_text()), path.name), None


def test_only_what_changed_or_failed_is_done_again(tmp_path):
    texts = {"same": "1", "edited": "1", "mended": "?"}
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    files = [Recording(name, name, partial(_load, tmp_path / name)) for name in texts]
    witness = Witness(log=str(tmp_path / "log"))
    run = partial(tb.segment_many, files, checkpoint=tmp_path / "kept")
    assert run(witness)["error"].notna().tolist() == [False, False, True]
    (tmp_path / "edited").write_text("2.0")
    (tmp_path / "mended").write_text("3")
    assert run(witness)["stand_start_s"].tolist() == [3, 4, 5]
    assert witness.seen() == ["same", "edited", "edited", "mended"]
    assert run(replace(witness, shift_s=1))["stand_start_s"].tolist() == [4, 5, 6]


@pytest.mark.parametrize(
    ("recording", "changed"),
    [("export", "export/a/gyro.csv"), ("study.zip/p1.csv", "study.zip"), ("acc.txt+", "gyro.txt")],
)
def test_a_recording_counts_by_every_file_that_holds_it(tmp_path, recording, changed):
    (tmp_path / changed).parent.mkdir(parents=True, exist_ok=True)
    digests = []
    for text in ("old", "newer"):
        (tmp_path / changed).write_text(text)
        digests += [Fingerprints().of(tmp_path / recording) for _ in range(2)]
    assert digests[0] == digests[1] != digests[2]


def test_a_users_method_counts_by_its_code():
    def fingerprint(body):
        names = {"Spikes": Spikes, "__name__": "notebook"}
        exec(f"class Mine(Spikes):\n def find(self, session): return {body}", names)
        return Fingerprints().of((names["Mine"](),))

    assert fingerprint("1") == fingerprint("1") != fingerprint("2")


@pytest.mark.parametrize("lost_bytes", [1, 40])
def test_a_line_that_was_cut_short_is_done_again(tmp_path, lost_bytes):
    witness, kept = Witness(log=str(tmp_path / "log")), tmp_path / "kept"
    run = partial(tb.segment_many, toys.cohort(1), witness, checkpoint=kept)
    whole = run()
    os.truncate(kept, kept.stat().st_size - lost_bytes)
    for _ in range(2):
        pd.testing.assert_frame_equal(run(), whole)
    assert witness.seen() == ["p0_0", "p0_1", "p0_1"]


def test_version_1_still_opens():
    result = Checkpoint(FORMATS / "checkpoint-1.txt").get("key")
    np.testing.assert_array_equal(result.pop("found_s"), [[1.5, np.nan]])
    assert result == {"pair": (1, "é"), "list": [None, True]}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time_s,x\n0,1\n", "not a checkpoint"),
        ('{"format": "tugbench-checkpoint", "format_version": 2}\n', "checkpoint version 2"),
    ],
)
def test_another_file_is_refused_and_left_alone(tmp_path, text, message):
    (tmp_path / "kept").write_text(text)
    with pytest.raises(tb.InputError, match=message):
        tb.segment_many(toys.cohort(1), Spikes(), checkpoint=tmp_path / "kept")
    assert (tmp_path / "kept").read_text() == text
