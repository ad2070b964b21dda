"""Workers of a dask.distributed cluster."""

import time
from collections.abc import Callable, Sequence
from typing import Any

from tugbench._version import __version__
from tugbench.batch.packing import TICK_S, Receive, Tick
from tugbench.model.errors import InputError, TugbenchError, import_extra

_POLL_S = 0.01


class ClusterPool:
    """`client` is a distributed.Client, which stays open, or a scheduler's address."""

    def __init__(self, client: Any) -> None:
        self._distributed = import_extra("distributed", "cluster", "Running on a cluster")
        self._is_ours = isinstance(client, str)
        self._client = self._connect(client) if self._is_ours else client
        if not isinstance(self._client, self._distributed.Client):
            raise InputError(
                f"client cannot be a {type(client).__name__}. Give a distributed.Client or a "
                "scheduler's address, such as tcp://127.0.0.1:8786."
            )

    def _connect(self, address: str) -> Any:
        try:
            return self._distributed.Client(address, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"No dask scheduler answers at {address} ({error}). Give the address that "
                "`dask scheduler` printed, such as tcp://127.0.0.1:8786."
            ) from error

    def size(self) -> int:
        return max(self._threads(), 1)

    def _threads(self) -> int:
        try:
            return sum(self._client.nthreads().values())
        except (OSError, RuntimeError, AttributeError) as error:  # the last, once it has closed
            raise TugbenchError(
                f"The dask scheduler no longer answers ({error}). Start it again."
            ) from error

    def run(self, batches: Sequence[bytes], receive: Receive, tick: Tick) -> None:
        futures = self._client.map(_checked_work(), batches, key="tugbench", pure=False)
        waiting = {future: index for index, future in enumerate(futures)}
        try:
            while waiting:
                if not (finished := _first_finished(list(waiting))):
                    tick("" if self._threads() else "waiting for workers")
                for future in finished:
                    receive(waiting.pop(future), self._results(future))
                    future.release()
        finally:
            for future in waiting:
                future.release()

    def _results(self, future: Any) -> list[Any] | None:
        try:
            return future.result()
        except self._distributed.KilledWorker:
            return None
        except Exception as error:
            cause = " ".join([f"{type(error).__name__}:", *str(error).splitlines()[:1]])
            raise TugbenchError(
                f"The cluster could not do the work ({cause}). Check that "
                f"the scheduler is up and that its workers have tugbench {__version__}."
            ) from error

    def close(self) -> None:
        if self._is_ours:
            self._client.close()


def _first_finished(futures: list[Any]) -> list[Any]:
    """Within one tick. distributed.wait would need the client to be the process's default."""
    due_s = time.monotonic() + TICK_S
    while not (finished := [each for each in futures if each.done()]) and time.monotonic() < due_s:
        time.sleep(_POLL_S)
    return finished


def _checked_work() -> Callable[[bytes], list[Any]]:
    """A closure travels by value, so that the scheduler itself need not have tugbench."""
    expected = __version__

    def checked_work(batch: bytes) -> list[Any]:
        from tugbench import __version__ as installed
        from tugbench.batch.packing import work

        if installed != expected:
            raise RuntimeError(f"a worker has tugbench {installed}")
        return work(batch)

    return checked_work
