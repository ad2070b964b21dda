"""A cohort by name or from a folder."""

import os
import sys
from pathlib import Path

from tugbench.datasets.catalogue import catalogue
from tugbench.datasets.cohort import Cohort
from tugbench.datasets.open_sets import open_set
from tugbench.datasets.progress_bar import watching
from tugbench.datasets.simulated_people import simulated
from tugbench.model.errors import InputError
from tugbench.model.progress import Progress


def load(
    name_or_folder: str | os.PathLike[str],
    *,
    placement: str | None = None,
    progress: Progress | bool = True,
) -> Cohort:
    """An open data set, "simulated", or a folder with a manifest.

    An open set comes from the copy that TUGBENCH_DATA names, or else is downloaded once, checked
    and cached. `placement` picks the sensor: uji-tug has "pocket", "wrist" and "both".
    People who cannot be had are named in the cohort's `warnings`, and on standard error.
    `progress=False` keeps it quiet.

    >>> load("simulated", placement="wrist")
    <Cohort 'simulated': 16 simulated recordings of 8 people>
    """
    with watching(progress) as callback:
        cohort = _find(name_or_folder, placement, callback)
    if progress is True:
        for warning in cohort.warnings:
            print(warning, file=sys.stderr)
    return cohort


def _find(name: str | os.PathLike[str], placement: str | None, progress: Progress) -> Cohort:
    if name == "simulated":
        return simulated(sensors=placement or "trunk")
    if isinstance(name, str) and name in catalogue():
        return open_set(name, catalogue()[name], placement, progress)
    path = Path(name).expanduser().absolute()
    if not path.exists():
        raise InputError(
            f"{name} is neither a data set nor a folder. Give one of "
            f"{', '.join([*catalogue(), 'simulated'])}, or a folder with a manifest."
        )
    if path.name in catalogue() and path.is_dir() and not any(path.glob("*.y*ml")):
        return open_set(path.name, catalogue()[path.name], placement, progress, path)
    from tugbench.datasets.manifest import load_manifest

    return load_manifest(path, placement=placement)
