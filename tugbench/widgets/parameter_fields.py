"""A method's controls and its Python spelling, both from its declared parameters."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from tugbench.methods.contract import Method
from tugbench.methods.parameters import Parameter
from tugbench.methods.registry import BUILT_IN
from tugbench.plots.errors import title_of
from tugbench.widgets.desk import changed_settings
from tugbench.widgets.form import Field, control, select

_MOST_SLIDER_STEPS = 5000
_STEPS_UNLESS_DECLARED = 100


def parameter_fields(method: Method, change: Callable[[str, Any], object]) -> Iterator[Field]:
    for name, declared in method.parameters().items():
        value, act = getattr(method, name), partial(change, name)
        label = title_of(declared).capitalize()
        shared = {"name": name, "help": declared.help, "unit": declared.unit}
        shared["marked"] = value != declared.default  # type: ignore[assignment]
        if declared.choices is not None:
            yield select(label, value, declared.choices, act, **shared)
        elif isinstance(value, bool | str):
            yield control(
                "check" if isinstance(value, bool) else "text", label, value, act, **shared
            )
        else:
            # JSON has no infinity: an empty box stands for it.
            shown = value if math.isfinite(value) else None
            kind, limits = _number_kind(declared)
            yield control(kind, label, shown, act, **shared, **limits)


def _number_kind(declared: Parameter) -> tuple[str, dict[str, Any]]:
    step = _step(declared)
    if step is None or declared.range is None:
        return "number", {}
    low, high = declared.range
    kind = "slider" if (high - low) / step <= _MOST_SLIDER_STEPS else "number"
    return kind, {"min": low, "max": high, "step": step, "live": not declared.refit}


def _step(declared: Parameter) -> float | None:
    width = declared.range[1] - declared.range[0] if declared.range else math.inf
    if not 0 < width < math.inf:
        return None
    if declared.step or isinstance(declared.default, int):
        return declared.step or 1
    return 10.0 ** math.floor(math.log10(width / _STEPS_UNLESS_DECLARED))


def nearest_allowed(declared: Parameter, value: float) -> float:
    """Where a dragged line comes to rest: on a step of the slider, within its range."""
    step = _step(declared)
    if step is None or declared.range is None:
        return round(value) if isinstance(declared.default, int) else float(f"{value:.3g}")
    low, high = declared.range
    return min(max(round(low + round((value - low) / step) * step, 10), low), high)


def as_python(method: Method, learned_from: str | None, template_ids: list[str]) -> str:
    """Code that rebuilds the method. `learned_from` is code for the recordings that it learns."""
    kind = type(method)
    is_built_in = method.name in BUILT_IN and kind.__module__.startswith("tugbench.")
    arguments = ", ".join(f"{name}={value!r}" for name, value in changed_settings(method).items())
    lines = [f"method = {'tb.methods.' * is_built_in}{kind.__name__}({arguments})"]
    lines += [f"method = method.fit({learned_from})"] if learned_from else []
    lines += [f"method = method.with_template(cohort[{each!r}])" for each in template_ids]
    return "\n".join(lines)
