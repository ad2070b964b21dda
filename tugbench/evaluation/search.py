"""Which settings to try next, within the ranges that a method declares."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from tugbench.methods.contract import Method
from tugbench.methods.parameters import Parameter
from tugbench.model.errors import InputError, check_choice

_WIDE_RATIO = 20  # a range whose ends differ by more is searched on a log scale
_FIRST_REACH, _LAST_REACH = 0.35, 0.08  # of the range


def tunable(method: Method, names: str | Sequence[str] | None = None) -> list[Parameter]:
    """The named parameters, or else all that are open to tuning."""
    bounded = {
        name: each
        for name, each in method.parameters().items()
        if each.range or each.choices or isinstance(each.default, bool)
    }
    if names is None:
        names = [name for name, each in bounded.items() if each.tune]
    chosen = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    if not chosen:
        raise InputError(f"{method.name} has no parameter to tune. Give one a range or choices.")
    for name in chosen:
        check_choice(f"A parameter of {method.name} to tune", name, bounded)
    return [bounded[name] for name in chosen]


def propose(
    best: Mapping[str, Any], space: Sequence[Parameter], done: float, random: np.random.Generator
) -> dict[str, Any]:
    """The best settings so far, with some moved: fewer and less far as `done` nears 1.

    This is dynamically dimensioned search (Tolson and Shoemaker, 2007), with a shrinking step.
    """
    moved = random.random(len(space)) < (1 - done) * min(0.5, 3 / len(space))
    moved[random.integers(len(space))] = True
    reach = _FIRST_REACH + done * (_LAST_REACH - _FIRST_REACH)
    chosen = (each for each, is_moved in zip(space, moved, strict=True) if is_moved)
    return {**best, **{each.name: _near(best[each.name], each, reach, random) for each in chosen}}


def _near(value: Any, declared: Parameter, reach: float, random: np.random.Generator) -> Any:
    if declared.choices is not None or declared.range is None:
        others = [each for each in declared.choices or (False, True) if each != value] or [value]
        return others[random.integers(len(others))]
    low, high = declared.range
    is_wide = low > 0 and high / low > _WIDE_RATIO
    start, here, end = np.log([low, value, high]) if is_wide else (low, value, high)
    drawn = here + random.normal(0, reach) * (end - start)
    drawn = max(drawn, 2 * start - drawn)  # reflected, so that the ends get no more than their due
    drawn = min(drawn, 2 * end - drawn)
    drawn = math.exp(drawn) if is_wide else drawn
    if declared.step:
        drawn = round(low + round((drawn - low) / declared.step) * declared.step, 10)
    elif isinstance(declared.default, float):
        drawn = float(f"{drawn:.3g}")
    drawn = min(max(drawn, low), high)
    return round(drawn) if isinstance(declared.default, int) else float(drawn)
