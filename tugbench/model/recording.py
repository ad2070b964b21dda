"""A recording: one session of one person, with its reference, read when it is asked for."""

from collections.abc import Callable
from dataclasses import dataclass, field

import xarray as xr

from tugbench.model.memo import stage

Loaded = tuple[xr.DataTree, xr.Dataset | None]


@dataclass(frozen=True, eq=False)
class Recording:
    """`load` returns the session and its reference, which is None if it has no labels.

    A reference with no test says that there is none. `load` should be picklable (a module's
    function or a partial of one), so that it can travel to a worker.
    """

    id: str
    person: str
    load: Callable[[], Loaded] = field(repr=False)
    group: str = ""

    @classmethod
    def of(
        cls,
        session: xr.DataTree,
        reference: xr.Dataset | None = None,
        *,
        id: str,
        person: str,
        group: str = "",
    ) -> "Recording":
        """Wrap a session that is already in memory."""
        return cls(id, person, _Held(session, reference), group)

    def read(self) -> Loaded:
        """The session and reference. Inside an active memo the file is read only once."""
        return _read(self)

    @property
    def session(self) -> xr.DataTree:
        return self.read()[0]

    @property
    def reference(self) -> xr.Dataset | None:
        return self.read()[1]


@dataclass(frozen=True, eq=False)
class _Held:
    session: xr.DataTree
    reference: xr.Dataset | None

    def __call__(self) -> Loaded:
        return self.session, self.reference


@stage
def _read(recording: Recording) -> Loaded:
    return recording.load()
