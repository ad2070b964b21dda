import shutil
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest
import requests

import tugbench as tb
from tugbench.cli.notebooks import LEDGER, copy_notebooks


@pytest.fixture
def folders(tmp_path):
    shipped = tmp_path / "shipped"
    for name in ("a.ipynb", "solutions/b.ipynb", ".ipynb_checkpoints/a.ipynb"):
        (shipped / name).parent.mkdir(parents=True, exist_ok=True)
        (shipped / name).write_text("first")
    return shipped, tmp_path / "mine"


def texts(folder):
    return {path.name: path.read_text() for path in folder.rglob("*.ipynb")}


def test_an_upgrade_replaces_only_notebooks_that_were_not_edited(folders):
    shipped, mine = folders
    copy_notebooks(shipped, mine)
    assert len(list(mine.rglob("*.ipynb"))) == 2
    (mine / "a.ipynb").write_text("edited")
    assert copy_notebooks(shipped, mine) == []
    for path in shipped.rglob("*.ipynb"):
        path.write_text("second")
    assert "Kept your" in copy_notebooks(shipped, mine)[0]
    assert texts(mine) == {"a.ipynb": "edited", "b.ipynb": "second"}


@pytest.mark.parametrize("ledger", [None, "damaged", "[]"])
def test_without_a_ledger_whatever_differs_is_kept(folders, ledger):
    shipped, mine = folders
    mine.mkdir()
    (mine / "a.ipynb").write_text("my own")
    if ledger:
        (mine / LEDGER).write_text(ledger)
    copy_notebooks(shipped, mine)
    assert texts(mine) == {"a.ipynb": "my own", "b.ipynb": "first"}


def test_ledger_version_1_is_read_and_a_newer_one_refused(folders):
    shipped, mine = folders
    mine.mkdir()
    (mine / "a.ipynb").write_text("older")
    shutil.copy(Path(__file__).parents[1] / "formats" / "copies-1.json", mine / LEDGER)
    copy_notebooks(shipped, mine)
    assert texts(mine)["a.ipynb"] == "first"
    (mine / LEDGER).write_text('{"format_version": 2}')
    with pytest.raises(tb.InputError, match="version 2"):
        copy_notebooks(shipped, mine)


def test_lab_prints_an_address_that_opens_the_first_notebook(as_process, tmp_path):
    homes = {f"JUPYTER_{name}_DIR": str(tmp_path / name) for name in ("CONFIG", "DATA", "RUNTIME")}
    no_display = dict.fromkeys(("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"), "")
    command = as_process("lab", "--no-browser", "--port", 0, **homes, **no_display)
    with subprocess.Popen(**command, stdout=subprocess.PIPE) as lab, requests.Session() as client:
        try:
            address = urlsplit(lab.stdout.readline().strip())
            assert address.hostname in ("localhost", "127.0.0.1") and address.port
            assert address.path == "/lab/tree/notebooks/01-start.ipynb"
            client.trust_env = False
            page = client.get(address.geturl(), timeout=120)
            assert page.ok and "jupyter-config-data" in page.text
            contents = address._replace(path="/api/contents/notebooks/01-start.ipynb")
            assert client.get(contents.geturl(), timeout=120).json()["type"] == "notebook"
        finally:
            lab.kill()
