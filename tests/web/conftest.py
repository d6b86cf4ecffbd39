"""One Chromium for all the tests, and a new page for each."""

import os
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "e2e"))
os.environ["TZ"] = "Europe/Berlin"  # the page has a calendar of its own, and UTC would not try it


@pytest.fixture(scope="session")
def browser(tmp_path_factory):
    from browser import Browser

    chromium = Browser(tmp_path_factory.mktemp("chromium"))
    yield chromium
    chromium.close()


@pytest.fixture
def open_page(browser):
    """Afterwards it holds that nothing was thrown, and that nothing was asked of the network."""
    from browser import PAGE, Page

    pages = []

    def opened(**options):
        pages.append(Page(browser, PAGE, **options))
        return pages[-1]

    yield opened
    troubles = [trouble for page in pages for trouble in page.troubles()]
    for page in pages:
        page.close()
    assert troubles == []
    asked = [
        e["params"]["request"]["url"]
        for e in browser.events
        if e["method"] == "Network.requestWillBeSent"
    ]
    assert [url for url in asked if not url.startswith((PAGE.as_uri(), "blob:", "data:"))] == []


@pytest.fixture
def page(open_page):
    return open_page()
