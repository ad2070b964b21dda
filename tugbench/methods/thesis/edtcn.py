"""Section 5.2: an encoder-decoder temporal convolutional network."""

from dataclasses import dataclass
from typing import ClassVar

from tugbench.methods.parameters import parameter
from tugbench.methods.thesis.networks import FILTER_FRAMES, IMPROVED_NETWORK, WINDOW_FRAMES, Network


@dataclass(frozen=True, kw_only=True)
class EDTCN(Network):
    """Valsangkar's ED-TCN. It needs the ``deep`` extra.

    >>> import tugbench as tb
    >>> fitted = EDTCN.preset("best", updates=5).fit(tb.datasets.simulated(3, groups="young"))
    >>> fitted.segment(tb.simulate.session(seed=9, group="young")).sizes["test"]
    1
    """

    name: ClassVar = "edtcn"
    presets: ClassVar = {
        "published": {},
        "multiclass": {"scheme": "multiclass", "filter_frames": 15},
        "best": {**IMPROVED_NETWORK, "window_frames": 104, "filter_frames": 10},
    }

    window_frames: int = parameter(
        48, "Frames that the network sees at once", range=WINDOW_FRAMES, refit=True
    )
    filter_frames: int = parameter(
        10, "Length of each convolution's filter", range=FILTER_FRAMES, refit=True
    )
