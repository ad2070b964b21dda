"""Key presses that take auto's proposal to the reference's frames, in video at 30 frames a second.

They are counted for a rater who makes no wrong press. A browser test presses them for one test.
"""

import numpy as np

import tugbench as tb
from tugbench.evaluation.matching import match

RATE_HZ = 30
STRIP_REACH, LEAP = 4, 5  # frames: to either end of the strip, and for the up and down keys
MOST_PRESSES = 20


def presses(cohort: tb.datasets.Cohort) -> np.ndarray:
    """For each labelled test; infinite for one that was not proposed whole."""
    counts: list[float] = []
    for recording in cohort:
        session, reference = recording.read()
        found = tb.methods.Auto().segment(session)
        matched = match(found, reference)
        counts += [np.inf] * len(matched.missed)
        for proposed, true in matched.pairs:
            times_s = np.array([found["events_s"][proposed], reference["events_s"][true]])
            away = abs(np.diff(np.round(times_s * RATE_HZ), axis=0))
            count = (1 + np.ceil((away - STRIP_REACH).clip(min=0) / LEAP)).sum()
            counts.append(np.inf if np.isnan(count) else count)
    return np.array(counts)


def main() -> None:
    cohorts = {
        f"Simulated, {group}": tb.datasets.simulated(20, trials=1, groups=group, seed=81)
        for group in ("young", "older", "frail", "parkinsons")
    }
    try:
        cohorts["uji-tug, which auto has seen"] = tb.datasets.load("uji-tug")
    except tb.InputError as error:
        print(error)
    print("| Tests | Count | Median presses | Within 20 |\n|---|---|---|---|")
    for name, cohort in cohorts.items():
        counts = presses(cohort)
        within = 100 * np.mean(counts <= MOST_PRESSES)
        print(f"| {name} | {len(counts)} | {np.median(counts):g} | {within:.0f} % |")


if __name__ == "__main__":
    main()
