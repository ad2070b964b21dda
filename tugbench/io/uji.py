"""The uji-tug data set: JSON batches from a phone or a watch, and labels in local time."""

import csv
import json
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta, timezone
from operator import itemgetter
from pathlib import Path

import numpy as np
import xarray as xr

from tugbench.model.errors import InputError
from tugbench.model.events import EVENTS
from tugbench.model.segmentation import make_segmentation
from tugbench.model.session import Sensor, make_session, make_stream

FORMAT = "uji-tug JSON"
LABEL_ZONE = timezone(timedelta(hours=2))

_QUANTITIES = {"accelerometer": "acc", "gyroscope": "gyro"}
_SAMPLE = itemgetter("timestamp", "x", "y", "z")
_BATCH_SAMPLES = 50
_MIN_STEP_OF_PERIOD = 0.9  # below 1, so that a clock that runs a little fast is left alone

Streams = dict[str, tuple[np.ndarray, np.ndarray]]


def recognises(head: bytes) -> bool:
    """Whether a file that begins so is a list of batches of samples."""
    text = head.removeprefix(b"\xef\xbb\xbf").lstrip()
    named = b'"accelerometer"' in text or b'"gyroscope"' in text
    return text.startswith(b"[") and named and b'"samples"' in text


def streams_from(data: bytes, source: str) -> Streams:
    """Each quantity's Unix times in seconds, strictly increasing, and its SI values."""
    rows: dict[str, list[tuple]] = {}
    try:
        for batch in json.loads(data):
            if quantity := _QUANTITIES.get(batch["type"]):
                rows.setdefault(quantity, []).extend(map(_SAMPLE, batch["samples"]))
        tables = {name: np.array(rows[name], dtype=float) for name in sorted(rows) if rows[name]}
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(
            f"{source} is cut short or is not {FORMAT} ({cause}). Copy or download it again."
        ) from error
    streams = {}
    for quantity, table in tables.items():
        table = table[np.isfinite(table[:, 0])]
        if len(table):
            table = table[np.argsort(table[:, 0], kind="stable")]
            time_s = spread_bursts(table[:, 0]) / 1000
            if not (np.diff(time_s) > 0).all():
                raise InputError(f"{source}: its time stamps do not advance. Record it again.")
            streams[quantity] = (time_s, table[:, 1:])
    if not streams:
        raise InputError(f"{source} holds no accelerometer or gyroscope sample. Record it again.")
    return streams


def spread_bursts(stamps_ms: np.ndarray) -> np.ndarray:
    """Move late samples back to when they were taken. Real gaps and both ends stay.

    The app stamps a sample on delivery, so a busy phone gives a pause and then a burst of
    samples with one stamp.
    """
    reach = min(_BATCH_SAMPLES, len(stamps_ms) - 1)
    if reach < 1:
        return stamps_ms
    since_first = stamps_ms - stamps_ms[0]
    period_ms = np.median(since_first[reach:] - since_first[:-reach]) / reach
    ramp = np.arange(len(stamps_ms)) * period_ms * _MIN_STEP_OF_PERIOD
    earlier = np.minimum.accumulate((since_first - ramp)[::-1])[::-1] + ramp
    return stamps_ms[0] + np.maximum(earlier, ramp / 10)


def read_devices(devices: Mapping[str, tuple[Path, str]]) -> xr.DataTree:
    """Files on one clock, from each sensor's name to its path and placement."""
    held = {name: streams_from(_bytes(path), str(path)) for name, (path, _) in devices.items()}
    zero_s = min(time_s[0] for streams in held.values() for time_s, _ in streams.values())
    sensors = {
        name: Sensor(
            "imu",
            [make_stream(each, time_s - zero_s, xyz) for each, (time_s, xyz) in streams.items()],
            devices[name][1],
        )
        for name, streams in held.items()
    }
    start = datetime.fromtimestamp(zero_s, UTC).isoformat(timespec="milliseconds")
    source = " + ".join(str(path) for path, _ in devices.values())
    return make_session(sensors, source=source, start=start.replace("+00:00", "Z"), format=FORMAT)


def read_uji_labels(path: Path, execution: str, start: str) -> xr.Dataset | None:
    """The reference for one execution, in seconds after `start`; None if it has no labels."""
    zero = datetime.fromisoformat(start)
    events_s = {}
    lines = _bytes(path).decode("utf-8-sig", errors="replace").splitlines()
    for number, row in enumerate(csv.reader(lines), start=1):
        if len(row) < 2 or row[0].strip() != execution or row[1].strip() not in EVENTS:
            continue
        try:
            year, month, day, hour, minute, second, ms = map(int, row[2:])
            instant = datetime(year, month, day, hour, minute, second, tzinfo=LABEL_ZONE)
        except ValueError as error:
            raise InputError(
                f"{path}, line {number}, is not a date and time ({error}). Download it again."
            ) from error
        events_s[row[1].strip()] = round((instant - zero).total_seconds() + ms / 1000, 3)
    try:
        return make_segmentation([events_s]) if events_s else None
    except InputError as error:
        raise InputError(f"{path}, {execution}: {error}") from error


def _bytes(path: Path) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be opened ({error.strerror}). Check the path.") from error
