"""How long a cohort's error takes to follow each of a method's sliders, without the browser."""

import time

import numpy as np

from benchmarks.timing import Row
from tugbench.datasets.cohort import Cohort
from tugbench.evaluation.rescoring import LiveScorer
from tugbench.methods import Method

TARGET_S = 0.4
MOVES = 3


def slider_times_s(method: Method, cohort: Cohort) -> dict[str, float]:
    """The median over values not scored before, for each parameter that auto-tune may move."""
    scorer, times_s = LiveScorer(cohort), {}
    scorer.score(method)
    for name, declared in method.parameters().items():
        if declared.range is None or declared.refit or not declared.tune:
            continue
        start, taken_s = getattr(method, name), []
        step = max((declared.range[1] - declared.range[0]) / 40, isinstance(start, int))
        for move in range(1, MOVES + 1):
            value = start + move * (step if start + MOVES * step <= declared.range[1] else -step)
            started_s = time.perf_counter()
            scorer.score(method.with_settings(**{name: value}))
            taken_s.append(time.perf_counter() - started_s)
        times_s[name] = float(np.median(taken_s))
    return times_s


def slider_row(method: Method, cohort: Cohort) -> Row:
    times_s = slider_times_s(method, cohort)
    slowest = max(times_s, key=times_s.__getitem__)
    return Row(
        f"`{method.name}` scored again on {len(cohort)} recordings after a slider moves",
        f"{min(times_s.values()) * 1e3:.0f} to {times_s[slowest] * 1e3:.0f} ms (`{slowest}`)",
        f"≤ {TARGET_S * 1e3:.0f} ms",
        times_s[slowest] <= TARGET_S,
    )
