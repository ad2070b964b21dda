"""Automatic choice and averaging of templates."""

from dataclasses import replace

import numpy as np

from tugbench.kernels import dtw
from tugbench.kernels.rows import middle_means
from tugbench.methods.dtw.aligning import Recipe, align, at_rate
from tugbench.methods.dtw.bank import CLOCK_S, Bank, joined
from tugbench.methods.dtw.channels import TEMPLATE_RATE_HZ
from tugbench.methods.dtw.matching import WEIGHTS, carry, comparable
from tugbench.model.memo import Memo
from tugbench.model.segmentation import in_order

BANK_SIZE = 24

_MAX_EXAMPLES = 300  # every pair is aligned
_SMOOTHING_S = 0.3
_PENALTY = 0.2


def learn(examples: Bank, averaged_over: int, recipe: Recipe, size: int = BANK_SIZE) -> Bank:
    """For each placement, templates that cover the examples, those that time them best first."""
    banks = []
    for placement in np.unique(examples.placement):
        rows = np.flatnonzero(examples.placement == placement)
        kept = np.unique(np.linspace(0, len(rows) - 1, _MAX_EXAMPLES).round().astype(int))
        own = examples.rows(rows[kept])
        banks.append(_ranked(_cover(own, averaged_over, size), own, recipe))
    return joined(banks)


def _cover(examples: Bank, averaged_over: int, size: int) -> Bank:
    weights = WEIGHTS * examples.seen.all(axis=0)
    signals = comparable(examples.shapes, weights, _SMOOTHING_S * TEMPLATE_RATE_HZ)
    coarse = np.ascontiguousarray(signals[..., ::5])
    costs = np.array([dtw.align(coarse, each, penalty=_PENALTY).costs for each in coarse])
    np.fill_diagonal(costs, -1e-9)  # a seed is its own nearest neighbour, even beside a twin
    seeds = _representatives(costs, size)
    if min(averaged_over, len(costs)) == 1:
        return examples.rows(seeds)
    return joined(
        _averaged(examples, signals, np.argsort(costs[seed])[:averaged_over]) for seed in seeds
    )


def _ranked(bank: Bank, examples: Bank, recipe: Recipe) -> Bank:
    """The paper's search: each template is tried on the examples, and judged by its error."""
    recipe = recipe._replace(rate_hz=min(recipe.rate_hz, TEMPLATE_RATE_HZ), subsequence=False)
    errors_s = []
    with Memo().active():  # the templates are prepared once
        for shape, seen, events_s in zip(
            at_rate(examples.shapes, recipe.rate_hz), examples.seen, examples.events_s, strict=True
        ):
            found_s = CLOCK_S[0] + align(bank, shape, seen, recipe)[2] / recipe.rate_hz
            errors_s.append(np.abs(found_s - events_s))
    return bank.rows(np.argsort(np.nanmean(errors_s, axis=(0, 2)), kind="stable"))


def _representatives(costs: np.ndarray, count: int) -> list[int]:
    """Templates in turn, each the one that most lowers the summed cost to the nearest.

    `costs` is over (example, template).
    """
    nearest, chosen = np.full(len(costs), np.inf), list[int]()
    for _ in range(min(count, costs.shape[1])):
        summed = np.minimum(costs, nearest[:, None]).sum(axis=0)
        summed[chosen] = np.inf
        chosen.append(int(np.argmin(summed)))
        nearest = np.minimum(nearest, costs[:, chosen[-1]])
    return chosen


def _averaged(examples: Bank, signals: np.ndarray, members: np.ndarray) -> Bank:
    """The members' mean shape and events, after warping them on to the first."""
    seed = members[0]
    places = carry(
        dtw.align(signals[members], signals[seed], penalty=_PENALTY), examples.events_s[members]
    )
    samples = np.arange(len(CLOCK_S))
    # Each member's time at the seed's samples; the average is put on the mean of these times.
    sources = np.array([np.interp(samples, row + 1e-6 * samples, samples) for row in places.places])
    mean_time = sources.mean(axis=0) + 1e-6 * samples
    shapes = [
        [np.interp(np.interp(samples, mean_time, source), samples, channel) for channel in shape]
        for source, shape in zip(sources, examples.shapes[members], strict=True)
    ]
    seen = examples.seen[members]
    shape = np.sum(shapes, axis=0) / np.maximum(seen.sum(axis=0), 1)[:, None]
    events = np.interp(middle_means(places.events), samples, mean_time)
    return replace(
        examples.rows([seed]),
        shapes=shape[None].astype(np.float32),
        events_s=in_order(CLOCK_S[0] + events / TEMPLATE_RATE_HZ)[None],
        seen=seen.any(axis=0)[None],
        name=np.array([f"mean of {len(members)} tests"]),
    )
