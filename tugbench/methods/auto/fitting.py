"""Fitting the network further, to labelled recordings."""

from collections.abc import Sequence

import numpy as np

from tugbench.methods.auto.examples import labelled_examples, simulated_examples
from tugbench.methods.auto.network import LAYERS, Weights
from tugbench.methods.auto.training import Example, train
from tugbench.methods.auto.typical import TYPICAL, typical_lengths_s
from tugbench.model.errors import InputError
from tugbench.model.progress import Progress, share
from tugbench.model.recording import Loaded

_MOST_STEPS = 2200
_MOST_EXAMPLES = 5000
_STEPS_AT_FULL_RATE = 800
_STEPS_A_PERSON = 4  # for each simulated person who is mixed in
_SIMULATED_SHARE = 0.35


def fit_further(
    start: Weights, labelled: Sequence[Loaded], steps_per_test: int, seed: int, progress: Progress
) -> dict[str, np.ndarray]:
    """Simulated people are mixed in, so that slow people and near misses are not forgotten."""
    rng = np.random.default_rng(seed)
    tests = sum(reference.sizes["test"] for _, reference in labelled if reference is not None)
    copies = int(np.clip(_MOST_EXAMPLES // max(tests, 1), 1, 2 * steps_per_test))
    examples: list[Example] = []
    for index, (session, reference) in enumerate(labelled):
        if reference is not None:
            examples += labelled_examples(session, reference, copies, rng)
        progress((index + 1) / len(labelled) / 7, "Preparing the labelled tests")
    if not examples:
        raise InputError(
            "auto has nothing to learn from: no recording has both a worn sensor and a labelled "
            "test. Label at least stand_start and sit_end of one test."
        )
    steps = min(steps_per_test * len(examples) // copies, _MOST_STEPS)
    people = range(steps // _STEPS_A_PERSON + 4)
    simulated = simulated_examples(people, rng, share(progress, 1, 7))
    layers = train(
        {name: start[name] for name in LAYERS},
        [(examples, 1 - _SIMULATED_SHARE), (simulated, _SIMULATED_SHARE)],
        steps=steps,
        # A few tests should nudge the weights, not replace them.
        peak_rate=3e-3 * min(steps / _STEPS_AT_FULL_RATE + 0.05, 1),
        dropout=0.15,
        rng=rng,
        progress=lambda done, text: progress((2 + 5 * done) / 7, text),
    )
    return {**layers, TYPICAL: typical_lengths_s(each for _, each in labelled if each is not None)}
