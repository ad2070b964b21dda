"""The five movements that a window can show, and runs of them."""

from typing import NamedTuple

import numpy as np

from tugbench.methods.sequence.windows import Windows
from tugbench.model.segmentation import phase_codes, spans_s

MOVEMENTS = ("resting", "getting up", "walking", "turning", "sitting down")
LETTERS = "RUWTD"  # a sequence is spelt with these
RESTING, UNLABELLED = 0, -1
_OF_PHASE = np.array([1, 2, 3, 2, 3, 4, UNLABELLED])
_SEATED_S = 1.5  # just before and after a test, the person is known to be at rest
_STILL_RADPS = 0.05


class Runs(NamedTuple):
    """Labels with repeats collapsed. Run k covers the windows from `edges[k]` to `edges[k + 1]`."""

    letters: str
    edges: np.ndarray


def collapsed(labels: np.ndarray) -> Runs:
    firsts = np.flatnonzero(np.diff(labels, prepend=-2))
    letters = "".join(f"{LETTERS}?"[label] for label in labels[firsts])
    return Runs(letters, np.append(firsts, len(labels)))


def true_labels(windows: Windows, events_s: np.ndarray) -> np.ndarray:
    """The movement at each window's centre. Outside tests, only rest can be known."""
    tests, phases = phase_codes(windows.centre_s, events_s)
    labels, at_rest = _OF_PHASE[phases], windows.motion_radps < _STILL_RADPS
    for time_s in events_s[:, [0, -1]].ravel():
        at_rest |= np.abs(windows.centre_s - time_s) < _SEATED_S
    labels[at_rest & (tests < 0)] = RESTING
    return labels


def spellings(centre_s: np.ndarray, labels: np.ndarray, events_s: np.ndarray) -> list[str]:
    """How each test reads from its first getting up to its last sitting down; "" if it does not."""
    spelt = []
    for span_s in spans_s(events_s):
        first, last = centre_s.searchsorted(list(span_s))
        letters = collapsed(labels[max(first - 1, 0) : last + 1]).letters
        letters = letters[letters.find("U") : letters.rfind("D") + 1] if "U" in letters else ""
        spelt.append(letters if "W" in letters and "?" not in letters else "")
    return spelt
