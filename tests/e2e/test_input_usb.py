"""USB captures of serial adapters, with and without descriptors, and among other devices."""

import random
import subprocess

import pytest
from program import finding_ids, otscope, records, summary
from usb import CHIPS, INTERRUPT, USBMON, USBMON_MAPPED, USBPCAP, Bus, Port
from wire import command, pcap, reply, tcp_packet

GET, REPORT = command(0x19), reply(0x19, 2)
KINDS = [(USBMON, "<"), (USBMON_MAPPED, "<"), (USBMON_MAPPED, ">"), (USBPCAP, "<")]


def read(bus):
    return records(stdin=bus.pcapng())


def by_link(found):
    links = {}
    for record in found:
        links.setdefault(record["link"], []).append(bytes.fromhex(record.get("hex", "")))
    return links


def exchange(port, monitor=1, piece=4096):
    frames = [command(0x19, monitor=monitor), reply(0x19, 2, monitor=monitor)]
    port.send(frames[0])
    port.receive(frames[1], piece)
    return frames


@pytest.mark.parametrize("described", [False, True], ids=["running", "plugged-in"])
@pytest.mark.parametrize("link_type, order", KINDS)
def test_every_chip_with_replies_in_pieces_of_any_size(link_type, order, described):
    """Monitor ids 2 and 96 make the start of a reply look like FTDI's status."""
    bus = Bus(link_type, order)
    wanted = {}
    ways = [(chip, m, piece) for chip in CHIPS for m in (1, 2, 96) for piece in (1, 2, 4, 64)]
    ways = [way for way in ways if way[1:] != (96, 2) or described]
    for device, (chip, monitor, piece) in enumerate(ways, 1):
        port = bus.adapter(chip, device, described)
        frames = exchange(port, monitor, piece) + exchange(port, monitor, piece)
        wanted[f"usb1.{device}.{port.out}"] = frames
    for data in [bus.pcapng()] + [bus.pcap()] * (order == "<"):
        found = records(stdin=data)
        assert by_link(found) == wanted and finding_ids(found) == []
        assert all("reply_to" in record for record in found[1::2])


@pytest.mark.parametrize("link_type, order", KINDS)
def test_tshark_finds_the_same_bytes(link_type, order):
    bus = Bus(link_type, order)
    ftdi, plain = bus.adapter("ftdi", 5, described=True), bus.adapter("ch340", 6, described=True)
    for port in ftdi, plain:
        port.send(GET * 9)
        port.receive(REPORT * 9)
    fields = "usb.src usb.dst ftdi-ft.if_a_tx_payload ftdi-ft.if_a_rx_payload usb.capdata".split()
    line = ["tshark", "-r", "-", "-Tfields", "-Y", " or ".join(fields[2:])]
    line += [f"-e{field}" for field in fields]
    lines = subprocess.run(line, input=bus.pcapng(), capture_output=True).stdout.decode()
    sent, received = GET.hex() * 9, REPORT.hex() * 9
    assert [row.replace(",", "").split() for row in lines.splitlines()] == [
        ["host", "1.5.2", sent],
        ["1.5.1", "host", received],
        ["host", "1.6.2", sent],
        ["1.6.2", "host", received],
    ]
    assert list(by_link(read(bus)).values()) == [[GET] * 9 + [REPORT] * 9] * 2


@pytest.mark.parametrize("described", [False, True])
@pytest.mark.parametrize("status, size", [("0160", 64), ("3160", 64), ("2160", 64), ("3260", 512)])
def test_ftdi_repeats_its_status_in_each_packet_of_a_transfer(status, size, described):
    bus = Bus()
    if described:
        bus.describe(5, 0x0403, 0x6014, [(0xFF, 0x02, 0x81)], size)
    port = Port(bus, 5, 0x02, 0x81, bytes.fromhex(status))
    port.packet_size = size
    port.receive(REPORT * 70)
    assert by_link(read(bus)) == {"usb1.5.1": [REPORT] * 70}


def test_bytes_that_were_wrongly_taken_for_a_status_become_a_gap():
    bus = Bus()
    port = bus.adapter("ch340")
    exchange(port, 96, piece=2)
    frames = exchange(port, 96, piece=2)
    found = read(bus)
    assert finding_ids(found)[0] == "gap" and by_link(found)["usb1.5.2"][-2:] == frames


def test_ftdi_reports_line_errors_breaks_and_overruns():
    bus = Bus()
    port = bus.adapter("ftdi")
    exchange(port)
    for status, data in ("0168", b"\xfe"), ("0168", b""), ("0178", b"\0"), ("0162", REPORT[:3]):
        port.status = bytes.fromhex(status)
        port.receive(data)
    found = read(bus)
    assert finding_ids(found) == ["line-error", "line-error", "gap"]
    assert b"".join(by_link(found)["usb1.5.2"]) == GET + REPORT + b"\xfe" + REPORT[:3]


@pytest.mark.parametrize(
    "status, pairs, described",
    [
        (b"\x02\x60", [(2, 0x81), (4, 0x83), (6, 0x85), (8, 0x87)], False),
        (b"", [(1, 0x81), (2, 0x82)], False),
        (b"", [(2, 0x83), (3, 0x85)], True),
    ],
    ids=["ft4232", "cp2105", "described"],
)
def test_each_port_of_one_device_is_a_link(status, pairs, described):
    bus = Bus()
    if described:
        bus.describe(5, 0x1234, 1, [(0x0A, *pair) for pair in pairs])
    ports = [Port(bus, 5, *pair, status) for pair in pairs]
    for port in ports:
        port.send(command(0x19, monitor=port.out))
    for part in slice(4), slice(4, None):
        for port in ports:
            port.receive(reply(0x19, 2, monitor=port.out)[part])
    assert by_link(read(bus)) == {
        f"usb1.5.{n}": [command(0x19, monitor=n), reply(0x19, 2, monitor=n)] for n, _ in pairs
    }


@pytest.mark.parametrize("described", [False, True])
@pytest.mark.parametrize("link_type", [USBMON_MAPPED, USBPCAP])
def test_other_devices_are_counted_even_if_they_carry_our_frames(link_type, described):
    bus = Bus(link_type)
    chance = random.Random(1)
    if described:
        bus.describe(3, 0x0781, 0x5567, [(0x08, 0x02, 0x81)])
        bus.describe(4, 0x0BDA, 0x8152, [(0x0A, 0x02, 0x81)])
    port, gps = bus.adapter("ch340", 5, described), bus.adapter("ftdi", 6, described)
    wanted = []
    for _ in range(40):
        bus.transfer(2, 0x81, GET, INTERRUPT)
        bus.transfer(3, 0x81, (GET * 200)[:1024])
        bus.transfer(3, 0x81, b"USBS" + bytes(9))
        bus.transfer(3, 0x02, b"USBC" + bytes(6) + GET + bytes(12))
        bus.transfer(4, 0x02, bytes(8) + tcp_packet(("10.0.0.1", 1), ("10.0.0.2", 2), 0, 0, 8, GET))
        bus.transfer(7, 0x02, chance.randbytes(700))
        gps.receive(b"$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n")
        wanted += exchange(port)
    assert by_link(read(bus)) == {"usb1.5.2": wanted}
    assert summary(stdin=bus.pcapng())["skipped_other_usb"] == 40 * 14 + 16 * described


@pytest.mark.parametrize("chip", ["ftdi", "ch340"])
@pytest.mark.parametrize(
    "sent, finding",
    [(GET, "no-reply"), (GET[:-1] + b"\0", "checksum"), (GET.hex(" ").encode(), "hex-as-text")],
)
def test_a_display_that_ignores_its_controller(chip, sent, finding):
    bus = Bus(USBPCAP)
    bus.adapter(chip).send(sent)
    bus.now += 3
    bus.transfer(2, 0x81, bytes(4), INTERRUPT)
    assert finding in finding_ids(read(bus))


def test_an_adapter_that_only_listens_shows_no_lack_of_replies():
    bus = Bus()
    port = bus.adapter("ftdi")
    port.receive(GET, 4)
    bus.now += 3
    port.receive(command(0x45))
    found = read(bus)
    assert [record["direction"] for record in found] == ["command"] * 2
    assert finding_ids(found) == []


@pytest.mark.parametrize("chip", ["ftdi", "cdc"])
def test_a_snap_length_gives_a_gap(chip):
    bus = Bus()
    port = bus.adapter(chip)
    exchange(port)
    exchange(port)
    time, last = bus.packets.pop()
    found = records(stdin=pcap([*bus.packets, (time, last[:-3])], bus.link_type))
    assert finding_ids(found) == ["gap"]


@pytest.mark.parametrize("link_type", [USBMON_MAPPED, USBPCAP])
@pytest.mark.parametrize("described", [False, True])
def test_another_adapter_takes_the_address(link_type, described):
    bus = Bus(link_type)
    frames = exchange(bus.adapter("ch340", described=described))
    if not described:
        bus.transfer(5, 0x82, b"", gone=True)
    frames += exchange(bus.adapter("ftdi", described=described), piece=4)
    assert [record["hex"] for record in read(bus) if "hex" in record] == [f.hex() for f in frames]


def test_a_bus_without_our_traffic_says_what_it_held():
    bus = Bus()
    bus.adapter("cdc").send(b"AT\r")
    assert "2 other USB packets" in otscope("read", stdin=bus.pcap()).stderr


def test_a_recording_of_it_reads_back_the_same(tmp_path):
    bus = Bus()
    port = bus.adapter("ftdi")
    exchange(port, piece=3)
    port.send(GET)
    bus.now += 3
    port.receive(b"")
    first = records("-w", tmp_path / "out.pcapng", stdin=bus.pcap())
    assert finding_ids(first) == ["no-reply"]
    again = records(tmp_path / "out.pcapng")
    assert [{**r, "packet": 0} for r in again] == [{**r, "packet": 0} for r in first]
