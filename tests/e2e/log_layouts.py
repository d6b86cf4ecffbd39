"""Layouts of debug logs. Each turns a message into its lines; the details are made up."""

import json
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from textwrap import fill

START = datetime(2025, 3, 4, 8, 41, 12, 114000, timezone.utc)


@dataclass
class Message:
    n: int
    ms: int
    side: int  # 0 from the controller
    data: bytes
    task: str  # the driver's name for the exchange

    def __getattr__(self, name):
        return {
            "at": lambda: START + timedelta(milliseconds=self.ms),
            "clock": lambda: f"{self.at:%H:%M:%S.%f}"[:-3],
            "stamp": lambda: f"{self.at:%Y-%m-%d} {self.clock}",
            "comma": lambda: self.stamp.replace(".", ","),
            "iso": lambda: self.stamp.replace(" ", "T") + "Z",
            "size": lambda: len(self.data),
            "hex": lambda: self.data.hex(),
            "spaced": lambda: self.data.hex(" ").upper(),
            "decimal": lambda: list(self.data),
        }[name]()

    def say(self, sent, received):
        return received if self.side else sent

    def each(self, form, between=""):
        return between.join(form % byte for byte in self.data)

    def escaped(self, form, also=""):
        return "".join(
            chr(byte) if 32 <= byte < 127 and chr(byte) not in also else form % byte
            for byte in self.data
        )

    def letters(self):
        return "".join(chr(b) if b >= 32 else f"<{b:02X}>" for b in self.data)


def iobroker(m):
    head = f"{m.stamp}  - \x1b[34mdebug\x1b[39m: iiyama-prolite.0 (4711)"
    return f"{head} {m.say('Sending command', 'Received data')}: {m.hex} ({m.size} bytes)"


def with_fields(m):
    head = f"{m.comma} DEBUG (SyncWorker_{m.n % 7}) [screen.client]"
    parts = {"header": m.data[:1], "id": m.data[1:2], "length": m.data[5:6], "data": m.data[7:-1]}
    fields = [f"{head} {name}: {value.hex().encode()}" for name, value in parts.items()]
    fields = fields if m.size > 7 else []
    whole = [f"{head} {m.say(' request', 'response')}: {m.hex.encode()}"]
    return "\n".join(whole + fields + [f"{head} command: 0x19"] if m.side else fields + whole)


def with_prose(m):
    head = f"{m.stamp} INFO lobby:"
    return "\n".join(
        [
            f"{head} polling 21 displays on port 5000, try {m.n} of 33, mac 00:1a:2b:3c:4d:5e",
            f"{head} {m.say('Sent', 'Received')} {m.spaced}",
            f"{head} Received 21 events in 16 ms; levels [10, 20, 30, 40] status 0x00 0x01",
            f"{head} Sent {m.size} bytes",
            f"{head} session 5f3a9c0e17b24d68a0c1e2f3a4b5c6d7 GET /* ok",
        ]
    )


def two_layers(m):
    lines = [
        f"{m.stamp} DEBUG driver: {m.say('command', 'reply')} {m.decimal}",
        f"{m.stamp} TRACE port: {m.say('write', 'read')} {m.spaced}",
    ]
    return "\n".join(lines[::-1] if m.side else lines)


def text_and_hex(m):
    middle = f"{m.at:%d.%m.%Y, %H:%M:%S} | {m.say('TRANSMIT', 'RECEIVED'):>12} |"
    return f"TXT: {middle} {m.letters()}\nHEX: {middle} {m.spaced}"


def spy(m):
    rows = [m.data[at : at + 16] for at in range(0, m.size, 16)]
    return "\n".join(
        f"{m.ms / 1000:010.3f} {m.say('TX', 'RX')}   {16 * i:04X}  "
        + f"{row[:8].hex(' ').upper():24} {row[8:].hex(' ').upper():24} "
        + "".join(chr(b) if 32 < b < 127 else "." for b in row)
        for i, row in enumerate(rows)
    )


def strace(m, form):
    call = m.say("write", "read")
    text = m.escaped(form, '"\\01234567' if form == "\\%o" else "".join(map(chr, range(128))))
    return (
        f'{m.at:%H:%M:%S.%f} write(1, "{m.say("TX", "RX")} {m.hex[:18]}\\n", 22) = 22\n'
        f'{m.at:%H:%M:%S.%f} read(5, "\\177ELF\\2\\1\\1\\0", 8) = 8\n'
        f'{m.at:%H:%M:%S.%f} {call}(3, "{text}", {m.say(m.size, 256)}) = {m.size}'
    )


def netlinx(m):
    head = f"Line {m.n:6} ({m.at:%H:%M:%S}):: String {m.say('To', 'From')}"
    return f"{head} [5001:2:1]-[PWR?$0D]\n{head} [5001:1:1]-[{m.escaped('$%02X')}]"


def ends(m, between):
    return between.join(["192.0.2.1:40001", "192.0.2.7:5000"][:: m.say(1, -1)])


def compact(**fields):
    return json.dumps(fields, separators=(",", ":"))


# By the clock that they have: to the millisecond, to the second, or none.
FINE = {
    "python-repr": lambda m: f"{m.comma} DEBUG screen: {m.say('wrote', 'read')} {m.data!r}",
    "python-bytearray": lambda m: f"{m.comma} - tv - DEBUG - {m.say('>>', '<<')} "
    f"{bytearray(m.data)!r} len={m.size}",
    "python-list": lambda m: f"{m.comma} INFO {m.say('sending', 'got')} {[hex(b) for b in m.data]}",
    "python-tuple": lambda m: f"{m.comma} {m.say('sent to', 'received from')} "
    f"('192.0.2.7', 5000): {tuple(m.data)}",
    "home-assistant": with_fields,
    "iobroker": iobroker,
    "node-debug": lambda m: f"{m.iso} kiosk:serial {m.say('write', 'data')} "
    f"<Buffer {m.data.hex(' ')}> +{m.n * 7}ms",
    "node-array": lambda m: f"[{m.iso}] {m.say('tx', 'rx')} Uint8Array({m.size}) "
    f"[ {m.each('%d', ', ')} ]",
    "companion": lambda m: f"{m.iso} debug Instance/Wrapper/lobby Prolite "
    f"{m.say('Sending', 'Received')} {m.hex}",
    "pino": lambda m: compact(
        level=20, time=round(m.at.timestamp() * 1000), pid=21, data=m.hex, dir=m.say("out", "in")
    ),
    "json-buffer": lambda m: compact(
        ts=m.iso, msg=m.say("tx", "rx"), payload={"type": "Buffer", "data": m.decimal}, n=m.size
    ),
    "json-uint8array": lambda m: f"{m.iso} {m.say('tx', 'rx')} "
    + compact(data=dict(enumerate(m.data))),
    "json-repr": lambda m: json.dumps(
        {"message": f"{m.say('sent', 'received')} {m.data!r}", "asctime": m.comma}
    ),
    "logfmt": lambda m: f"time={m.iso} level=debug dir={m.say('tx', 'rx')} len={m.size} "
    f'data="{m.spaced}" try=1',
    "esphome": lambda m: f"\x1b[0;36m[{m.clock}][D][uart_debug:114]: {m.say('>>>', '<<<')} "
    f"{m.data.hex(':').upper()}\x1b[0m",
    "esphome-int": lambda m: f"[{m.clock}][D][uart_debug:176]: {m.say('>>>', '<<<')} "
    + m.each("%d", ","),
    "esphome-string": lambda m: f"[{m.clock}][D][uart_debug:158]: {m.say('>>>', '<<<')} \""
    + m.escaped("\\x%02X", '"\\')
    + '"',
    "q-sys": lambda m: f"{m.iso[:-1]}\t{m.say('Tx', 'Rx')}: {m.each('[%02X]')}",
    "q-sys-lua": lambda m: f"{m.iso[:-1]}\t{m.say('TX', 'RX')}: \"" + m.each("\\%d") + '"',
    "crestron": lambda m: f"{m.clock}: Display_{m.say('tx', 'rx')}$ -> " + m.each("\\x%02X"),
    "crestron-text": lambda m: f"[{m.clock}][App 1][display-1] {m.say('Sending', 'Received')} "
    f"{m.size} bytes: '" + m.escaped("\\x%02X") + "'",
    "openhab": lambda m: f"{m.stamp} [DEBUG] [nding.screen.internal.ScreenHandler] - "
    f"{m.say('Send', 'Receive')} {[b - 256 * (b > 127) for b in m.data]}",
    "serilog": lambda m: f"{m.stamp} +00:00 [DBG] {m.say('TX', 'RX')} 192.0.2.7:5000 "
    + m.data.hex("-").upper(),
    "rust": lambda m: f"[{m.iso} DEBUG screen::port] {m.say('write', 'read')} "
    f"[{m.each('%x', ', ')}]",
    "go": lambda m: f"{m.stamp.replace('-', '/')} port.go:88: {m.say('->', '<-')} "
    f"[{m.each('%d', ' ')}] <nil>",
    "c-printf": lambda m: f"{m.at.timestamp():.3f} {m.say('send', 'recv')}[{m.size}]: "
    + m.each("0x%02x ", ""),
    "logcat": lambda m: f"{m.stamp[5:]}  1021  1066 D Serial  : "
    f"{m.say('sendCommand', 'onDataReceived')}: {m.hex.upper()}",
    "count-before": lambda m: f"{m.stamp} {m.say('TX', 'RX')} {m.size:02} {m.spaced}",
    "count-in-hex": lambda m: f"{m.stamp} {m.say('TX', 'RX')} {m.size:02X} {m.spaced}",
    "count-after": lambda m: f"{m.stamp} {m.say('TX', 'RX')} {m.spaced} {m.size}",
    "count-and-unit": lambda m: f"{m.stamp} {m.say('TX', 'RX')} {m.spaced} {m.size} bytes",
    "columns": lambda m: f"{m.n:4} | {m.stamp} | {m.say('OUT', 'IN ')} | {m.spaced:40} | {m.size}",
    "no-header-csv": lambda m: f"{m.stamp};{m.say('S', 'E')};{m.spaced};{m.size}",
    "remark-after": lambda m: f"{m.stamp} {m.say('TX', 'RX')}: {m.spaced} -> {m.task} {m.n + 20}",
    "task-before": lambda m: f"{m.stamp} DEBUG {m.say('Sending', 'Received')} {m.task}: {m.spaced}",
    "two-ends": lambda m: f"{m.stamp} {ends(m, ' -> ')} {m.hex}",
    "german": lambda m: f"{m.at:%d.%m.%Y} {m.clock} {m.say('Gesendet', 'Empfangen')}: {m.spaced}",
    "sscom": lambda m: f"[{m.clock}]{m.say('发→◇', '收←◆')}{m.spaced} {m.say('□', '')}",
    "display's-own": lambda m: f"{m.stamp} emulator {m.say('received', 'sent')} {m.spaced}",
    "docklight": lambda m: f"{m.at:%d.%m.%Y} {m.clock} [{m.say('TX', 'RX')}] - {m.spaced} "
    + m.say("", " Answer 21 seen\nLength=04\nChecksum=3E 00"),
    "docklight-two-ports": lambda m: f"{m.at:%d.%m.%Y} {m.clock} [COM{m.side + 3}] - {m.spaced} ",
    "tasmota": lambda m: f"{m.clock} "
    + m.say(f"CMD: SerialSend5 {m.hex}", f'RSL: RESULT = {{"SerialReceived":"{m.hex.upper()}"}}'),
    "log4net": lambda m: f"{m.comma} [{m.n + 10}] DEBUG Display.Tcp - {m.say('-->', '<--')} "
    f"{m.data.hex('-').upper()} [{m.size}]",
    "json-latin-1": lambda m: json.dumps(
        {"t": m.iso, m.say("sent", "received"): m.data.decode("latin-1")}
    ),
    "numbered": lambda m: f"{m.stamp} {m.say('TX', 'RX')} {m.n + 7} {m.spaced}",
    "verdict": lambda m: f"{m.stamp} {m.say('TX', 'RX')} {m.spaced} "
    + ("OK" if m.size > 8 else "FAILED after 3 tries"),
    "hex-and-repr": lambda m: f"{m.stamp} {m.say('TX', 'RX')} hex={m.hex} raw={m.data!r}",
    "wrapped": lambda m: f"{m.stamp} {m.say('TX', 'RX')} " + fill(m.spaced, 18),
    "node-red-sidebar": lambda m: f"{m.stamp} node: {m.say('cmd', 'reply')}\n"
    f"msg.payload : buffer[{m.size}]\n{m.decimal}",
    "dump-under-heading": lambda m: f"{m.stamp} {m.say('TX', 'RX')} {m.size} bytes"
    + "".join(f"\n{at:04x}    {m.data[at : at + 16].hex(' ')}" for at in range(0, m.size, 16)),
    "heading": lambda m: f"{m.stamp} {m.say('Sent', 'Received')} {m.size} bytes:\n  {m.spaced}",
    "prose": with_prose,
    "two-layers": two_layers,
    "strace-xx": lambda m: strace(m, "\\x%02x"),
    "strace": lambda m: strace(m, "\\%o"),
    "packet-sender": lambda m: f"{m.clock} {m.say('Sent', 'Response')} ASCII:"
    + m.escaped("\\%02x", "\\ "),
}
COARSE = {
    "journald": lambda m: f"{m.at:%b %d %H:%M:%S} kiosk screenctl[812]: "
    f"{m.say('TX', 'RX')} {m.size} {m.spaced}",
    "node-red": lambda m: f"{m.at.day} {m.at:%b %H:%M:%S} - [warn] [function:Lobby] "
    f"{m.say('request', 'response')} {m.each('%d', ',')}",
    "javascript-date": lambda m: f"{m.at:%a %b %d %Y %H:%M:%S} GMT+0000 (UTC) "
    f"{m.say('to', 'from')} lobby.local:5000 {m.each('%02Xh', ' ')}",
    "netlinx": netlinx,
    "text-and-hex": text_and_hex,
}
UNTIMED = {
    "arduino": lambda m: f"{m.say('Sending', 'Got')}: {m.each('%X', ' ')} ",
    "basic-config": lambda m: f"DEBUG:root:{m.say('Request', 'Reply')} {m.data!r}",
    "esp-idf": lambda m: f"I ({m.ms + 300}) {m.say('TX_TASK', 'RX_TASK')}: {m.data.hex(' ')} ",
    "arrows": lambda m: f"{m.say('-->', '<--')} {m.each('$%02X', ',')}",
    "pyserial-spy": spy,
}
LAYOUTS = FINE | COARSE | UNTIMED
