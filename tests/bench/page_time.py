"""Prints the seconds from giving otscope.html a capture until its result is drawn.

usage: page_time.py CAPTURE    (one line for each line of standard input, from a new page)
"""

import importlib
import sys
import tempfile
import time
from pathlib import Path

# Resolves in the frame after the page has said that it is done.
STOPWATCH = """
document.addEventListener("change", () => window.start = performance.now(), true);
window.finished = new Promise(resolve => new MutationObserver(() => {
    if (document.querySelector("#diagnose[aria-busy=false]")) requestAnimationFrame(() =>
        setTimeout(() => resolve((performance.now() - start) / 1000)));
}).observe(document, {subtree: true, attributeFilter: ["aria-busy"]}));
"""


def main() -> None:
    sys.path.append(str(Path(__file__).parents[1] / "e2e"))
    driver = importlib.import_module("browser")  # the tests' driver, which has no types
    with tempfile.TemporaryDirectory() as folder:
        browser = driver.Browser(folder)
        for _ in sys.stdin:
            page = driver.Page(browser, driver.PAGE, script=STOPWATCH)
            time.sleep(1)  # the browser is still busy with the new tab, as no user's would be
            page.give("Open files", sys.argv[1])
            seconds = page.js("finished")
            if "200 displays" not in page.texts("h2"):
                sys.exit("the page did not decode the capture")
            page.close()
            print(seconds, flush=True)
        browser.close()


if __name__ == "__main__":
    main()
