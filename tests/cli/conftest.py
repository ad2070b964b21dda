import os
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from tugbench.cli.app import app

CHECKOUT = Path(__file__).resolve().parents[2]


class Ran(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """run("segment", "walk.csv") is that command, in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))

    def command(*arguments):
        capsys.readouterr()
        with pytest.raises(SystemExit) as ended:
            app(list(map(str, arguments)), prog_name="tugbench")
        return Ran(ended.value.code, *capsys.readouterr())

    return command


@pytest.fixture
def as_process(tmp_path):
    """Arguments of subprocess.run or Popen that start the real command in an empty folder."""

    def arguments(*words, python=(), **variables):
        return {
            "args": [sys.executable, *python, "-m", "tugbench", *map(str, words)],
            "env": {**os.environ, "PYTHONPATH": str(CHECKOUT), **variables},
            "cwd": tmp_path,
            "text": True,
        }

    return arguments
