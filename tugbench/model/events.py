"""The seven events of a test, the six phases between them, and each paper's view of these."""

EVENTS = (
    "stand_start",
    "stand_end",
    "turn1_start",
    "turn1_end",
    "turn2_start",
    "sit_start",
    "sit_end",
)
INNER_EVENTS = EVENTS[1:-1]
PHASES = ("stand_up", "walk_out", "turn1", "walk_back", "turn2", "sit_down")
NO_PHASE = "none"

DEFINITIONS = {
    "stand_start": "The trunk begins to lean forward from the chair",
    "stand_end": "The person is upright",
    "turn1_start": "The trunk begins to rotate at the far mark",
    "turn1_end": "The person faces the chair",
    "turn2_start": "The trunk begins to rotate in front of the chair",
    "sit_start": "The body begins to lower",
    "sit_end": "The person is seated and still",
}

# Each view maps its phases to the events that bound them.
VIEWS: dict[str, dict[str, tuple[str, str]]] = {
    "tugbench": {phase: (EVENTS[i], EVENTS[i + 1]) for i, phase in enumerate(PHASES)},
    "reyes-adame": {
        "sit_to_stand": ("stand_start", "stand_end"),
        "turn": ("turn1_start", "turn1_end"),
        "turn_to_sit": ("turn2_start", "sit_end"),
    },
    # Green's sixth phase, sitting, lies between tests.
    "green": {
        "standing_up": ("stand_start", "stand_end"),
        "walking_forward": ("stand_end", "turn1_start"),
        "turning": ("turn1_start", "turn1_end"),
        "walking_back": ("turn1_end", "turn2_start"),
        "sitting_down": ("turn2_start", "sit_end"),
    },
    "frenken": {
        "standing_up": ("stand_start", "stand_end"),
        "walking_there": ("stand_end", "turn1_start"),
        "turning": ("turn1_start", "turn1_end"),
        "walking_back": ("turn1_end", "turn2_start"),
        "sitting_down": ("turn2_start", "sit_end"),
    },
}

# Okabe and Ito's palette, which colour-blind readers can tell apart.
PHASE_COLOURS = {
    "stand_up": "#E69F00",
    "walk_out": "#56B4E9",
    "turn1": "#009E73",
    "walk_back": "#0072B2",
    "turn2": "#CC79A7",
    "sit_down": "#D55E00",
}
