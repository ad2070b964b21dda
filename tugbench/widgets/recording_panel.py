"""The middle of the tuning view: one recording, what the method made of it, and why."""

import threading
from collections.abc import Callable, Sequence

import xarray as xr

from tugbench.methods.explanation import Panel
from tugbench.model.progress import Cancelled, Progress
from tugbench.plots.session import FOUND, REFERENCE, SessionPlot
from tugbench.plots.static import all_warnings
from tugbench.widgets import markup
from tugbench.widgets.desk import Desk
from tugbench.widgets.fits import Setup
from tugbench.widgets.view import text

_HEIGHT_PX, _SIGNALS_HEIGHT_PX = 490, 270
_MOST_SIGNALS = 2
_PATIENCE_S = 0.4  # how long another recording may stay on show while the method works
_MOST_TOTALS = 3
_HINT = "Ctrl + wheel zooms, a drag pans, and a double click shows all."


class RecordingPanel:
    """With `on_level`, it also draws the method's reasoning, whose lines can be dragged."""

    def __init__(self, desk: Desk, on_level: Callable[[str, float], None] | None = None) -> None:
        self._explains = on_level is not None
        height_px = _HEIGHT_PX if self._explains else _SIGNALS_HEIGHT_PX
        self.plot, self.warnings = SessionPlot(height_px, _MOST_SIGNALS, on_level), text()
        self.segmentation: xr.Dataset | None = None
        self._desk = desk
        self._drawn: Setup | None = None

    def show(self, setup: Setup, progress: Progress) -> str:
        """Returns what was found, in words. If the method fails, the signals are still drawn."""
        with self._desk.memo.active():
            try:
                session, reference = setup.recording.read()
            except Exception:
                self.plot.clear()
                self.segmentation, self._drawn, self.warnings.value = None, None, ""
                raise
            is_same_kind = self._drawn and type(self._drawn.method) is type(setup.method)
            bare: tuple = (setup, session, reference, None, None if is_same_kind else [])
            meanwhile = threading.Timer(_PATIENCE_S, self._draw, bare)
            if (
                not is_same_kind
                or self._drawn is None
                or self._drawn.recording is not setup.recording
            ):
                meanwhile.start()
            try:
                try:
                    method = self._desk.fits.method(setup, setup.recording, progress)
                    found = method.segment(session)
                    reasoning = method.explain(session) if self._explains else []
                finally:
                    meanwhile.cancel()
                    if meanwhile.is_alive():
                        meanwhile.join()
            except Cancelled:
                raise
            except Exception:
                self._draw(setup, session, reference, None, [])
                raise
        self._draw(setup, session, reference, found, reasoning)
        labelled = "" if reference is None else f" Reference: {_tests(reference)}."
        return f"Found {_tests(found)}.{labelled}"

    def _draw(
        self,
        setup: Setup,
        session: xr.DataTree,
        reference: xr.Dataset | None,
        found: xr.Dataset | None,
        reasoning: Sequence[Panel] | None,
    ) -> None:
        rows = {FOUND: found} | ({} if reference is None else {REFERENCE: reference})
        self.plot.show(session, rows, reasoning, close_up=self._explains)
        self.segmentation, self._drawn = found, setup
        notes = [] if found is None else all_warnings(found)
        self.warnings.value = markup.warning_list(notes) + markup.paragraph(_HINT)


def _tests(segmentation: xr.Dataset) -> str:
    totals_s = segmentation["total_s"].values
    count = f"{len(totals_s) or 'no'} test{'s' * (len(totals_s) > 1)}"
    if not 0 < len(totals_s) <= _MOST_TOTALS:
        return count
    return f"{count} of {', '.join(markup.number(each, '.2f') for each in totals_s)} s"
