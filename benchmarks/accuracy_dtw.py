"""`dtw` on real and simulated recordings: ``python -m benchmarks.accuracy_dtw``."""

import numpy as np
import xarray as xr

import tugbench as tb
from benchmarks import real_sets
from tugbench.datasets.cohort import Cohort
from tugbench.evaluation.scoring import evaluate
from tugbench.methods.dtw.method import DTW
from tugbench.model.recording import Recording
from tugbench.model.session import time_span_s
from tugbench.signals.body_frame import RATE_HZ, body_signals
from tugbench.simulate.people import GROUPS

HALF_TURN_DEG = (120, 240)


def report(title: str, scores: xr.Dataset) -> None:
    errors_ms = abs(scores["event_error_s"]) * 1000
    table = errors_ms.mean("recording").to_pandas()
    table["mean"] = errors_ms.mean(["recording", "event"]).to_pandas()
    table["inner"] = errors_ms.isel(event=slice(1, -1)).mean(["recording", "event"]).to_pandas()
    for count in ("missed", "extra"):
        table[count] = scores[count].sum("recording").to_pandas()
    print(f"\n{title}: {int(scores['tests'].sum())} tests, mean absolute error in ms")
    print(table.round().to_string())


def trimmed_gyroscope(recording: Recording) -> Recording:
    """What the paper had: angular rate alone, from a second before the test to one after."""
    session, reference = recording.read()
    start_s, end_s = reference["events_s"].values[0, [0, -1]]
    gyro = tb.stream(session, "gyro").sel(time=slice(start_s - 1, end_s + 1))
    made = tb.make_session({"trunk": tb.Sensor("imu", [gyro], "trunk")})
    return Recording.of(made, reference, id=recording.id, person=recording.person)


def labelled() -> None:
    forms = {
        "default": DTW(),
        "one template": DTW(templates=1),
        "not averaged": DTW(averaged=1),
    }
    report("uji-tug, pocket", evaluate(forms, tb.datasets.load("uji-tug").loaded()))
    report("uji-tug, wrist", evaluate(DTW(), tb.datasets.load("uji-tug", placement="wrist")))
    for group in GROUPS:
        people = tb.datasets.simulated(24, trials=1, groups=group, seed=5).loaded()
        report(f"Simulated, trunk, {group}", evaluate(DTW(), people, split="none", baseline=False))
        cut = Cohort("trimmed", tuple(map(trimmed_gyroscope, people)), simulated=True)
        published = {"published": DTW.preset("published")}
        report("  trimmed, gyroscope alone", evaluate(published, cut, baseline=False))


def turns_deg(session: xr.DataTree, events_s: np.ndarray) -> np.ndarray:
    """The angle turned in the first turn, and from the start of the second to the end."""
    body = body_signals(session, "imu")
    yaw_deg = np.degrees(body["yaw_rate"].values.cumsum()) / RATE_HZ
    return np.abs(np.diff(np.interp(events_s[[2, 3, 4, 6]], body["time"].values, yaw_deg))[::2])


def unlabelled() -> None:
    sessions = real_sets.trunk_gyro()
    for label, method in (("default", DTW()), ("published", DTW.preset("published"))):
        single = half = 0
        for session in sessions.values():
            found = method.segment(session)["events_s"].values
            if len(found) == 1:
                angles = turns_deg(session, found[0])
                single += 1
                half += bool(((angles > HALF_TURN_DEG[0]) & (angles < HALF_TURN_DEG[1])).all())
        print(f"trunk-gyro, {label}: of {len(sessions)}, {single} have one test, {half} half turns")
    print("kiel-tug:", DTW().segment(real_sets.kiel())["events_s"].values.round(1))
    for part in ("waist", "u-turn", "daily"):
        sessions = real_sets.no_tug(part)
        texts = [t for each in sessions.values() for t in DTW().segment(each)["warnings"].values]
        found = f"{len(texts)} ({sum('poor match' in text for text in texts)} warned of)"
        minutes = sum(np.ptp(time_span_s(session)) for session in sessions.values()) / 60
        print(f"no-tug/{part}: {found} tests in {len(sessions)} recordings, {minutes:.0f} minutes")


if __name__ == "__main__":
    labelled()
    unlabelled()
