"""Chapter 3: one classifier labels every frame."""

from dataclasses import dataclass
from typing import ClassVar

from tugbench.methods.parameters import parameter
from tugbench.methods.thesis.featured import Framewise
from tugbench.methods.thesis.stages import Scheme
from tugbench.methods.thesis.staging import IMPROVED
from tugbench.methods.thesis.steps import Steps


@dataclass(frozen=True, kw_only=True)
class Multiclass(Framewise):
    """Valsangkar's multiclass kNN, LDA, QDA or SVM, with its labels warped into order.

    >>> import tugbench as tb
    >>> fitted = Multiclass(selection="mrmr").fit(tb.datasets.simulated(3, groups="young"))
    >>> fitted.segment(tb.simulate.session(seed=9, group="young")).sizes["test"]
    1
    """

    name: ClassVar = "multiclass"
    presets: ClassVar = {
        "published": {},
        "chapter-3": {
            "inputs": "signals",
            "selection": "none",
            "merge_sitting": False,
            "share_classes": True,
        },
        "best": {**IMPROVED, "window_s": 0.8, "max_features": 30, "patience": 4},
    }

    share_classes: bool = parameter(
        False, "One class for both walks, one for both turns and one for sitting", refit=True
    )

    def _scheme(self, steps: Steps) -> Scheme:
        return Scheme(steps.classes(self.share_classes), self.warping)
