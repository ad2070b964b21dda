"""`threshold` and `auto` on position tracks: ``python -m benchmarks.accuracy_position``."""

import xarray as xr

import tugbench as tb
from benchmarks import real_sets
from tugbench.datasets.cohort import Cohort
from tugbench.evaluation.scoring import evaluate
from tugbench.methods.threshold.method import Threshold
from tugbench.simulate.people import GROUPS

FIRST_SEED = 610_000  # no rule was set on these people


def report(title: str, scores: xr.Dataset) -> None:
    errors_ms, over = (scores["found_s"] - scores["reference_s"]) * 1000, ["recording", "test"]
    errors_ms = errors_ms.where(scores["event_error_s"].notnull())  # the baseline is told two
    table = abs(errors_ms).mean(over).to_pandas()
    table["mean"] = abs(errors_ms).mean([*over, "event"]).to_pandas()
    for count in ("missed", "extra"):
        table[count] = scores[count].sum("recording").to_pandas()
    print(f"\n{title}: {int(scores['tests'].sum())} tests, mean absolute error in ms")
    print(table.round().to_string())
    print("bias in ms", errors_ms.mean(over).to_pandas().round().to_string(), sep="\n")
    print(Threshold.accuracy(scores).round(1).to_string())


def series(people: int = 8) -> Cohort:
    """30 tests in a row for each simulated person, with every fault of the tracker."""
    made = (
        tb.simulate.recording(
            FIRST_SEED + seed, group=GROUPS[seed % 4], sensors="tracker", tests=30, faults="all"
        )
        for seed in range(people)
    )
    return Cohort("series", tuple(made), simulated=True)


def main() -> None:
    methods = {
        "published": Threshold.preset("published"),
        "defaults": Threshold(calibrate=False),
        "calibrated": Threshold(),
        "auto": tb.methods.get("auto"),
    }
    point, skeleton = real_sets.kinect().loaded(), real_sets.kinect(None)
    report("kinect-tug, SpineMid", evaluate(methods, point, split="leave-one-out"))
    report("kinect-tug, skeleton", evaluate("auto", skeleton, baseline=False))
    report("Simulated radio tracker", evaluate(methods, series(), baseline=False))
    print("\npose-tug", tb.segment(real_sets.pose())["events_s"].values.round(1))


if __name__ == "__main__":
    main()
