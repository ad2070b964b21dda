"""The chair against simulated truth, and on real scans and seat forces.

Run as ``python -m benchmarks.accuracy_chair``. The method was developed on other seeds.
"""

import numpy as np
import pandas as pd
import xarray as xr

import tugbench as tb
from benchmarks.real_sets import folder
from tugbench.methods.chair.measures import chair_measures
from tugbench.methods.chair.method import Chair
from tugbench.methods.chair.readings import read_chair
from tugbench.model.memo import Memo
from tugbench.simulate.body import Body
from tugbench.simulate.chair import front_share
from tugbench.simulate.curves import at_times
from tugbench.simulate.people import GROUPS
from tugbench.simulate.sensors import observe
from tugbench.simulate.trials import trial_script

SEEDS = range(6000, 6050)
RULES = ("published", "guarded", "adaptive")


def table(rows: list[dict]) -> str:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(row.values() for row in rows)]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines) + "\n"


def spread(errors: np.ndarray, digits: int = 2) -> str:
    """Mean (SD), and how many are missing."""
    seen = errors[np.isfinite(errors)]
    missing = f", {len(errors) - len(seen)} missing" if len(seen) < len(errors) else ""
    return f"{seen.mean():+.{digits}f} ({seen.std(ddof=1):.{digits}f}){missing}"


def gait_errors(body: Body, session: xr.DataTree, events_s: np.ndarray) -> dict[str, float]:
    """Measured within the true phases, less the body's own steps in those phases."""
    found, landed_s = chair_measures(session, "chair", events_s), body.steps.time_s
    times_s, lengths_m = [], []
    for start_s, end_s in (events_s[1:3], events_s[3:5]):
        own_s = landed_s[(landed_s >= start_s) & (landed_s <= end_s)]
        steady = np.diff(own_s) < 1.5
        times_s += list(np.diff(own_s)[steady])
        lengths_m += list(np.hypot(*np.diff(at_times(body.path_m, own_s)[:, :2], axis=0).T)[steady])
    load = (body.curve("seat_load") + body.curve("arm_load")) * (body.time_s >= events_s[0])
    load *= body.time_s < events_s[1]
    true = {
        "step_time_s": np.mean(times_s),
        "step_length_m": np.mean(lengths_m),
        "rise_front_load_percent": 100 * np.average(front_share(body), weights=load),
    }
    return {name: found.get(name, np.nan) - value for name, value in true.items()}


def one_person(seed: int, group: str) -> dict:
    body = Body(trial_script(seed, group=group))
    session, true_s = observe(body, "chair"), np.array(body.script.tests[0].events_s)
    row: dict = {"group": group}
    with Memo().active():
        for rules in RULES:
            found = Chair(laser_rules=rules).segment(session)["events_s"].values
            row[rules] = (found[0] if len(found) == 1 else np.full(7, np.nan)) - true_s
        totals_s = Chair().components(session)["totals_s"].values
    row["totals"] = (totals_s[0] if len(totals_s) == 1 else np.full(3, np.nan)) - np.ptp(true_s)
    return row | gait_errors(body, session, true_s)


def simulated() -> None:
    people = pd.DataFrame([one_person(seed, group) for group in GROUPS for seed in SEEDS])
    parts = {**dict(list(people.groupby("group", sort=False))), "all": people}
    totals, gait, events = [], [], []
    for group, part in parts.items():
        errors = np.stack(part["guarded"])
        by_sensor = dict(
            zip(("LB4 − LB1", "FS2 − FS1", "LRS4 − LRS1"), np.stack(part["totals"]).T, strict=True)
        )
        columns = {"total_s": errors[:, -1] - errors[:, 0], **by_sensor}
        totals.append(
            {"Group": group, "People": len(part)} | {n: spread(e) for n, e in columns.items()}
        )
        gait.append(
            {"Group": group} | {n: spread(part[n].to_numpy(), 3) for n in part.columns[-3:]}
        )
    for index, event in enumerate(tb.EVENTS):
        if event != "sit_start":
            events.append(
                {"Event": event} | {r: spread(np.stack(people[r])[:, index]) for r in RULES}
            )
    print("Simulated people. Found less true: mean (SD).\n")
    print(table(totals), table(events), table(gait), sep="\n")


def real() -> None:
    rows = []
    for path in sorted(folder("laser").glob("*.npz")):
        with np.load(path) as file:
            scans = tb.make_stream("range", file["t"], file["ranges"], angle=file["angles"])
        session = tb.make_session({"laser": tb.Sensor("chair", [scans])})
        walker, steps = read_chair(session).walker, Chair().steps(session)
        assert walker is not None
        by_test = steps.groupby("test")[["step_time_s", "step_length_m"]].median().round(2)
        rows.append(
            {
                "File": path.stem,
                "Walks out and back": Chair().segment(session).sizes["test"],
                "Scans with the person": f"{walker.seen.mean():.0%}",
                "Farthest, m": f"{walker.ahead_m.max():.1f}",
                "Median step time, s": ", ".join(map(str, by_test["step_time_s"])),
                "Median step length, m": ", ".join(map(str, by_test["step_length_m"])),
            }
        )
    print("Real laser scans.\n", table(rows), sep="\n")
    for path in sorted(folder("seat-force").glob("*.csv")):
        plate = pd.read_csv(path)
        force = tb.make_stream("force", plate["time"], plate[["Fz_seat"]], channel=["seat"])
        session = tb.make_session({"seat": tb.Sensor("chair", [force])})
        found = Chair(shortest_away_s=0.5).components(session)["events_s"]
        found_s = found.sel(event=["FS1", "FS2"]).values
        # The plate under the feet is a second witness: it takes the load that leaves the seat.
        feet = plate["Fz_feet"].rolling(9, center=True, min_periods=1).mean()
        time_s = plate["time"].to_numpy()
        near = np.abs(time_s - found_s[:, :1]) < 0.5
        steepest_s = time_s[np.argmax(near * np.gradient(feet), axis=1)]
        print(f"Real seat force: {len(found_s)} rises. FS1 and FS2, s: {found_s.round(2).tolist()}")
        print(f"FS1 less the steepest loading of the feet, s: {spread(found_s[:, 0] - steepest_s)}")


if __name__ == "__main__":
    simulated()
    if folder("laser").is_dir():
        real()
    else:
        print("Set TUGBENCH_DATA to a folder with laser/ and seat-force/ for the real checks.")
