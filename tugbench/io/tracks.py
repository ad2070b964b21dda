"""What every format is read into, before units, clocks and faults are settled."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from tugbench.model.notes import Note

_CHUNK_ROWS = 2**18


@dataclass(eq=False)
class Track:
    """One quantity of one sensor: `values` has a row for each stamp.

    A role of "" or "gyro?" is told from the values. `unit` is what the file says, and
    `usual_unit` what its form implies. `zero_unix_s` is the Unix time at which the stamps read 0.
    Of two tracks with one sensor and role, the lower `rank` is kept.
    """

    sensor: str
    role: str
    time_s: np.ndarray
    values: np.ndarray
    unit: str | None = None
    usual_unit: str | None = None
    labels: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    zero_unix_s: float | None = None
    has_own_clock: bool = False
    rank: int = 0
    has_uneven_rows: bool = False
    notes: list[Note] = field(default_factory=list)

    @property
    def title(self) -> str:
        return f"{self.role} of {self.sensor}" if self.sensor else self.role

    def note(self, text: str) -> None:
        self.notes.append(Note(text))


def chunks(count: int, multiple: int = 1) -> Iterator[slice]:
    """Slices that keep the temporary arrays of a long recording small."""
    size = max(_CHUNK_ROWS // multiple, 1) * multiple
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def typical_step(stamps: np.ndarray) -> float:
    """The usual step of sorted stamps, despite gaps, bursts and repeats; 0 if there is none."""
    if len(stamps) < 2:
        return 0.0
    reach = int(np.clip(len(stamps) // 8, 1, 400))
    starts = np.arange(0, len(stamps) - reach, max(len(stamps) // 2000, 1))
    step = np.median(stamps[starts + reach] - stamps[starts]) / reach
    return float(step or (stamps[-1] - stamps[0]) / (len(stamps) - 1))


class Growing:
    """An array that grows in place, so that a long recording is never held twice."""

    def __init__(self, *row_shape: int, float32_above: float = np.inf) -> None:
        self.array = np.empty((0, *row_shape))
        self._float32_above = float32_above

    def extend(self, rows: np.ndarray) -> None:
        count = len(self.array)
        with np.errstate(over="ignore"):
            if self.array.size + rows.size > self._float32_above:
                self.array = self.array.astype(np.float32, copy=False)
            self.array.resize((count + len(rows), *self.array.shape[1:]), refcheck=False)
            self.array[count:] = rows
