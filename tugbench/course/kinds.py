"""The kinds of exercise. Each judges an answer as right, wrong or (None) not yet given."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from tugbench.model.events import DEFINITIONS, EVENTS
from tugbench.simulate import recording

Verdict = tuple[bool | None, str]
UNANSWERED: Verdict = None, "Not answered yet."


@dataclass(frozen=True)
class Function:
    """A case is the arguments and the right result. `slips` are wrong results of the first case."""

    arguments: str
    cases: tuple[tuple[tuple, Any], ...]
    hint: str
    slips: tuple[tuple[Any, str], ...] = ()

    def judge(self, answer: Any) -> Verdict:
        if not callable(answer):
            return False, "Pass the function itself, without brackets after its name."
        for index, (given, right) in enumerate(self.cases):
            named = zip(self.arguments.split(), given, strict=True)
            case = "Given " + ", ".join(f"{name}={_shown(value)}" for name, value in named)
            arrays = [np.array(each) if isinstance(each, list) else each for each in given]
            try:
                result = answer(*deepcopy(arrays))
            except Exception as error:
                return False, f"{case} it fails with {type(error).__name__}: {error}"
            if result is None or result is ...:
                return (
                    (None, "Not answered yet: it returns nothing.")
                    if not index
                    else (False, f"{case} it returns nothing. {self.hint}")
                )
            if not _is_close(result, right):
                slips = () if index else self.slips
                hint = next((text for wrong, text in slips if _is_close(result, wrong)), self.hint)
                return False, f"{case} it returns {_shown(result)}, not {_shown(right)}. {hint}"
        return True, "Right."


@dataclass(frozen=True)
class Choice:
    right: str
    replies: Mapping[str, str]

    def judge(self, answer: Any) -> Verdict:
        letter = str(answer).strip(" ().").lower()
        if answer is None or not letter:
            return UNANSWERED
        if letter not in self.replies:
            return False, f"Answer with one letter in quotes: {', '.join(self.replies)}."
        return letter == self.right, self.replies[letter]


@dataclass(frozen=True)
class Labels:
    """Labels of the simulated recording with this seed."""

    seed: int
    within_s: float

    def judge(self, answer: Any) -> Verdict:
        if not isinstance(answer, xr.Dataset) or "events_s" not in answer:
            return False, "Pass the annotator's labels."
        if not answer.sizes["test"]:
            return UNANSWERED
        if answer.sizes["test"] > 1:
            return False, "The film holds one test. Remove the others."
        truth = recording(self.seed).reference
        assert truth is not None
        late_s = answer["events_s"].values[0] - truth["events_s"].values[0]
        for event, each_s in zip(EVENTS, late_s, strict=True):
            if np.isnan(each_s):
                return None, f"Go on: {event} is not marked yet."
            if abs(each_s) > self.within_s:
                side, seen = "late" if each_s > 0 else "early", DEFINITIONS[event].lower()
                return False, f"{event} is {abs(each_s):.2f} s {side}. Look for when {seen}."
        return True, f"Right: your events are {abs(late_s).mean():.2f} s from the truth on average."


def _is_close(result: Any, right: Any) -> bool:
    try:
        values = np.asarray(result, dtype=float)
    except (TypeError, ValueError):
        return False
    return values.shape == np.shape(right) and np.allclose(values, right, rtol=2e-3, atol=1e-6)


def _shown(value: Any) -> str:
    if isinstance(value, np.ndarray | xr.DataArray):
        value = np.asarray(value).tolist()
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_shown, value[:12]))}{', …' if value[12:] else ''}]"
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {_shown(each)}' for key, each in value.items())}}}"
    return f"{value:.4g}" if isinstance(value, float) else str(value)[:80]
