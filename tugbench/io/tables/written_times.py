"""Times that are written out: ISO 8601, dates in any order, and clock times."""

import re
from datetime import UTC, date, datetime

import numpy as np
import pandas as pd

from tugbench.io.tracks import Growing
from tugbench.model.errors import InputError

_DAY_S = 86400
_ISO = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(?P<zone>Z|[+-]\d\d:?\d\d)?")
_WRITTEN = re.compile(
    r"(?P<date>.*?\d)??[\sT_,]*(?<![\d:])(?:(?P<days>\d+) days?,? )?"
    r"(?:(?P<hour>\d+):)?(?P<minute>\d+):(?P<second>\d\d?)"
    r"(?:[.,](?P<part>\d+)|[:_ ](?P<ms>\d{1,3}))?"
    r"\s*(?P<half>[AaPp]\.?[Mm]\.?)?\s*(?P<utc>Z|UTC|GMT)?"
    r"(?:(?P<sign>[+-])(?P<zone_h>\d\d?):?(?P<zone_min>\d\d)?)?(?:\s*[A-Z]{3,4})?"
)


def is_written_time(cell: str) -> bool:
    return ":" in cell and len(cell) < 60 and bool(_WRITTEN.fullmatch(cell))


def unix_s(text: str) -> float | None:
    """One date and time, if it states its zone."""
    times = WrittenTimes()
    times.extend(np.array([text.strip()], object))
    try:
        seconds, is_dated, doubts = times.finish()
    except InputError:
        return None
    return float(seconds[0]) if is_dated and not doubts and np.isfinite(seconds[0]) else None


class WrittenTimes:
    """Takes a column block by block. Dates are settled at the end, when all are known."""

    def __init__(self) -> None:
        self._seconds = Growing()
        self._date_runs: list[tuple[int, str]] = []
        self._is_iso = self._has_zone = False

    def extend(self, cells: np.ndarray) -> None:
        if not self._date_runs and (seconds := self._iso(cells)) is not None:
            self._seconds.extend(seconds)
            return
        seconds = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            is_short = isinstance(cell, str) and len(cell) < 60
            if is_short and (match := _WRITTEN.fullmatch(cell.strip())):
                seconds[index] = self._seconds_of_day(match)
                day = match["date"]
                if day and (not self._date_runs or day != self._date_runs[-1][1]):
                    self._date_runs.append((len(self._seconds.array) + index, day))
        self._seconds.extend(seconds)

    def _iso(self, cells: np.ndarray) -> np.ndarray | None:
        first = next((cell for cell in cells if isinstance(cell, str)), "")
        if not (match := _ISO.fullmatch(first)):
            return None
        self._is_iso, self._has_zone = True, bool(match["zone"])
        instants = pd.to_datetime(cells, format="ISO8601", utc=True, errors="coerce")
        since_1970 = instants.tz_localize(None).to_numpy("datetime64[us]") - np.datetime64(0, "us")
        return since_1970 / np.timedelta64(1, "s")

    def _seconds_of_day(self, match: re.Match[str]) -> float:
        hour, minute, second = (int(match[name] or 0) for name in ("hour", "minute", "second"))
        part = float(f"0.{match['part']}") if match["part"] else int(match["ms"] or 0) / 1000
        if match["date"] and not match["hour"] and not match["part"]:
            hour, minute, second = minute, second, 0
        if match["half"]:
            hour = hour % 12 + 12 * (match["half"][0] in "Pp")
        self._has_zone |= bool(match["utc"] or match["sign"])
        zone_s = int(match["zone_h"] or 0) * 3600 + int(match["zone_min"] or 0) * 60
        seconds = int(match["days"] or 0) * _DAY_S + hour * 3600 + minute * 60 + second + part
        return seconds + (zone_s if match["sign"] == "-" else -zone_s)

    def finish(self) -> tuple[np.ndarray, bool, list[str]]:
        """Seconds; whether they are Unix times; and what had to be assumed."""
        seconds, is_dated, doubts = self._seconds.array, self._is_iso, []
        if self._date_runs:
            starts, texts = zip(*self._date_runs, strict=True)
            days, is_dated = _days_since_1970(list(texts))
            seconds[starts[0] :] += np.repeat(days, np.diff([*starts, len(seconds)])) * _DAY_S
            if not is_dated:
                doubts.append(
                    f"The date {texts[0]} may have its day or its month first, so the start is "
                    "unknown. Times within the recording are not affected."
                )
        if is_dated and not self._has_zone:
            doubts.append("The times state no zone, and were taken as UTC.")
        return seconds, is_dated, doubts


def _days_since_1970(texts: list[str]) -> tuple[np.ndarray, bool]:
    """Of the two orders, the one that gives real dates close together; and whether it is sure."""
    readings = []
    for is_day_first in (True, False):
        try:
            known = {text: _date(text, is_day_first) for text in set(texts)}
        except (ValueError, OverflowError):
            continue
        readings.append(np.array([(known[text] - date(1970, 1, 1)).days for text in texts]))
    if not readings:
        raise InputError(f"{texts[0]!r} is not a date. Write dates as 2024-12-31.")
    readings.sort(key=np.ptp)
    best, other = readings[0], readings[-1]
    return best, bool(np.array_equal(best, other) or np.ptp(best) < np.ptp(other))


def _date(text: str, is_day_first: bool) -> date:
    parts = [int(part) for part in re.findall(r"\d+", text)]
    if len(parts) != 3:  # the month is a word, or the date is one number
        instant: datetime = pd.Timestamp(text, tz=UTC)
        return instant.date()
    if parts[0] > 31:
        return date(*parts)
    day, month = parts[:2] if is_day_first or "." in text else parts[1::-1]
    return date(parts[2] + 2000 * (parts[2] < 100), month, day)
