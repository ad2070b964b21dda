"""What every test may use: the real recordings, and the rule that CI skips nothing."""

import os
from pathlib import Path

import pytest
from hypothesis import settings

# Tests run in parallel processes, so threads within each only get in the way.
for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "DASK_NUM_WORKERS"):
    os.environ.setdefault(variable, "1")

settings.register_profile("quick", max_examples=40, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")

BESIDE_CHECKOUT = Path(__file__).resolve().parents[2] / "shared" / "data"
if BESIDE_CHECKOUT.is_dir():
    os.environ.setdefault("TUGBENCH_DATA", str(BESIDE_CHECKOUT))


@pytest.fixture(scope="session")
def real_data():
    """real_data("uji-tug") is that set's folder; the test is skipped without it."""

    def folder(name):
        root = os.environ.get("TUGBENCH_DATA")
        if not root or not (Path(root) / name).exists():
            pytest.skip(f"needs the real recordings in $TUGBENCH_DATA/{name}")
        return Path(root) / name

    return folder


def _fail_if_skipped_in_ci(report):
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"CI must run every test, but this one was skipped: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped_in_ci((yield))
