"""Who is learned from and who is scored. No file is read to decide it."""

from collections.abc import Iterable
from numbers import Integral
from typing import NamedTuple

import numpy as np

from tugbench.model.errors import InputError, check_choice
from tugbench.model.recording import Recording

SPLITS = ("k-fold", "leave-one-out", "within-person", "none")


class Fold(NamedTuple):
    train: tuple[Recording, ...]
    test: tuple[Recording, ...]


def make_folds(
    recordings: Iterable[Recording], split: str = "k-fold", *, folds: int = 4, seed: int = 0
) -> list[Fold]:
    """Folds in which no recording is tested twice.

    "k-fold" and "leave-one-out" hold whole people out. "within-person" makes up to `folds` folds
    of each person's own recordings, and leaves out a person who has only one. "none" is one
    fold with nothing to learn from.
    """
    check_choice("split", split, SPLITS)
    check_whole("folds", folds, 2)
    check_whole("seed", seed, 0)
    everything = tuple(recordings)
    if split == "none":
        return [Fold((), everything)]
    if split == "within-person":
        return _within_people(everything, folds, seed)
    people = shuffled_people(everything, seed)
    if len(people) < 2:
        raise InputError(
            f"The {split} split needs two people or more, and there is {len(people)}. "
            "Use the split within-person, or none to score the method as it is."
        )
    if split == "leave-one-out":
        return [hold_out(everything, [person]) for person in sorted(people)]
    return [hold_out(everything, people[first::folds]) for first in range(min(folds, len(people)))]


def tuning_folds(
    recordings: Iterable[Recording], *, held_out: float = 1 / 3, folds: int = 3, seed: int = 0
) -> list[Fold]:
    """Folds among the tuning people, and last the fold that tests on the held-out ones.

    No fold trains on a held-out person. A lone tuning person has no one to learn from.
    """
    if not 0 < held_out < 1:
        raise InputError(f"held_out cannot be {held_out!r}. Give a share between 0 and 1.")
    check_whole("seed", seed, 0)
    everything = tuple(recordings)
    people = shuffled_people(everything, seed)
    if len(people) < 2:
        raise InputError("Tuning needs two people or more, so that one can be held out.")
    count = min(max(round(held_out * len(people)), 1), len(people) - 1)
    evenly = ((np.arange(count) + 0.5) * len(people) / count).astype(int)
    last = hold_out(everything, [people[index] for index in evenly])
    split = "k-fold" if len(people) - count > 1 else "none"
    return [*make_folds(last.train, split, folds=folds, seed=seed), last]


def check_whole(name: str, value: object, least: int) -> None:
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} cannot be {value!r}. Give a whole number from {least} up.")


def hold_out(recordings: Iterable[Recording], people: Iterable[str]) -> Fold:
    """Test on these people, and train on all others."""
    everything, held = tuple(recordings), set(people)
    return Fold(
        train=tuple(each for each in everything if each.person not in held),
        test=tuple(each for each in everything if each.person in held),
    )


def shuffled_people(recordings: Iterable[Recording], seed: int) -> list[str]:
    """Shuffled within each group, so that taking every k-th person balances the groups."""
    groups: dict[str, str] = {}
    for each in recordings:
        groups[each.person] = min(each.group, groups.get(each.person, each.group))
    people = sorted(groups)
    order = np.random.default_rng(seed).permutation(len(people))
    return sorted((people[index] for index in order), key=groups.__getitem__)


def _within_people(recordings: tuple[Recording, ...], folds: int, seed: int) -> list[Fold]:
    by_person: dict[str, list[Recording]] = {}
    for each in sorted(recordings, key=lambda each: each.id):
        by_person.setdefault(each.person, []).append(each)
    random = np.random.default_rng(seed)
    made = []
    for own in (own for own in by_person.values() if len(own) > 1):
        turns = random.permutation(len(own)) % folds
        for turn in np.unique(turns):
            test = tuple(own[index] for index in np.flatnonzero(turns == turn))
            made.append(Fold(tuple(each for each in own if each not in test), test))
    if not made:
        raise InputError(
            "The within-person split needs a person with two recordings or more. Use k-fold."
        )
    return made
