import os
import subprocess
import sys
from pathlib import Path

BINDER = Path(__file__).parents[1] / "binder"
TARGET = """
from numba.core.registry import cpu_target
print(cpu_target.target_context.codegen().magic_tuple()[1:])
"""


def test_binder_compiles_and_runs_for_no_particular_cpu():
    assert os.access(BINDER / "postBuild", os.X_OK)
    command = [BINDER / "start", sys.executable, "-c", TARGET]
    assert subprocess.check_output(command, text=True).strip() == "('generic', '')"
