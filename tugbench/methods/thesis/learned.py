"""What the five methods share: locate a test, cut it out, classify its frames, warp the labels."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
import xarray as xr

from tugbench.methods.contract import Method
from tugbench.methods.explanation import Panel
from tugbench.methods.parameters import parameter
from tugbench.methods.thesis import locator
from tugbench.methods.thesis.arrays import Arrays, filed, part_of, scaled, scaling, shared_names
from tugbench.methods.thesis.doubts import doubts
from tugbench.methods.thesis.examples import (
    KINDS,
    SENSORS,
    Example,
    channel_kind,
    choose_sensor,
    cut_trials,
    labelled_events,
    read_examples,
)
from tugbench.methods.thesis.panels import probability_panels
from tugbench.methods.thesis.stages import Decoded, Labelled, Scheme, Task
from tugbench.methods.thesis.steps import Steps
from tugbench.model.errors import InputError
from tugbench.model.events import EVENTS
from tugbench.model.memo import stage
from tugbench.model.progress import Progress, share, silent
from tugbench.model.recording import Recording
from tugbench.model.segmentation import make_segmentation
from tugbench.model.session import source_of
from tugbench.signals.body_frame import RATE_HZ
from tugbench.signals.trial_channels import Channels, Filtered, filtered, trial_channels
from tugbench.signals.window_features import samples_in

STATE_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class Learned(Method):
    """A subclass says how to split the work, and how to learn and classify one task."""

    needs: ClassVar = KINDS
    needs_fit: ClassVar = True
    citation: ClassVar = (
        "Valsangkar A. Automation of the Timed Up and Go Test using an Instrumented Walking Cane. "
        "MSc thesis, University of New Brunswick, 2021."
    )

    sensor: str = parameter(
        "any", "Which sensor to read, of several", choices=SENSORS, refit=True, tune=False
    )
    signals: str = parameter(
        "auto",
        "Z-scores of the device's own axes and angles, or body channels that ignore the "
        "mounting; auto takes the first for a cane",
        choices=("auto", "device", "body"),
        refit=True,
    )
    cutoff_hz: float = parameter(
        4.0, "Cut-off of the low-pass filter", unit="Hz", range=(1, 20), step=0.5, refit=True
    )
    step_s: float = parameter(
        0.01, "Time between frames", unit="s", range=(0.01, 0.1), step=0.01, refit=True, tune=False
    )
    margin_s: float = parameter(
        1.5, "Sitting kept on either side of a test", unit="s", range=(0.5, 4), step=0.1, refit=True
    )
    merge_sitting: bool = parameter(
        True, "Merge sitting with rising and with sitting down", refit=True
    )
    relative_time: bool = parameter(
        False, "Offer the share of the trial gone by as an input", refit=True, tune=False
    )
    warping: str = parameter(
        "labels",
        "What DTW aligns with the order of the phases",
        choices=("labels", "probabilities"),
    )
    min_confidence: float = parameter(
        0.45, "Confidence that the locator needs to report a test", range=(0, 1), step=0.05
    )
    seed: int = parameter(0, "Seed of the fit", range=(0, 2**31 - 1), refit=True, tune=False)

    def _scheme(self, steps: Steps) -> Scheme:
        raise NotImplementedError

    def _learn(self, task: Task, forward: Arrays, progress: Progress) -> Arrays:
        """For a backward stage, `forward` is the model of its forward twin; else it is empty."""
        raise NotImplementedError

    def _classify(self, model: Arrays, frames: np.ndarray) -> np.ndarray:
        """Probabilities over (frame, label)."""
        raise NotImplementedError

    def _framed(self, signals: np.ndarray) -> np.ndarray:
        """From (channel, time) to (frame, input)."""
        return signals.T[:: samples_in(self.step_s)]

    def fit(self, recordings: Iterable[Recording], progress: Progress = silent) -> Self:
        opening = share(progress, 0, 5)
        examples = read_examples(
            list(recordings), self.sensor, self.cutoff_hz, share(opening, 0, 3)
        )
        steps = Steps(labelled_events(examples), self.merge_sitting)
        opening(1 / 3, "learning to locate tests")
        finder = locator.fit_locator(examples, tuple(steps.events), self.seed)
        names, trials = self._training_trials(examples, steps, share(opening, 2, 3))
        scale = scaling(np.concatenate([trial.frames for trial in trials]))
        trials = [trial._replace(frames=scaled(trial.frames, scale)) for trial in trials]
        state = {
            "version": np.array(STATE_VERSION),
            "sensor": np.array(examples[0].sensor),
            "events": steps.events,
            "streams": np.array(shared_names([example.signals.signals for example in examples])),
            "channels": np.array(names),
            **filed("locator", finder),
            **filed("scale", scale),
            **self._learn_tasks(
                self._scheme(steps), trials, lambda done, doing: progress(0.2 + 0.8 * done, doing)
            ),
        }
        progress(1.0, "fitted")
        return type(self)(**self.settings(), state=state)

    def _learn_tasks(self, scheme: Scheme, trials: list[Labelled], progress: Progress) -> Arrays:
        state: dict[str, np.ndarray] = {}
        for index, task in enumerate(scheme.tasks(trials)):
            if not task.trials:
                raise InputError(
                    f"{self.name} has no frames to learn one of its stages from. Label longer "
                    "phases, lower step_s, or set merge_sitting if recordings hold no sitting."
                )
            forward = part_of(state, task.name.replace("backward", "forward"))
            own = share(progress, index, scheme.task_count())
            state |= filed(task.name, self._learn(task, forward, own))
        return state

    def _training_trials(
        self, examples: Sequence[Example], steps: Steps, progress: Progress
    ) -> tuple[list[str], list[Labelled]]:
        cut = cut_trials(examples, steps.events, self.signals, self.margin_s, self.seed)
        names, trials = shared_names([each.channels for each in cut]), list[Labelled]()
        for each in cut:
            progress(len(trials) / len(cut), "computing features")
            time_s = each.time_s[:: samples_in(self.step_s)]
            transitions = np.searchsorted(time_s, each.events_s[steps.learned])
            labels = np.searchsorted(transitions, np.arange(len(time_s)), side="right")
            frames = self._inputs(each.channels, names)
            trials.append(Labelled(frames, labels, transitions, each.recording.person))
        return names, trials

    def _inputs(self, channels: Channels, names: Sequence[str]) -> np.ndarray:
        frames = self._framed(np.array([channels[name] for name in names], np.float32))
        if self.relative_time:
            frames = np.c_[frames, np.linspace(0, 1, len(frames), dtype=np.float32)]
        return frames

    def find(self, session: xr.DataTree) -> xr.Dataset:
        steps, decoded = self.steps(), list(self.decode(session))
        events_s = np.full((len(decoded), len(EVENTS)), np.nan)
        for row, (located, time_s, transitions, _) in zip(events_s, decoded, strict=True):
            found_s = (time_s[transitions - 1] + time_s[transitions]) / 2
            # Transitions that were merged away are left to the locator.
            row[steps.events[0]] = min(located.start_s, found_s[0])
            row[steps.events[-1]] = max(located.end_s, found_s[-1])
            row[steps.events[steps.learned]] = found_s
        confidence = [each.located.confidence for each in decoded]
        known = str(self.learned()["sensor"])
        overall, each = doubts(session, self._sensor_in(session), known, events_s)
        return make_segmentation(
            events_s, confidence=confidence, warnings=overall, test_warnings=each
        )

    def explain(self, session: xr.DataTree) -> list[Panel]:
        signals, finder = self._signals(session), part_of(self.learned(), "locator")
        scheme = self._scheme(self.steps())
        return probability_panels(signals, finder, self.steps(), scheme, list(self.decode(session)))

    def decode(self, session: xr.DataTree) -> Iterator[Decoded]:
        """Each located test, with what the classifiers made of it."""
        state, signals = self.learned(), self._signals(session)
        # The threshold plays no part in classifying, so moving it need not do that again.
        steady = self.with_settings(min_confidence=0.0)
        for located in _located(state, signals):
            if located.confidence >= self.min_confidence:
                yield steady._decode_trial(state, signals, located)

    @stage
    def _decode_trial(self, state: Arrays, signals: Filtered, located: locator.Located) -> Decoded:
        trial = signals.between(located.start_s - self.margin_s, located.end_s + self.margin_s)
        channels = trial_channels(trial, channel_kind(self.signals, str(state["sensor"])))
        frames = scaled(self._inputs(channels, state["channels"].tolist()), part_of(state, "scale"))
        answer = self._scheme(self.steps()).decode(
            frames, lambda task, x: self._classify(part_of(state, task), x)
        )
        return Decoded(located, trial.time_s[:: samples_in(self.step_s)], *answer)

    def learned(self) -> Arrays:
        if self.state is None:
            raise InputError(f"{self.name} has learned nothing yet: call method.fit(cohort) first.")
        if (version := int(self.state["version"])) > STATE_VERSION:
            raise InputError(
                f"This {self.name} was fitted in version {version} of its format, and this "
                f"tugbench reads up to version {STATE_VERSION}. Upgrade tugbench, or fit it again."
            )
        return self.state

    def steps(self) -> Steps:
        return Steps(self.learned()["events"], self.merge_sitting)

    def _sensor_in(self, session: xr.DataTree) -> str:
        return choose_sensor(session, str(self.learned()["sensor"]), or_similar=True)

    def _signals(self, session: xr.DataTree) -> Filtered:
        signals = filtered(session, self._sensor_in(session), self.cutoff_hz)
        if lacking := [name for name in self.learned()["streams"] if name not in signals.signals]:
            raise InputError(
                f"{source_of(session)} lacks signals that {self.name} learned from: "
                f"{', '.join(lacking)}. Fit it to recordings from the same kind of device."
            )
        return signals


@stage
def _located(state: Arrays, signals: Filtered) -> list[locator.Located]:
    is_too_short = len(signals.time_s) <= RATE_HZ
    return [] if is_too_short else locator.locate(part_of(state, "locator"), signals)
