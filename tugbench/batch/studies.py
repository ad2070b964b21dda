"""Evaluating, tuning and segmenting many sessions."""

from collections.abc import Iterable

import xarray as xr

from tugbench.datasets.cohort import Cohort
from tugbench.datasets.progress_bar import watching
from tugbench.evaluation import scoring
from tugbench.evaluation.arguments import Methods
from tugbench.model.progress import Progress
from tugbench.model.recording import Recording


def evaluate(
    methods: Methods,
    cohort: Cohort | Iterable[Recording],
    *,
    split: str = "k-fold",
    folds: int = 4,
    seed: int = 0,
    progress: Progress | bool = True,
    workers: int | None = None,
) -> xr.Dataset:
    """Score methods on the same splits of a cohort."""
    with watching(progress) as callback:
        return scoring.evaluate(
            methods, cohort, split=split, folds=folds, seed=seed, progress=callback
        )
