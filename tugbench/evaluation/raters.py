"""How far two sets of labels of the same recordings lie apart."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import xarray as xr

from tugbench.evaluation.matching import match
from tugbench.model.events import EVENTS

_LIMIT_SDS = 1.96


def compare_labels(pairs: Iterable[tuple[xr.Dataset, xr.Dataset]]) -> pd.DataFrame:
    """First minus second, for each event and the total time, over the tests that both labelled.

    ``attrs`` count the tests that only the first or only the second has.
    """
    rows, only_first, only_second = [], 0, 0
    for first, second in pairs:
        matched = match(first, second)
        first_s, second_s = first["events_s"].values, second["events_s"].values
        rows += [first_s[one] - second_s[other] for one, other in matched.pairs]
        only_first, only_second = only_first + len(matched.extra), only_second + len(matched.missed)
    differences_s = pd.DataFrame(np.reshape(rows, (-1, len(EVENTS))), columns=list(EVENTS))
    differences_s["total"] = differences_s[EVENTS[-1]] - differences_s[EVENTS[0]]
    bias_s, reach_s = differences_s.mean(), _LIMIT_SDS * differences_s.std()
    table = pd.DataFrame(
        {
            "tests": differences_s.count(),
            "bias_s": bias_s,
            "mean_absolute_s": differences_s.abs().mean(),
            "largest_s": differences_s.abs().max(),
            "lower_limit_s": bias_s - reach_s,
            "upper_limit_s": bias_s + reach_s,
        }
    ).rename_axis("event")
    table.attrs = {"only_first": only_first, "only_second": only_second}
    return table
