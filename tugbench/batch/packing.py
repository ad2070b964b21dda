"""Batches of jobs on their way to a worker, and what the worker does with them.

These pickles go only between a run and its own workers. None is written to or read from a file.
"""

import io
import pickle
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, Protocol

import cloudpickle

from tugbench.evaluation.jobs import Job
from tugbench.model.memo import Memo
from tugbench.model.recording import Recording

# Called with a batch's position and its results, or None if its worker died.
Receive = Callable[[int, list[Any] | None], None]

# Called while the run waits, with what it waits for if that is worth saying. It may raise.
Tick = Callable[[str], None]

TICK_S = 0.25
_MEMO_BYTES = 250_000_000
_RECORDINGS_KEPT = 512


class Pool(Protocol):
    """Workers, here or on a cluster."""

    def size(self) -> int: ...

    def run(self, batches: Sequence[bytes], receive: Receive, tick: Tick) -> None: ...

    def close(self) -> None: ...


def pack(jobs: Sequence[Job], study: str) -> bytes:
    buffer = io.BytesIO()
    pickle.dump(study, buffer)
    _Packer(buffer, keeps_recordings=any(job.reuse for job in jobs)).dump(list(jobs))
    return buffer.getvalue()


def work(batch: bytes) -> list[Any]:
    """What a worker runs."""
    buffer = io.BytesIO(batch)
    memo, unpack_recording = _memory_of(pickle.load(buffer))
    return [job.run(memo) for job in _Unpacker(buffer, unpack_recording).load()]


@lru_cache(maxsize=1)
def _memory_of(study: str) -> tuple[Memo, Callable[[bytes], Recording]]:
    """A cluster's worker outlives a study, and files may have changed before the next."""
    return Memo(_MEMO_BYTES), lru_cache(_RECORDINGS_KEPT)(pickle.loads)


class _Packer(cloudpickle.Pickler):
    """A memo knows a recording by identity, so one that comes again must be the same object."""

    def __init__(self, file: io.BytesIO, keeps_recordings: bool) -> None:
        super().__init__(file)
        self._keeps_recordings = keeps_recordings

    def persistent_id(self, value: object) -> bytes | None:
        is_kept = self._keeps_recordings and isinstance(value, Recording)
        return cloudpickle.dumps(value) if is_kept else None


class _Unpacker(pickle.Unpickler):
    def __init__(self, file: io.BytesIO, unpack_recording: Callable[[bytes], Recording]) -> None:
        super().__init__(file)
        self._unpack_recording = unpack_recording

    def persistent_load(self, packed: bytes) -> Recording:
        return self._unpack_recording(packed)
