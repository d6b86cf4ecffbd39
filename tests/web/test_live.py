"""The live line. Chromium opens only real ports, so navigator.serial is a stand-in here."""

import json

import pytest
from program import otscope
from wire import command, reply

ROWS = "[role=rowgroup]"

# As the Web Serial specification has it: after a line error a port has a new stream.
STAND_IN = """
class StandIn {
    written = [];
    async open({baudRate}) {
        if (this.isGone || this.baud) throw new DOMException("Failed to open.", "NetworkError");
        this.baud = baudRate;
        this.renew();
        this.writable = new WritableStream({write: bytes => { this.written.push(...bytes); }});
    }
    renew() { this.readable = new ReadableStream({start: wire => { this.wire = wire; }}); }
    async close() {
        if (this.readable?.locked) throw new TypeError("locked");
        this.baud = this.readable = this.writable = null;
    }
    fail(name) {
        this.wire.error(new DOMException("", name));
        this.isGone = name === "NetworkError";
        this.isGone ? this.readable = this.writable = null : this.renew();
    }
}
window.ports = [];
Object.defineProperty(navigator, "serial", {
    value: {requestPort: async () => ports[ports.push(new StandIn()) - 1]}});
"""


@pytest.fixture
def line(open_page):
    page = open_page(script=STAND_IN)
    page.click("Live line")
    page.type("Baud rate", "19200")
    page.click("Open a serial port")
    page.wait_for("Nothing heard yet")
    assert page.js("ports[0].baud") == 19200
    return page


def hear(page, port, data):
    page.js(f"ports[{port}].wire.enqueue(Uint8Array.from({list(data)}))")


def written(page):
    page.wait("ports[0].written.length")
    return bytes(page.js("ports[0].written.splice(0)"))


def test_a_command_is_sent_and_its_answer_or_silence_shown(line):
    line.click("Send command")
    assert written(line) == command(0x19)
    hear(line, 0, reply(0x19, 2)[:4])
    hear(line, 0, reply(0x19, 2)[4:])
    line.wait_for("Power: On", ROWS)
    line.wait_for("Latest: Power: On")
    line.type("Or bytes as they are", "$A6,$01,$00,$00,$00,$03,$01,$45,$E0")
    line.press("Enter")
    assert written(line) == command(0x45)
    line.wait_for("The display did not answer")
    line.click("Stop")
    line.wait("ports[0].baud === null")
    records = [json.loads(text) for text in line.save("Save JSON").read_text().splitlines()]
    frames = [bytes.fromhex(record["hex"]) for record in records if record["type"] == "frame"]
    assert frames == [command(0x19), reply(0x19, 2), command(0x45)]


def test_a_reset_is_sent_only_after_sends_question(line):
    refusal = otscope(
        "send", "/no/such/port", "--dialect=qx", "set", "factory-reset", status=2
    ).stderr
    line.choose("Dialect", "qx")
    line.choose("Command", "Set factory reset")
    line.click("Send command")
    line.wait("seen('dialog').length")
    assert line.texts(".danger")[0][1:-1] in refusal
    line.press("Enter")  # on Cancel
    line.wait("!seen('dialog').length")
    reset = bytes.fromhex(otscope("build", "--dialect=qx", "set", "factory-reset").stdout)
    line.type("Or bytes as they are", (command(0x19) + reset).hex(" "))
    line.click("Send bytes")
    line.wait("seen('dialog').length")
    assert line.js("ports[0].written") == []
    line.click("Yes, send it")
    assert written(line) == command(0x19) + reset


def test_bytes_that_reset_a_draft_dialect_are_asked_about_when_it_is_named(page):
    rows = map(
        json.loads, otscope("commands", "--format=json", "--dialect=planar-ra").stdout.splitlines()
    )
    row = next(row for row in rows if row["risk"] == "reset")
    page.click("Live line")
    page.choose("Decode as", f"{row['dialect']} (unconfirmed draft)")
    page.click("Start the demo")
    page.type("Or bytes as they are", row["example"])
    page.press("Enter")
    page.wait_for("Send this command?", "dialog")


def test_two_ports_are_a_tap_that_outlives_faults(line):
    line.click("Add a second port")
    line.wait_for("two ports")
    assert not line.js("!!control('Send command')")
    hear(line, 1, command(0x19))
    hear(line, 0, reply(0x19, 1))
    line.wait_for("1 of 1", ".displays")
    line.js("ports[0].fail('FramingError')")
    line.wait_for("Check the baud rate", ".messages")
    line.js("ports[0].fail('NetworkError')")
    line.wait_for("unplugged", ROWS)
    line.js("ports[0].isGone = false")
    line.wait("ports[0].baud")
    hear(line, 0, reply(0x19, 2))
    line.wait_for("Power: On", ROWS)
    assert line.js("ports.flatMap(port => port.written)") == []


def test_without_web_serial_it_says_why_and_the_demo_runs(open_page):
    page = open_page(script="delete Navigator.prototype.serial;")
    page.click("Live line")
    page.wait_for("does not offer Web Serial")
    assert page.js("control('Open a serial port').disabled")
    page.click("Start the demo")
    page.wait_for("QX-55", ".displays")
    page.choose("Command", "Get serial number")
    page.click("Send command")
    page.wait_for("Serial number:", ROWS)
    page.wait_for("Wrong checksum", ".verdict")
