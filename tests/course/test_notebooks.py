"""Every notebook runs as shipped, and again with the worked solutions filled in."""

import re
from pathlib import Path

import nbformat
import pytest

from benchmarks.speed_notebooks import NOTEBOOKS, can_be_real, execute, printed
from tugbench.course.exercises import EXERCISES

SOLUTIONS = (Path(__file__).parents[2] / "docs" / "solutions.md").read_text(encoding="utf-8")
BLOCKS = re.findall(r"```python\n(.*?)```", SOLUTIONS, re.DOTALL)
CHECK = re.compile(r'tb\.course\.check\("(.+?)", (.+?)\)')
COURSE = [path for path in NOTEBOOKS if not path.name.startswith("01")]


def exercises_in(cells):
    return [cell.source for cell in cells if CHECK.search(cell.source)]


def solved(source):
    """The solution, then the exercise's cell from its check onwards."""
    check = CHECK.search(source)
    (block,) = (each for each in BLOCKS if f'check("{check[1]}"' in each)
    rest = source[source.rfind("\n", 0, check.start()) + 1 :]
    return block.partition("assert")[0] + rest.replace(check[0], CHECK.search(block)[0])


def run_both_ways(paths, folder, real):
    """All that the notebooks say and print. Each exercise's cell is followed by its solution."""
    shipped, cells = [cell for path in paths for cell in nbformat.read(path, 4).cells], []
    for cell in shipped:
        answers = [nbformat.v4.new_code_cell(solved(each)) for each in exercises_in([cell])]
        cells += [cell, *answers]
    said = printed(execute(cells, folder, real=real))
    assert re.findall("^[…✓✗]", said, re.MULTILINE) == ["…", "✓"] * len(exercises_in(shipped))
    assert not re.search(r"Warning|Traceback|\bnan\b", said)
    return said + " ".join(cell.source for cell in shipped if cell.cell_type == "markdown")


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_offline_without_torch_or_real_data(path, tmp_path):
    said = run_both_ways([path], tmp_path, real=False)
    assert re.search(r"Simulated (data|people)|\*\*simulated\*\*", said)
    assert "Real data" not in said


def test_notebooks_use_real_data_when_it_is_there(tmp_path, real_data):
    real_data("uji-tug")
    paths = list(filter(can_be_real, COURSE))
    assert run_both_ways(paths, tmp_path, real=True).count("Real data") == len(paths) > 0


def test_notebooks_are_committed_without_outputs():
    cells = [cell for path in NOTEBOOKS for cell in nbformat.read(path, 4).cells]
    assert cells and not any(cell.get("outputs") or cell.get("execution_count") for cell in cells)


def test_every_exercise_is_set_once():
    sources = [each for path in COURSE for each in exercises_in(nbformat.read(path, 4).cells)]
    assert [CHECK.search(source)[1] for source in sources] == list(EXERCISES)
