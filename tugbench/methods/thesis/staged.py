"""Chapter 4: a binary classifier for each transition, each starting where the last one ended."""

from dataclasses import dataclass
from typing import ClassVar

from tugbench.methods.thesis.featured import Framewise
from tugbench.methods.thesis.staging import IMPROVED, InStages


@dataclass(frozen=True, kw_only=True)
class Staged(InStages, Framewise):
    """Valsangkar's staged binary classifiers, with features chosen for each transition.

    >>> import tugbench as tb
    >>> fitted = Staged(max_features=2).fit(tb.datasets.simulated(3, groups="young"))
    >>> fitted.segment(tb.simulate.session(seed=9, group="young")).sizes["test"]
    1
    """

    name: ClassVar = "staged"
    presets: ClassVar = {
        "published": {},
        "best": {**IMPROVED, "window_s": 0.8, "max_features": 12, "patience": 3, "refine_s": 1.0},
    }
