"""Section 5.1: hidden Markov models with Gaussian mixtures."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from tugbench.methods.parameters import parameter
from tugbench.methods.thesis.arrays import Arrays
from tugbench.methods.thesis.featured import SELECTIONS, Featured
from tugbench.methods.thesis.mixtures import Mixtures, step_probabilities
from tugbench.methods.thesis.stages import Task
from tugbench.methods.thesis.staging import IMPROVED, EitherScheme
from tugbench.model.progress import Progress, share


@dataclass(frozen=True, kw_only=True)
class HMM(EitherScheme, Featured):
    """Valsangkar's hidden Markov models: one for each transition, or one for the whole test.

    >>> import tugbench as tb
    >>> fitted = HMM.preset("best").fit(tb.datasets.simulated(3, groups="young"))
    >>> fitted.segment(tb.simulate.session(seed=9, group="young")).sizes["test"]
    1
    """

    name: ClassVar = "hmm"
    presets: ClassVar = {
        "published": {},
        "best": {
            **IMPROVED,
            "scheme": "multiclass",
            "selection": "timing",
            "max_features": 15,
            "patience": 3,
            "window_s": 0.5,
            "states": 3,
            "gaussians": 2,
        },
    }

    selection: str = parameter(
        "mrmr",
        "mRMR, forward selection by LDA's timing error or accuracy, or none",
        choices=SELECTIONS,
        refit=True,
    )
    max_features: int = parameter(
        150, "Most features that one model may choose", range=(1, 300), refit=True
    )
    states: int = parameter(2, "Hidden states for each class", range=(1, 7), refit=True)
    gaussians: int = parameter(16, "Gaussians in each state's mixture", range=(1, 128), refit=True)
    rounds: int = parameter(5, "Rounds of Baum-Welch", range=(1, 100), refit=True, tune=False)

    def _learn(self, task: Task, forward: Arrays, progress: Progress) -> Arrays:
        chosen = self._choose(task, forward, share(progress, 0, 2))
        mixtures = Mixtures(self.states, self.gaussians, self.rounds, self.seed)
        fitted = mixtures.fit(task.with_columns(chosen["columns"]), share(progress, 1, 2))
        return {**chosen, **fitted}

    def _classify(self, model: Arrays, frames: np.ndarray) -> np.ndarray:
        chosen = frames[:, model["columns"]]
        return step_probabilities(model, chosen, best_path=self.warping == "labels")
