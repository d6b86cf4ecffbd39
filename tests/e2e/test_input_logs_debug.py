"""Debug logs: what is traffic, on which link, and when it is shown."""

import json
import select
import socket
import subprocess
import sys
import threading

import pytest
from program import OTSCOPE, ROOT, finding_ids, otscope, records
from wire import command, reply

GET, POWER = command(0x19), reply(0x19, 2)
VOLUME, LEVEL = command(0x45), reply(0x45, 0x16, 0x16)
OFF, DONE, REFUSED = command(0x18, 1), reply(0, 0), reply(0, 4)
BAD = OFF[:-1] + b"\xb8"
NAMES = {"GET": GET, "POWER": POWER, "VOLUME": VOLUME, "LEVEL": LEVEL, "OFF": OFF, "DONE": DONE}
NAMES |= {"REFUSED": REFUSED, "BAD": BAD}


@pytest.fixture(autouse=True)
def utc(monkeypatch):
    monkeypatch.setenv("TZ", "UTC")


def log(*lines):
    """A line may start with its second. {GET} and the like are that frame in spaced hex."""
    text, second = "", 0.0
    for line in lines:
        second, line = line if isinstance(line, tuple) else (second + 0.01, line)
        frames = {name: frame.hex(" ") for name, frame in NAMES.items()}
        text += f"2025-03-04 08:41:{second:06.3f} {line.format(**frames)}\n"
    return text.encode()


def data_of(found):
    return [bytes.fromhex(record["hex"]) for record in found if "hex" in record]


# The lines, the frames that were on the wire, and the findings.
CASES = {
    "commands alone lack no replies": (
        ["TX {GET}", (5, "TX {GET}"), (9, "TX {OFF}")],
        [GET, GET, OFF],
        [],
    ),
    "replies alone are not unasked": (["RX {POWER}", (5, "RX {LEVEL}")], [POWER, LEVEL], []),
    "only faulty replies are logged": (
        ["TX {GET}", "Invalid reply: 21 01 00 00 04 01 19 02 00", (5, "TX {OFF}"), (9, "TX {GET}")],
        [GET, POWER[:-1] + b"\0", OFF, GET],
        ["checksum"],
    ),
    "an error quotes the reply": (
        ["TX {GET}", "RX 21 01 00 00 04", (5, "ERROR Current buffer: 21 01 00 00 04 (5 bytes)")],
        [GET, POWER[:5]],
        ["truncated"],
    ),
    "a time-out quotes the command": (
        ["TX {GET}", "RX {POWER}", "TX {OFF}", (3, "Timeout waiting for reply to {OFF}")]
        + [(4, "TX {GET}"), "RX {POWER}"],
        [GET, POWER, OFF, GET, POWER],
        ["no-reply"],
    ),
    "a retry is new traffic": (
        ["TX {VOLUME}", "RX {LEVEL}", "TX {GET}", (1, "Retrying {GET}"), "TX {GET}", "RX {POWER}"],
        [VOLUME, LEVEL, GET, GET, POWER],
        ["no-reply", "retry"],
    ),
    "a summary quotes both": (
        ["TX {GET}", "RX {POWER}", "Command {GET} answered with {POWER}"] * 2,
        [GET, POWER] * 2,
        [],
    ),
    "every line twice": (
        [(1, "TX {GET}")] * 2 + [(1.1, "RX 21 01 00")] * 2 + [(1.2, "RX 00 04 01 19 02 3e")] * 2,
        [GET, POWER],
        [],
    ),
    "queued is not yet sent": (
        ["Queued {GET}", "Queued {VOLUME}", "TX {GET}", "RX {POWER}", "TX {VOLUME}", "RX {LEVEL}"],
        [GET, POWER, VOLUME, LEVEL],
        [],
    ),
    "expected is not received": (
        ["TX {BAD}", "expected {DONE}, got {REFUSED}"],
        [BAD, REFUSED],
        ["checksum", "refused"],
    ),
    "both sides on a line": (
        ["sent {GET} got {POWER}", (2, "sent a6 01 got nothing"), (4, "sent {OFF} got {DONE}")],
        [GET, POWER, OFF[:2], OFF, DONE],
        ["truncated"],
    ),
    "head and body under two labels": (
        ["TX {GET}", "head: 21 01 00 00 04", "body: 01 19 02 3e"]
        + ["TX {VOLUME}", "head: 21 01 00 00 05", "body: 01 45 16 16 00"],
        [GET, POWER, VOLUME, LEVEL[:-1] + b"\0"],
        ["checksum"],
    ),
    "a frame before its checksum is added": (
        ["frame: a6 01 00 00 00 03 01 19", "checksum: bc", "TX {GET}", "RX {POWER}"],
        [GET, POWER],
        [],
    ),
    "a growing buffer": (
        ["TX {GET}", "RX 21 01 00", "buffer: 21 01 00", "RX 00 04 01 19 02 3e", "buffer: {POWER}"],
        [GET, POWER],
        [],
    ),
    "another logger's device": (
        ["[screen] TX {GET}", "[meter] RX 01 03 02 00 2a 39 9b", "[screen] RX {POWER}"],
        [GET, POWER],
        [],
    ),
    "another address's device": (
        ["TX 192.0.2.9 02 50 4f 4e 03", "TX 192.0.2.7 {GET}", "RX 192.0.2.7 {POWER}"],
        [GET, POWER],
        [],
    ),
    "values that start as a reply does": (
        [f"brightness read: {value}" for value in (33, 50, 0, 0)] + ["TX {GET}", "RX {POWER}"],
        [GET, POWER],
        [],
    ),
    "pointers and ids": (
        ["mmap = 0x7ff221970000", "mmap = 0x7ff221aa2000", "job 0501a200a6", "job 5f3a9c0e17"]
        + ["TX {GET}", "Received object 0x7ff221970000"],
        [GET],
        [],
    ),
    "a time that starts as a reply does": (["TX {GET}", "off at 21:01:00"], [GET], []),
    "no good line, and a count": (["TX 10 {BAD} 10 bytes"], [BAD], ["checksum"]),
    "bytes left out": (["TX {GET}", "RX <Buffer 21 01 00 00 04 ... 4 more bytes>"], None, ["gap"]),
}


@pytest.mark.parametrize("name", CASES)
def test_what_is_traffic(name):
    lines, frames, findings = CASES[name]
    found = records(stdin=log(*lines))
    assert frames is None or data_of(found) == frames
    assert finding_ids(found) == findings


@pytest.mark.parametrize(
    "form, names",
    [
        ("{side} {name}:5000", ["192.0.2.7", "192.0.2.8"]),
        ("{side} {name}:5000", ["lobby.local", "atrium.local"]),
        ("{name} (4711) {side}", ["iiyama.0", "iiyama.1"]),
        ("{name} {side}", ["/dev/ttyUSB0", "/dev/ttyUSB1"]),
        ("[{name}] {side}", ["media_player.lobby", "media_player.atrium"]),
        ("{side} {name}:", ["Display 1", "Display 2"]),
    ],
)
def test_displays_that_are_polled_together_are_kept_apart(form, names):
    steps = [("TX", 0, "GET"), ("TX", 1, "GET"), ("RX", 1, "POWER"), ("RX", 0, "POWER")]
    steps += [("TX", 1, "VOLUME"), ("TX", 0, "OFF"), ("RX", 1, "LEVEL"), ("RX", 0, "DONE")]
    lines = [form.format(side=side, name=names[n]) + f" {{{frame}}}" for side, n, frame in steps]
    found = records(stdin=log(*lines))
    # The first line has been shown before a second name tells that its word is one.
    first = "stdin" if names[0][-1].isalpha() and ":5" not in form or " " in names[0] else names[0]
    assert [record["address"] for record in found] == [[first, names[1]][n] for _, n, _ in steps]
    assert [record.get("reply_to") for record in found] == [None, None, 2, 1, None, None, 5, 6]
    assert finding_ids(found) == []


@pytest.mark.parametrize(
    "lines, notice",
    [
        (["TX {GET}", "RX raw {POWER}", "RX parsed {POWER}"], "stdin:3: this repeats line 2"),
        (["Gesendet: {GET}", "Empfangen: f8 e0 80 9e"], 'stdin:2: "f8 e0 80 9e" is skipped'),
        (["TX {GET}", "RX {POWER}", "ERROR Bad response ff fe 00 80"], '"ff fe 00 80" is skipped'),
        (["TX 55 {GET}"], "stdin:1: the number before the frame is taken as part of a label"),
        (["TX ¦<01><00><00><00><03><01><19>¼"], "stdin:1: each letter is taken as one byte"),
    ],
)
def test_a_choice_is_pointed_out(lines, notice):
    assert notice in otscope("read", stdin=log(*lines)).stderr


@pytest.mark.parametrize(
    "line, error",
    [
        ("TX a6 01 00 0O 00 04 01 18 01 bb", 'stdin:2: "0O" is not a byte'),
        ("TX f8 e0 zz 9e fe", "stdin:2: cannot tell whether"),
        ("TX ¦<01><00><00><00><03><01>\xad<08>", "stdin:2: the log shows bytes above 7F as"),
    ],
)
def test_what_cannot_be_read_is_an_error(line, error):
    first = "TX {GET}" if "<" not in line else "opened"
    assert error in otscope("read", stdin=log(first, line), status=2).stderr


def test_hex_in_quotes_is_text_where_the_other_side_has_escapes():
    found = records(stdin=log(f"sent {GET.hex().encode()}", f"received {REFUSED}"))
    assert finding_ids(found) == ["hex-as-text", "refused"]


@pytest.mark.parametrize(
    "stamp, epoch",
    [
        ("2025-03-04 09:41:12.114 +01:00", 1741077672.114),
        ("04 Mar 2025 08:41:12.114", 1741077672.114),
        ("04-Mar-25 08:41:12.114", 1741077672.114),
        ("Mar 4, 2025 8:41:12 AM", 1741077672),
        ("Tue Mar 04 2025 09:41:12 GMT+0100", 1741077672),
        ("Feb 29 00:00:01", (2 * 365 + 59) * 86400 + 1),
        ("[1741077672.114]", 1741077672.114),
        ("1741077672114", 1741077672.114),
        ("1969-12-31 23:59:50.100", -9.9),
    ],
)
def test_times(stamp, epoch):
    found = records(stdin=f"{stamp} TX {GET.hex()}".encode())
    assert found[0]["time"] == pytest.approx(epoch, abs=1e-6)


def test_a_pipe_is_shown_as_it_comes():
    run = [OTSCOPE, "read", "--format", "json", "-"]
    with subprocess.Popen(run, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as reader:
        for lines, frame in [
            (["Connected to 192.0.2.7", "TX {GET}"], GET),
            (["RX {POWER}"], POWER),
        ]:
            reader.stdin.write(log(*lines))
            assert select.select([reader.stdout], [], [], 60)[0]
            assert json.loads(reader.stdout.readline())["hex"] == frame.hex()
        reader.stdin.close()


def test_a_line_waits_for_its_layout_only_so_long():
    def pieces(prose):
        return len(data_of(records(stdin=log("RX f8", *[(1, "idle")] * prose, "RX {POWER}"))))

    assert (pieces(4000), pieces(4200)) == (2, 1)


def test_more_displays_than_links_are_all_read():
    lines = [(1, f"TX 10.0.{n // 250}.{n % 250}:5000 {{GET}}") for n in range(1100)]
    assert len({record["address"] for record in records(stdin=log(*lines))}) == 1100


@pytest.mark.parametrize("heap", [0x21040000, 0xA6010000, 0x210400001000])
def test_a_pointer_is_no_start_of_a_frame(heap, tmp_path):
    lines = [f"brk({at:#x}) = {at:#x}" for at in range(heap, heap + 0x80000, 0x21000)]
    lines += [f"read(3, {heap:#x}, 99) = -1 EAGAIN", r'write(3, "\246\1\0\0\0\3\1\31\274", 9) = 9']
    (tmp_path / "trace").write_text("\n".join(lines) + "\n")
    assert data_of(records(tmp_path / "trace")) == [GET]


CLIENT = """import socket, sys
with socket.create_connection(("127.0.0.1", int(sys.argv[1]))) as link:
    for frame in sys.argv[2:]:
        print("sending", frame)
        link.send(bytes.fromhex(frame))
        link.recv(1), link.recv(99)
"""


@pytest.mark.parametrize("options", ["-tt -xx", "-f -ttt -x -T", "-yy"])
def test_real_strace(options, tmp_path):
    def serve(server):
        with server.accept()[0] as link:
            for answer in POWER, REFUSED:
                link.recv(99)
                link.send(answer)

    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=serve, args=(server,), daemon=True).start()
        client = [sys.executable, "-IS", "-c", CLIENT, str(server.getsockname()[1])]
        trace = ["strace", *options.split(), "-o", tmp_path / "trace"]
        done = subprocess.run([*trace, *client, GET.hex(), BAD.hex()], capture_output=True)
    if b"ptrace" in done.stderr.lower():
        pytest.skip("this machine does not let strace trace")
    found = records(tmp_path / "trace")
    assert data_of(found) == [GET, POWER, BAD, REFUSED]
    assert finding_ids(found) == ["checksum", "refused"]


def test_a_traced_program_reads_its_own_source():
    text = "".join(f"\\x{byte:02x}" for byte in GET)
    calls = f'read(3, "GET = {text}", 99) = 15\nclose(3) = 0\nwrite(3, "{text}", 9) = 9\n'
    assert data_of(records(stdin=calls.encode())) == [GET]


def test_a_call_that_wrote_less_or_nothing():
    text = "".join(f"\\x{byte:02x}" for byte in GET)
    results = ["-1 EPIPE (Broken pipe)", "9", "4"]
    calls = "".join(f'write(3, "{text}", 9) = {result}\n' for result in results)
    assert data_of(records(stdin=calls.encode())) == [GET, GET[:4]]


@pytest.mark.parametrize(
    "fields",
    [
        "_ws.col.Time _ws.col.Source _ws.col.Destination _ws.col.Info tcp.payload",
        "frame.time ip.src tcp.srcport ip.dst tcp.dstport tcp.payload",
    ],
)
def test_wiresharks_csv_keeps_source_and_destination(fields):
    capture = ROOT / "corpus" / "clients" / "iobroker.pcap"
    columns = [word for field in fields.split() for word in ("-e", field)]
    options = "-T fields -E header=y -E separator=, -E quote=d".split()
    text = subprocess.run(["tshark", "-r", capture, *options, *columns], capture_output=True).stdout

    def essence(found):
        keys = "address", "hex", "reply_to", "latency_ms"
        return [[record.get(key) for key in keys] for record in found if "hex" in record]

    assert essence(records(stdin=text)) == essence(records(capture)) != []


def test_a_packet_list_keeps_its_displays_apart_and_skips_the_rest():
    rows = [
        ("192.0.2.1", "192.0.2.7", GET, ""),
        ("192.0.2.1", "192.0.2.8", GET, ""),
        ("192.0.2.1", "192.0.2.8", GET, "[TCP Retransmission] 40001 > 5000"),
        ("192.0.2.1", "192.0.2.80", b"GET / HTTP/1.1", ""),
        ("192.0.2.8", "192.0.2.1", POWER, ""),
        ("192.0.2.7", "192.0.2.1", b"", "5000 > 40001 [ACK]"),
        ("192.0.2.1", "192.0.2.8", VOLUME, ""),
    ]
    text = '"No.","Time","Source","Destination","Protocol","Data","Info"\n' + "".join(
        f'"{n}","{n / 100 + n // 6}","{source}","{destination}","TCP","{data.hex()}","{info}"\n'
        for n, (source, destination, data, info) in enumerate(rows)
    )
    found = records(stdin=text.encode())
    assert [(r["address"][-1], r.get("reply_to"), finding_ids([r])) for r in found] == [
        ("7", None, []),
        ("8", None, []),
        ("8", 2, []),
        ("7", None, ["no-reply"]),
        ("8", None, []),
    ]


@pytest.mark.parametrize("order", [-1, 1])
def test_packet_senders_traffic_log(order):
    ends = ["You\t49200", "192.0.2.7\t5000"]
    rows = [
        f'8:41:1{n // 2}.0{n}0\t{ends[n % 2]}\t{ends[1 - n % 2]}\tTCP\t\t\\01"\t{frame.hex(" ")}'
        for n, frame in enumerate([GET, POWER, VOLUME, LEVEL])
    ]
    title = "TIME\tFrom IP\tFrom Port\tTo IP\tTo Port\tMethod\tError\tASCII\tHex"
    found = records(stdin="\n".join([title, *rows[::order]]).encode())
    assert data_of(found) == [GET, POWER, VOLUME, LEVEL] and finding_ids(found) == []
    assert [record.get("latency_ms") for record in found] == [None, 10, None, 10]
