"""A tracker's pieces of track, joined into one track for each person."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

_LONGEST_HOLE_S = 1.0  # after more, a tracker may have given the number to someone else
_REACH_M = 0.8  # between two pieces of one person; the tracker needs people further apart
_DOUBT_MPS = 0.4  # how fast that reach grows while a moving person is lost
_COASTING_S = 1.5
_EDGE_S = 0.3


class Piece(NamedTuple):
    time_s: np.ndarray
    place_m: np.ndarray


class Person(NamedTuple):
    """`joins` are the stretches over which one piece was joined to the next."""

    time_s: np.ndarray
    place_m: np.ndarray
    joins: tuple[tuple[float, float], ...] = ()


def people_in(time_s: np.ndarray, places_m: np.ndarray) -> list[Person]:
    """From (time, tracklet, axis), with NaN where a tracklet has no place."""
    chains: list[list[Piece]] = []
    for piece in _pieces(time_s, places_m):
        misfits = [_misfit(chain[-1], piece) for chain in chains]
        if min(misfits, default=np.inf) <= 1:
            chains[int(np.argmin(misfits))].append(piece)
        else:
            chains.append([piece])
    return [_spliced(chain) for chain in chains]


def _pieces(time_s: np.ndarray, places_m: np.ndarray) -> list[Piece]:
    pieces = []
    for places in places_m.swapaxes(0, 1):
        rows = np.flatnonzero(np.isfinite(places[:, 0]))
        holes = np.flatnonzero(np.diff(time_s[rows]) > _LONGEST_HOLE_S) + 1
        parts = np.split(rows, holes) if places_m.shape[1] > 1 else [rows]
        pieces += [
            Piece(time_s[part], places[part].astype(float)) for part in parts if len(part) > 1
        ]
    return sorted(pieces, key=lambda piece: piece.time_s[0])


def _misfit(old: Piece, new: Piece) -> float:
    """How badly `new` continues `old`. Up to 1, they can be the same person."""
    lost_s = new.time_s[0] - old.time_s[-1]
    if new.time_s[-1] <= old.time_s[-1]:
        return np.inf
    if lost_s <= 0:
        # Two people who pass each other are close for a moment only, hence the median.
        return float(np.median(_apart_m(old, new)[1])) / _REACH_M
    before = max(int(np.searchsorted(old.time_s, old.time_s[-1] - _EDGE_S)) - 1, 0)
    velocity = (old.place_m[-1] - old.place_m[before]) / (old.time_s[-1] - old.time_s[before])
    coasting_s = lost_s if lost_s <= _COASTING_S else 0.0
    expected_m = old.place_m[-1] + np.outer([0, coasting_s], velocity)
    off_m = np.linalg.norm(expected_m - new.place_m[0], axis=1).min()
    return float(off_m / (_REACH_M + _DOUBT_MPS * coasting_s))


def _apart_m(old: Piece, new: Piece) -> tuple[np.ndarray, np.ndarray]:
    """Where `old` is at each stamp of `new` that it shares, and how far that is from `new`."""
    shared = np.searchsorted(new.time_s, old.time_s[-1], side="right")
    old_m = np.stack([np.interp(new.time_s[:shared], old.time_s, x) for x in old.place_m.T], 1)
    return old_m, np.linalg.norm(old_m - new.place_m[:shared], axis=1)


def _spliced(chain: list[Piece]) -> Person:
    """Where two overlap, the old one fades out as the new one fades in: each is poor at its end."""
    parts, joins = [chain[0]], []
    for old, new in pairwise(chain):
        if new.time_s[0] <= old.time_s[-1]:
            old_m = _apart_m(parts[-1], new)[0]
            weight = np.linspace(1, 0, len(old_m) + 2)[1:-1, None]
            place_m = new.place_m.copy()
            place_m[: len(old_m)] += weight * (old_m - place_m[: len(old_m)])
            before = np.searchsorted(parts[-1].time_s, new.time_s[0])
            parts[-1] = Piece(parts[-1].time_s[:before], parts[-1].place_m[:before])
            parts.append(Piece(new.time_s, place_m))
        else:
            parts.append(new)
        first_s, last_s = sorted((float(old.time_s[-1]), float(new.time_s[0])))
        joins.append((first_s, last_s))
    time_s, place_m = map(np.concatenate, zip(*parts, strict=True))
    return Person(time_s, place_m, tuple(joins))


def with_strays(person: Person, others: list[Person]) -> tuple[Person, list[Person]]:
    """The person with the pieces that a long loss cut off, and who is left.

    Such a piece begins or ends on the person's path, at a time when they were not seen.
    """
    left = []
    for other in others:
        first, last = np.searchsorted(person.time_s, other.time_s[[0, -1]] + [-1e-9, 1e-9])
        ends_m = other.place_m[[0, -1], None]
        if first != last or np.linalg.norm(person.place_m - ends_m, axis=2).min() > _REACH_M:
            left.append(other)
            continue
        person = Person(
            np.insert(person.time_s, first, other.time_s),
            np.insert(person.place_m, first, other.place_m, axis=0),
            person.joins + other.joins,
        )
    return person, left
