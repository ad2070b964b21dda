"""A table's time in seconds: from a column of times, from a counter, or from the rate."""

from typing import NamedTuple

import numpy as np

from tugbench.io.options import STATE_RATE, Options, state_unit
from tugbench.io.stamps import step_of, unwrap
from tugbench.io.tables.plan import Plan
from tugbench.io.units import TO_SI
from tugbench.model.errors import InputError

_UNIX_S = (9.4e8, 4.1e9)  # the years 2000 to 2099
_SPREADSHEET_DAYS = (36526, 73050)  # the same years
_SPREADSHEET_1970_S = 25569 * 86400
_SHORTEST_GUESSED_STEP_S = 0.0008  # units lie 1000 apart, so one of them gives 1.25 to 1250 Hz
_POSSIBLE_STEP_S = (1 / 7000, 1.5)


class Clock(NamedTuple):
    time_s: np.ndarray
    zero_unix_s: float | None = None
    unit: str | None = None
    notes: tuple[str, ...] = ()


def clock_of(stamps: np.ndarray | None, count: int, plan: Plan, options: Options) -> Clock:
    """`stamps` are the numbers of the time column or counter, and are scaled in place."""
    if stamps is None or np.isfinite(stamps).sum() < min(count, 2):
        return _counted(np.arange(count, dtype=float), plan, options, plan.why_no_clock)
    stamps = unwrap(stamps)
    if plan.is_counter:
        return _counted(stamps, plan, options, "it has a counter but no time column")
    step, middle = step_of(stamps), float(np.nanmedian(stamps[:: max(count // 1000, 1) | 1]))
    name, notes = plan.clock_name, []
    if not step and count > 1:
        return _counted(np.arange(count, dtype=float), plan, options, f"{name} never changes")
    unit = options.units.get("time") or plan.clock_unit
    if plan.tick_s and "time" not in options.units:
        stamps *= plan.tick_s(step)
        return Clock(stamps)
    if unit and "time" not in options.units and step and not _is_possible(step, unit):
        said, unit = unit, _guess_unit(step, middle)
        notes.append(
            f"{name} is labelled {said}, which would give {1 / (step * TO_SI['time'][said]):.3g} "
            f"Hz, so it was read as {unit}. If that is wrong, give {state_unit('time')}."
        )
    elif not unit:
        if _counts_rows(stamps) and not _unix_unit(middle):
            cause = f"{name} counts in steps of 1, which may be samples, seconds or ms"
            return _counted(stamps, plan, options, cause, f", or {state_unit('time')}")
        unit = _guess_unit(step, middle)
        if unit != plan.usual_clock_unit:
            gives = f", which gives {1 / (step * TO_SI['time'][unit]):.4g} Hz" if step else ""
            notes.append(f"{name} has no unit and was read as {unit}{gives}.")
    factor = TO_SI["time"][unit]
    if factor < 1:
        stamps /= round(1 / factor)
    elif factor > 1:
        stamps *= factor
    notes += _other_rate(step * factor, options)
    zero_unix_s = 0.0 if _UNIX_S[0] < middle * factor < _UNIX_S[1] else None
    if unit == "d" and _SPREADSHEET_DAYS[0] < middle < _SPREADSHEET_DAYS[1]:
        stamps -= _SPREADSHEET_1970_S
        notes.append("The times state no zone, and were taken as UTC.")
    return Clock(stamps, zero_unix_s, unit, tuple(notes))


def written_clock(
    seconds: np.ndarray, is_dated: bool, doubts: list[str], options: Options
) -> Clock:
    seconds = unwrap(seconds)
    notes = (*doubts, *_other_rate(step_of(seconds), options))
    return Clock(seconds, 0.0 if is_dated else None, None, notes)


def _is_possible(step: float, unit: str) -> bool:
    return _POSSIBLE_STEP_S[0] < step * TO_SI["time"][unit] < _POSSIBLE_STEP_S[1]


def _counts_rows(stamps: np.ndarray) -> bool:
    first = stamps[:1000]
    return len(first) > 1 and np.mean(np.diff(first) == 1) > 0.5 and not (first % 1 > 0).any()


def _unix_unit(stamp: float) -> str | None:
    units = ("s", "ms", "us", "ns")
    return next((u for u in units if _UNIX_S[0] < stamp * TO_SI["time"][u] < _UNIX_S[1]), None)


def _guess_unit(step: float, middle: float) -> str:
    """Size alone misleads: a phone's nanoseconds since it booted can look like Unix ms."""
    unix = _unix_unit(middle)
    if unix and (not step or _is_possible(step, unix)):
        return unix
    if 0 < step < 2e-5 and (middle < 1 or _SPREADSHEET_DAYS[0] < middle < _SPREADSHEET_DAYS[1]):
        return "d"
    fitting = (u for u in ("ns", "us", "ms") if step * TO_SI["time"][u] >= _SHORTEST_GUESSED_STEP_S)
    return next(fitting, "s")


def _other_rate(step_s: float, options: Options) -> list[str]:
    if not (options.rate_hz and step_s) or abs(step_s * options.rate_hz - 1) < 0.05:
        return []
    return [
        f"The file's times give {1 / step_s:.4g} Hz and were used, not the stated "
        f"{options.rate_hz:g} Hz. To ignore them, add --columns time= (columns={{'time': None}})."
    ]


def _counted(counts: np.ndarray, plan: Plan, options: Options, cause: str, more: str = "") -> Clock:
    rate_hz, notes = options.rate_hz or plan.rate_hz, []
    if not rate_hz:
        raise InputError(f"{cause}. {STATE_RATE}{more}.")
    if not options.rate_hz:
        notes.append(f"The file has no times; they follow from its stated rate of {rate_hz:g} Hz.")
    elif plan.rate_hz and abs(plan.rate_hz / rate_hz - 1) > 0.001:
        notes.append(f"The file states {plan.rate_hz:g} Hz, but {rate_hz:g} Hz was used as given.")
    steps = np.abs(np.diff(np.sort(counts[:5000])))
    steps = steps[np.isfinite(steps)]
    # A counter shows lost rows, but one that counts packets or in tens does not count samples.
    step = (np.median(steps) or step_of(counts)) if len(steps) else 1.0
    if not step:
        counts, step = np.arange(len(counts), dtype=float), 1.0
    counts /= step * rate_hz
    return Clock(counts, notes=tuple(notes))
