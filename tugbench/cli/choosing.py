"""A method from what was typed: a name, a saved file, or a user's own class."""

import runpy
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path
from typing import Any

from tugbench.cli.options import pairs
from tugbench.cli.terminal import UsageError, as_usage
from tugbench.evaluation.jobs import describe_error
from tugbench.methods import Method, get, load
from tugbench.methods.registry import BUILT_IN
from tugbench.model.errors import InputError, check_choice

# Under a name that cannot be imported, a class travels to workers whole.
_OWN_MODULE = "tugbench_own_method"


def choose_methods(
    texts: Sequence[str], settings: list[str] | None, saved: Path | None
) -> dict[str, Method]:
    """Methods by label. ``--set NAME=`` goes to all that have it, ``--set METHOD.NAME=`` to one."""
    if saved is not None and len(texts) > 1:
        raise UsageError("--load goes with one --method. Give a saved built-in one as --method.")
    methods: dict[str, Method] = {}
    for text in dict.fromkeys(texts):
        label, method = _choose(text, saved)
        methods[text if label in methods else label] = method
    changes: dict[str, dict[str, Any]] = {label: {} for label in methods}
    stated = pairs("--set", settings, "templates=5")
    with as_usage("--set"):
        for key, text in stated.items():
            owner, _, name = key.rpartition(".")
            for label in _owners(methods, owner, name):
                changes[label][name] = methods[label].parameters()[name].parse(text)
        return {label: _changed(label, each, changes[label]) for label, each in methods.items()}


def choose_ready_method(text: str, settings: list[str] | None, saved: Path | None) -> Method:
    """One method that can run as it is."""
    [method] = choose_methods([text], settings, saved).values()
    if method.needs_fit and method.state is None:
        raise UsageError(
            f"{method.name} must learn from labelled recordings first. Run tugbench evaluate "
            f"DATASET --method {text} --save fitted.zip, and then add --load fitted.zip here."
        )
    return method


def _owners(methods: dict[str, Method], owner: str, name: str) -> list[str]:
    if owner:
        check_choice(
            "The method", owner, dict.fromkeys([*methods, *(m.name for m in methods.values())])
        )
    meant = {label: each for label, each in methods.items() if owner in ("", label, each.name)}
    known = dict.fromkeys(each for method in meant.values() for each in method.parameters())
    check_choice(f"A parameter of {' or '.join(meant)}", name, known)
    return [label for label, each in meant.items() if name in each.parameters()]


def _changed(label: str, method: Method, changes: dict[str, Any]) -> Method:
    changed = method.with_settings(**changes) if changes else method
    if method.state is not None and changed.state is None:
        shaping = ", ".join(name for name in changes if method.parameters()[name].refit)
        raise InputError(f"{label} was fitted with its own {shaping}. Fit it again to change that.")
    return changed


def _choose(text: str, saved: Path | None) -> tuple[str, Method]:
    if Path(text).suffix.lower() in (".zip", ".json"):
        if saved is not None:
            raise UsageError(f"--method {text} is a saved method already. Leave out --load.")
        return Path(text).name, load(text)
    with as_usage("--method"):
        is_own = text.partition(":")[0] not in BUILT_IN and (".py" in text or ":" in text)
        method = _own_method(text) if is_own else get(text)
    if saved is not None:
        # A saved built-in method knows its own name, so --method can stay at its default.
        method = load(saved, type(method) if is_own or text != "auto" else None)
        return method.name, method
    return (method.name if is_own else text), method


def _own_method(text: str) -> Method:
    where, _, name = (text, "", "") if text.endswith(".py") else text.rpartition(":")
    try:
        names = _run(Path(where)) if where.endswith(".py") else vars(import_module(where))
        classes = {
            key: each
            for key, each in names.items()
            if isinstance(each, type) and issubclass(each, Method)
            if name or each.__module__ == _OWN_MODULE
        }
        if name in classes or (not name and len(classes) == 1):
            return classes[name or next(iter(classes))]()
    except Exception as error:
        raise InputError(f"{where} could not be loaded. {describe_error(error)}") from error
    held = ", ".join(key for key, each in classes.items() if each is not Method) or "none"
    raise InputError(
        f"Name a subclass of tugbench.methods.Method, as {where}:CLASS. That file has: {held}."
    )


def _run(path: Path) -> dict[str, Any]:
    path = path.expanduser()
    if not path.is_file():
        raise InputError("There is no such file.")
    sys.path.append(str(path.absolute().parent))  # it may import its neighbours
    return runpy.run_path(str(path), run_name=_OWN_MODULE)
