"""What a fit leaves behind: named arrays, filed by part."""

from collections.abc import Mapping, Sequence

import numpy as np

Arrays = Mapping[str, np.ndarray]


def filed(part: str, arrays: Arrays) -> dict[str, np.ndarray]:
    return {f"{part}/{name}": values for name, values in arrays.items()}


def part_of(arrays: Arrays, part: str) -> dict[str, np.ndarray]:
    prefix = f"{part}/"
    return {name.removeprefix(prefix): v for name, v in arrays.items() if name.startswith(prefix)}


def shared_names(sets: Sequence[Arrays]) -> list[str]:
    return [name for name in sets[0] if all(name in each for each in sets)]


def scaling(frames: np.ndarray) -> dict[str, np.ndarray]:
    """Each column's mean and standard deviation. What never varies is scaled to nothing."""
    mean, sd = frames.mean(axis=0, dtype=float), frames.std(axis=0, dtype=float)
    varies = sd > 1e-5 * abs(mean) + 1e-9
    return {"mean": mean.astype(np.float32), "sd": np.where(varies, sd, np.inf).astype(np.float32)}


def scaled(frames: np.ndarray, scale: Arrays) -> np.ndarray:
    """Z-scores, bounded so that one wild sample cannot outvote a phase."""
    return np.clip((frames - scale["mean"]) / scale["sd"], -6, 6, dtype=np.float32)
