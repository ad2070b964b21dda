"""From a slider's new value to the cohort's error, in Python: what the browser then waits for."""

import time
from statistics import median

import tugbench as tb
from benchmarks import real_sets
from benchmarks.timing import Row
from tugbench.datasets import Cohort
from tugbench.evaluation.rescoring import LiveScorer

MOST_S = 0.4
MOVES = 3


def times_s(name: str, cohort: Cohort) -> dict[str, float]:
    """For each slider that needs no refit, the median over moves to values not tried before."""
    method, scorer, times = tb.methods.get(name), LiveScorer(cohort), {}
    scorer.score(method)
    for each in method.parameters().values():
        if each.range is None or each.refit:
            continue
        low, high = each.range
        step = each.step or (1 if isinstance(each.default, int) else (high - low) / 100)
        step *= 1 if each.default + MOVES * step <= high else -1
        moves_s = []
        for move in range(1, MOVES + 1):
            moved = method.with_settings(**{each.name: each.default + move * step})
            started_s = time.perf_counter()
            tb.summarise(scorer.score(moved), by="event")
            moves_s.append(time.perf_counter() - started_s)
        times[each.name] = median(moves_s)
    return times


def run() -> list[Row]:
    rows = []
    pocket = tb.datasets.load("uji-tug", progress=False)
    for name, cohort in {"dtw": pocket, "threshold": real_sets.kinect()}.items():
        times = times_s(name, cohort)
        slowest = max(times, key=times.__getitem__)
        quick = sum(time_s <= MOST_S for time_s in times.values())
        rows.append(
            Row(
                f"A slider of {name} to the error over {len(cohort)} recordings, in Python",
                f"median {median(times.values()) * 1000:.0f} ms; slowest, {slowest}, "
                f"{times[slowest] * 1000:.0f} ms; {quick} of {len(times)} sliders in time",
                f"≤ {MOST_S * 1000:.0f} ms",
                quick == len(times),
            )
        )
    return rows
