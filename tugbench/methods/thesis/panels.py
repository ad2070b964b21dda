"""The class probabilities behind an answer, as panels."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from tugbench.methods.explanation import Panel
from tugbench.methods.thesis import locator
from tugbench.methods.thesis.arrays import Arrays
from tugbench.methods.thesis.stages import Decoded, Scheme
from tugbench.methods.thesis.steps import Steps
from tugbench.signals.trial_channels import Filtered


def probability_panels(
    signals: Filtered, finder: Arrays, steps: Steps, scheme: Scheme, decoded: Sequence[Decoded]
) -> list[Panel]:
    in_test = 1 - np.exp(locator.log_probabilities(finder, signals)[:, 0])
    time_s = np.concatenate([[], *(each.time_s for each in decoded)])
    names = steps.class_names(scheme.classes)
    rows = [np.empty((0, len(names))), *(scheme.probabilities(each) for each in decoded)]
    columns = np.concatenate(rows).T
    for end in np.cumsum([len(each.time_s) for each in decoded[:-1]], dtype=int):
        columns[:, end - 1] = np.nan  # so that no line joins two tests
    time_s, first = np.unique(time_s, return_index=True)  # margins may overlap
    lines = {
        name: _line(time_s, column[first]) for name, column in zip(names, columns, strict=True)
    }
    return [
        Panel("Class probabilities", "", lines),
        Panel("Locator", "", {"in a test": _line(locator.frame_times_s(signals), in_test)}),
    ]


def _line(time_s: np.ndarray, values: np.ndarray) -> xr.DataArray:
    return xr.DataArray(values, {"time": time_s}, "time")
