"""The report on a recording or a cohort: set it up, look at it, download it."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from tugbench.evaluation.arguments import Methods
from tugbench.measures.norms import CUT_OFFS
from tugbench.model.progress import Progress
from tugbench.report.document import write_report
from tugbench.widgets.desk import Desk
from tugbench.widgets.fits import Setup
from tugbench.widgets.form import Field, Form, button, control, select
from tugbench.widgets.shelf import Data
from tugbench.widgets.view import View, columns, dim, stack, text

_ONE, _ALL = "this recording", "all recordings"
_METHOD, _REFERENCE = "the method", "the reference"
_LARGEST_PREVIEW = 5_000_000


@dataclass(frozen=True)
class _Choices:
    covers: str = _ONE
    phases_from: str = _METHOD
    course_m: float | None = None
    age_years: float | None = None
    cut_off_s: float | None = None


class ReportView(View):
    """Preview and download the HTML report and its tables.

    >>> import tugbench as tb
    >>> view = ReportView(tb.simulate.recording(seed=0), "dtw")
    >>> view.wait(), "not a medical device" in view.html
    (True, True)
    """

    def __init__(self, data: Data | Desk | None = None, method: Methods = "auto") -> None:
        super().__init__(data, method)
        self.html = ""
        self._choices, self._name, self._tables_zip = _Choices(), "", b""
        self._asked: tuple | None = None
        self._is_current = False
        self._form, self._preview = Form(self._fields), text()
        main = stack(self._work.status, self._preview, kind="main")
        self._lay_out(columns(stack(self._form, kind="side"), main))

    def _follow(self) -> None:
        setup, choices = self._desk.setup, self._choices
        recording = setup.recording if choices.covers == _ONE else None
        asked = (setup.cohort, recording, setup.method, setup.teacher, setup.templates, choices)
        if asked != self._asked:
            self._asked = asked
            self._work.start(partial(self._write, setup, choices), "Writing the report")

    def _choose(self, name: str, value: Any) -> None:
        self._choices = replace(self._choices, **{name: value})
        self._follow()

    def _fields(self) -> Iterator[Field]:
        def number(label: str, name: str, unit: str, help: str) -> Field:
            value, act = getattr(self._choices, name), partial(self._choose, name)
            return control("number", label, value, act, unit=unit, help=help, min=0)

        choices, is_stale = self._choices, not self._is_current
        yield select("Covers", choices.covers, (_ONE, _ALL), partial(self._choose, "covers"))
        origins, choose_origin = (_METHOD, _REFERENCE), partial(self._choose, "phases_from")
        yield select("Phases from", choices.phases_from, origins, choose_origin)
        yield number("Course", "course_m", "m", "For gait speed from a worn sensor")
        yield number("Age", "age_years", "years", "Picks the age norm")
        sourced = ", ".join(f"{each:g}" for each in CUT_OFFS)
        yield number(
            "Cut-off", "cut_off_s", "s", f"A total time to compare with. Sourced: {sourced}"
        )
        yield button("Download report", self._download_page, marked=True, disabled=is_stale)
        yield button("Download tables", self._download_tables, disabled=is_stale)

    def _write(self, setup: Setup, choices: _Choices, progress: Progress) -> str:
        self._mark(is_current=False)
        fits, is_one = self._desk.fits, choices.covers == _ONE
        phases: Any = "reference"
        if choices.phases_from == _METHOD and is_one:
            phases = fits.method(setup, setup.recording, progress)
        elif choices.phases_from == _METHOD:
            phases = fits.method_to_keep(setup, progress)
        with TemporaryDirectory() as folder, self._desk.memo.active():
            page, tables = Path(folder, "report.html"), Path(folder, "tables")
            failures = write_report(
                setup.recording if is_one else setup.cohort,
                page,
                phases,
                course_m=choices.course_m,
                age_years=choices.age_years,
                cut_off_s=choices.cut_off_s,
                csv_folder=tables,
                progress=progress,
            )
            self.html, self._tables_zip = page.read_text(encoding="utf-8"), _zipped(tables)
        self._name = Path(setup.recording.id if is_one else setup.cohort.name).name
        self._preview.value = _framed(self.html)
        self._mark(is_current=True)
        return (
            f"Recordings left out, and listed in the report: {len(failures)}." if failures else ""
        )

    def _mark(self, is_current: bool) -> None:
        self._is_current = is_current
        dim(self._preview, not is_current)
        self._form.refresh()

    def _download_page(self) -> None:
        self._downloads.offer(f"{self._name}-report.html", self.html.encode())

    def _download_tables(self) -> None:
        self._downloads.offer(f"{self._name}-tables.zip", self._tables_zip)


def _zipped(folder: Path) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.iterdir()):
            archive.write(path, path.name)
    return packed.getvalue()


def _framed(page: str) -> str:
    if len(page) > _LARGEST_PREVIEW:
        return "<p>The report is too large to show here. Download it.</p>"
    # Without a base of its own, a link within the report would load JupyterLab into the frame.
    page = page.replace("<head>", '<head><base href="about:srcdoc">', 1)
    return f'<iframe title="Report" sandbox="allow-downloads" srcdoc="{escape(page)}"></iframe>'
