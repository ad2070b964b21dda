"""The same study in this process, on local workers and on a cluster on loopback."""

import os
import time
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

import tugbench as tb
from tests import toys
from tests.toys import EVENTS_S, Learner, Spikes, Witness
from tugbench.batch import runner
from tugbench.cli.app import app
from tugbench.datasets import Recording
from tugbench.model.progress import Cancelled

TIMES = ["run_time_s", "fit_time_s"]


@contextmanager
def cluster_client():
    distributed = pytest.importorskip("distributed", reason="needs the cluster extra")
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        memory_limit=0,
        silence_logs="CRITICAL",
    )
    with cluster, distributed.Client(cluster, set_as_default=False) as client:
        yield client


def test_a_cluster_gives_the_same_results_and_survives_a_killed_worker(tmp_path, capsys):
    """One test, since each start of a cluster costs seconds."""
    cohort = toys.cohort(lag_s=lambda person: 0.1 * person)
    with cluster_client() as client:
        client.wait_for_workers(2)
        here, there = (tb.evaluate(Learner(), cohort, client=each) for each in (None, client))
        xr.testing.assert_identical(here.drop_vars(TIMES), there.drop_vars(TIMES))

        here, there = (tb.tune(Learner(), cohort, trials=6, client=c) for c in (None, client))
        pd.testing.assert_frame_equal(here.history, there.history)
        assert here.method.state["lag_s"] == there.method.state["lag_s"]

        check_that_workers_forget_old_labels(tmp_path, client.scheduler.address)
        check_the_scheduler_flag(client.scheduler.address, capsys)

        witness = Witness(log=str(tmp_path / "log"), fatal="p3_0")
        table = tb.segment_many([*cohort, tmp_path / "absent.csv"], witness, client=client)
        assert client.status == "running"
    pd.testing.assert_frame_equal(table[:-1], tb.segment_many(cohort, Spikes()))
    assert "absent.csv" in table["error"].iloc[-1]
    assert witness.seen().count("p3_0") == 2
    assert len(witness.processes()) >= 2 and os.getpid() not in witness.processes()


def _load(labels):
    return toys.marked(EVENTS_S), tb.make_segmentation(EVENTS_S + float(labels.read_text()))


def check_that_workers_forget_old_labels(folder, address):
    cohort = [Recording(person, person, partial(_load, folder / "lag")) for person in "abcd"]
    for lag_s in (0.2, 0.6):
        (folder / "lag").write_text(str(lag_s))
        scores = tb.evaluate(Learner(), cohort, client=address)
        assert scores["reference_s"][:, 0, 0].values == pytest.approx(EVENTS_S[0] + lag_s)


def check_the_scheduler_flag(address, capsys):
    capsys.readouterr()
    command = ["segment", "absent.csv", "--method", "tests.toys:Spikes", "--scheduler", address]
    assert app(command, standalone_mode=False) == 1
    assert capsys.readouterr().out == "absent.csv: failed\n\n"


def test_local_workers_lose_only_the_recording_that_kills_them(tmp_path):
    cohort, fractions = toys.cohort(12), []
    witness = Witness(log=str(tmp_path / "log"), fatal="p3_1", deaths=9)
    table = tb.segment_many(cohort, witness, workers=2, progress=lambda f, _: fractions.append(f))
    expected, is_lost = tb.segment_many(cohort, Spikes()), table["source"] == "p3_1"
    assert "worker died" in table["error"][is_lost].item()
    pd.testing.assert_frame_equal(table[~is_lost], expected[~is_lost])
    assert os.getpid() not in witness.processes()
    assert fractions == sorted(fractions) and fractions[-1] == 1


def test_workers_start_by_themselves_once_the_work_is_long(tmp_path, monkeypatch):
    monkeypatch.setattr(runner, "default_workers", lambda: 2)
    monkeypatch.setattr(runner, "WORTH_SPREADING_S", 1e6)
    short, long = (Witness(log=str(tmp_path / name)) for name in ("short", "long"))
    here = tb.evaluate([short, Learner()], toys.cohort())
    monkeypatch.setattr(runner, "WORTH_SPREADING_S", 0)
    spread = tb.evaluate([long, Learner()], toys.cohort())
    assert short.processes() == {os.getpid()} and os.getpid() not in long.processes()
    xr.testing.assert_identical(here.drop_vars(TIMES), spread.drop_vars(TIMES))


@dataclass(frozen=True, kw_only=True)
class Endless(Witness):
    def find(self, session):
        super().find(session)
        time.sleep(3600)


def test_cancelling_ends_workers_in_the_middle_of_a_job(tmp_path):
    endless = Endless(log=str(tmp_path / "log"))

    def cancel_once_started(*_):
        if Path(endless.log).exists() and endless.processes():
            raise Cancelled

    with pytest.raises(Cancelled):
        tb.segment_many(toys.cohort(1), endless, workers=2, progress=cancel_once_started)
    for process in endless.processes():
        with pytest.raises(ProcessLookupError):
            os.kill(process, 0)


def test_what_cannot_travel_is_done_here(tmp_path):
    with (tmp_path / "open").open("a") as file:
        held = replace(toys.cohort()[0], load=lambda: (file.flush(), toys.cohort()[0].load())[1])
        assert tb.segment_many([held], Spikes(), workers=2)["total_s"].tolist() == [9]


def test_a_wrong_client_is_refused():
    pytest.importorskip("distributed", reason="needs the cluster extra")
    with pytest.raises(tb.InputError, match="scheduler's address"):
        tb.segment_many([], Spikes(), client=8786)
    with pytest.raises(tb.InputError, match="not both"):
        tb.segment_many([], Spikes(), client=8786, workers=2)
