"""The steps of a trial: the stretches between the events that a cohort has labels for."""

from typing import NamedTuple

import numpy as np

from tugbench.model.events import EVENTS, INNER_EVENTS, PHASES

SITTING = "sitting"
_ACTIVITY = {"walk_out": "walk", "walk_back": "walk", "turn1": "turn", "turn2": "turn"}


class Steps(NamedTuple):
    events: np.ndarray  # positions in EVENTS
    merge_sitting: bool

    @property
    def learned(self) -> np.ndarray:
        """Which of the events are transitions that the classifiers look for."""
        inner = np.isin(np.array(EVENTS)[self.events], INNER_EVENTS)
        return inner if self.merge_sitting and inner.any() else np.ones(len(inner), bool)

    def transition_names(self) -> list[str]:
        return [EVENTS[event] for event in self.events[self.learned]]

    def names(self) -> list[str]:
        """A step that covers several phases is named after the first."""
        after = [(*PHASES, SITTING)[event] for event in self.events[self.learned]]
        opens_seated = self.events[self.learned][0] == 0
        return [SITTING if opens_seated else PHASES[0], *after]

    def classes(self, shared: bool = False) -> tuple[int, ...]:
        """With `shared`, both walks are one class, and so are both turns and both sittings."""
        if not shared:
            return tuple(range(len(self.names())))
        activities = [_ACTIVITY.get(name, name) for name in self.names()]
        return tuple(list(dict.fromkeys(activities)).index(each) for each in activities)

    def class_names(self, classes: tuple[int, ...]) -> list[str]:
        names = self.names()
        if len(set(classes)) < len(classes):
            return list(dict.fromkeys(_ACTIVITY.get(name, name) for name in names))
        return [*names[:-1], "seated" if names[-1] == SITTING else names[-1]]
