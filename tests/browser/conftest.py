"""Fixtures for tests that drive JupyterLab in Chromium."""

from importlib.util import find_spec

import pytest

from tests.browser.lab import Lab, Notebook, find_chromium, running_browser


@pytest.fixture(scope="module")
def browser():
    # Not for the whole session: Playwright holds this thread's event loop while it runs.
    if find_spec("playwright") is None or find_chromium() is None:
        pytest.skip("needs playwright, and chromium on PATH")
    with running_browser() as running:
        yield running


@pytest.fixture(scope="session")
def lab(tmp_path_factory):
    with Lab(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.fixture
def open_notebook(browser, request):
    """open_notebook(*cells) runs the cells in a new notebook. Any fault on its page fails."""
    lab = request.getfixturevalue("lab")
    opened = []

    def start(*cells, **options):
        opened.append(Notebook(lab, browser, cells, **options))
        return opened[-1]

    yield start
    faults = [fault for notebook in opened for fault in notebook.faults()]
    for notebook in opened:
        notebook.close()
    assert not faults
