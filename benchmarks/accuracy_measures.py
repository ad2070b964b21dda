"""The figures of docs/measures.md: ``python -m benchmarks.accuracy_measures``."""

import argparse
import json

import numpy as np
import pandas as pd

import tugbench as tb
from benchmarks import real_sets
from benchmarks.measure_truth import compare
from tugbench.model.recording import Recording
from tugbench.simulate.people import GROUPS

SENSORS = ["trunk", "pocket", "wrist", "cane", "tracker", "skeleton", "chair"]
_U_TURN_RATE_HZ = 100
_FIRST_SEED = 500  # apart from the people in the tests


def u_turn_cadences() -> pd.DataFrame:
    """Measured cadence, and that of the listed heel strikes, over each trial's two walks."""
    rows = {}
    for name, session in real_sets.no_tug("u-turn").items():
        listed = json.loads((real_sets.folder("no-tug") / "u-turn" / f"{name}.json").read_text())
        (start, end), turn = listed["TrialBoundaries"], listed["UTurnBoundaries"]
        events_s = np.array([np.nan, start, *turn, end, np.nan, np.nan]) / _U_TURN_RATE_HZ
        swings = listed["LeftFootEvents"] + listed["RightFootEvents"]
        strikes_s = np.sort([landing for _, landing in swings]) / _U_TURN_RATE_HZ
        walks = [
            strikes_s[(strikes_s >= a) & (strikes_s <= b)]
            for a, b in (events_s[1:3], events_s[3:5])
        ]
        step_s = np.concatenate([np.diff(walk) for walk in walks]).mean()
        measured = tb.measure(session, tb.make_segmentation([events_s]))
        rows[name] = (measured.at[0, "cadence_per_min"], 60 / step_s)
    return pd.DataFrame.from_dict(rows, orient="index", columns=["measured", "listed"])


def trunk_gyro(method: str) -> pd.DataFrame:
    sessions = real_sets.trunk_gyro().items()
    return tb.measure([Recording.of(each, id=name, person=name) for name, each in sessions], method)


def uji(placement: str) -> pd.DataFrame:
    cohort = tb.datasets.load("uji-tug", placement=placement, progress=False)
    return tb.measure(cohort, "reference").set_index("recording")


def _spread(values: pd.Series, digits: int = 0) -> str:
    low, median, high = values.quantile([0.05, 0.5, 0.95])
    return (
        f"median {median:.{digits}f}, 5th to 95th percentile {low:.{digits}f} to "
        f"{high:.{digits}f}; measured in {values.count()} of {len(values)} tests"
    )


def real_figures(method: str) -> None:
    cadences = u_turn_cadences()
    off = 100 * (cadences["measured"] / cadences["listed"] - 1).abs()
    print(f"u-turn cadence: {(off <= 3).sum()} of {len(off)} within 3 %; worst {off.max():.1f} %")
    print(
        f"trunk-gyro first turn by {method}, deg:", _spread(trunk_gyro(method)["turn1_angle_deg"])
    )
    pocket, wrist = uji("pocket"), uji("wrist")
    for name, table in (("pocket", pocket), ("wrist", wrist)):
        print(f"uji-tug {name} first turn, deg:", _spread(table["turn1_angle_deg"]))
        print(f"uji-tug {name} cadence, steps/min:", _spread(table["cadence_per_min"]))
    apart = (100 * (wrist["cadence_per_min"] / pocket["cadence_per_min"] - 1).abs()).dropna()
    print(f"uji-tug wrist cadence: {(apart <= 10).sum()} of {len(apart)} within 10 % of pocket")
    same = (wrist["turn1_direction"] * pocket["turn1_direction"]).dropna()
    print(f"uji-tug wrist first turn: {(same > 0).sum()} of {len(same)} in the pocket's direction")
    kinect = tb.measure(real_sets.kinect(None), "reference")
    for name in ("cadence_per_min", "gait_speed_mps", "rise_lean_deg", "turn1_angle_deg"):
        print(f"kinect-tug {name}:", _spread(kinect[name], 1))


def simulated_figures(people: int) -> None:
    seeds = range(_FIRST_SEED, _FIRST_SEED + people // len(GROUPS))
    table = compare(SENSORS, [(group, seed) for group in GROUPS for seed in seeds])
    table["error"] = (table["measured"] - table["true"]).abs()
    by_measure = table.groupby(["measure", "sensor"], sort=False)["error"]
    errors = by_measure.mean().unstack(sort=False)
    errors.insert(0, "true mean", table["true"].abs().groupby(table["measure"]).mean())
    print(f"\nMean absolute error on {people} simulated people, at the true events")
    print(errors.to_string(float_format="{:.3g}".format, na_rep="–"))
    counts = by_measure.count()
    print("\nMeasured in only some people", counts[counts.between(1, people - 1)], sep="\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--method", default="auto", help="finds the tests that have no labels")
    parser.add_argument("--people", type=int, default=60, help="how many to simulate")
    options = parser.parse_args()
    real_figures(options.method)
    if options.people:
        simulated_figures(options.people)


if __name__ == "__main__":
    main()
