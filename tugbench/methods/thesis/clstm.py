"""Section 5.2: convolutions, followed by a many-to-many LSTM."""

from dataclasses import dataclass
from typing import ClassVar

from tugbench.methods.thesis.networks import IMPROVED_NETWORK, Network


@dataclass(frozen=True, kw_only=True)
class CLSTM(Network):
    """Valsangkar's convolutional LSTM. It needs the ``deep`` extra.

    >>> import tugbench as tb
    >>> fitted = CLSTM.preset("best", updates=5).fit(tb.datasets.simulated(3, groups="young"))
    >>> fitted.segment(tb.simulate.session(seed=9, group="young")).sizes["test"]
    1
    """

    name: ClassVar = "clstm"
    presets: ClassVar = {
        "published": {},
        "multiclass": {"scheme": "multiclass", "window_frames": 104},
        "best": {**IMPROVED_NETWORK, "window_frames": 104, "filter_frames": 5},
    }
