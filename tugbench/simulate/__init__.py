"""Simulated people: one body drives every sensor, and its events are exact."""

from tugbench.simulate.days import day
from tugbench.simulate.trials import recording, session
from tugbench.simulate.video import write_video

__all__ = ["day", "recording", "session", "write_video"]
