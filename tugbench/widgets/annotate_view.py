"""The annotator as a view of the workbench: its labels become the reference at once."""

from collections.abc import Callable

from tugbench.model.progress import Progress
from tugbench.model.recording import Recording
from tugbench.widgets.annotator import Annotator
from tugbench.widgets.desk import Desk
from tugbench.widgets.shelf import as_given
from tugbench.widgets.view import View

_OPENING_S = 2.0


class AnnotateView(View):
    def __init__(self, desk: Desk, annotator: Annotator, step: Callable[[int], None]) -> None:
        super().__init__(desk, "auto")
        self.annotator = annotator
        self._opened: Recording | None = None
        self._asked: tuple | None = None
        annotator.on_labels(desk.relabel)
        annotator.on_step(step)
        self._lay_out(self._work.status, annotator)

    def _follow(self) -> None:
        setup = self._desk.setup
        recording = as_given(setup.recording)

        def job(progress: Progress) -> None:
            self.annotator.method = self._desk.fits.method(setup, setup.recording, progress)
            if recording is not self._opened:
                with self._desk.memo.active():
                    self.annotator.show(recording)
                self._opened = recording

        # New labels alone are no reason to fit the method again.
        if (asked := (recording, setup.method, setup.teacher)) != self._asked:
            self._asked = asked
            self._work.start(job, f"Opening {recording.id}")
            # Keys pressed after "next recording" are meant for the next recording.
            self._work.wait(_OPENING_S)
