"""`auto` as it would have shipped had uji-tug held only some of its people."""

import hashlib
import tempfile
from collections.abc import Iterable
from pathlib import Path

import tugbench as tb
from tugbench.methods.auto import weights

_FITTING_CODE = (
    "examples",
    "features",
    "fitting",
    "network",
    "scripts",
    "training",
    "typical",
    "variation",
)


def fitted_auto(training_people: Iterable[str]) -> tb.methods.Method:
    """Fitted to these people's phones and watches. A fit takes minutes, so it is kept on disk."""
    people = sorted(set(training_people))
    digest = hashlib.sha256(" ".join(people).encode() + weights.SIMULATION.read_bytes())
    for name in _FITTING_CODE:
        digest.update(weights.SIMULATION.with_name(f"{name}.py").read_bytes())
    path = Path(tempfile.gettempdir()) / f"tugbench-auto-{digest.hexdigest()[:16]}.zip"
    if not path.exists():
        cohort = tb.datasets.load("uji-tug", placement="both", progress=False)
        fitted = tb.methods.Auto(fit_from_simulation=True).fit(cohort.select(people=people))
        tb.methods.save(fitted, path)
    return tb.methods.load(path)
