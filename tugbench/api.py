"""The one call that most users make."""

from typing import Any

import xarray as xr

from tugbench.methods import Method, get
from tugbench.model.session import check_session, with_placement


def segment(
    session: xr.DataTree,
    method: str | Method = "auto",
    *,
    placement: str | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Find every test in the session and time its phases.

    >>> import tugbench as tb
    >>> tb.segment(tb.simulate.session(seed=0)).sizes["test"]
    1
    """
    check_session(session)
    if placement is not None:
        session = with_placement(session, placement)
    return get(method, **settings).segment(session)
