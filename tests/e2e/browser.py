"""Drives a real Chromium through its DevTools pipe, as a user would: by names, keys and files."""

import base64
import json
import os
import select
import subprocess
from pathlib import Path

PAGE = Path(__file__).resolve().parents[2] / "build" / "web" / "otscope.html"
PATIENCE = 90
KEYS = {"Tab": 9, "Enter": 13, "Escape": 27, "PageDown": 34, "End": 35, "Home": 36, "v": 86}
KEYS |= {"ArrowLeft": 37, "ArrowUp": 38, "ArrowRight": 39, "ArrowDown": 40}

# Finds a control that is in view by its text or its label, and waits for the page.
HELPERS = """
window.seen = selector => [...document.querySelectorAll(selector)].filter(e => e.checkVisibility());
window.nameOf = e => e.getAttribute("aria-label") ?? (!e.labels?.length ? e.innerText
    : [...e.labels[0].childNodes].find(n => n !== e && n.textContent.trim()).textContent);
window.control = name => seen("button, input, select, textarea, summary, [tabindex]")
    .find(e => nameOf(e).trim().split("\\n")[0] === name);
window.pick = (menu, text) => [...menu.options].filter(o => o.text === text).some(option => {
    option.selected = true;
    for (const kind of ["input", "change"]) menu.dispatchEvent(new Event(kind, {bubbles: true}));
    return true;
});
window.until = (test, seconds) => new Promise((resolve, reject) => {
    const end = Date.now() + 1000 * seconds;
    const look = () => {
        const value = test();
        if (value) resolve(value);
        else if (Date.now() > end) reject(new Error(`not ${test}: ${document.body.innerText}`));
        else setTimeout(look, 4);
    };
    look();
});
"""


class Browser:
    def __init__(self, folder):
        self.folder = Path(folder)
        (theirs_in, self.pipe_out), (self.pipe_in, theirs_out) = os.pipe(), os.pipe()
        flags = "--headless --no-sandbox --disable-gpu --disable-dev-shm-usage --no-first-run"
        flags += " --disable-background-networking --disable-component-update --disable-extensions"
        flags += " --remote-debugging-pipe --hide-scrollbars --no-proxy-server"
        redirected = f'exec "$@" 3<&{theirs_in} 4>&{theirs_out}'
        self.process = subprocess.Popen(
            ["bash", "-c", redirected, "-", "chromium", *flags.split()]
            + ["--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={folder}/profile"],
            pass_fds=(theirs_in, theirs_out),
            stderr=subprocess.DEVNULL,
        )
        os.close(theirs_in)
        os.close(theirs_out)
        self.unread, self.last_id, self.events = bytearray(), 0, []
        downloads = {"behavior": "allowAndName", "downloadPath": str(folder), "eventsEnabled": True}
        self.call("Browser.setDownloadBehavior", **downloads)
        self.call(
            "Browser.grantPermissions",
            permissions=["clipboardReadWrite", "clipboardSanitizedWrite"],
        )

    def receive(self):
        while (end := self.unread.find(0)) < 0:
            assert select.select([self.pipe_in], [], [], 2 * PATIENCE)[0], "Chromium is silent"
            self.unread += (more := os.read(self.pipe_in, 1 << 20))
            assert more, "Chromium has ended"
        message = json.loads(self.unread[:end])
        del self.unread[: end + 1]
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, session=None, **params):
        self.last_id += 1
        request = {"id": self.last_id, "method": method, "params": params}
        request |= {"sessionId": session} if session else {}
        with open(self.pipe_out, "wb", closefd=False) as pipe:
            pipe.write(json.dumps(request).encode() + b"\0")
        while (reply := self.receive()).get("id") != self.last_id:
            pass
        assert "error" not in reply, (method, reply)
        return reply["result"]

    def event(self, method, **wanted):
        """Takes the first such event, and waits if there is none yet."""
        while True:
            for event in self.events:
                if event["method"] == method and wanted.items() <= event["params"].items():
                    self.events.remove(event)
                    return event["params"]
            self.receive()

    def close(self):
        os.close(self.pipe_out)  # which ends it
        self.process.wait(PATIENCE)
        os.close(self.pipe_in)


class Page:
    def __init__(self, browser, path, fragment="", script=""):
        """`script` runs before the page's own."""
        self.browser = browser
        browser.events.clear()
        self.target = browser.call("Target.createTarget", url="about:blank")["targetId"]
        attached = browser.call("Target.attachToTarget", targetId=self.target, flatten=True)
        self.session = attached["sessionId"]
        for domain in "Page", "Runtime", "Log", "Network":
            self.call(f"{domain}.enable")
        self.call("Emulation.setFocusEmulationEnabled", enabled=True)
        self.call("Page.addScriptToEvaluateOnNewDocument", source=HELPERS + script)
        self.resize(1280, 900)
        self.call("Page.navigate", url=Path(path).as_uri() + fragment)
        browser.event("Runtime.executionContextsCleared")
        self.wait("document.querySelector('.dialect-cards .card')")

    def call(self, method, **params):
        return self.browser.call(method, self.session, **params)

    def close(self):
        self.browser.call("Target.closeTarget", targetId=self.target)

    def evaluate(self, code, **params):
        reply = self.call("Runtime.evaluate", expression=code, awaitPromise=True, **params)
        assert "exceptionDetails" not in reply, reply["exceptionDetails"]
        return reply["result"]

    def js(self, code):
        return self.evaluate(code, returnByValue=True).get("value")

    def wait(self, condition):
        self.js(f"until(() => {condition}, {PATIENCE}).then(Boolean)")

    def wait_for(self, text, within="main"):
        self.wait(f"seen({json.dumps(within)}).some(e => e.innerText.includes({json.dumps(text)}))")

    def settle(self):
        self.wait("document.querySelector('#diagnose[aria-busy=false]')")

    def texts(self, selector):
        return self.js(f"seen({json.dumps(selector)}).map(e => e.innerText)")

    def control(self, name):
        """The code that gives it, once it is there."""
        self.wait(code := f"control({json.dumps(name)})")
        return code

    def click(self, name):
        x, y = self.js(
            f"""(e => (e.scrollIntoView({{block: "center"}}), e = e.getBoundingClientRect(),
            [e.x + e.width / 2, e.y + e.height / 2]))({self.control(name)})"""
        )
        for kind in "mousePressed", "mouseReleased":
            self.call("Input.dispatchMouseEvent", type=kind, x=x, y=y, button="left", clickCount=1)

    def press(self, *keys, **more):
        for key in keys:
            event = {"key": key, "windowsVirtualKeyCode": KEYS[key], **more}
            text = "\r" if key == "Enter" else ""
            self.call("Input.dispatchKeyEvent", type="keyDown", text=text, **event)
            self.call("Input.dispatchKeyEvent", type="keyUp", **event)

    def type(self, name, text):
        self.js(f"(e => (e.focus(), e.select()))({self.control(name)})")
        self.call("Input.insertText", text=text)

    def choose(self, name, text):
        self.wait(f"pick({self.control(name)}, {json.dumps(text)})")

    def expect_work(self):
        self.js("document.querySelector('#diagnose').removeAttribute('aria-busy')")

    def paste(self, text):
        """By the clipboard and Ctrl-V, wherever the focus is, over what the box holds."""
        self.expect_work()
        self.js(
            f"document.activeElement.select?.(); navigator.clipboard.writeText({json.dumps(text)})"
        )
        self.press("v", modifiers=2, commands=["paste"])
        self.settle()

    def clipboard(self):
        self.wait("document.querySelector('[data-note]')")
        self.js("delete document.querySelector('[data-note]')?.dataset.note")
        return self.js("navigator.clipboard.readText()")

    def give(self, name, *paths):
        """To a file input."""
        self.expect_work()
        chooser = self.evaluate(self.control(name))["objectId"]
        self.call("DOM.setFileInputFiles", objectId=chooser, files=[str(path) for path in paths])

    def open(self, *paths):
        self.give("Open files", *paths)
        self.settle()

    def drop(self, *paths):
        self.expect_work()
        data = {"items": [], "files": [str(path) for path in paths], "dragOperationsMask": 1}
        for kind in "dragEnter", "dragOver", "drop":
            self.call("Input.dispatchDragEvent", type=kind, x=5, y=200, data=data)

    def save(self, name):
        """Presses the button, and returns the file that it saves."""
        self.click(name)
        begun = self.browser.event("Browser.downloadWillBegin")
        self.browser.event("Browser.downloadProgress", guid=begun["guid"], state="completed")
        return (self.browser.folder / begun["guid"]).rename(
            self.browser.folder / begun["suggestedFilename"]
        )

    def resize(self, width, height):
        sizes = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **sizes)

    def darken(self):
        self.call(
            "Emulation.setEmulatedMedia",
            features=[{"name": "prefers-color-scheme", "value": "dark"}],
        )

    def picture(self, path):
        Path(path).write_bytes(base64.b64decode(self.call("Page.captureScreenshot")["data"]))

    def troubles(self):
        """Exceptions, and what the console calls errors, such as a breach of the policy."""
        self.js("0")
        return [
            event["params"]
            for event in self.browser.events
            if event["method"] == "Runtime.exceptionThrown"
            or (
                event["method"] == "Log.entryAdded" and event["params"]["entry"]["level"] == "error"
            )
        ]
