import tugbench as tb
from benchmarks import accuracy_measures, real_sets


def test_cadence_agrees_with_the_listed_foot_events(real_data):
    real_data("no-tug")
    cadences = accuracy_measures.u_turn_cadences()
    assert ((cadences["measured"] / cadences["listed"] - 1).abs() <= 0.03).mean() >= 0.9


def test_the_first_turn_is_half_a_circle_in_the_pocket(real_data):
    real_data("uji-tug")
    recordings = tb.datasets.load("uji-tug", placement="pocket", progress=False).recordings[::5]
    assert 165 <= tb.measure(recordings, "reference")["turn1_angle_deg"].median() <= 195


def test_the_first_turn_is_half_a_circle_by_a_gyroscope_alone(real_data):
    real_data("trunk-gyro")
    angles_deg = tb.measure(list(real_sets.trunk_gyro().values())[::5])["turn1_angle_deg"]
    assert 165 <= angles_deg.median() <= 195
    assert angles_deg.count() >= 14
