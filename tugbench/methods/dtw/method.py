"""The dtw method: events are carried from labelled templates along a warping path."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import xarray as xr

from tugbench.methods.contract import Method
from tugbench.methods.dtw.aligning import Aligned, Recipe, align_tests
from tugbench.methods.dtw.bank import bank_of, examples_in, joined, placement_of
from tugbench.methods.dtw.channels import sums_of
from tugbench.methods.dtw.learning import BANK_SIZE, learn
from tugbench.methods.dtw.panels import panels
from tugbench.methods.dtw.voting import Verdict, verdict
from tugbench.methods.explanation import Panel
from tugbench.methods.parameters import parameter
from tugbench.model.errors import InputError
from tugbench.model.progress import Progress, silent
from tugbench.model.recording import Recording
from tugbench.model.segmentation import make_segmentation
from tugbench.model.session import UNKNOWN, sensor_names, source_of

_PREFERRED = ("trunk", "pocket", UNKNOWN, "wrist", "cane")


@dataclass(frozen=True, kw_only=True)
class DTW(Method):
    """Dynamic time warping against labelled templates, for a worn sensor.

    It ships with averaged templates for a pocket, a wrist and the trunk, and `fit` replaces them.
    ``DTW.preset("published")`` is the paper's form, for one trimmed test from a trunk gyroscope.

    >>> import tugbench as tb
    >>> DTW(templates=5).segment(tb.simulate.session(seed=0)).sizes["test"]
    1
    """

    name: ClassVar[str] = "dtw"
    needs: ClassVar[tuple[str, ...]] = ("imu",)
    citation: ClassVar[str] = (
        "Reyes Adame et al., TUG Test Instrumentation for Parkinson's disease patients using "
        "Inertial Sensors and Dynamic Time Warping"
    )
    presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {
        "published": {
            "templates": 1,
            "smoothing_s": 0.31,
            "stretch_penalty": 0.0,
            "min_turn_deg": 60.0,
            "max_slowing": 1.0,
            "signals": "pitch and yaw",
            "subsequence": False,
            "rate_hz": 100.0,
            "choice": "searched",
            "averaged": 1,
        }
    }

    templates: int = parameter(15, "Templates that vote on each event", range=(1, BANK_SIZE))
    smoothing_s: float = parameter(
        0.4, "Moving average, for a test of 10 s", unit="s", range=(0.0, 1.5), step=0.01
    )
    stretch_penalty: float = parameter(
        0.3, "Cost of a step that stretches time: a soft slope limit", range=(0.0, 3.0), step=0.01
    )
    turn_weight: float = parameter(
        1.0, "Weight of the turning signals against the others", range=(0.1, 4.0), step=0.05
    )
    max_distance: float = parameter(
        0.6,
        "A match further than this from every template is no test",
        range=(0.05, 2.0),
        step=0.01,
    )
    min_turn_deg: float = parameter(
        120.0,
        "A test turns this far at the mark, and half as far at the chair",
        unit="°",
        range=(0.0, 180.0),
        step=1.0,
    )
    max_slowing: float = parameter(
        6.0,
        "Tempo search: the slowest test, in multiples of 10 s (1 is off)",
        range=(1.0, 12.0),
        step=0.5,
        tune=False,
    )
    signals: str = parameter(
        "body",
        "Align all signals together, or pitch and yaw rate each alone",
        choices=("body", "pitch and yaw"),
        tune=False,
    )
    subsequence: bool = parameter(
        True, "Find tests within the recording; off aligns the whole of it", tune=False
    )
    rate_hz: float = parameter(
        12.5, "Rate of the alignment", unit="Hz", range=(5.0, 100.0), step=2.5, tune=False
    )
    choice: str = parameter(
        "closest",
        "Vote with the templates closest to the test, or with those that fit ranked best",
        choices=("closest", "searched"),
        tune=False,
    )
    averaged: int = parameter(
        12,
        "Similar tests that fit averages into each template",
        range=(1, 40),
        refit=True,
        tune=False,
    )

    def find(self, session: xr.DataTree) -> xr.Dataset:
        tests = [judged for _, judged in self._matches(session) if not judged.refusal]
        return make_segmentation(
            [test.events_s for test in tests],
            confidence=[test.confidence for test in tests],
            test_warnings=[test.warnings for test in tests],
        )

    def explain(self, session: xr.DataTree) -> list[Panel]:
        return panels(self._matches(session), self.max_distance)

    def fit(self, recordings: Iterable[Recording], progress: Progress = silent) -> Self:
        """A copy whose templates are chosen from, and averaged over, these recordings alone."""
        held, examples = list(recordings), []
        for index, recording in enumerate(held):
            progress(0.8 * index / len(held), f"reading {recording.id}")
            examples += examples_in(recording)
        if not examples:
            raise InputError(
                "dtw has nothing to make a template of. Give recordings from a worn sensor "
                "whose labels include stand_start and sit_end."
            )
        progress(0.8, "choosing templates")
        return replace(self, state=learn(joined(examples), self.averaged, self.recipe()).to_state())

    def with_template(self, recording: Recording) -> Self:
        """A copy in which this labelled recording's tests are templates that always vote.

        With ``templates=1`` the newest of them decides alone.

        >>> import tugbench as tb
        >>> walk = tb.simulate.recording(seed=3)
        >>> found = DTW(templates=1).with_template(walk).segment(walk.session)
        >>> bool(abs(found["events_s"] - walk.reference["events_s"]).max() < 0.2)
        True
        """
        examples = examples_in(recording)
        if not examples:
            raise InputError(
                f"{recording.id} cannot be a template. It needs a worn sensor and a test whose "
                "stand_start and sit_end are labelled."
            )
        new, old = joined(examples), bank_of(self.state)
        kept = old.rows(~(old.pinned & (old.name == recording.id)))
        bank = joined([replace(new, pinned=~new.pinned), kept])
        return replace(self, state=bank.to_state())

    def recipe(self) -> Recipe:
        return Recipe(*(getattr(self, name) for name in Recipe._fields))

    def _matches(self, session: xr.DataTree) -> list[tuple[Aligned, Verdict]]:
        sensor = _best_sensor(session)
        sums = sums_of(session, sensor)
        if sums is None:
            return []
        aligned = align_tests(
            session, sums, self.state, placement_of(session, sensor), self.recipe()
        )
        limits = (self.templates, self.choice, self.max_distance, self.min_turn_deg)
        return [(each, verdict(each, *limits)) for each in aligned]


def _best_sensor(session: xr.DataTree) -> str:
    def rank(sensor: str) -> tuple[bool, bool, int]:
        held, placement = session.children[sensor].children, placement_of(session, sensor)
        place = _PREFERRED.index(placement if placement in _PREFERRED else UNKNOWN)
        return "gyro" not in held, "acc" not in held, place

    if not (sensors := sensor_names(session, "imu")):
        raise InputError(f"{source_of(session)} has no worn sensor, which dtw needs.")
    return min(sensors, key=rank)
