import json
import zipfile
from pathlib import Path

import numpy as np
import pytest

import tugbench as tb

FORMATS = Path(__file__).parents[1] / "formats"


def test_settings_of_version_1_open():
    method = tb.methods.load(FORMATS / "method-1.json")
    assert (method.name, method.max_test_s) == ("auto", 45.0)


def test_a_newer_version_is_refused_by_name(tmp_path):
    described = json.loads((FORMATS / "method-1.json").read_text()) | {"format_version": 2}
    (tmp_path / "new.json").write_text(json.dumps(described))
    with pytest.raises(tb.InputError, match=r"new\.json.*tugbench-method version 2.*Upgrade"):
        tb.methods.load(tmp_path / "new.json")


@pytest.mark.parametrize("content", [b"", b"\x89PNG", b"[]", b"{}", b"PK\x03\x04cut"])
def test_another_kind_of_file_is_named(tmp_path, content):
    (tmp_path / "odd.zip").write_bytes(content)
    with pytest.raises(tb.InputError, match=r"odd\.zip cannot be opened as a method"):
        tb.methods.load(tmp_path / "odd.zip")


def test_a_pickled_array_is_never_loaded(tmp_path):
    with zipfile.ZipFile(tmp_path / "mine.zip", "w") as archive:
        archive.write(FORMATS / "method-1.json", "method.json")
        with archive.open("state/entry.npy", "w") as member:
            np.save(member, np.array([{}], dtype=object))
    with pytest.raises(tb.InputError, match="allow_pickle"):
        tb.methods.load(tmp_path / "mine.zip")


def test_a_failed_save_leaves_the_old_file_whole(tmp_path):
    path = tmp_path / "mine.zip"
    tb.methods.save(tb.methods.Auto(max_test_s=30), path)
    with pytest.raises(tb.InputError, match="numbers or text"):
        tb.methods.save(tb.methods.Auto(state={"odd": np.array([{}], dtype=object)}), path)
    assert tb.methods.load(path).max_test_s == 30
    assert list(tmp_path.iterdir()) == [path]


def test_json_refuses_to_drop_a_fit(tmp_path):
    with pytest.raises(tb.InputError, match=r"Use \.zip"):
        tb.methods.save(tb.methods.Auto(state={"entry": np.zeros(1)}), tmp_path / "mine.json")
