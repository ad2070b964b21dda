"""A small labelled cohort: real people if they can be had, and otherwise simulated ones."""

from dataclasses import replace

from tugbench.datasets import Cohort, load, simulated
from tugbench.model.errors import TugbenchError
from tugbench.simulate.trials import check_range


def cohort(people: int = 6, *, trials: int = 2, real: bool = True) -> Cohort:
    """Tests recorded by a phone in a trouser pocket. It prints whether they are real.

    Real ones are from uji-tug, which has up to ten trials of each of 23 people.

    >>> len(cohort(2, trials=1, real=False))
    Simulated data: 2 tests of 2 people.
    2
    """
    check_range("people", people, 1, 1000, whole=True)
    check_range("trials", trials, 1, 100, whole=True)
    why = ""
    if real:
        try:
            return _first_of(load("uji-tug", progress=False), people, trials)
        except TugbenchError:
            why = " The real ones of uji-tug are not here and could not be downloaded."
    made = simulated(people, trials=trials, sensors="pocket", groups=("young", "older")).loaded()
    print(f"Simulated data: {_size(made)}.{why}")
    return made


def _first_of(whole: Cohort, people: int, trials: int) -> Cohort:
    own = (whole.select(people=person).recordings[:trials] for person in whole.people[:people])
    kept = replace(whole, recordings=sum(own, ()), warnings=()).loaded()
    print(f"Real data: {_size(kept)} from uji-tug.\nRecorded and labelled by {kept.citation}")
    return kept


def _size(made: Cohort) -> str:
    return f"{len(made)} tests of {len(made.people)} people"
