"""Segment and tune: parameters on the left, a recording in the middle, the error on the right."""

import time
from collections.abc import Iterator
from functools import partial
from typing import Any

import xarray as xr

from tugbench.evaluation.arguments import Methods
from tugbench.evaluation.jobs import Runner, describe_error
from tugbench.evaluation.tuning import tune
from tugbench.methods.saving import save
from tugbench.model.errors import InputError
from tugbench.model.progress import Cancelled, Progress
from tugbench.plots.errors import HELD_OUT, figures_of, worst_first
from tugbench.widgets import markup
from tugbench.widgets.background import Background
from tugbench.widgets.cohort_panel import CohortPanel
from tugbench.widgets.desk import Desk, is_calibrated
from tugbench.widgets.fits import AS_GIVEN, OTHERS, Setup
from tugbench.widgets.form import Field, Form, button, select
from tugbench.widgets.parameter_fields import as_python, nearest_allowed, parameter_fields
from tugbench.widgets.recording_panel import RecordingPanel
from tugbench.widgets.shelf import Data
from tugbench.widgets.view import View, columns, dim, stack, text

_DEFAULT, _OWN = "default", "my own"
_SENDING_S = 0.015  # lets the drawing leave the kernel before scoring takes the interpreter
_NOT_APPLIED = "The result is not applied, since you have changed something meanwhile."


class TuneView(View):
    """Move a method's parameters, and see one recording and the cohort's error follow.

    `data` is a cohort, recording, session, path or data set's name; by default, simulated people.

    >>> import tugbench as tb
    >>> view = TuneView(tb.datasets.simulated(2, trials=1), "dtw")
    >>> view.method = tb.methods.DTW(templates=5)
    >>> view.wait(), view.segmentation.sizes["test"], view.scores.sizes["recording"]
    (True, 1, 2)
    """

    def __init__(self, data: Data | Desk | None = None, method: Methods = "auto") -> None:
        super().__init__(data, method)
        self._errand = Background()
        self._works.append(self._errand)
        self._followed: Setup | None = None
        self._drawn: Setup | None = None
        self._scored: Setup | None = None
        self._work.while_slow = self._dim_outdated
        self._middle = RecordingPanel(self._desk, self._drag)
        self._right = CohortPanel(self._desk.open_recording, self._set)
        self._parameters = Form(self._parameter_fields, "tb-scroll")
        self._actions, self._code = Form(self._action_fields, "tb-buttons"), text()
        self._work.status.add_class("tb-steady")
        middle = (self._errand.status, self._code, self._middle.plot, self._middle.warnings)
        self._lay_out(
            columns(
                stack(self._actions, self._parameters, kind="side"),
                stack(self._work.status, *middle, kind="main"),
                self._right.widget,
            )
        )

    @property
    def segmentation(self) -> xr.Dataset | None:
        """What was found in the recording on show."""
        return self._middle.segmentation

    @property
    def scores(self) -> xr.Dataset | None:
        """The cohort's latest scores, with ``held_out`` along ``recording``."""
        return self._right.scores

    def _follow(self) -> None:
        setup, earlier = self._desk.setup, self._followed
        if setup.scores_as(earlier) and earlier and setup.recording is earlier.recording:
            return
        self._followed = setup
        self._work.start(partial(self._update, setup), f"Running {setup.method.name}")
        self._parameters.refresh()
        self._actions.refresh()
        self._code.value = ""
        if earlier and not setup.differs_only_in_settings(earlier) and self._errand.wait(0):
            self._errand.say("")

    def _update(self, setup: Setup, progress: Progress) -> str:
        is_scored = setup.scores_as(self._right.scored)
        if not is_scored:
            self._right.note_change()
        failure = None
        try:
            said = self._middle.show(setup, progress)
        except Cancelled:
            raise
        except Exception as error:
            failure = error  # the other recordings may still be scored
        self._drawn = setup
        self._dim_outdated(is_slow=False)
        time.sleep(_SENDING_S)
        progress(0.0, "Scoring")
        try:
            scores = self.scores if is_scored else self._desk.fits.scores(setup, progress)
        except Cancelled:
            raise
        except Exception as error:
            self._right.show_none("" if failure else f"No error to show: {describe_error(error)}")
        else:
            assert scores is not None
            self._right.show(setup, scores)
            self._desk.rank(setup.cohort, worst_first(scores))
        self._scored = setup
        self._dim_outdated(is_slow=False)
        if failure:
            raise failure
        return said

    def _dim_outdated(self, is_slow: bool = True) -> None:
        """Quick work dims nothing, which would flicker and cost a repaint."""
        wanted = self._followed
        if is_slow or self._drawn is wanted:
            self._middle.plot.stale = self._drawn is not wanted
        is_scored = wanted is not None and wanted.scores_as(self._scored)
        if is_slow or is_scored:
            dim(self._right.widget, not is_scored)

    def _set(self, name: str, value: Any) -> None:
        self._right.moved = name
        self._desk.set(**{name: value})

    def _drag(self, name: str, value: float) -> None:
        if declared := self.method.parameters().get(name):
            try:
                self._set(name, nearest_allowed(declared, value))
            except InputError as error:
                self._errand.say(str(error), has_failed=True)

    def _parameter_fields(self) -> Iterator[Field]:
        method = self.method
        if method.presets:
            defaults = {name: each.default for name, each in method.parameters().items()}
            presets = {_DEFAULT: defaults} | {
                n: defaults | dict(p) for n, p in method.presets.items()
            }
            now = next((n for n, each in presets.items() if each == method.settings()), _OWN)
            options = [*presets, _OWN] if now == _OWN else presets
            yield select("Preset", now, options, lambda n: self._desk.set(**presets.get(n, {})))
        yield from parameter_fields(method, self._set)

    def _action_fields(self) -> Iterator[Field]:
        setup = self._desk.setup
        yield button("Reset", self._reset, help="Back to the settings that it began with")
        yield button("Auto-tune", self._start_tuning, help="Search on the tuning people")
        yield button("Pin", self._pin, help="Keep these settings for the Compare view")
        yield button("Copy as Python", self._copy)
        yield button("Download", self._download, help="The method, for tugbench.methods.load")
        if is_calibrated(setup.method):
            start = partial(self._errand.start, partial(self._calibrate, setup), "Calibrating")
            yield button(
                "Calibrate", start, help="Set the thresholds from the tuning people's labels"
            )
        if hasattr(setup.method, "with_template"):
            is_template = setup.recording in setup.templates
            yield button("Drop template" if is_template else "Make template", self._toggle_template)

    def _reset(self) -> None:
        self._desk.set(**self._desk.as_first_offered(self._desk.label).settings())
        self._desk.change(templates=())

    def _pin(self) -> None:
        self._errand.say(f"Pinned {self._desk.pin()} for the Compare view.")

    def _toggle_template(self) -> None:
        setup = self._desk.setup
        others = tuple(each for each in setup.templates if each is not setup.recording)
        if others == setup.templates:
            with self._desk.memo.active():
                setup.method.with_template(setup.recording)  # type: ignore[attr-defined]  # may refuse
            others = (*others, setup.recording)
        self._desk.change(templates=others)

    def _copy(self) -> None:
        setup = self._desk.setup
        tuning = self._desk.fits.tuning_people(setup.cohort)
        taught = {AS_GIVEN: None, OTHERS: f"cohort.select(people={tuning!r})"}
        learned_from = taught.get(setup.teacher, "training_cohort")
        code = as_python(setup.method, learned_from, [each.id for each in setup.templates])
        self._code.value = markup.code(code)
        self._downloads.copy(code)

    def _download(self) -> None:
        setup = self._desk.setup

        def job(progress: Progress) -> None:
            method = self._desk.fits.method_to_keep(setup, progress)
            name = f"{method.name}.{'json' if method.state is None else 'zip'}"
            self._downloads.offer_written(name, partial(save, method))

        self._errand.start(job, "Saving the method")

    def _calibrate(self, setup: Setup, progress: Progress) -> str:
        tuning = setup.cohort.select(people=self._desk.fits.tuning_people(setup.cohort))
        with self._desk.memo.active():
            fitted = setup.method.with_settings(calibrate=True).fit(tuning, progress)
        if not setup.scores_as(self._desk.setup):
            return _NOT_APPLIED
        self._desk.set(**fitted.settings())
        return f"Calibrated on {len(tuning.people)} tuning people."

    def _start_tuning(self) -> None:
        self._errand.start(partial(self._tune, self._desk.setup), "Tuning")

    def _tune(self, setup: Setup, progress: Progress) -> str:
        found = tune(setup.method, setup.cohort, progress=progress, runner=Runner(self._desk.memo))
        before, tuned = (figures_of(found.scores.isel(method=[i])).get(HELD_OUT) for i in (0, 1))
        changes = ", ".join(f"{name}={value}" for name, value in found.changes.items())
        said = f"Best of {len(found.history)} trials: {changes or 'the settings as they were'}."
        if before and tuned:
            said += (
                f" On the held-out people the error goes from {markup.milliseconds(before.error_s)}"
                f" to {markup.milliseconds(tuned.error_s)} ms, and the tests missed from "
                f"{before.missed} to {tuned.missed}."
            )
        if not setup.scores_as(self._desk.setup):
            return f"{said} {_NOT_APPLIED}"
        if OTHERS in self._desk.teachers():
            self._desk.change(teacher=OTHERS)  # as it was in the search
        self._desk.set(**found.changes)
        return said
