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

_memo = Memo(max_bytes=250_000_000)


class Pool(Protocol):
    """Workers, here or on a cluster."""

    def size(self) -> int: ...

    def run(self, batches: Sequence[bytes], receive: Receive, tick: Callable[[], None]) -> None: ...

    def close(self) -> None: ...


def pack(jobs: Sequence[Job]) -> bytes:
    buffer = io.BytesIO()
    _Packer(buffer, keeps_recordings=any(job.reuse for job in jobs)).dump(list(jobs))
    return buffer.getvalue()


def work(batch: bytes) -> list[Any]:
    """What a worker runs."""
    return [job.run(_memo) for job in _Unpacker(io.BytesIO(batch)).load()]


class _Packer(cloudpickle.Pickler):
    """A memo knows a recording by identity, so one that comes again must be the same object."""

    def __init__(self, file: io.BytesIO, keeps_recordings: bool) -> None:
        super().__init__(file)
        self._keeps_recordings = keeps_recordings

    def persistent_id(self, value: object) -> bytes | None:
        is_kept = self._keeps_recordings and isinstance(value, Recording)
        return cloudpickle.dumps(value) if is_kept else None


class _Unpacker(pickle.Unpickler):
    def persistent_load(self, packed: bytes) -> Recording:
        return _recording(packed)


@lru_cache(maxsize=512)
def _recording(packed: bytes) -> Recording:
    return pickle.loads(packed)
