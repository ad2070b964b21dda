"""The blind baseline: told when each test starts and ends, it never looks at a signal."""

from collections.abc import Mapping, Sequence

import numpy as np

from tugbench.evaluation.splits import Fold
from tugbench.evaluation.steps import Answer
from tugbench.model.events import EVENTS

BASELINE = "blind baseline"


def blind_answers(
    folds: Sequence[Fold], references_s: Mapping[str, np.ndarray]
) -> dict[str, Answer]:
    """For each recording, by id: the inner events at its training tests' mean proportions."""
    answers = {}
    for fold in folds:
        known = [references_s[each.id] for each in fold.train if each.id in references_s]
        proportions = _mean_proportions(np.concatenate([np.empty((0, len(EVENTS))), *known]))
        for id_ in (each.id for each in fold.test if each.id in references_s):
            start_s, end_s = references_s[id_][:, :1], references_s[id_][:, -1:]
            answers[id_] = Answer(
                found_s=start_s + proportions * (end_s - start_s),
                confidence=np.full(len(start_s), np.nan),
                missed=0,
                extra=0,
                run_time_s=np.nan,
                error="",
            )
    return answers


def _mean_proportions(events_s: np.ndarray) -> np.ndarray:
    with np.errstate(invalid="ignore", divide="ignore"):
        shares = (events_s - events_s[:, :1]) / (events_s[:, -1:] - events_s[:, :1])
        return np.nansum(shares, axis=0) / np.isfinite(shares).sum(axis=0)
