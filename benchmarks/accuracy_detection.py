"""The figures of docs/detection.md: ``python -m benchmarks.accuracy_detection [--only METHOD]``."""

import argparse
import hashlib
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import xarray as xr

import tugbench as tb
from benchmarks import real_sets
from benchmarks.folds import fitted_auto
from tugbench.evaluation.matching import match
from tugbench.evaluation.splits import make_folds
from tugbench.methods.sequence import shipping
from tugbench.methods.sequence.scoring import window_scores
from tugbench.model.memo import Memo
from tugbench.model.recording import Recording
from tugbench.model.segmentation import spans_s
from tugbench.model.session import sensor_names, streams, time_span_s
from tugbench.simulate.people import GROUPS

METHODS = ("sequence:published", "sequence", "sequence:body", "auto")
_DAYS, _TESTS_A_DAY, _FIRST_DAY = 8, 8, 2_000
_JOIN_S = 0.01
_MOST_LISTED = 12


class Case(NamedTuple):
    """`training` is None where no real person of the recording's set was ever fitted to."""

    kind: str
    recording: Recording
    training: tuple[Recording, ...] | None = None


def joined(recordings: Sequence[Recording]) -> Recording:
    """One person's files end to end, with no word of the placement or of where each begins."""
    parts: dict[str, list[tuple[np.ndarray, np.ndarray]]] = {"acc": [], "gyro": []}
    events_s, pieces, now_s = [], [], 0.0
    for recording in recordings:
        session, reference = recording.read()
        start_s, end_s = time_span_s(session)
        held, shift_s = streams(session, sensor_names(session)[0]), now_s - start_s
        for quantity, kept in parts.items():
            kept.append((held[quantity]["time"].values + shift_s, held[quantity].values))
        events_s.append(reference["events_s"].values + shift_s)
        pieces.append(f"{recording.id} {now_s} {end_s + shift_s}")
        now_s = end_s + shift_s + _JOIN_S
    whole = [
        tb.make_stream(q, *map(np.concatenate, zip(*p, strict=True))) for q, p in parts.items()
    ]
    session = tb.make_session({"imu": tb.Sensor("imu", whole)}, scenes="\n".join(pieces))
    person = recordings[0].person
    return Recording.of(
        session, tb.make_segmentation(np.concatenate(events_s)), id=person, person=person
    )


def real_folds(placement: str) -> list:
    return make_folds(tb.datasets.load("uji-tug", placement=placement, progress=False).loaded())


def cases() -> Iterator[Case]:
    for placement in ("pocket", "wrist"):
        for fold in real_folds(placement):
            for person in dict.fromkeys(each.person for each in fold.test):
                own = [each for each in fold.test if each.person == person]
                yield Case(f"uji-tug {placement}, joined", joined(own), fold.train)
    for part in ("waist", "u-turn", "daily"):
        for name, session in real_sets.no_tug(part).items():
            yield Case(
                f"no-tug {part}",
                Recording.of(session, tb.make_segmentation(), id=name, person=name),
            )
    for sensor in ("trunk", "pocket", "wrist"):
        for index in range(_DAYS):
            group = GROUPS[index % len(GROUPS)]
            day = tb.simulate.day(
                _FIRST_DAY + index, tests=_TESTS_A_DAY, group=group, sensors=sensor
            )
            day.session[sensor].attrs["placement"] = "unknown"
            yield Case(f"Simulated days, {sensor}", day)


def fitted(name: str, training: tuple[Recording, ...] | None) -> tb.methods.Method:
    """The method as it would have shipped had uji-tug held only the training people."""
    method = tb.methods.get(name)
    if training is None:
        return method
    people = sorted({each.person for each in training})
    if name == "auto":
        return fitted_auto(people)
    placement = next(iter(training[0].session.children.values())).attrs["placement"]
    # The shipped fit changes whenever the fitting code does, so it stands for that code.
    digest = hashlib.sha256(shipping.shipped_path(method.signals).read_bytes())
    digest.update(" ".join([placement, *people]).encode())
    path = Path(tempfile.gettempdir()) / f"tugbench-sequence-{digest.hexdigest()[:16]}.zip"
    if not path.exists():
        others = shipping.simulated_people(["wrist"] if placement == "wrist" else shipping.SENSORS)
        tb.methods.save(method.fit([*training, *others]), path)
    return tb.methods.load(path).with_settings(**method.settings())


def _where(recording: Recording, span_s: np.ndarray) -> str:
    """The scene or file that a false alarm lies in, or else its time."""
    for line in recording.session.attrs.get("scenes", "").splitlines():
        name, start_s, end_s = line.split()
        if float(start_s) <= span_s.mean() <= float(end_s):
            return name
    return "rest" if recording.group else f"{recording.id} at {span_s[0]:.0f} s"


def print_detection(names: Sequence[str]) -> None:
    counts: dict[tuple[str, str], Counter] = {}
    alarms: dict[tuple[str, str], Counter] = {}
    for kind, recording, training in cases():
        session, reference = recording.read()
        with Memo().active():
            for name in names:
                found = fitted(name, training).segment(session)
                matched, key = match(found, reference), (kind, name)
                errors_s = [
                    abs(found["total_s"][i] - reference["total_s"][j]) for i, j in matched.pairs
                ]
                counts.setdefault(key, Counter()).update(
                    hours=np.ptp(time_span_s(session)) / 3600,
                    found=len(matched.pairs),
                    missed=len(matched.missed),
                    false=len(matched.extra),
                    error_s=float(np.nansum(errors_s)),
                    timed=int(np.isfinite(errors_s).sum()),
                )
                spans = spans_s(found["events_s"].values)[matched.extra]
                alarms.setdefault(key, Counter()).update(_where(recording, each) for each in spans)
    print(
        "| Recordings | Hours | Method | Found | Missed | False alarms | An hour | Total off by |"
    )
    print("|---|---|---|---|---|---|---|---|")
    for (kind, name), count in counts.items():
        scored = count["found"] + count["missed"]
        found, missed = (count[key] if scored else "–" for key in ("found", "missed"))
        off = f"{count['error_s'] / count['timed']:.2f} s" if count["timed"] else "–"
        print(
            f"| {kind} | {count['hours']:.2f} | `{name}` | {found} | {missed} | {count['false']} "
            f"| {count['false'] / count['hours']:.1f} | {off} |"
        )
    print("\nWhere the false alarms are")
    for (kind, name), places in alarms.items():
        if listed := ", ".join(f"{place} ({n})" for place, n in places.most_common(_MOST_LISTED)):
            print(f"{kind}, {name}: {listed}")


def print_window_scores(name: str) -> None:
    confusions = [
        fitted(name, fold.train).window_scores(fold.test)["confusion"]
        for fold in real_folds("pocket")
    ]
    scores = window_scores(xr.concat(confusions, "fold").sum("fold").values)
    print(f"\nWindows of uji-tug pocket, {name}")
    print((100 * scores.drop_dims(["true", "predicted"]).to_pandas()).round(1))
    print(scores["confusion"].sel(classifier="vote").to_pandas())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=("sequence", "auto"), help="score this method alone")
    only = parser.parse_args().only
    names = [name for name in METHODS if only in (None, name.partition(":")[0])]
    print_detection(names)
    if "sequence" in names:
        print_window_scores("sequence")
        print_window_scores("sequence:body")


if __name__ == "__main__":
    main()
