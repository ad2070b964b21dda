"""Label tests by keyboard, against video and signals."""

from tugbench.widgets.annotator.widget import Annotator

__all__ = ["Annotator"]
