"""Check a student's answer, and say what to look at if it is wrong."""

from typing import Any

from tugbench.course.exercises import EXERCISES
from tugbench.model.errors import check_choice


def check(exercise: str, answer: Any) -> bool:
    """Print whether the answer is right, with a hint if not. A wrong answer raises no error.

    >>> check("sync offset", lambda video_s, signal_s: video_s - signal_s)
    ✗ Given video_s=4, signal_s=6.5 it returns -2.5, not 2.5. The sign is the other way round.
    False
    """
    check_choice("exercise", exercise, EXERCISES)
    is_right, words = EXERCISES[exercise].judge(answer)
    print({True: "✓", False: "✗", None: "…"}[is_right], words)
    return bool(is_right)
