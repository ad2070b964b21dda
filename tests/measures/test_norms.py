import numpy as np
import pytest

from tugbench.model.errors import InputError
from tugbench.stats import context


@pytest.mark.parametrize(
    ("age", "mean_s"), [(60, 8.1), (69.9, 8.1), (70, 9.2), (99, 11.3), (59, np.nan), (100, np.nan)]
)
def test_each_age_gets_its_own_band_or_none(age, mean_s):
    (row,) = context(10, age_years=age).itertuples()
    assert row.difference_s == pytest.approx(10 - mean_s, nan_ok=True)
    assert "Bohannon" in row.source
    assert "not a normal range" in row.limits


def test_no_cut_off_is_applied_unless_picked():
    assert "Cut-off" not in context(15)["comparison"].tolist()
    assert "sensitivity of only 0.31" in context(15, cut_off_s=13.5)["limits"].iloc[-1]
    assert context(15, cut_off_s=11)["source"].iloc[-1] == "Chosen by the user"


@pytest.mark.parametrize("options", [{"age_years": -1}, {"cut_off_s": "12"}, {"cut_off_s": np.nan}])
def test_nonsense_is_refused(options):
    with pytest.raises(InputError, match=next(iter(options))):
        context(10, **options)
