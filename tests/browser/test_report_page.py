import pytest

import tugbench as tb

pytestmark = pytest.mark.browser
A4_TEXT_WIDTH_PX = 688


def test_a_report_asks_for_nothing_fits_the_page_and_gives_its_tables(browser, tmp_path):
    cohort, path = tb.datasets.simulated(4, trials=1), tmp_path / "report.html"
    tb.write_report(cohort, path, "reference", csv_folder=tmp_path)
    page, requests, messages = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: messages.append(message.text))
    page.goto(path.as_uri())
    assert (requests, messages) == ([path.as_uri()], [])
    with page.expect_download() as download:
        page.get_by_role("link", name="measures.csv").click()
    assert download.value.path().read_bytes() == (tmp_path / "measures.csv").read_bytes()

    page.emulate_media(media="print")
    page.set_viewport_size({"width": A4_TEXT_WIDTH_PX, "height": 1000})
    assert page.evaluate("document.documentElement.scrollWidth") <= A4_TEXT_WIDTH_PX
    page.close()
