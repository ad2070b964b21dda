"""Movesense JSON: packets of samples under one stamp, wherever an app or a logbook puts them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from tugbench.io.options import Options
from tugbench.io.stamps import put_in_order, unwrap
from tugbench.io.tracks import Track
from tugbench.model.errors import InputError

_STAMPS = ("Timestamp", "timestamp", "Timestamp_ms")
_ARRAYS = {"ArrayAcc": ("acc", "m/s^2"), "ArrayGyro": ("gyro", "deg/s")}


def tracks_in(document: Any, options: Options) -> list[Track]:
    """None at all if the document is not from a Movesense."""
    packets = list(_packets(document))
    tracks = []
    for key, (role, unit) in _ARRAYS.items():
        if not (held := [packet for packet in packets if packet.get(key)]):
            continue
        try:
            stamps_ms = np.array([_stamp_ms(packet) for packet in held], float)
            rows = [(s["x"], s["y"], s["z"]) for packet in held for s in packet[key]]
            values = np.array(rows, float).reshape(len(rows), 3)
        except (KeyError, TypeError, ValueError, OverflowError) as error:
            raise InputError(f"a packet of {key} is broken ({error}). Export it again.") from error
        # Packets are put in order whole; then the samples of each are spread up to the next.
        counts = np.array([len(packet[key]) for packet in held])
        firsts = np.cumsum(counts) - counts
        packet_s, order, notes = put_in_order(unwrap(stamps_ms) / 1000, [values[firsts]])
        if order is not None:
            values = np.concatenate([values[firsts[i] : firsts[i] + counts[i]] for i in order])
            counts = counts[order]
        time_s = np.repeat(packet_s, counts)
        if len(packet_s) == 1 and options.rate_hz:
            time_s += np.arange(len(time_s)) / options.rate_hz
        time_s = put_in_order(time_s, [], expects_repeats=True).time_s
        tracks.append(Track("", role, time_s, values, usual_unit=unit, notes=notes))
    return tracks


def _stamp_ms(packet: dict) -> Any:
    return next((packet[key] for key in _STAMPS if key in packet), None)


def _packets(document: Any) -> Iterator[dict]:
    waiting = [document]
    while waiting:
        item = waiting.pop()
        if isinstance(item, dict) and not _ARRAYS.keys().isdisjoint(item):
            yield item
        elif isinstance(item, dict | list):
            waiting += reversed(item.values() if isinstance(item, dict) else item)
