"""Where a tracked point lies in a fixed camera's picture, learned from a few known points."""

import numpy as np
from numpy.typing import ArrayLike

from tugbench.model.errors import InputError

FEWEST_POINTS = 4
# The pull on each coefficient. It is stronger on the last three, which make the perspective.
_RIDGE = np.diag([0.03] * 8 + [0.08] * 3)


def fit_camera(places_m: ArrayLike, in_picture: ArrayLike) -> np.ndarray:
    """The 3 × 4 projection that takes these places to their shares of width and height.

    A plain direct linear transform needs six points off one plane, while a person's path is
    nearly a line. A weak pull towards zero settles the directions that the points leave open.
    """
    places, seen = np.asarray(places_m, dtype=float), np.asarray(in_picture, dtype=float)
    if len(places) < FEWEST_POINTS or np.ptp(places, axis=0).max() < 0.1:
        raise InputError(f"Click at least {FEWEST_POINTS} known points that lie well apart.")
    centre_m, middle = places.mean(axis=0), seen.mean(axis=0)
    moved, seen = places - centre_m, seen - middle
    affine, zeros = np.c_[moved, np.ones(len(moved))], np.zeros((len(moved), 4))
    rows = np.r_[
        np.c_[affine, zeros, -seen[:, :1] * moved],
        np.c_[zeros, affine, -seen[:, 1:] * moved],
        _RIDGE,
    ]
    solved = np.linalg.lstsq(rows, np.r_[seen.T.ravel(), np.zeros(11)])[0]
    camera = np.r_[solved, 1].reshape(3, 4)
    camera[:2] += np.outer(middle, camera[2])
    camera[:, 3] -= camera[:, :3] @ centre_m
    return camera


def project(camera: np.ndarray, places_m: ArrayLike) -> np.ndarray:
    """Shares of the picture's width and height; NaN behind the camera."""
    seen = np.asarray(places_m, dtype=float) @ camera[:, :3].T + camera[:, 3]
    return seen[..., :2] / np.where(seen[..., 2:] > 0, seen[..., 2:], np.nan)
