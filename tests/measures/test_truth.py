"""Every measure against the simulated body, by every sensor that gives it."""

import numpy as np
import pytest

from benchmarks.measure_truth import compare
from tugbench.measures.catalogue import MEASURES
from tugbench.simulate.people import GROUPS
from tugbench.simulate.trials import trial_script

WORN = ("trunk", "pocket", "wrist", "cane")
SENSORS = (*WORN, "tracker", "skeleton", "chair")
LEANING, TURNING = ("trunk", "skeleton"), (*WORN, "skeleton")
FOLLOWING, STEPPING = (
    ("trunk", "pocket", "skeleton"),
    ("trunk", "pocket", "wrist", "skeleton", "chair"),
)
LOADS = ("rise_left_load_percent", "rise_front_load_percent")

# The sensors that give each measure, and the mean absolute error that each must stay under.
EXPECTED = {
    **{name: (SENSORS, 1e-9) for name, each in MEASURES.items() if each.topic == "Durations"},
    "rise_attempts": (("trunk", "pocket", "skeleton", "chair"), 0.1),
    "rise_lean_deg": (LEANING, 2),
    "rise_peak_rate_dps": (LEANING, 6),
    "rise_left_load_percent": (("chair",), 3),
    "rise_front_load_percent": (("chair",), 3),
    "sit_lean_deg": (LEANING, 2),
    "sit_peak_rate_dps": (LEANING, 6),
    "turn1_direction": (TURNING, 1e-9),
    "turn1_angle_deg": (TURNING, 12),
    "turn1_peak_rate_dps": (FOLLOWING, 20),
    "turn1_mean_rate_dps": (TURNING, 8),
    "turn1_steps": (("trunk", "pocket"), 0.6),
    "turn2_direction": (TURNING, 1e-9),
    "turn2_angle_deg": (("trunk", "pocket", "cane", "skeleton"), 12),
    "turn2_peak_rate_dps": (FOLLOWING, 22),
    "turn2_mean_rate_dps": (TURNING, 13),
    "turn2_steps": (("trunk", "pocket"), 0.6),
    "turn_sit_overlap_s": (FOLLOWING, 0.12),
    "steps": (STEPPING, 1.2),
    "cadence_per_min": (STEPPING, 3.5),
    "step_time_s": (STEPPING, 0.025),
    "step_time_cv_percent": (("trunk", "skeleton", "chair"), 3.5),
    "step_length_m": (("chair",), 0.05),
    "gait_speed_mps": (SENSORS, 0.06),
    "pauses": (SENSORS[:-1], 0.2),
    "pause_time_s": (SENSORS[:-1], 0.35),
    "jitter_m": (("tracker", "skeleton"), 0.006),
    "rise_smoothness_sparc": (LEANING, 0.15),
    "turn1_smoothness_sparc": (LEANING, 0.2),
}


def frail_people(has):
    seeds = (
        seed
        for seed in range(10, 99)
        if has(trial_script(seed, group="frail", handling=False).tests[0])
    )
    return [("frail", next(seeds)) for _ in range(2)]


@pytest.fixture(scope="module")
def table():
    people = [(group, seed) for group in GROUPS for seed in range(2)]
    people += frail_people(lambda truth: truth.rise_attempts > 1)
    people += frail_people(lambda truth: truth.pauses_s)
    people += frail_people(lambda truth: truth.turn2_end_s > truth.events_s[5] + 0.8)
    return compare(list(SENSORS), people)


def test_every_measure_is_true_where_it_is_given_and_missing_elsewhere(table):
    faults = []
    for (name, sensor), rows in table.groupby(["measure", "sensor"]):
        sensors, allowed = EXPECTED[name]
        errors = (rows["measured"] - rows["true"]).abs()
        if sensor not in sensors:
            faults += [f"{name} by {sensor} should be missing"] * bool(rows["measured"].count())
        elif errors.count() < 0.6 * len(rows) or not errors.mean() < allowed:
            faults.append(f"{name} by {sensor}: {errors.count()} off by {errors.mean():.3g}")
    assert not faults


def test_the_people_differ_by_more_than_the_errors_allowed(table):
    """Otherwise a constant would pass."""
    true = table[table["sensor"] == "trunk"].groupby("measure")["true"]
    spread = true.apply(lambda values: np.abs(values - values.median()).mean())
    alike = {name for name, (_, allowed) in EXPECTED.items() if spread[name] <= allowed}
    assert alike <= {"turn1_angle_deg", "turn2_angle_deg", "step_time_cv_percent", *LOADS}
