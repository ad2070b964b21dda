"""Each located test against every template of its placement, in full detail."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import xarray as xr

from tugbench.kernels import dtw
from tugbench.methods.dtw.bank import CLOCK_S, Bank, bank_of
from tugbench.methods.dtw.channels import (
    HEADING,
    MARGIN_S,
    PITCH,
    TEMPLATE_RATE_HZ,
    TEST_S,
    YAW,
    Sums,
    all_channels,
    moving_average,
)
from tugbench.methods.dtw.locating import Place, locate
from tugbench.methods.dtw.matching import WEIGHTS, Carried, carry, comparable, spread
from tugbench.model.errors import InputError
from tugbench.model.events import EVENTS
from tugbench.model.memo import stage
from tugbench.model.session import source_of

_SLACK_S = 1.0  # of template time around a located test, beyond the template's own margin
_MAX_WHOLE_S = 300.0
_SLOWEST = 6.0
_FROM_PITCH = np.isin(EVENTS, ("stand_start", "stand_end", "sit_end"))
_FROM_YAW = np.isin(EVENTS, ("turn1_start", "turn1_end", "turn2_start"))


class Recipe(NamedTuple):
    """The parameters of DTW that shape an alignment."""

    smoothing_s: float
    stretch_penalty: float
    turn_weight: float
    max_slowing: float
    signals: str
    subsequence: bool
    rate_hz: float


class Aligned(NamedTuple):
    """One possible test. `distances`, `places` and `events_s` have a row for each template."""

    sums: Sums
    bank: Bank
    time_s: np.ndarray
    channels: np.ndarray
    distances: np.ndarray
    places: dict[str, np.ndarray]  # by alignment: the signal sample of each template sample
    events_s: np.ndarray

    @property
    def nbytes(self) -> int:
        """What a memo pays to keep it. The rest is shared with earlier stages."""
        return sum(places.nbytes for places in self.places.values()) + self.events_s.nbytes


@stage
def align_tests(
    session: xr.DataTree,
    sums: Sums,
    state: Mapping[str, np.ndarray] | None,
    placement: str,
    recipe: Recipe,
) -> list[Aligned]:
    """Every stretch that may be a test, in order of time."""
    separate = recipe.signals != "body"
    if separate and not sums.has_gyro:
        raise InputError(
            f"{source_of(session)} has no gyroscope, so no pitch and yaw rate. Set signals=body."
        )
    bank = _eligible(state, placement, separate)
    if recipe.subsequence:
        places = locate(sums, bank, recipe.max_slowing)
    elif sums.end_s - sums.start_s > _MAX_WHOLE_S:
        raise InputError(
            f"{source_of(session)} lasts over {_MAX_WHOLE_S:.0f} s, too long to be one test. "
            "Trim it, or set subsequence=true."
        )
    else:  # the place only tells which way is forward, and that there is a test at all
        places = sorted(locate(sums, bank, max(recipe.max_slowing, _SLOWEST)))[:1]
    aligned = []
    for place in places:
        time_s, channels = _window(
            sums, place, recipe.max_slowing > 1, recipe.subsequence, recipe.rate_hz
        )
        distances, paths, events = align(bank, channels, sums.seen, recipe)
        events_s = time_s[0] + events * (time_s[1] - time_s[0])
        aligned.append(Aligned(sums, bank, time_s, channels, distances, paths, events_s))
    return aligned


@stage
def _eligible(state: Mapping[str, np.ndarray] | None, placement: str, separate: bool) -> Bank:
    """The templates of this placement; all of them if it is not known or has none."""
    bank = bank_of(state)
    for wanted in (placement, "trunk") if separate else (placement,):
        if (bank.placement[~bank.pinned] == wanted).any() and wanted != "unknown":
            return bank.rows(
                (bank.placement == wanted) | (bank.pinned & (bank.placement == "unknown"))
            )
    return bank


@stage
def _window(
    sums: Sums, place: Place, rescaled: bool, subsequence: bool, rate_hz: float
) -> tuple[np.ndarray, np.ndarray]:
    slowing = (place.end_s - place.start_s) / TEST_S if rescaled else 1.0
    around_s = (MARGIN_S + _SLACK_S) * slowing
    span_s = (place.start_s - around_s, place.end_s + around_s)
    time_s = np.arange(*(span_s if subsequence else (sums.start_s, sums.end_s)), slowing / rate_hz)
    return time_s, all_channels(sums, time_s, slowing, (place.start_s, place.end_s))


def align(
    bank: Bank, channels: np.ndarray, seen: np.ndarray, recipe: Recipe
) -> tuple[np.ndarray, dict[str, np.ndarray], np.ndarray]:
    """Each template's distance, paths and events, the last two in samples of `channels`."""
    usable = tuple((seen & bank.seen.all(axis=0)).tolist())
    carried: dict[str, Carried] = {}
    costs, yardstick = np.zeros((2, len(bank.name)))
    signals = _views(channels, usable, recipe)
    for name, (templates, spreads) in _templates(bank, usable, recipe).items():
        found = dtw.align(
            templates, signals[name], subsequence=recipe.subsequence, penalty=recipe.stretch_penalty
        )
        carried[name] = carry(found, bank.events_s, recipe.rate_hz)
        costs, yardstick = costs + found.costs, yardstick + spreads
    if "body" in carried:
        events = carried["body"].events
    else:
        turns = np.where(_FROM_YAW, carried["yaw"].events, np.nan)
        events = np.where(_FROM_PITCH, carried["pitch"].events, turns)
    if not usable[YAW]:
        events = np.where(_FROM_YAW, np.nan, events)
    return costs / yardstick, {name: each.places for name, each in carried.items()}, events


def _views(channels: np.ndarray, usable: tuple[bool, ...], recipe: Recipe) -> dict[str, np.ndarray]:
    """What is aligned, by the name of its alignment."""
    samples = recipe.smoothing_s * recipe.rate_hz
    if recipe.signals != "body":
        return {
            name: moving_average(channels[..., [row], :].astype(np.float32), samples)
            for name, row in (("pitch", PITCH), ("yaw", YAW))
        }
    weights = WEIGHTS * usable
    weights[[YAW, HEADING]] *= recipe.turn_weight
    return {"body": comparable(channels, weights, samples)}


@stage
def _templates(
    bank: Bank, usable: tuple[bool, ...], recipe: Recipe
) -> dict[str, tuple[np.ndarray, np.ndarray]]:
    views = _views(at_rate(bank.shapes, recipe.rate_hz), usable, recipe)
    return {name: (templates, spread(templates)) for name, templates in views.items()}


def at_rate(shapes: np.ndarray, rate_hz: float) -> np.ndarray:
    """Templates on another clock with the same first tick."""
    step = TEMPLATE_RATE_HZ / rate_hz
    at = np.arange(0, len(CLOCK_S) - 1, step)
    smooth, whole = moving_average(shapes, step), at.astype(int)
    return smooth[..., whole] + (smooth[..., whole + 1] - smooth[..., whole]) * (at - whole)
