"""Examples for the network, from labelled recordings and from simulated people."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np
import xarray as xr
from scipy.special import expit

from tugbench.methods.auto.activity import worn_sensors
from tugbench.methods.auto.features import frames_of
from tugbench.methods.auto.network import ACTIVITIES, IDLE, OUTPUTS
from tugbench.methods.auto.scripts import ON_FOOT, random_script, with_stairs
from tugbench.methods.auto.training import Example
from tugbench.methods.auto.variation import shifted, varied, with_holes
from tugbench.model.progress import Progress
from tugbench.model.segmentation import spans_s
from tugbench.model.session import PLACEMENTS
from tugbench.signals.body_frame import Motion, even_motion
from tugbench.simulate.body import Body
from tugbench.simulate.script import Script
from tugbench.simulate.sensors import WORN, observe

Span = tuple[str, float, float]  # an activity, its start and its end

PHASE_ACTIVITIES = ("rise", "walk", "turn", "walk", "turn", "sit")
# The simulated people that anyone scores on have small seeds. These are others.
FIRST_SEED = 1_000_000
_UNLABELLED = "unlabelled"
_AROUND_TEST_S = 10.0
_SURELY_SEATED_S = 1.5
_EDGE_SOFTNESS_S = 0.03
_PLACEMENT_WEIGHT = 0.05


def labelled_examples(
    session: xr.DataTree, reference: xr.Dataset, copies: int, rng: np.random.Generator
) -> list[Example]:
    """Varied copies of each labelled test, as each worn sensor saw it."""
    events_s = reference["events_s"].values
    events_s = events_s[np.isfinite(events_s[:, [0, -1]]).all(axis=1)]
    spans = [span for row in events_s for span in _phase_spans(row)]
    examples = []
    for sensor in worn_sensors(session):
        placement = session[sensor].attrs["placement"]
        for start_s, end_s in spans_s(events_s):
            motion = even_motion(
                session, sensor, (start_s - _AROUND_TEST_S, end_s + _AROUND_TEST_S)
            )
            if np.count_nonzero((motion.time_s > start_s) & (motion.time_s < end_s)) < 100:
                continue
            for _ in range(copies):
                changed, time_s = varied(
                    shifted(motion, rng), (start_s, end_s), rng, slowing_chance=0.2
                )
                example, then_s = _example(changed, time_s, spans, placement, rng)
                # Away from the test the labels do not say that the person sat still.
                doubtful = np.maximum(start_s - then_s, then_s - end_s) > _SURELY_SEATED_S
                example.targets[doubtful, IDLE] *= 0.3
                examples.append(example)
    return examples


def simulated_examples(seeds: range, rng: np.random.Generator, progress: Progress) -> list[Example]:
    """A new person for each seed, who takes a test or does something like it."""
    examples = []
    for index, seed in enumerate(seeds):
        script = random_script(FIRST_SEED + seed, rng)
        spans = _script_spans(script)
        sensors = [name for name in WORN if name != "cane" or rng.random() < 0.25]
        session = observe(Body(script), sensors, rate_hz=rng.choice([12.5, 25, 100, 100, 100]))
        brisk = script.now_s < 40
        for sensor in [*sensors, "trunk"]:
            motion = even_motion(session, sensor)
            if script.scenes[0][0] == ON_FOOT:
                motion = with_stairs(motion, script, rng)
            changed, time_s = varied(
                motion,
                script.scenes[0][1:],
                rng,
                slowing_chance=0.2 * brisk,
                gyro_alone_chance=0.4 if sensor == "trunk" else 0.04,
            )
            examples.append(_example(changed, time_s, spans, sensor, rng)[0])
        progress((index + 1) / len(seeds), "Simulating people")
    return examples


def _script_spans(script: Script) -> list[Span]:
    pauses = [("idle", start_s, end_s) for start_s, end_s in script.pauses_s]
    return [*script.activities, *pauses]


def _phase_spans(events_s: np.ndarray) -> Iterable[Span]:
    seen = np.flatnonzero(np.isfinite(events_s))
    for first, last in pairwise(seen):
        activity = PHASE_ACTIVITIES[first] if last == first + 1 else _UNLABELLED
        yield activity, events_s[first], events_s[last]


def _example(
    motion: Motion,
    original_s: np.ndarray,
    spans: Sequence[Span],
    placement: str,
    rng: np.random.Generator,
) -> tuple[Example, np.ndarray]:
    """The example, and when each of its frames was in the original. Later spans prevail."""
    motion, lost = with_holes(motion, rng)
    frames = frames_of(motion)
    frames.features[np.interp(frames.time_s, motion.time_s, lost) > 0.5] = 0
    then_s = np.interp(frames.time_s, motion.time_s, original_s)
    names = (*ACTIVITIES, _UNLABELLED)
    fine_s = np.arange(then_s[0] - 0.2, then_s[-1] + 0.2, 0.01)
    codes = np.full(len(fine_s), IDLE)
    for activity, start_s, end_s in spans:
        codes[slice(*np.searchsorted(fine_s, [start_s, end_s]))] = names.index(activity)
    # Soft edges let the network say where within a frame an event lies.
    shares = np.tile(np.eye(len(names))[codes[0]], (len(then_s), 1))
    for change in np.flatnonzero(np.diff(codes)):
        passed = expit((then_s - fine_s[change] - 0.005) / _EDGE_SOFTNESS_S)
        shares[:, codes[change]] -= passed
        shares[:, codes[change + 1]] += passed
    shares[shares < 1e-3] = 0
    paused = np.gradient(then_s) < 1e-3
    shares[paused] = np.eye(len(names))[IDLE]
    targets = np.zeros((len(then_s), OUTPUTS), np.float16)
    targets[:, : len(ACTIVITIES)] = shares[:, :-1]
    if placement in PLACEMENTS:
        column = len(ACTIVITIES) + PLACEMENTS.index(placement)
        targets[:, column] = _PLACEMENT_WEIGHT * (1 - shares[:, IDLE])
    return Example(frames.features.astype(np.float16), targets), then_s
