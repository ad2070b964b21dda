"""The forms in which callers give methods and cohorts."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from tugbench.datasets.cohort import Cohort
from tugbench.evaluation.baseline import BASELINE
from tugbench.methods.contract import Method
from tugbench.methods.registry import get
from tugbench.model.errors import InputError
from tugbench.model.recording import Recording

Methods = str | Method | Iterable[str | Method] | Mapping[str, str | Method]


def label_methods(methods: Methods) -> dict[str, Method]:
    """Methods by label: a mapping's keys, or their names with what tells them apart."""
    if isinstance(methods, Mapping):
        named = {str(label): as_method(each) for label, each in methods.items()}
    else:
        given = list(methods) if _is_collection(methods) else [methods]  # type: ignore[arg-type]
        made = [as_method(each) for each in given]
        labels = [
            g if isinstance(g, str) else _label(m, made) for g, m in zip(given, made, strict=True)
        ]
        seen: Counter[str] = Counter()
        named = {}
        for label, method in zip(labels, made, strict=True):
            seen[label] += 1
            named[label if seen[label] == 1 else f"{label} #{seen[label]}"] = method
    if not named or BASELINE in named:
        raise InputError(f"Give at least one method, and call none of them {BASELINE!r}.")
    return named


def _is_collection(methods: object) -> bool:
    return isinstance(methods, Iterable) and not isinstance(methods, str)


def as_method(given: object) -> Method:
    if isinstance(given, type) and issubclass(given, Method):
        return given()
    if isinstance(given, str | Method):
        return get(given)
    raise InputError(
        f"A method is a name or a tugbench.methods.Method, not a {type(given).__name__}. "
        "The method comes first, and the cohort second."
    )


def _label(method: Method, among: Sequence[Method]) -> str:
    namesakes = [each.settings() for each in among if each.name == method.name]
    differences = [
        f"{name}={value}"
        for name, value in method.settings().items()
        if any(other.get(name, value) != value for other in namesakes)
    ]
    return f"{method.name}({', '.join(differences)})" if differences else method.name


def as_cohort(cohort: Cohort | Iterable[Recording]) -> Cohort:
    if not isinstance(cohort, Cohort):
        recordings = tuple(cohort) if _is_collection(cohort) else (cohort,)
        if not all(isinstance(each, Recording) for each in recordings):
            raise InputError(
                f"A cohort is needed, not a {type(cohort).__name__}. "
                "Open one with tugbench.datasets.load(name_or_folder)."
            )
        cohort = Cohort("The cohort", recordings)  # type: ignore[arg-type]
    if not len(cohort):
        raise InputError(f"{cohort.name} has no recordings. Select some people.")
    return cohort
