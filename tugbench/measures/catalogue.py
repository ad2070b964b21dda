"""Every measure by name, with what a table needs to show it. docs/measures.md defines them."""

from typing import NamedTuple


class Measure(NamedTuple):
    label: str
    unit: str
    digits: int
    topic: str


def _turn(name: str, title: str) -> dict[str, tuple[str, str, int]]:
    return {
        f"{name}_direction": (f"{title}: direction", "", 0),
        f"{name}_angle_deg": (f"{title}: angle", "°", 0),
        f"{name}_peak_rate_dps": (f"{title}: peak rate", "°/s", 0),
        f"{name}_mean_rate_dps": (f"{title}: mean rate", "°/s", 0),
        f"{name}_steps": (f"{title}: steps", "", 0),
    }


_BY_TOPIC = {
    "Durations": {
        "total_s": ("Total time", "s", 2),
        "stand_up_s": ("Standing up", "s", 2),
        "walk_out_s": ("Walking out", "s", 2),
        "turn1_s": ("First turn", "s", 2),
        "walk_back_s": ("Walking back", "s", 2),
        "turn2_s": ("Second turn", "s", 2),
        "sit_down_s": ("Sitting down", "s", 2),
        "turn_to_sit_s": ("Turn to sit", "s", 2),
    },
    "Rising and sitting": {
        "rise_attempts": ("Attempts to rise", "", 0),
        "rise_lean_deg": ("Rising: lean", "°", 0),
        "rise_peak_rate_dps": ("Rising: peak trunk rate", "°/s", 0),
        "rise_left_load_percent": ("Rising: load on the left", "%", 0),
        "rise_front_load_percent": ("Rising: load at the front", "%", 0),
        "sit_lean_deg": ("Sitting: lean", "°", 0),
        "sit_peak_rate_dps": ("Sitting: peak trunk rate", "°/s", 0),
    },
    "Turning": {
        **_turn("turn1", "First turn"),
        **_turn("turn2", "Second turn"),
        "turn_sit_overlap_s": ("Overlap of turn and sitting", "s", 2),
    },
    "Walking": {
        "steps": ("Steps in the walks", "", 0),
        "cadence_per_min": ("Cadence", "steps/min", 0),
        "step_time_s": ("Step time", "s", 2),
        "step_time_cv_percent": ("Step time variability", "%", 1),
        "step_length_m": ("Step length", "m", 2),
        "gait_speed_mps": ("Gait speed", "m/s", 2),
        "pauses": ("Pauses", "", 0),
        "pause_time_s": ("Time in pauses", "s", 1),
    },
    "Smoothness": {
        "jitter_m": ("Jitter", "m", 3),
        "rise_smoothness_sparc": ("Rising: smoothness", "SPARC", 2),
        "turn1_smoothness_sparc": ("First turn: smoothness", "SPARC", 2),
    },
}
MEASURES = {
    name: Measure(*described, topic)
    for topic, measures in _BY_TOPIC.items()
    for name, described in measures.items()
}
MISSING = "–"


def is_direction(name: str) -> bool:
    return name.endswith("_direction")


def shown(name: str, value: float, extra_digits: int = 0) -> str:
    """A value as a table prints it."""
    if value != value:
        return MISSING
    if is_direction(name):
        return "left" if value > 0 else "right"
    return f"{value:.{MEASURES[name].digits + extra_digits}f}"
