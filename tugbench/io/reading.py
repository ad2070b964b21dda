"""Open any supported file or folder as a session."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from tugbench.io import uji
from tugbench.model.errors import InputError
from tugbench.model.session import Sensor, make_session, make_stream, with_placement


def read(
    path: str | os.PathLike[str],
    *,
    rate_hz: float | None = None,
    placement: str | None = None,
    columns: Mapping[str, Any] | None = None,
    units: Mapping[str, str] | None = None,
) -> xr.DataTree:
    path = Path(path)
    try:
        with path.open("rb") as file:
            head = file.read(4096)
        session = uji.read_uji(path) if uji.recognises(head) else _clean(path)
    except InputError:
        raise
    except (OSError, ValueError, KeyError) as error:
        raise InputError(f"{path} cannot be read ({error}).") from error
    return with_placement(session, placement) if placement else session


def _clean(path: Path) -> xr.DataTree:
    table = pd.read_csv(path)
    time_s = table["time_s"].to_numpy() - table["time_s"][0]
    if "x" in table:
        xyz = np.asarray(table[["x", "y", "z"]])[:, None]
        held = [make_stream("position", time_s, xyz, point=["body"])]
        sensors = {"position": Sensor("position", held, attrs={"layout": "point"})}
    else:
        names = [name for name in ("acc", "gyro") if f"{name}_x" in table]
        held = [make_stream(n, time_s, table[[f"{n}_{a}" for a in "xyz"]]) for n in names]
        sensors = {"imu": Sensor("imu", held)}
    return make_session(sensors, source=str(path), format="table")


def find_recordings(path: str | os.PathLike[str]) -> list[Path]:
    path = Path(path)
    return (sorted(path.iterdir()) if path.is_dir() else []) or [path]
