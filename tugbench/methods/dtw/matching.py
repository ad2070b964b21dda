"""One stretch of signal against the templates: their paths, and the events that they carry."""

from typing import NamedTuple

import numpy as np

from tugbench.kernels import dtw
from tugbench.kernels.rows import values_at
from tugbench.methods.dtw.channels import MARGIN_S, PITCH, TEMPLATE_RATE_HZ, moving_average

# By channel: the size at which it is compressed, so that a jolt does not outweigh a turn, and
# its weight after that.
KNEES = np.array([2.0, 1.0, 2.0, 2.0, 0.5, 1.0, 3.0, 1.0])
WEIGHTS = np.array([2.0, 0.5, 0.7, 0.7, 1.0, 1.2, 2.0, 0.0])


def comparable(channels: np.ndarray, weights: np.ndarray, samples: float = 1.0) -> np.ndarray:
    """(..., channel, sample) smoothed over `samples`, compressed and weighted; less pitch."""
    smooth = moving_average(channels[..., :PITCH, :].astype(np.float32), samples)
    scaled = np.arcsinh(smooth / KNEES[:PITCH, None].astype(np.float32))
    return scaled * weights[:PITCH, None].astype(np.float32)


def spread(templates: np.ndarray) -> np.ndarray:
    """What each template costs against its own mean: the yardstick of a distance."""
    return np.maximum(templates.var(axis=-1).sum(axis=-1) * templates.shape[-1], 1e-9)


class Carried(NamedTuple):
    """Over templates. Places are in samples of the signal."""

    costs: np.ndarray
    places: np.ndarray  # (template, sample): where each template sample lands
    events: np.ndarray  # (template, event)


def carry(
    found: dtw.Alignments, events_s: np.ndarray, rate_hz: float = TEMPLATE_RATE_HZ
) -> Carried:
    """Follow each path from the template's events to the signal."""
    places = (found.first + found.last) / 2
    return Carried(found.costs, places, values_at(places, (events_s + MARGIN_S) * rate_hz))
