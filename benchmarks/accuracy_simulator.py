"""How simulated people compare with real ones, in durations and in the size of their signals.

Run as ``python -m benchmarks.accuracy_simulator``. The real rows need uji-tug.
"""

from collections.abc import Iterable

import numpy as np

import tugbench as tb
from benchmarks.accuracy_chair import table
from tugbench.model.recording import Recording
from tugbench.simulate.people import GROUPS
from tugbench.simulate.trials import trial_script

PEOPLE = 500
PEOPLE_WITH_SIGNALS = 60


def durations(name: str, events_s: np.ndarray) -> dict[str, str]:
    low, middle, high = np.percentile(events_s[:, -1] - events_s[:, 0], [0, 50, 100])
    medians = np.median(np.diff(events_s), axis=0)
    row = {"People": name, "Total (range)": f"{middle:.1f} ({low:.0f}–{high:.0f})"}
    return row | {phase: f"{each:.1f}" for phase, each in zip(tb.PHASES, medians, strict=True)}


def sizes(name: str, recordings: Iterable[Recording]) -> dict[str, str]:
    """The median over tests of each phase's RMS angular rate and SD of acceleration's size."""
    rows = []
    for session, reference in (recording.read() for recording in recordings):
        labelled = tb.attach(session, reference)
        gyro, acc = (tb.stream(labelled, each) for each in ("gyro", "acc"))
        rate, size = (np.linalg.norm(each.values, axis=1) for each in (gyro, acc))
        own = [(rate[gyro["phase"].values == p], size[acc["phase"].values == p]) for p in tb.PHASES]
        if all(len(a) and len(b) for a, b in own):
            rows.append([(np.sqrt(np.nanmean(a**2)), np.nanstd(b)) for a, b in own])
    medians = zip(tb.PHASES, np.median(rows, axis=0), strict=True)
    return {"Sensor": name} | {phase: f"{rate:.1f} / {size:.1f}" for phase, (rate, size) in medians}


def main() -> None:
    real = {name: tb.datasets.load("uji-tug", placement=name) for name in ("pocket", "wrist")}
    labelled_s = np.concatenate([each.reference["events_s"].values for each in real["wrist"]])
    rows, habits = [durations("uji-tug (real)", labelled_s)], []
    for group in GROUPS:
        tests = [trial_script(seed, group=group).tests[0] for seed in range(PEOPLE)]
        rows.append(durations(group, np.array([test.events_s for test in tests])))
        shares = {
            "Failed rise": [test.rise_attempts > 1 for test in tests],
            "Pause": [bool(test.pauses_s) for test in tests],
            "Turns into the seat": [test.turn2_end_s > test.events_s[5] + 0.01 for test in tests],
        }
        habits.append({"Group": group} | {n: f"{np.mean(each):.0%}" for n, each in shares.items()})
    signals = []
    for name, cohort in real.items():
        made = (tb.simulate.recording(seed, sensors=name) for seed in range(PEOPLE_WITH_SIGNALS))
        signals += [sizes(f"{name}, real", cohort), sizes(f"{name}, simulated", made)]
    print("Median seconds.\n", table(rows), table(habits), sep="\n")
    print("Angular rate (rad/s) / acceleration (m/s²).\n", table(signals), sep="\n")


if __name__ == "__main__":
    main()
