"""Takes the picture of the page for the docs. Run ./dev web first."""

import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "e2e"))

if __name__ == "__main__":
    from browser import PAGE, Browser, Page

    with tempfile.TemporaryDirectory() as folder:
        browser = Browser(folder)
        page = Page(browser, PAGE)
        page.resize(1280, 1340)
        page.click("Show an example")
        page.settle()
        page.wait("seen('select.notation').every(menu => menu.value)")
        page.picture(Path(__file__).parents[2] / "docs" / "images" / "web.png")
        browser.close()
