"""Worker processes on this machine, under dask's local scheduler."""

import os
import signal
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from functools import partial
from queue import SimpleQueue
from typing import Any

import dask.local
from dask.system import CPU_COUNT
from joblib.externals.loky import ProcessPoolExecutor

from tugbench.batch.packing import Receive, work

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class LocalPool:
    """Each process has an executor of its own, since a death breaks the executor that it is in.

    They are loky's, which unlike the standard library's do not run the user's script again.
    """

    def __init__(self, size: int) -> None:
        self._limits = dict.fromkeys(_THREAD_LIMITS, str(max(CPU_COUNT // size, 1)))
        self._executors = [self._executor() for _ in range(size)]
        self._idle: SimpleQueue[int] = SimpleQueue()
        for slot in range(size):
            self._idle.put(slot)
        self._threads = ThreadPoolExecutor(size, "tugbench-worker")
        self._is_closed = False

    def size(self) -> int:
        return len(self._executors)

    def run(self, batches: Sequence[bytes], receive: Receive, tick: Callable[[], None]) -> None:
        graph = {("batch", i): (partial(self._work, batch),) for i, batch in enumerate(batches)}

        def after_task(key: tuple[str, int], results: list[Any] | None, *_: object) -> None:
            receive(key[1], results)

        callbacks = [(None, None, None, after_task, None)]
        dask.local.get_async(
            self._threads.submit, self.size(), graph, list(graph), callbacks=callbacks, chunksize=1
        )

    def close(self) -> None:
        self._is_closed = True
        for executor in self._executors:
            executor.shutdown(kill_workers=True)
        self._threads.shutdown(cancel_futures=True)

    def _executor(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(1, env=self._limits, initializer=_leave_interrupts_to_the_run)

    def _work(self, batch: bytes) -> list[Any] | None:
        slot = self._idle.get()
        try:
            return self._executors[slot].submit(work, batch).result()
        except BrokenExecutor:
            if not self._is_closed:
                self._executors[slot] = self._executor()
            return None
        finally:
            self._idle.put(slot)


def _leave_interrupts_to_the_run() -> None:
    """Ctrl-C reaches every process. A worker waits to be ended, or ends when the run is gone."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(os.getppid(),), daemon=True).start()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(1)
    os._exit(1)
