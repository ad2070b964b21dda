"""Simulated people: one body drives every sensor, and its events are exact."""

from tugbench.simulate.days import day
from tugbench.simulate.trials import recording, session

__all__ = ["day", "recording", "session"]
