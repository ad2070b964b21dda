from xml.etree import ElementTree

import numpy as np
import pytest
from bokeh.models import Span

import tugbench as tb
from tugbench.model.events import PHASE_COLOURS
from tugbench.plots.static import summary_html
from tugbench.plots.static_agreement import agreement_svg, bland_altman
from tugbench.plots.static_signals import Line
from tugbench.plots.static_svg import signals_svg

FIRST, SECOND, PERSON = [9.2, 10.4, 12.5, 14.2, np.nan], [9.0, 10.5, 12.0, 14.0, 8.0], list("aabbc")


def shapes(svg, tag):
    return [each.attrib for each in ElementTree.fromstring(svg).iterfind(f".//{{*}}{tag}")]


def test_bands_are_as_wide_as_their_phases_and_unknown_ones_are_not_guessed():
    line = Line("<rate>", np.arange(100) / 10, np.arange(100.0))
    bands = shapes(
        signals_svg([line], np.array([[1, 2, np.nan, np.nan, 6, 7, 9]]), (0, 10)), "rect"
    )
    widths = np.array([float(band["width"]) for band in bands])
    assert widths / widths[0] == pytest.approx([1, 4, 1, 2], abs=0.01)
    assert [band["fill"] in PHASE_COLOURS.values() for band in bands] == [True, False, True, True]


def test_the_summary_of_a_long_recording_is_small_and_keeps_text_as_text():
    session, reference = tb.simulate.day(0, hours=0.3, tests=2, near_misses_per_hour=0).read()
    session.attrs["source"] = "<img src=x>"
    shown = summary_html(session, reference.assign_attrs(warnings="<img src=y>"))
    assert len(shown) < 60_000
    assert "<img" not in shown
    assert all(f"{total_s:.2f}" in shown for total_s in reference["total_s"].values)


def test_the_agreement_plot_shows_the_pairs_and_the_limits_of_the_statistics():
    figure = tb.plot_agreement(FIRST, SECOND, person=PERSON).figure
    expected = tb.stats.agreement(FIRST, SECOND, person=PERSON)
    levels = sorted(span.location for span in figure.select(Span))
    assert levels == expected[["lower_limit", "bias", "upper_limit"]].tolist()
    assert figure.renderers[0].data_source.data["difference"] == pytest.approx(
        [0.2, -0.1, 0.5, 0.2]
    )


def test_the_printed_agreement_plot_has_larger_differences_higher_up():
    dots = shapes(agreement_svg(bland_altman(FIRST, SECOND, None, ("a", "b"), "s")), "circle")
    heights = [-float(dot["cy"]) for dot in dots]
    assert heights[2] > heights[0] == heights[3] > heights[1]
