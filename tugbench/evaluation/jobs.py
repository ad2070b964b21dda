"""A study is a list of independent jobs. This runner does them here; batch/ has the others."""

import traceback
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tugbench.model.errors import TugbenchError
from tugbench.model.memo import Memo
from tugbench.model.progress import Cancelled, Progress, share, silent


@dataclass(frozen=True)
class Failure:
    """What a job gives in place of its result."""

    message: str


@dataclass(frozen=True, slots=True)
class Job:
    """``function(*args, progress)``, whose result depends on `args` alone.

    With `reuse`, it runs inside a memo and so shares intermediate results. A job that
    `is_long` goes to a worker alone, where others go in batches.
    """

    label: str
    function: Callable[..., Any]
    args: tuple
    reuse: bool = False
    is_long: bool = False

    def run(self, memo: Memo, progress: Progress = silent) -> Any:
        try:
            with memo.active() if self.reuse else nullcontext():
                return self.function(*self.args, progress)
        except Cancelled:
            raise
        except Exception as error:
            return Failure(describe_error(error))


class Runner:
    """Does jobs in turn, in this thread. Pass a `memo` to share it with other work."""

    def __init__(self, memo: Memo | None = None) -> None:
        self.memo = memo or Memo()

    def run(self, jobs: Sequence[Job], progress: Progress) -> list[Any]:
        """Each job's result or Failure, in order."""
        return [self.run_here(job, share(progress, i, len(jobs))) for i, job in enumerate(jobs)]

    def run_here(self, job: Job, progress: Progress) -> Any:
        progress(0.0, job.label)
        return job.run(self.memo, lambda fraction, step: progress(fraction, f"{job.label}: {step}"))


def describe_error(error: Exception) -> str:
    """One line. An error that tugbench did not raise on purpose says where it arose."""
    text = " ".join(str(error).splitlines())
    if isinstance(error, TugbenchError):
        return text
    frames = traceback.extract_tb(error.__traceback__)
    where = [f" (in {f.name}, {Path(f.filename).name} line {f.lineno})" for f in frames[-1:]]
    return f"{type(error).__name__}: {text}{''.join(where)}"


def part(progress: Progress, start: float, end: float) -> Progress:
    """The callback for the stretch of a job between two fractions."""
    return lambda fraction, activity: progress(start + fraction * (end - start), activity)
