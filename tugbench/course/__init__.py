"""What the course's notebooks need: data that says what it is, and checks of the answers."""

from tugbench.course.checking import check
from tugbench.course.data import cohort

__all__ = ["check", "cohort"]
