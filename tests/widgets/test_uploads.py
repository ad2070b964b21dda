import pytest

from tugbench.widgets.uploads import Uploads


@pytest.fixture
def arrived():
    return []


@pytest.fixture
def uploads(tmp_path, arrived):
    return Uploads(tmp_path / "uploads", lambda: None, lambda _, path: arrived.append(path))


def begin(uploads, paths, size):
    return uploads.receive(
        {"type": "begin", "purpose": "recordings", "paths": paths, "bytes": size}
    )


def send(uploads, files):
    begin(uploads, list(files), sum(map(len, files.values())))
    for index, content in enumerate(files.values()):
        for start in range(0, len(content), 3):
            uploads.receive({"type": "piece", "index": index}, [content[start : start + 3]])
    return uploads.receive({"type": "end"})


def test_a_second_file_of_the_same_name_leaves_the_first_whole(uploads, arrived):
    send(uploads, {"walk.csv": b"the first"})
    send(uploads, {"walk.csv": b"the second"})
    assert [path.read_bytes() for path in arrived] == [b"the first", b"the second"]


def test_a_folder_keeps_its_shape(uploads, arrived):
    send(uploads, {"/export/Gyroscope.csv": b"1234", "/export/meta/device.csv": b""})
    [folder] = arrived
    assert folder.name == "export"
    assert (folder / "Gyroscope.csv").read_bytes() == b"1234"
    assert (folder / "meta" / "device.csv").is_file()


@pytest.mark.parametrize("name", ["../../up.csv", "..\\..\\up.csv", "C:\\up.csv", "..", "a\0b"])
def test_no_name_leads_out_of_the_folder(uploads, arrived, tmp_path, name):
    assert "error" not in send(uploads, {name: b"1234"})
    [written] = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert written.resolve().is_relative_to(arrived[0].resolve())
    assert written.resolve().is_relative_to(tmp_path / "uploads")


@pytest.mark.parametrize("last", ["end", "abandon"])
def test_a_cut_upload_leaves_nothing(uploads, arrived, tmp_path, last):
    begin(uploads, ["walk.csv"], 10)
    uploads.receive({"type": "piece", "index": 0}, [b"12345"])
    answer = uploads.receive({"type": last})
    assert ("incomplete" in answer.get("error", "")) == (last == "end")
    assert not arrived
    assert not any((tmp_path / "uploads").iterdir())


def test_what_would_fill_the_disk_is_refused_at_once(uploads):
    assert "has room for" in begin(uploads, ["week.csv"], 10**18)["error"]
