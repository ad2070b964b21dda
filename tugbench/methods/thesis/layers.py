"""The two architectures. Each maps (window, channel, frame) to scores over (window, label, frame).

torch is imported on first use, and its global random state is never touched.
"""

from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

from tugbench.methods.thesis.arrays import Arrays
from tugbench.model.errors import import_extra


def load_torch() -> ModuleType:
    return import_extra("torch", "deep", "A network method (clstm or edtcn)")


class Architecture(NamedTuple):
    kind: str  # "clstm" or "edtcn"
    inputs: int
    classes: int
    kernels: int  # of the first convolution; the second has half as many again
    filter_frames: int
    causal: bool

    def with_weights(self, weights: Arrays) -> Any:
        torch, layers = load_torch(), self._empty_layers()
        tensors = {name: torch.tensor(weights[name]) for name in layers.state_dict()}
        layers.load_state_dict(tensors, assign=True)
        return layers

    def first_weights(self, random: np.random.Generator) -> Arrays:
        """Glorot's uniform weights, and no biases."""
        weights = {}
        for name, tensor in self._empty_layers().state_dict().items():
            shape = tuple(tensor.shape)
            bound = 0 if "bias" in name else np.sqrt(6 / sum(shape[:2]) / np.prod(shape[2:]))
            weights[name] = random.uniform(-bound, bound, shape).astype(np.float32)
        return weights

    def _empty_layers(self) -> Any:
        nn, narrow, wide = load_torch().nn, self.kernels, self.kernels * 3 // 2

        def convolution(inputs: int, outputs: int, length: int = self.filter_frames) -> Any:
            return nn.Conv1d(inputs, outputs, length, device="meta")

        layers = {"first": convolution(self.inputs, narrow), "second": convolution(narrow, wide)}
        if self.kind == "edtcn":
            layers |= {"third": convolution(wide, wide), "fourth": convolution(wide, narrow)}
        else:
            layers["memory"] = nn.LSTM(wide, narrow, bidirectional=not self.causal, device="meta")
        both_ways = self.kind == "clstm" and not self.causal
        layers["output"] = convolution(narrow * (1 + both_ways), self.classes, 1)
        return nn.ModuleDict(layers)

    def scores(
        self, layers: Any, x: Any, dropout: float = 0.0, random: np.random.Generator | None = None
    ) -> Any:
        torch = load_torch()
        functional, frames = torch.nn.functional, x.shape[2]
        before = self.filter_frames - 1 if self.causal else self.filter_frames // 2

        def convolve(name: str, x: Any) -> Any:
            x = layers[name](functional.pad(x, (before, self.filter_frames - 1 - before)))
            if random is not None and dropout:  # whole channels, as neighbouring frames are alike
                kept = (random.random((*x.shape[:2], 1)) >= dropout) / (1 - dropout)
                x = x * torch.from_numpy(kept.astype(np.float32))
            x = torch.relu(x)
            return x / (x.amax(dim=1, keepdim=True) + 1e-5) if self.kind == "edtcn" else x

        def halve(x: Any) -> Any:
            return functional.max_pool1d(x, 2, ceil_mode=True)

        x = convolve("second", halve(convolve("first", x)))
        if self.kind == "edtcn":
            x = convolve("third", functional.interpolate(halve(x), scale_factor=2))
            x = convolve("fourth", functional.interpolate(x, scale_factor=2))
            return layers["output"](x)[..., :frames]
        x = layers["output"](layers["memory"](x.permute(2, 0, 1))[0].permute(1, 2, 0))
        return functional.interpolate(x, scale_factor=2, mode="linear")[..., :frames]
