"""From many templates' answers to one: its events, and whether it is a test at all."""

from typing import NamedTuple

import numpy as np

from tugbench.kernels.rows import middle_means
from tugbench.methods.dtw.aligning import Aligned
from tugbench.model.segmentation import in_order

_AROUND_TURN = 0.06  # of the test's time: labelled turns leave out their slow beginning and end
_POOR_MATCH = 0.45  # labelled tests from a pocket stay below half of this
_DISAGREEMENT = 0.04  # of the test's time


class Verdict(NamedTuple):
    events_s: np.ndarray
    voters: np.ndarray
    distance: float
    confidence: float
    warnings: list[str]
    refusal: str  # why this is no test; empty if it is one


def verdict(
    aligned: Aligned, count: int, choice: str, max_distance: float, min_turn_deg: float
) -> Verdict:
    bank = aligned.bank
    closest = int(np.argmin(aligned.distances))
    rank = aligned.distances if choice == "closest" else np.arange(len(bank.name))
    elsewhere = bank.placement != bank.placement[closest]
    order = np.lexsort((np.where(bank.pinned, -1, rank), elsewhere & ~bank.pinned))
    voters = order[: min(count, np.count_nonzero(bank.pinned | ~elsewhere))]
    events_s = in_order(middle_means(aligned.events_s[voters]))
    distance, total_s = float(aligned.distances[closest]), events_s[-1] - events_s[0]

    refusal = ""
    if not distance <= max_distance or total_s <= 0:
        refusal = "too far from the templates"
    elif _turn_deg(aligned, events_s) < min_turn_deg:
        refusal = "turns too little"

    warnings = []
    if not aligned.sums.has_gyro:
        warnings.append("There is no gyroscope, so the turns cannot be seen.")
    if distance > 0.8 * _POOR_MATCH:
        warnings.append("This is a poor match to the templates: check that it is a test.")
    scatter_s = float(np.fmax.reduce(middle_means(np.abs(aligned.events_s[voters] - events_s))))
    if scatter_s > _DISAGREEMENT * total_s:
        warnings.append(f"The templates disagree by about {scatter_s:.1f} s: check the plot.")
    for cut, end in (
        (events_s[0] < aligned.sums.start_s, "start"),
        (events_s[-1] > aligned.sums.end_s, "end"),
    ):
        if cut:
            warnings.append(f"The recording may not hold the {end} of the test.")
    events_s = np.clip(events_s, max(aligned.sums.start_s, 0.0), aligned.sums.end_s)
    return Verdict(
        events_s,
        voters,
        distance,
        float(1 / (1 + (distance / _POOR_MATCH) ** 3)),
        warnings,
        refusal,
    )


def _turn_deg(aligned: Aligned, events_s: np.ndarray) -> float:
    """The first turn, or twice the second if that is less: it runs on into sitting down.

    NaN if neither can be measured.
    """
    if not aligned.sums.has_gyro:
        return np.nan
    around_s = _AROUND_TURN * (events_s[-1] - events_s[0])
    bounds_s = events_s[[2, 3, 4, 6]] + around_s * np.array([-1, 1, -1, 0])
    yaw = aligned.sums.yaw_at(bounds_s)
    return float(np.degrees(np.fmin(abs(yaw[1] - yaw[0]), 2 * abs(yaw[3] - yaw[2]))))
