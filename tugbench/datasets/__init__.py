"""Cohorts: open data sets, simulated people, and a user's own."""

from tugbench.datasets.cohort import Cohort
from tugbench.datasets.loading import load
from tugbench.datasets.simulated_people import simulated
from tugbench.model.recording import Recording

__all__ = ["Cohort", "Recording", "load", "simulated"]
