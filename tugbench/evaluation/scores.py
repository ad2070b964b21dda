"""Scores: a Dataset over ``(method, recording, event)``. docs/evaluation.md lists its variables."""

from collections.abc import Mapping, Sequence

import numpy as np
import xarray as xr

from tugbench.evaluation.baseline import BASELINE
from tugbench.evaluation.steps import Outcome
from tugbench.model.events import EVENTS, INNER_EVENTS, PHASES
from tugbench.model.recording import Recording

_SECONDS = {"units": "s"}


def make_scores(labels: Sequence[str], outcomes: Mapping[Recording, Outcome]) -> xr.Dataset:
    """Gather outcomes that each have a reference, and an answer for each label."""
    references = [np.asarray(outcome["reference_s"]) for outcome in outcomes.values()]
    shape = (len(labels), len(outcomes), max(1, *map(len, references)))
    reference_s = np.full((*shape[1:], len(EVENTS)), np.nan)
    found_s, confidence = np.full((*shape, len(EVENTS)), np.nan), np.full(shape, np.nan)
    for column, (outcome, rows) in enumerate(zip(outcomes.values(), references, strict=True)):
        reference_s[column, : len(rows)] = rows
        for method, answer in enumerate(outcome["answers"]):
            found_s[method, column, : len(rows)] = answer["found_s"]
            confidence[method, column, : len(rows)] = answer["confidence"]

    def each(key: str, kind: type) -> tuple[tuple[str, str], np.ndarray]:
        values = [[dict(answer)[key] for answer in o["answers"]] for o in outcomes.values()]
        return ("method", "recording"), np.array(values, dtype=kind).T

    scores = xr.Dataset(
        {
            "tests": ("recording", [len(rows) for rows in references]),
            "missed": each("missed", int),
            "extra": each("extra", int),
            "failure": each("error", object),
            "found_s": (("method", "recording", "test", "event"), found_s, _SECONDS),
            "reference_s": (("recording", "test", "event"), reference_s, _SECONDS),
            "confidence": (("method", "recording", "test"), confidence),
            "duration_s": ("recording", [o["duration_s"] for o in outcomes.values()], _SECONDS),
            "run_time_s": (*each("run_time_s", float), _SECONDS),
        },
        coords={
            "method": list(labels),
            "recording": [recording.id for recording in outcomes],
            "person": ("recording", [recording.person for recording in outcomes]),
            "group": ("recording", [recording.group for recording in outcomes]),
            "event": list(EVENTS),
        },
    )
    return xr.Dataset(
        {**_errors_by_recording(scores), **{name: scores.variables[name] for name in scores}},
        scores.coords.assign(phase=list(PHASES)),
    )


def _errors_by_recording(scores: xr.Dataset) -> dict[str, tuple]:
    each = ("method", "recording")
    return {
        "event_error_s": ((*each, "event"), _mean_size(event_errors_s(scores)), _SECONDS),
        "phase_error_s": ((*each, "phase"), _mean_size(phase_errors_s(scores)), _SECONDS),
        "total_error_s": (each, _mean_size(total_errors_s(scores)), _SECONDS),
        "unseen": ((*each, "event"), unseen_events(scores).sum(axis=2)),
    }


def _mean_size(errors_s: np.ndarray) -> np.ndarray:
    with np.errstate(invalid="ignore"):
        return np.nansum(abs(errors_s), axis=2) / np.isfinite(errors_s).sum(axis=2)


def event_errors_s(scores: xr.Dataset) -> np.ndarray:
    """Found minus reference, shaped as ``found_s``. What the baseline was told earns nothing."""
    errors_s = scores["found_s"].values - scores["reference_s"].values
    is_baseline = (scores["method"].values == BASELINE)[..., None, None, None]
    return np.where(is_baseline & ~np.isin(EVENTS, INNER_EVENTS), np.nan, errors_s)


def phase_errors_s(scores: xr.Dataset) -> np.ndarray:
    return np.diff(scores["found_s"].values - scores["reference_s"].values)


def total_errors_s(scores: xr.Dataset) -> np.ndarray:
    errors_s = event_errors_s(scores)
    return errors_s[..., -1] - errors_s[..., 0]


def unseen_events(scores: xr.Dataset) -> np.ndarray:
    """Labelled events that are missing from a test that was found."""
    absent = np.isnan(scores["found_s"].values)
    return absent & ~absent.all(axis=-1, keepdims=True) & np.isfinite(scores["reference_s"].values)
