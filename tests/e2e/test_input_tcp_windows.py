"""Resets, zero-window probes and acknowledgements as TCP defines them (RFC 9293)."""

import base64
import re
import shutil
import struct

import pytest
from program import BUILD, finding_ids, otscope, records
from shark import trees
from wire import ACK, FIN, PSH, RST, SYN, Capture, command, reply

GET, REPORT = command(0x19), reply(0x19, 2)
OTHER = {">": "<", "<": ">"}
HAS_PLUGIN = (BUILD / "wireshark" / "facts").exists() and shutil.which("tshark")


class Peers:
    """A connection whose sides state their windows. A scale of None is not offered."""

    def __init__(self, capture, host, window=1000, scales=(None, None), handshake=True):
        self.capture, self.link = capture, capture.connect(host, handshake=False, seq=2**32 - 9)
        self.windows = {">": window, "<": window}
        if handshake:
            self.send(">", flags=SYN, scale=scales[0])
            self.send("<", flags=SYN | ACK, scale=scales[1])
            self.send(">", flags=ACK)

    def send(self, side, data=b"", flags=PSH | ACK, scale=None, after=0.001):
        options = b"" if scale is None else bytes([2, 4, 5, 0xB4, 1, 3, 3, scale])
        packet = bytearray(self.link.segment(side, options + data, flags))
        self.link.seq[side] -= len(options)
        packet[46] += len(options) << 2
        packet[48:50] = struct.pack(">H", self.windows[side])
        self.capture.add(bytes(packet), after)

    def aside(self, side, data=b"", flags=ACK, offset=0, after=0.001):
        """A segment that uses up no numbers."""
        seq = self.link.seq[side]
        self.link.seq[side] += offset
        self.send(side, data, flags, after=after)
        self.link.seq[side] = seq

    def exchange(self):
        self.send(">", GET)
        self.send("<", REPORT)
        self.send(">", flags=ACK)


def stories(capture, tmp_path):
    """By display, each record's bytes and findings, on which both readers must agree."""
    path = capture.save(tmp_path / "capture.pcap")
    ours, theirs = {}, {}
    for record in records(path):
        told = [bytes.fromhex(record["hex"])] if "hex" in record else []
        ours.setdefault(record["address"], []).extend(told + finding_ids([record]))
    for tree in trees(path, "-2") if HAS_PLUGIN else []:
        told = [bytes.fromhex(each) for each in tree.all("otsc.bytes", "value")]
        if tree.get("otsc.type"):
            theirs.setdefault(tree.get("otsc.display"), []).extend(told + tree.all("otsc.finding"))
    assert theirs == ours or not HAS_PLUGIN
    return ours


# How the connection began, how far from the next number the reset lies, and whether it counts.
RESETS = [
    ({}, 0, True),
    ({}, 999, True),
    ({}, 1000, False),
    ({}, -1, False),
    ({}, 900_000_000, False),
    ({}, 2**31, False),
    ({"window": 0}, 0, True),
    ({"window": 0}, 2, False),
    ({"scales": (7, 7)}, 127_999, True),
    ({"scales": (7, 7)}, 128_000, False),
    ({"scales": (7, None)}, 1000, False),
    ({"scales": (None, 7)}, 1000, False),
    ({"handshake": False}, 60_000, True),  # the scale is not known
    ({"handshake": False}, 900_000_000, False),
]


def test_a_reset_counts_only_within_the_window(tmp_path):
    capture, expected = Capture(), {}
    for n, (start, offset, counts) in enumerate(RESETS):
        peers = Peers(capture, f"10.0.0.{n}", **start)
        peers.exchange()
        peers.aside("<", flags=RST, offset=offset)
        if not counts:
            peers.exchange()
        expected[f"10.0.0.{n}"] = [GET, REPORT] + (
            ["connection-reset"] if counts else [GET, REPORT]
        )
    assert stories(capture, tmp_path) == expected


def test_resets_around_bytes_in_flight_a_fin_and_a_call(tmp_path):
    capture = Capture()
    restarted, closing, wrong = (Peers(capture, f"10.0.0.{n}", handshake=n < 2) for n in range(3))
    restarted.send(">", GET)
    restarted.send("<", REPORT)
    restarted.aside("<", flags=RST, offset=-len(REPORT))
    closing.exchange()
    closing.send("<", flags=FIN | ACK)
    closing.send(">", flags=ACK)
    closing.aside("<", flags=RST, offset=-1)
    wrong.send(">", flags=SYN)
    wrong.link.seq[">"] -= 1
    wrong.aside("<", flags=RST | ACK)
    wrong.link.seq[">"] += 1
    wrong.send("<", flags=SYN | ACK)
    wrong.exchange()
    assert stories(capture, tmp_path) == {
        "10.0.0.0": [GET, REPORT, "connection-reset"],
        "10.0.0.1": [GET, REPORT, "connection-reset"],
        "10.0.0.2": [GET, REPORT],
    }


@pytest.mark.parametrize("side", "><")
def test_a_probe_of_a_closed_window_is_a_byte_only_once_it_is_taken(tmp_path, side):
    capture, frame = Capture(), {">": GET, "<": REPORT}[side]
    endings = ["sent again", "other byte", "taken", "taken unseen", "never"]
    for n, ending in enumerate(endings):
        peers = Peers(capture, f"10.0.0.{n}")
        peers.exchange()
        peers.windows[OTHER[side]] = 0
        peers.send(OTHER[side], flags=ACK)
        for _ in range(3):
            peers.aside(side, b"\x55" if ending == "other byte" else frame[:1], after=1)
            peers.send(OTHER[side], flags=ACK)
        if ending == "never":
            continue
        peers.windows[OTHER[side]] = 1000
        peers.link.seq[side] += "taken" in ending
        if ending != "taken unseen":
            peers.send(OTHER[side], flags=ACK, after=1)
        peers.send(side, frame["taken" in ending :])
        if side == ">":
            peers.send("<", REPORT)
    rest = [GET, REPORT] if side == ">" else [REPORT, "unsolicited"]
    assert list(stories(capture, tmp_path).values()) == [[GET, REPORT, *rest]] * 4 + [[GET, REPORT]]


def news_in(recording):
    """The news of each packet's table, by docs/recording.md: 2 is acknowledged, 3 sent again."""
    news = []
    for text in re.findall(rb"otscope:([A-Za-z0-9+/]+)", recording.read_bytes()):
        table = base64.b64decode(text + b"==")
        _name, _address, rest = table[31 + 8 * table[6] :].split(b"\0", 2)
        news += rest[9 : 1 + 9 * rest[0] : 9]
    return news


@pytest.mark.parametrize(
    "fate, news",
    [
        ("lost", []),
        ("seen twice", []),
        ("acknowledged", [2]),
        ("acknowledged with another reply", [2]),
        ("acknowledged before it was captured", [2]),
        ("acknowledged in part", []),
        ("sent again", [3]),
        ("sent again and acknowledged", [3, 2]),
        ("acknowledged, and a keep-alive follows", [2]),
    ],
)
def test_what_became_of_an_unanswered_command_is_known_and_recorded(tmp_path, fate, news):
    capture = Capture()
    peers = Peers(capture, "10.0.0.1")
    peers.exchange()
    peers.send(">", command(0x45))
    if "twice" in fate or "again" in fate:
        capture.add(capture.packets[-1][1], after=0.2 if "again" in fate else 0.00001)
    peers.link.seq[">"] -= "in part" in fate
    if "acknowledged" in fate:
        peers.send("<", reply(0x19, 2, monitor=2) if "reply" in fate else b"")
    if "before" in fate:
        (early, sent), (late, ack) = capture.packets[-2:]
        capture.packets[-2:] = [(early, ack), (late, sent)]
    if "keep-alive" in fate:
        peers.aside(">", b"\0", offset=-1, after=0.1)
    capture.wait(1)
    capture.connect(port=80)
    source, recording = capture.save(tmp_path / "source.pcap"), tmp_path / "recording.pcapng"
    otscope("read", source, "-w", recording)
    assert news_in(recording) == news
    findings = [
        [each for record in records(path) for each in record.get("findings", [])]
        for path in (source, recording)
    ]
    texts = [[each["text"] for each in found if each["id"] == "no-reply"] for found in findings]
    assert texts[0] == texts[1] and len(texts[0]) == 1
