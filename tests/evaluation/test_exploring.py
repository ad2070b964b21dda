import numpy as np
import pytest
from sklearn.decomposition import PCA

import tugbench as tb
from tugbench.evaluation.exploring import Explorer
from tugbench.methods.thesis.arrays import scaled, scaling


@pytest.fixture(scope="module")
def explorer():
    cohort = tb.datasets.simulated(4, trials=2, groups="young").loaded()
    return Explorer(cohort, tb.methods.get("staged:best", max_features=3), max_frames=500)


def test_turning_stands_out_by_phase(explorer):
    boxes = explorer.by_phase("turn_rate", "mean", window_s=0.2)
    assert boxes.index.tolist() == ["sitting", *tb.PHASES]
    assert boxes.loc[["turn1", "turn2"], "q1"].min() > boxes.loc["walk_out", "q3"]
    assert boxes["frames"].sum() == pytest.approx(500, rel=0.1)


def test_the_window_changes_the_features_and_not_the_frames(explorer):
    pairs = [("tilt_rate", "energy"), ("yaw_rate", "sd")]
    short, long = (explorer.table(pairs, window_s=window_s) for window_s in (0.2, 1.0))
    assert short["time_s"].equals(long["time_s"])
    ratio = long["tilt_rate energy"].sum() / short["tilt_rate energy"].sum()
    assert ratio == pytest.approx(5, rel=0.2)


def test_components_are_those_of_scikit_learn(explorer):
    table, features = (f(person="young-02") for f in (explorer.components, explorer.features))
    frames = features.values.reshape(len(features), -1)
    theirs = PCA(2, svd_solver="full")
    scores = theirs.fit_transform(scaled(frames, scaling(frames)))
    assert set(table["person"]) == {"young-02"}
    np.testing.assert_allclose(abs(table[["pc1", "pc2"]]), abs(scores), atol=0.01)
    assert table.attrs["explained"] == pytest.approx(theirs.explained_variance_ratio_, abs=1e-4)


def test_a_check_counts_frames_and_lists_the_features_chosen(explorer):
    check = explorer.check()
    assert len(check.held_out) == 1
    warped = check.confusion.sel(decoding="warped").values
    assert np.trace(warped) > 0.85 * warped.sum() > 0
    assert np.array_equal(*check.confusion.sum("predicted").values)
    first = check.selection[check.selection["task"] == "turn1_start"]
    assert first["features"].tolist() == [1, 2, 3]
    assert first["error_s"][first["kept"]].iloc[-1] == first["error_s"].min()


def test_wrong_names_are_refused(explorer):
    with pytest.raises(tb.InputError, match=r"channel cannot be 'load'.*yaw_rate"):
        explorer.by_phase("load", "mean")
    with pytest.raises(tb.InputError, match="window_s cannot be 0"):
        explorer.components(window_s=0)
    with pytest.raises(tb.InputError, match="dtw classifies no frames"):
        explorer.check("dtw")
