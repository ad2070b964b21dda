"""Jobs on dask: in this process while that is quicker, else on local workers or a cluster."""

import math
import os
import time
import uuid
from collections.abc import Callable, Sequence
from statistics import median
from typing import Any, Self

from tugbench.batch.checkpoint import Checkpoint
from tugbench.batch.packing import Pool, pack
from tugbench.evaluation.jobs import Failure, Job, Runner, describe_error
from tugbench.evaluation.splits import check_whole
from tugbench.model.errors import InputError
from tugbench.model.progress import Cancelled, Progress, share

WORTH_SPREADING_S = 15.0  # a worker takes a few seconds to start
MAX_DEFAULT_WORKERS = 8
_BATCH_JOBS = 8
_WAVE_BATCHES = 50  # for each worker; more at once would only hold memory
_DIED = "its worker died twice, perhaps for want of memory. Try it alone, or with more memory."


class StudyRunner(Runner):
    """Use it in a ``with`` block. With `workers` None, it starts processes once they would pay."""

    def __init__(
        self,
        workers: int | None = None,
        client: Any = None,
        checkpoint: str | os.PathLike[str] | None = None,
    ) -> None:
        super().__init__()
        if workers is not None:
            check_whole("workers", workers, 1)
        if workers is not None and client is not None:
            raise InputError("A cluster has its own workers. Give workers or a cluster, not both.")
        self._workers, self._is_cluster = workers, client is not None
        self._pool: Pool | None = None
        self._study = uuid.uuid4().hex
        self.checkpoint = None if checkpoint is None else Checkpoint(checkpoint)
        if client is not None:
            from tugbench.batch.cluster import ClusterPool

            self._pool = ClusterPool(client)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool is not None:
            self._pool.close()

    def run(self, jobs: Sequence[Job], progress: Progress) -> list[Any]:
        results: list[Any] = []
        self.stream(jobs, progress, results.append)
        return results

    def stream(self, jobs: Sequence[Job], progress: Progress, take: Callable[[Any], None]) -> None:
        """Hand each job's result or Failure to `take`, in order, and keep none."""
        run = _Run(jobs, progress, take, self.checkpoint)
        left, times_s = run.unfinished[::-1], list[float]()
        while left and not self._has_pool(jobs[left[-1]], times_s, len(left)):
            index, started_s = left[-1], time.perf_counter()
            watched = share(progress, run.done, len(jobs))
            if self._workers is None and jobs[index].is_long and left[1:]:
                watched = _impatient(watched)
            try:
                run.finish(index, self.run_here(jobs[index], watched))
                left.pop()
            except _TooLong:
                self._workers = default_workers()
            times_s = [*times_s[-8:], time.perf_counter() - started_s]
        while left and self._pool is not None:
            workers = self._pool.size()
            size = min(math.ceil(len(left) / (4 * workers)), _BATCH_JOBS)
            size = 1 if jobs[left[-1]].is_long else size
            wave = [left.pop() for _ in range(min(len(left), size * workers * _WAVE_BATCHES))]
            batches = [wave[first : first + size] for first in range(0, len(wave), size)]
            # One at a time, so that a job that kills its worker takes no other with it.
            for index in self._send(self._pool, run, batches):
                if self._send(self._pool, run, [[index]]):
                    run.finish(index, Failure(f"{jobs[index].label}: {_DIED}"))

    def _has_pool(self, job: Job, times_s: Sequence[float], left: int) -> bool:
        if self._pool is not None or self._workers == 1:
            return self._pool is not None
        if self._workers is None:
            # The first short jobs include imports and compiling.
            is_known = len(times_s) >= (1 if job.is_long else 3)
            if left < 2 or not is_known or median(times_s) * left < WORTH_SPREADING_S:
                return False
            self._workers = default_workers()
        if self._workers > 1:
            from tugbench.batch.local import LocalPool

            self._pool = LocalPool(self._workers)
        return self._pool is not None

    def _send(self, pool: Pool, run: "_Run", batches: list[list[int]]) -> list[int]:
        """Returns the jobs that were lost with a worker."""
        sent, packed, lost = [], [], []
        for batch in batches:
            try:
                packed.append(pack([run.jobs[index] for index in batch], self._study))
                sent.append(batch)
            except Exception as error:
                for index in batch:
                    run.finish(index, self._unsendable(run, index, error))

        def receive(position: int, results: list[Any] | None) -> None:
            if results is None:
                lost.extend(sent[position])
            for index, result in zip(sent[position], results or (), strict=False):
                run.finish(index, result)
            run.report()

        run.report()
        pool.run(packed, receive, run.report)
        return sorted(lost)

    def _unsendable(self, run: "_Run", index: int, error: Exception) -> Any:
        if self._is_cluster:
            raise InputError(
                f"{run.jobs[index].label} cannot be sent to the cluster ({describe_error(error)}). "
                "Keep open files and connections out of methods and recordings, or run it locally."
            ) from error
        return self.run_here(run.jobs[index], share(run.progress, run.done, len(run.jobs)))


class _TooLong(Cancelled):
    """Better begun again, side by side with the others, than finished alone."""


def _impatient(progress: Progress) -> Progress:
    due_s = time.perf_counter() + WORTH_SPREADING_S / 2

    def watched(fraction: float, activity: str) -> None:
        progress(fraction, activity)
        if fraction < 0.5 and time.perf_counter() > due_s and default_workers() > 1:
            raise _TooLong

    return watched


def default_workers() -> int:
    """dask's own setting (DASK_NUM_WORKERS), or the cores that this process may use."""
    import dask.config
    from dask.system import CPU_COUNT

    return int(dask.config.get("num_workers", None) or min(CPU_COUNT, MAX_DEFAULT_WORKERS))


class _Run:
    """Puts results in order as they come, from workers or from the checkpoint."""

    def __init__(
        self,
        jobs: Sequence[Job],
        progress: Progress,
        take: Callable[[Any], None],
        checkpoint: Checkpoint | None,
    ) -> None:
        self.jobs, self.progress, self._take, self._checkpoint = jobs, progress, take, checkpoint
        self._keys = checkpoint.keys_for(jobs) if checkpoint is not None else []
        self._stored = {i for i, key in enumerate(self._keys) if checkpoint and checkpoint.has(key)}
        self.unfinished = [index for index in range(len(jobs)) if index not in self._stored]
        self.done, self._next = len(self._stored), 0
        self._early: dict[int, Any] = {}
        self._pass_on()

    def finish(self, index: int, result: Any) -> None:
        # What failed is tried again on resuming: the cause may have been mended.
        has_failed = isinstance(result, Failure) or result.get("error")
        if self._checkpoint is not None and not has_failed:
            self._checkpoint.put(self._keys[index], result)
        self._early[index] = result
        self.done += 1
        self._pass_on()

    def report(self, remark: str = "") -> None:
        counted = f"{self.jobs[0].label.split()[0]}: {self.done} of {len(self.jobs)} done"
        self.progress(self.done / len(self.jobs), f"{counted}, {remark}" if remark else counted)

    def _pass_on(self) -> None:
        while self._next in self._early or self._next in self._stored:
            if self._checkpoint is not None and self._next in self._stored:
                self._early[self._next] = self._checkpoint.get(self._keys[self._next])
            self._take(self._early.pop(self._next))
            self._next += 1
