"""The frame that is asked for is the one shown, and has the right time, in every container."""

from base64 import b64encode
from pathlib import Path

import numpy as np
import pytest

import tugbench as tb
from tests.browser.annotating import READ_NUMBER
from tests.io.films import recode

pytestmark = pytest.mark.browser
pytest.importorskip("av", reason="needs the video extra")

FRAMES = 60
SCRIPT = Path(tb.__file__).parent / "widgets" / "annotator" / "script"
STEP_THROUGH = f"""async ([base64, first]) => {{
    const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
    const film = await Film.open(new Blob([bytes]), "film").catch((e) => e);
    if (film instanceof Unplayable) return film.message;
    const shown = [];
    for (const frame of [1, 0, 2, 17, 16, 41, 40, film.times.length - 1]) {{
        film.show(frame);
        await mediaEvent(film.video, "seeked");
        // The picture may reach the screen a moment after the event.
        const number = () => ({READ_NUMBER})(film.video);
        for (let tries = 0; tries < 60 && number() !== first + frame; tries++) {{
            await new Promise((done) => setTimeout(done, 50));
        }}
        shown.push([frame, number()]);
    }}
    film.close();
    return {{ times: film.times, shown }};
}}"""


@pytest.fixture(scope="module")
def film(tmp_path_factory):
    path = tmp_path_factory.mktemp("film") / "plain.mp4"
    times_s = tb.simulate.write_video(tb.simulate.session(0), path, rate_hz=6, variable_rate=True)
    return path, times_s[:FRAMES]


@pytest.fixture(scope="module")
def step_through(browser):
    page = browser.new_page()
    for name in ("containers.js", "film.js"):
        page.add_script_tag(path=SCRIPT / name)
    yield lambda content, first=0: page.evaluate(STEP_THROUGH, [b64encode(content).decode(), first])
    page.close()


@pytest.mark.parametrize(
    ("name", "codec", "options"),
    [
        ("reordered.mp4", "libx264", {"sound": True}),
        ("quicktime.mov", "libx264", {}),
        ("late.mp4", "libx264", {"shift_s": 0.5, "sound": True}),
        ("fragments.mp4", "libx264", {"movflags": "empty_moov", "frag_duration": "2000000"}),
        ("recorded.webm", "libvpx", {"sound": True}),
        ("reordered.mkv", "libx264", {}),
    ],
)
def test_frames_are_exact_at_a_variable_rate(film, step_through, tmp_path, name, codec, options):
    recode(film[0], tmp_path / name, codec, most=FRAMES, **options)
    seen = step_through((tmp_path / name).read_bytes())
    assert [shown for _, shown in seen["shown"]] == [asked for asked, _ in seen["shown"]]
    np.testing.assert_allclose(np.subtract(seen["times"], seen["times"][0]), film[1], atol=1.1e-3)


def test_a_trimmed_video_begins_at_its_cut(film, step_through, tmp_path):
    path = tmp_path / "trimmed.mp4"
    recode(film[0], path, "libx264", most=FRAMES, shift_s=-film[1][5])
    seen = step_through(path.read_bytes(), first=5)
    assert [shown - 5 for _, shown in seen["shown"]] == [asked for asked, _ in seen["shown"]]
    np.testing.assert_allclose(seen["times"], film[1][5:] - film[1][5], atol=1e-3)


def test_what_cannot_be_played_is_said(film, step_through, tmp_path):
    recode(film[0], tmp_path / "old.mp4", "mpeg4", most=5)
    content = (tmp_path / "old.mp4").read_bytes()
    assert "MPEG-4 part 2" in step_through(content)
    for broken in (b"", b"Dear diary, " * 9, content[:500], b"\x1a\x45\xdf\xa3" + bytes(40)):
        assert "cannot be read" in step_through(broken)
