"""The plugin behind tunnels, on Wi-Fi and in USB captures, held against `otscope read`."""

import zlib

import containers
import pytest
from containers import ENCAPSULATIONS, Pcapng, ip_of
from shark import needs_plugin, table, trees, tshark
from test_wireshark_parity import assert_same, finding_ids, told_by_otscope, told_by_tshark
from usb import CHIPS, USBMON, USBMON_MAPPED, USBPCAP, Bus
from wire import ACK, RST, SYN, Capture, command, pcap, reply, tcp_packet

pytestmark = needs_plugin

GET, REPORT = command(0x19), reply(0x19, 2)


def eventful(capture, host):
    """With what Wireshark hands to no dissector: a resent segment that has more, and resets."""
    link = capture.connect(host)
    link.send(">", GET[:4])
    link.seq[">"] -= 4
    link.send(">", GET)
    link.send("<", REPORT)
    link.send("<", flags=RST)
    refused = capture.connect(host, handshake=False)
    refused.send(">", flags=SYN)
    refused.send("<", flags=RST | ACK)


def test_every_link_header_tunnel_and_kind_of_wifi(tmp_path):
    capture, section = Capture(), Pcapng()
    ways = [way for name, way in ENCAPSULATIONS.items() if "aggregate" not in name]
    for n, (link_type, wrap) in enumerate(ways):
        capture.packets.clear()
        eventful(capture, f"10.0.0.{n}")
        section.interface(link_type)
        for time, data in capture.packets:
            section.packet(round(time * 1e6), wrap(ip_of(data)), n)
    path = tmp_path / "all.pcapng"
    path.write_bytes(section.data)
    stories = told_by_tshark(path, "-2")
    assert_same(stories, told_by_otscope(path))
    assert len(stories) == 4 * len(ways)
    assert finding_ids(stories) == {"connection-reset", "connection-refused"}


def test_several_segments_in_one_wifi_packet(tmp_path):
    capture = Capture()
    one, other = capture.connect(), capture.connect("192.0.2.8")
    packets = [(time, containers.aggregate(ip_of(data))) for time, data in capture.packets]
    for side, frame in (">", GET), ("<", REPORT):
        parts = [
            link.segment(side, part) for part in (frame[:3], frame[3:]) for link in (one, other)
        ]
        capture.wait(0.02)
        packets.append((capture.now, containers.aggregate(*map(ip_of, parts))))
    path = tmp_path / "aggregate.pcap"
    path.write_bytes(pcap(packets, 105))
    assert table(path, "otsc.bytes otsc.display otsc.request_in", "-2", "-Y", "otsc") == [
        (f"{GET.hex()}|{GET.hex()}", "192.0.2.7|192.0.2.8", ""),
        (f"{REPORT.hex()}|{REPORT.hex()}", "192.0.2.7|192.0.2.8", "7|7"),
    ]


def test_ip_fragments_which_read_skips(tmp_path):
    ip = ip_of(tcp_packet(("192.0.2.1", 40001), ("192.0.2.7", 5000), 1, 1, ACK, GET))
    parts = [
        ip[:3] + bytes([20 + len(part), 0, 1, more, offset]) + ip[8:20] + part
        for offset, more, part in [(0, 0x20, ip[20:28]), (1, 0, ip[28:])]
    ]
    (tmp_path / "parts.pcap").write_bytes(pcap(enumerate(parts), 101))
    assert table(tmp_path / "parts.pcap", "otsc.summary") == [("",), ("Get power",)]


def rc4(key, data):
    box, j = list(range(256)), 0
    for i in range(256):
        j = (j + box[i] + key[i % len(key)]) % 256
        box[i], box[j] = box[j], box[i]
    j = 0
    for i, byte in enumerate(data, 1):
        j = (j + box[i]) % 256
        box[i], box[j] = box[j], box[i]
        yield byte ^ box[(box[i] + box[j]) % 256]


def test_wifi_that_wireshark_decrypts(tmp_path):
    capture, key, air = Capture(), b"otsco", []
    eventful(capture, "192.0.2.7")
    for n, (time, data) in enumerate(capture.packets):
        plain, vector = containers.snap(ip_of(data)), bytes([0, 0, n])
        body = bytes(rc4(vector + key, plain + zlib.crc32(plain).to_bytes(4, "little")))
        air.append((time, containers.wifi(vector + b"\0" + body, "0841")))
    (tmp_path / "wep.pcap").write_bytes(pcap(air, 105))
    keys = f'uat:80211_keys:"wep","{key.hex()}"'
    stories = told_by_tshark(tmp_path / "wep.pcap", "-2", "-o", keys)
    assert_same(stories, told_by_otscope(capture.save(tmp_path / "plain.pcap")))


@pytest.mark.parametrize(
    "link_type, order", [(USBMON, "<"), (USBMON_MAPPED, "<"), (USBMON_MAPPED, ">"), (USBPCAP, "<")]
)
def test_usb_serial_adapters(tmp_path, link_type, order):
    bus = Bus(link_type, order)
    ways = [(chip, known, piece) for chip in CHIPS for known in (False, True) for piece in (2, 200)]
    for device, (chip, described, piece) in enumerate(ways, 1):
        port = bus.adapter(chip, device, described)
        port.send(GET[:3])
        port.send(GET[3:] + GET * 8)
        port.receive(REPORT * 9, piece)
        port.send(GET[:-1] + b"\0")
        port.receive(reply(0, 4))
    bus.adapter("cdc", 99).send(b"AT+CGMI\r\n")
    path = tmp_path / "usb.pcapng"
    path.write_bytes(bus.pcapng())
    stories = told_by_tshark(path, "-2")
    assert_same(stories, told_by_otscope(path))
    assert len(stories) == 20 * len(ways) and "checksum" in finding_ids(stories)


def test_a_usb_frame_lies_on_its_own_bytes_and_fills_the_columns(tmp_path):
    bus = Bus(USBPCAP)
    port = bus.adapter("ftdi")
    port.send(GET)
    port.receive(REPORT)
    path = tmp_path / "usb.pcap"
    path.write_bytes(bus.pcap())
    assert [tree.get("otsc.header", "pos") for tree in trees(path)] == ["27", "29"]
    sent, received = tshark("-r", path, "-Y", "otsc").splitlines()
    assert sent.endswith("OTSC 36 → ID 1  Get power")
    assert received.endswith("OTSC 38 ← ID 1  Power: On (3.0 ms)")
