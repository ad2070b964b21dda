"""A test seen again, a little faster and a little slower. Events that move are in doubt."""

import numpy as np
import xarray as xr

from tugbench.methods.auto.activity import Activity
from tugbench.methods.auto.decoding import candidates
from tugbench.methods.auto.features import frames_of
from tugbench.methods.auto.network import HEADS, Weights, predict
from tugbench.methods.auto.variation import retimed
from tugbench.model.memo import stage
from tugbench.signals.body_frame import RATE_HZ, Motion, even_motion
from tugbench.signals.resample import even_clock_s

_MARGIN_S = 12.0
_SLOWINGS = (0.88, 1.14)
_FURTHEST_S = 1.0


@stage
def second_looks_s(
    session: xr.DataTree, sensor: str, weights: Weights, events_s: tuple[float, ...], since_s: float
) -> np.ndarray:
    """The events as given, and as found at each other tempo from `since_s` on."""
    span_s = max(events_s[0] - _MARGIN_S, since_s), events_s[-1] + _MARGIN_S
    motion = even_motion(session, sensor, span_s)
    first_s = np.array(events_s)
    looks_s = [first_s]
    for slowing in _SLOWINGS:
        # Counted from the first event, so that the session's clock has no say in the frames.
        from_s, to_s = (motion.time_s[[0, -1]] - first_s[0]) * slowing
        time_s = even_clock_s(from_s, to_s, RATE_HZ)
        acc, gyro = retimed(motion, first_s[0] + time_s / slowing, 1 / slowing)
        frames = frames_of(Motion(time_s, acc, gyro))
        outputs = predict(weights, frames.features)
        activity = Activity(
            first_s[0] + frames.time_s,
            outputs[:, HEADS[0]],
            outputs[:, HEADS[1]],
            None if gyro is None else frames.yaw_rate,
            frames.up,
            np.zeros(len(outputs), bool),
            np.empty(0),
        )
        found_s = (
            first_s[0] + (c.events_s - first_s[0]) / slowing for c in candidates(activity, np.inf)
        )
        nearest_s = min(found_s, key=lambda each: np.abs(each - first_s).sum(), default=first_s)
        looks_s.append(np.clip(nearest_s, first_s - _FURTHEST_S, first_s + _FURTHEST_S))
    return np.array(looks_s)
