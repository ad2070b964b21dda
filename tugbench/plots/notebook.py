"""Lets a notebook show a segmentation with its signals, though it stays a plain Dataset."""

import sys
import weakref
from collections import deque

import xarray as xr

_sessions: dict[int, weakref.ref[xr.DataTree]] = {}
# Results do not keep their sessions in memory, except the last few: segment(read(path)) must show.
_recent: deque[xr.DataTree] = deque(maxlen=4)


def show_with_signals(segmentation: xr.Dataset, session: xr.DataTree) -> None:
    """Outside IPython this does nothing."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    if shell is None:
        return
    _recent.append(session)
    _sessions[id(segmentation)] = weakref.ref(session)
    weakref.finalize(segmentation, _sessions.pop, id(segmentation), None)
    shell.display_formatter.formatters["text/html"].for_type(xr.Dataset, _html)


def _html(dataset: xr.Dataset) -> str:
    from tugbench.plots.static import summary_html

    session = _sessions[id(dataset)]() if id(dataset) in _sessions else None
    return dataset._repr_html_() if session is None else summary_html(session, dataset)
