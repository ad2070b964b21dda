"""Files that lie at the top of a checkout, and inside the package once it is a wheel."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_IN_WHEEL = _PACKAGE / "_bundled"


def checkout() -> Path | None:
    """The source tree that tugbench runs from, or None if it was installed from a wheel."""
    return None if _IN_WHEEL.is_dir() else _PACKAGE.parent


def bundled(name: str) -> Path:
    """Where "notebooks" or "datasets.yaml" is."""
    return (checkout() or _IN_WHEEL) / name
