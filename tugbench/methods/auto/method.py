"""The method `auto`."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import xarray as xr

from tugbench.methods.auto.activity import worn_sensors
from tugbench.methods.auto.ambient import ambient_panels, ambient_views
from tugbench.methods.auto.checks import Limits
from tugbench.methods.auto.fusion import fuse
from tugbench.methods.auto.network import Weights
from tugbench.methods.auto.panels import confidence_panel, worn_panels
from tugbench.methods.auto.sightings import Attempt, Sighting, View
from tugbench.methods.auto.weights import (
    SHIPPED,
    SIMULATION,
    as_state,
    checked,
    load_weights,
    shipped_has_seen,
)
from tugbench.methods.auto.worn import worn_view
from tugbench.methods.contract import Method
from tugbench.methods.explanation import Panel
from tugbench.methods.parameters import parameter
from tugbench.model.errors import InputError
from tugbench.model.progress import Progress, silent
from tugbench.model.recording import Recording
from tugbench.model.segmentation import make_segmentation
from tugbench.model.session import sensor_names, source_of

_ATTEMPTS_LISTED = 5
_SAME_ATTEMPT_S = 3.0
_DOUBTFUL = 0.6


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """Every test in a recording of any length, from whatever sensors it has.

    >>> import tugbench as tb
    >>> Auto().segment(tb.simulate.session(seed=0, tests=2)).sizes["test"]
    2
    """

    name = "auto"
    citation = (
        "tugbench's own method. Its shipped weights were fitted to simulated people and to the "
        "recordings of Matey-Sanz et al., IEEE JBHI 28(11), 2024, doi:10.1109/JBHI.2024.3456169."
    )

    min_confidence: float = parameter(
        0.3, "Least confidence of a test that is counted", range=(0, 1), step=0.01
    )
    max_test_s: float = parameter(
        90.0, "Longest window from rising to sitting down", unit="s", range=(5, 300), step=1
    )
    max_pause_s: float = parameter(
        15.0, "Most time spent standing still within a test", unit="s", range=(1, 120), step=1
    )
    min_turn_deg: float = parameter(
        115.0, "Least angle of the turn at the far mark", unit="°", range=(0, 180), step=5
    )
    max_walk_ratio: float = parameter(
        2.4,
        "Longest walk one way, over the time spent rising, turning and sitting down",
        range=(0.3, 10),
        step=0.1,
    )
    fit_steps: int = parameter(
        7, "Steps of fitting for each labelled test", range=(1, 100), refit=True, tune=False
    )
    fit_from_simulation: bool = parameter(
        False,
        "Fit from weights that have seen no real person. Recordings of uji-tug always do",
        refit=True,
        tune=False,
    )

    def find(self, session: xr.DataTree) -> xr.Dataset:
        views = self._views(session)
        seen = fuse(views)
        tests = [each for each in seen if each.confidence >= self.min_confidence]
        attempts = [attempt for view in views for attempt in view.attempts]
        attempts += [
            Attempt(each.span_s[0], "its confidence is below min_confidence")
            for each in seen
            if each.confidence < self.min_confidence
        ]
        found = make_segmentation(
            [each.events_s for each in tests],
            confidence=[each.confidence for each in tests],
            test_warnings=[(*each.warnings, *_doubt(each)) for each in tests],
            warnings=[*(t for view in views for t in view.warnings), *_listed(attempts, tests)],
        )
        placements = {view.sensor: view.placement for view in views if view.placement}
        return found.assign_attrs(placements=json.dumps(placements))

    def fit(self, recordings: Iterable[Recording], progress: Progress = silent) -> Self:
        """A copy fitted further to these labelled tests. Only worn sensors learn."""
        from tugbench.methods.auto.fitting import fit_further

        loaded = [each.read() for each in recordings]
        worn = [(session, reference) for session, reference in loaded if worn_sensors(session)]
        if loaded and not worn:
            return replace(self, state=None)
        # Starting from weights that know these people would flatter any score on the rest of them.
        seen = shipped_has_seen(reference for _, reference in worn if reference is not None)
        start = load_weights(SIMULATION if seen or self.fit_from_simulation else SHIPPED)
        return replace(self, state=as_state(fit_further(start, worn, self.fit_steps, 0, progress)))

    def explain(self, session: xr.DataTree) -> list[Panel]:
        panels = [p for n in worn_sensors(session) for p in worn_panels(session, n, self._weights)]
        confidence = confidence_panel(session, fuse(self._views(session)), self.min_confidence)
        return [*panels, *ambient_panels(session), confidence]

    @property
    def _weights(self) -> Weights:
        return load_weights(SHIPPED) if self.state is None else checked(self.state)

    def _views(self, session: xr.DataTree) -> list[View]:
        limits = Limits(self.max_test_s, self.max_pause_s, self.min_turn_deg, self.max_walk_ratio)
        worn = worn_sensors(session)
        views = [worn_view(session, name, self._weights, limits) for name in worn]
        views += ambient_views(session, limits)
        unusable = [name for name in sensor_names(session, "imu") if name not in worn]
        lack = "neither a gyroscope nor acceleration with gravity"
        if not views:
            raise InputError(
                f"{source_of(session)}: {', '.join(unusable)} has {lack}. Export the raw "
                "accelerometer (gravity included) and the gyroscope."
            )
        left_out = [
            View(n, [], [], warnings=(f"{n} is left out: it has {lack}.",)) for n in unusable
        ]
        return views + left_out


def _doubt(test: Sighting) -> list[str]:
    low = test.confidence < _DOUBTFUL
    return ["The confidence is low: check the phases against the signals."] if low else []


def _listed(attempts: Sequence[Attempt], tests: Sequence[Sighting]) -> list[str]:
    """The first few attempts in words. A day of ordinary life has dozens."""
    spans_s = np.array([each.span_s for each in tests]).reshape(-1, 2)
    kept: list[Attempt] = []
    for attempt in sorted(attempts):
        within = (spans_s[:, 0] - _SAME_ATTEMPT_S < attempt.start_s) & (
            attempt.start_s < spans_s[:, 1]
        )
        if not within.any() and not (kept and attempt.start_s - kept[-1].start_s < _SAME_ATTEMPT_S):
            kept.append(attempt)
    texts = [
        f"A test may have been begun and abandoned at {start_s:.1f} s. It is not counted: {reason}."
        for start_s, reason in kept[:_ATTEMPTS_LISTED]
    ]
    if more := len(kept[_ATTEMPTS_LISTED:]):
        texts.append(f"Later starts that were not complete tests either: {more}.")
    return texts
