"""From a slider's release to the repaint, in Chromium, beside a slider that computes nothing.

That one is ipywidgets' own, and only has the kernel write its value into a label. Every move is
to a value not tried before, so that no answer comes from a cache.
"""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.timing import Row
from tests.browser.lab import Lab, Notebook, running_browser

MOVES = 9
RECORDING_MS, COHORT_MS = 100, 400
CASES = {
    "dtw": (
        "tb.datasets.load('uji-tug', progress=False)",
        ("templates", "smoothing_s", "stretch_penalty", "max_distance"),
    ),
    "threshold": ("kinect()", ("turn_in_m", "sigma_s", "plateau_mps")),
}
_IDLE_SLIDER = """
import ipywidgets, tugbench as tb
from benchmarks.real_sets import kinect
slider, label = ipywidgets.IntSlider(max=1000), ipywidgets.HTML("0").add_class("echo")
slider.observe(lambda change: setattr(label, "value", str(change.new)), "value")
ipywidgets.HBox([slider, label])
"""
# Notes when each thing was last on the screen, in milliseconds since the key went down.
_WATCH = """() => {
    let start = 0;
    window.painted = {};
    const note = (name) => requestAnimationFrame(
        () => setTimeout(() => (window.painted[name] = performance.now() - start)));
    const begin = (event) => ((start = event.timeStamp), (window.painted = {}));
    addEventListener("keydown", begin, true);
    const everything = { childList: true, subtree: true, characterData: true };
    new MutationObserver(() => note("idle")).observe(document.querySelector(".echo"), everything);
    for (const el of document.querySelectorAll(".tb-canvas")) {
        const name = el.canvasView.find("events") ? "cohort" : "recording";
        const watch = () => [...el.canvasView.views.all_views()]
            .forEach((view) => view.repainted?.connect(() => note(name)));
        el.addEventListener("embedded", watch);
        watch();
    }
}"""
_SETTLE_MS = 400


def _move(notebook: Notebook, selector: str, awaited: str) -> dict[str, float]:
    # JupyterLab is busy for a while when the focus enters a cell.
    notebook.page.locator(selector).first.focus()
    notebook.page.wait_for_timeout(_SETTLE_MS)
    notebook.page.keyboard.press("ArrowRight")
    notebook.page.wait_for_function(f"window.painted.{awaited}", polling=250)
    notebook.page.wait_for_timeout(_SETTLE_MS)
    return notebook.page.evaluate("window.painted")


def _median_ms(moves: list[dict[str, float]], part: str) -> float:
    """A move that changes nothing in the recording does not repaint it, and does not count."""
    return median([each[part] for each in moves if part in each] or [moves[0]["cohort"]])


def _rows(notebook: Notebook, method: str, parameters: tuple[str, ...]) -> list[Row]:
    notebook.wait_for("view.wait(5)")
    count = notebook.value("view.scores.sizes['recording']")
    notebook.plot_value("events", "true")
    notebook.plot_value("strip", "true")
    notebook.page.evaluate(_WATCH)
    idle_ms, moves = [], {name: [] for name in parameters}
    for _ in range(MOVES):
        idle_ms.append(_move(notebook, ".noUi-handle", "idle")["idle"])
        for name in parameters:
            moves[name].append(_move(notebook, f"[data-name={name}] [type=range]", "cohort"))
    rows, base_ms = [], median(idle_ms)
    for part, what, target_ms in (
        ("recording", "the recording repainted", RECORDING_MS),
        ("cohort", f"the error over {count} recordings", COHORT_MS),
    ):
        later_ms = {n: _median_ms(moves[n], part) - base_ms for n in parameters}
        listed = ", ".join(f"{name} +{ms:.0f}" for name, ms in later_ms.items())
        measured = f"{listed} ms, beyond the idle slider's {base_ms:.0f} ms"
        is_met = max(later_ms.values()) <= target_ms
        rows.append(Row(f"Slider to {what}, {method}", measured, f"≤ +{target_ms} ms", is_met))
    return rows


def run() -> list[Row]:
    rows = []
    with TemporaryDirectory() as folder, Lab(Path(folder)) as lab, running_browser() as browser:
        for method, (cohort, parameters) in CASES.items():
            view = f"view = tb.widgets.TuneView({cohort}, {method!r})\nview"
            notebook = Notebook(lab, browser, [_IDLE_SLIDER, view])
            rows += _rows(notebook, method, parameters)
            assert not notebook.faults(), notebook.faults()
            notebook.close()
    return rows


if __name__ == "__main__":
    for row in run():
        print(*row, sep=" | ")
