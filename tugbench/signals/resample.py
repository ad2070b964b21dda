"""Streams with uneven stamps and holes, put on an even clock."""

import numpy as np
import xarray as xr


def rate_hz(values: xr.DataArray) -> float:
    """The mean rate over the stream; NaN if it has no duration."""
    time_s = values["time"].values
    if len(time_s) < 2 or time_s[-1] <= time_s[0]:
        return float("nan")
    return float((len(time_s) - 1) / (time_s[-1] - time_s[0]))


def even_clock_s(start_s: float, end_s: float, rate_hz: float) -> np.ndarray:
    """Whole multiples of the period, so that clocks over different spans share their ticks."""
    first, last = np.ceil(start_s * rate_hz - 1e-6), np.floor(end_s * rate_hz + 1e-6)
    return np.arange(first, last + 1) / rate_hz


def interpolate(time_s: np.ndarray, values: np.ndarray, clock_s: np.ndarray) -> np.ndarray:
    """Linear interpolation along the first axis, across NaN. A column of only NaN stays so."""
    columns = values.reshape(len(time_s), int(np.prod(values.shape[1:])))
    result = np.full((len(clock_s), columns.shape[1]), np.nan)
    for index, column in enumerate(columns.T):
        seen = np.isfinite(column)
        if seen.any():
            kept = slice(None) if seen.all() else seen
            result[:, index] = np.interp(clock_s, time_s[kept], column[kept])
    return result.reshape(len(clock_s), *values.shape[1:])


def resample(values: xr.DataArray, clock_s: np.ndarray) -> xr.DataArray:
    """The stream at the given instants. It does not low-pass: smooth before going much slower."""
    values = values.transpose("time", ...)
    coords = {name: c for name, c in values.coords.items() if "time" not in c.dims}
    return xr.DataArray(
        interpolate(values["time"].values, values.values, clock_s),
        coords={"time": ("time", clock_s, {"units": "s"}), **coords},
        dims=values.dims,
        name=values.name,
        attrs=values.attrs,
    )
