"""Recordings whose events can be read off the signal, and methods quick enough for any test."""

import os
import signal
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

import tugbench as tb
from tugbench.datasets import Cohort, Recording
from tugbench.methods import Method, parameter

EVENTS_S = np.array([2.0, 3.0, 5.0, 6.0, 8.0, 9.0, 11.0])
RATE_HZ = 20


def marked(marks_s, source="toy", duration_s=36):
    """A session with a spike at each of these times."""
    time_s = np.arange(duration_s * RATE_HZ + 1) / RATE_HZ
    gyro = np.zeros((len(time_s), 3))
    gyro[np.round(np.ravel(marks_s) * RATE_HZ).astype(int), 2] = 1.0
    sensor = tb.Sensor("imu", [tb.make_stream("gyro", time_s, gyro)])
    return tb.make_session({"imu": sensor}, source=source)


def labelled(id, marks_s, labels_s, group=""):
    reference = None if labels_s is None else tb.make_segmentation(labels_s)
    return Recording.of(marked(marks_s, id), reference, id=id, person=id[:2], group=group)


def _load(id, start_s, lag_s):
    return marked(EVENTS_S + start_s, id), tb.make_segmentation(EVENTS_S + start_s + lag_s)


def cohort(people=6, trials=2, lag_s=lambda person: 0.3):
    """People p0, p1, ..., each of whose labels lie `lag_s(number)` after the spikes."""
    rows = [(f"p{p}_{t}", p, t) for p in range(people) for t in range(trials)]
    made = [Recording(id, f"p{p}", partial(_load, id, p + t / 2, lag_s(p))) for id, p, t in rows]
    return Cohort("toy", made)


def _spikes_s(session):
    gyro = tb.stream(session, "gyro")
    return gyro["time"].values[gyro.values[:, 2] > 0.5].reshape(-1, 7)


@dataclass(frozen=True, kw_only=True)
class Spikes(Method):
    name = "spikes"
    needs = ("imu",)
    shift_s: float = parameter(0.0, "Added to each spike's time", range=(-1, 1), step=0.05)

    def find(self, session):
        return tb.make_segmentation(_spikes_s(session) + self.shift_s)


@dataclass(frozen=True, kw_only=True)
class Learner(Spikes):
    """Learns the labels' lag. It refuses to be scored on a recording that it learned from."""

    name = "learner"
    needs_fit = True
    trust: float = parameter(1.0, "Share of the lag that is kept", range=(0, 2), refit=True)

    def fit(self, recordings, progress=None):
        lags_s = [
            each.reference["events_s"].values - _spikes_s(each.session) for each in recordings
        ]
        seen = np.array([each.id for each in recordings])
        return replace(self, state={"lag_s": np.array(self.trust * np.mean(lags_s)), "seen": seen})

    def find(self, session):
        assert session.attrs["source"] not in self.state["seen"]
        return tb.make_segmentation(_spikes_s(session) + self.shift_s + self.state["lag_s"])


@dataclass(frozen=True, kw_only=True)
class Witness(Spikes):
    """Logs each recording and process. On `fatal` it kills its process, `deaths` times in all."""

    log: str = ""
    fatal: str = ""
    deaths: int = 1

    def find(self, session):
        source = session.attrs["source"]
        with Path(self.log).open("a") as file:
            file.write(f"{source} {os.getpid()}\n")
        if source == self.fatal and self.seen().count(source) <= self.deaths:
            os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
        return super().find(session)

    def seen(self):
        return Path(self.log).read_text().split()[::2]

    def processes(self):
        return set(map(int, Path(self.log).read_text().split()[1::2]))
