"""Capture files: containers, link types, damage, pipes, and several files as one."""

import gzip
import json
import struct
import subprocess

import pytest
import containers as make
from containers import ENCAPSULATIONS, Pcapng, ethernet, exported, ip_of, rtac
from program import OTSCOPE, ROOT, finding_ids, otscope, records, summary
from wire import EPOCH, Capture, command, pcap, reply

GET, REPORT = command(0x19), reply(0x19, 2)
FRAMES = [GET.hex(), REPORT.hex()]
PUBLIC = ROOT.parent / "shared" / "captures" / "public"


def conversation():
    capture = Capture()
    link = capture.connect()
    link.send(">", GET[:4])
    link.send(">", GET[4:])
    link.send("<", REPORT)
    return capture.packets


PACKETS = conversation()
PCAP = pcap(PACKETS)
PCAPNG = Pcapng().interface().packets(PACKETS).data


def assert_is_the_conversation(found, tolerance=1e-6):
    assert [record["hex"] for record in found] == FRAMES
    assert found[1]["reply_to"] == 1 and finding_ids(found) == []
    assert found[1]["time"] == pytest.approx(PACKETS[-1][0], abs=tolerance)


@pytest.mark.parametrize("name", ENCAPSULATIONS)
def test_link_and_network_headers(name):
    link_type, wrap = ENCAPSULATIONS[name]
    packets = [(time, wrap(ip_of(data))) for time, data in PACKETS]
    for data in pcap(packets, link_type), Pcapng().interface(link_type).packets(packets).data:
        assert_is_the_conversation(records(stdin=data))


def test_tshark_finds_the_same_bytes_behind_those_headers(tmp_path):
    section = Pcapng()
    for interface, (link_type, wrap) in enumerate(ENCAPSULATIONS.values()):
        section.interface(link_type).packet(0, wrap(ip_of(PACKETS[-1][1])), interface)
    (tmp_path / "all").write_bytes(section.data)
    payloads = output_of("tshark", "-r", tmp_path / "all", "-Tfields", "-etcp.payload").splitlines()
    found = dict(zip(ENCAPSULATIONS, payloads))
    assert found == dict.fromkeys(ENCAPSULATIONS, REPORT.hex())


def test_a_packet_seen_both_plain_and_mirrored_counts_once():
    both = [(t, seen) for t, data in PACKETS for seen in (data, make.eth(make.erspan(data)))]
    assert_is_the_conversation(records(stdin=pcap(both)))


def test_a_mirror_that_cuts_packets_gives_a_gap():
    mirrored = [(t, make.eth(make.erspan(data[:60]))) for t, data in PACKETS]
    assert finding_ids(records(stdin=pcap(mirrored))) == ["gap"]


def test_wifi_retries_spoilt_frames_and_housekeeping_change_nothing():
    packets = []
    for time, data in PACKETS:
        ip = ip_of(data)
        air = [
            make.radiotap(make.wifi(make.snap(ip[:-1] + b"\xee")), 0x50),
            make.radiotap(make.wifi(make.snap(ip), "0809")),
            make.radiotap(make.wifi(make.snap(ip), "0809")),
            make.radiotap(bytes.fromhex("d400 0000 020000000001")),
            make.radiotap(make.wifi(b"", "c801", "0000")),
            make.radiotap(make.wifi(GET, "8000")),
        ]
        packets += [(time, frame) for frame in air]
    assert_is_the_conversation(records(stdin=pcap(packets, 127)))
    counts = summary(stdin=pcap(packets, 127))
    assert (counts["skipped_damaged"], counts["skipped_not_tcp"]) == (6, 18)


def test_every_subframe_of_an_aggregate_is_read():
    ips = [ip_of(data) for _, data in PACKETS]
    frames = [make.aggregate(*ips[:3]), make.aggregate(*ips[3:5]), make.aggregate(ips[5])]
    times = [PACKETS[i][0] for i in (2, 4, 5)]
    assert_is_the_conversation(records(stdin=pcap(zip(times, frames), 105)))


@pytest.mark.parametrize("cipher_header", [b"", bytes.fromhex("0100 0020 00000000")])
def test_decrypted_wifi_may_keep_its_protected_flag(cipher_header):
    air = [(t, make.wifi(cipher_header + make.snap(ip_of(data)), "0841")) for t, data in PACKETS]
    assert_is_the_conversation(records(stdin=pcap(air, 105)))


@pytest.mark.parametrize(
    "link_type, wrap",
    [
        (192, lambda ip: make.ppi(make.wifi(make.snap(ip)), 4)),
        (1, lambda ip: make.eth(make.udp(37008, "0100 0001 110101 01", make.eth(ip)))),
        (1, lambda ip: make.eth(make.gre("1000 22eb 00000001 2000 1801" + "00" * 8, make.eth(ip)))),
    ],
    ids=["ppi", "tzsp", "erspan"],
)
def test_what_the_mirror_received_damaged_is_not_decoded(link_type, wrap):
    data = pcap([(time, wrap(ip_of(packet))) for time, packet in PACKETS], link_type)
    assert "6 packets received with a wrong checksum" in otscope("read", stdin=data).stderr


def test_drops_count_once_whichever_blocks_tell_of_them():
    section = Pcapng().interface().interface().interface().packets(PACKETS)

    def count(number):
        return section.pack("Q", number)

    section.packet(0, b"", options=[(4, count(3))]).packet(0, b"", options=[(4, count(4))])
    section.block(5, bytes(12), [(5, count(7))])
    section.block(5, section.pack("I8x", 1), [(5, count(10)), (7, count(20))])
    section.block(5, section.pack("I8x", 1), [(5, count(2**64 - 1)), (7, count(90))])
    section.packet(0, b"", 2, [(4, count(1000))]).block(2, section.pack("HH16x", 2, 10000))
    assert summary(stdin=section.data)["dropped_packets"] == 11107
    assert "11107 packets dropped" in otscope("read", stdin=section.data).stdout


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("magic, scale", [(0xA1B2C3D4, 1), (0xA1B23C4D, 1000)])
def test_pcap_byte_orders_and_precisions(order, magic, scale):
    data = struct.pack(order + "IHHiIII", magic, 2, 4, 0, 0, 65535, 1)
    for time, packet in PACKETS:
        seconds, micros = divmod(round(time * 1e6), 10**6)
        data += struct.pack(order + "IIII", seconds, micros * scale, *[len(packet)] * 2) + packet
    assert_is_the_conversation(records(stdin=data))


@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize(
    "resolution, ticks",
    [(3, 10**3), (9, 10**9), (12, 10**12), (0x88, 2**8), (0x9E, 2**30)],
)
def test_pcapng_byte_orders_and_clocks(order, resolution, ticks):
    section = Pcapng(order)
    section.interface(options=[(9, bytes([resolution])), (14, section.pack("q", int(EPOCH)))])
    section.packets([(time - EPOCH, data) for time, data in PACKETS], ticks_a_second=ticks)
    assert_is_the_conversation(records(stdin=section.data), max(1 / ticks, 1e-6))


def test_pcapng_that_libpcap_refuses():
    first = Pcapng().interface(1, 96).packets(PACKETS[:3]).block(0x7777, bytes(70000))
    first.interface(101, 200).packets([(PACKETS[3][0], ip_of(PACKETS[3][1]))], interface=1)
    second = Pcapng(">").interface()
    second.block(3, second.pack("I", len(PACKETS[4][1])) + PACKETS[4][1])
    second.packets(PACKETS[5:]).block(5, bytes(12), [(5, second.pack("Q", 7))])
    data = first.data + second.data
    assert_is_the_conversation(records(stdin=data))
    assert [summary(stdin=data)[key] for key in ("packets", "dropped_packets")] == [6, 7]


@pytest.mark.parametrize("data", [PCAP, PCAPNG], ids=["pcap", "pcapng"])
def test_gzip_in_several_members(data):
    packed = gzip.compress(data[:100]) + gzip.compress(data[100:]) + bytes(5)
    assert_is_the_conversation(records(stdin=packed))


def test_packets_that_cannot_be_looked_into_are_counted_and_named():
    ip = ip_of(PACKETS[-1][1])
    section = Pcapng().interface().interface(201).packet(0, b"radio", interface=1)
    section.interface(105).packet(0, make.wifi(bytes(range(60)), "0841"), interface=2)
    section.packet(0, ethernet("0800", ip[:6] + b"\x20\0" + ip[8:]))
    section.packet(0, ethernet("0800", ip[:9] + b"\x32" + ip[10:]))
    section.packet(0, ethernet("0806", bytes(28)))
    section.packet(0, ethernet("0800", b"\x41" + ip[1:]))
    section.packet(0, ethernet("0800", ip)[:40], wire_size=64)
    skipped = {k: v for k, v in summary(stdin=section.data).items() if k.startswith("skipped_")}
    assert [k for k, v in skipped.items() if v != 1] == ["skipped_damaged", "skipped_other_usb"]
    message = otscope("read", stdin=section.data).stderr
    assert "no display control traffic in 7 packets" in message and "1 encrypted" in message
    assert "1 IP fragment" in message and "unknown link type 201" in message


ENDS = [(20, bytes([192, 0, 2, 1])), (21, bytes([192, 0, 2, 7]))]
PORTS = [(25, struct.pack(">I", 40001)), (26, struct.pack(">I", 5000))]
TURNED = [(tag, other[1]) for pair in (ENDS, PORTS) for (tag, _), other in zip(pair, pair[::-1])]
SERIAL = {
    "user": (147, lambda data, inbound: data),
    "rtac": (250, lambda data, inbound: rtac(1 + inbound, data)),
    "exported": (
        252,
        lambda data, inbound: exported(data, (12, b"otsc"), (35, struct.pack(">I", inbound))),
    ),
    "exported-tcp": (
        252,
        lambda data, inbound: exported(data, (12, b"otsc"), *(TURNED if inbound else ENDS + PORTS)),
    ),
}


@pytest.mark.parametrize("name", SERIAL)
def test_serial_link_types(name):
    link_type, wrap = SERIAL[name]
    section = Pcapng().interface(link_type)
    for (time, _), data, inbound in zip(PACKETS[3:], (GET[:4], GET[4:], REPORT), (0, 0, 1)):
        flags = [(2, section.pack("I", 2 - inbound))]
        section.packet(round(time * 1e6), wrap(data, inbound), options=flags)
    assert_is_the_conversation(records(stdin=section.data))


def test_rtac_events():
    events = [rtac(1, GET), rtac(5), rtac(2, REPORT), rtac(9), rtac(7, b"\xfe")]
    found = records(stdin=pcap([(EPOCH, event) for event in events], 250))
    assert finding_ids(found) == ["gap", "line-error", "line-error"]


def test_a_recording_gives_back_its_records(tmp_path):
    original = ROOT / "corpus" / "clients" / "pyamasicp.pcap"
    first = records(original, "-w", tmp_path / "again.pcapng")
    again = records(tmp_path / "again.pcapng")
    assert [{**r, "packet": 0} for r in again] == [{**r, "packet": 0} for r in first]


DAMAGED = {
    "pcap cut": (PCAP[:-5], "cut off in the middle of packet 6"),
    "pcap size": (pcap(PACKETS[:5]) + b"\x7f" * 40, "damaged at packet 6"),
    "pcapng cut": (PCAPNG[:-5], "cut off in the middle of the block at byte"),
    "pcapng trailer": (PCAPNG[:-4] + bytes(4), "sizes at its start and end differ"),
    "pcapng limit": (PCAPNG + struct.pack("<III", 6, 2**30, 0), "limit of 16 MB"),
    "pcapng interface": (
        Pcapng().interface().packets(PACKETS).packet(0, b"", interface=1).data,
        "not described",
    ),
    "gzip cut": (gzip.compress(PCAP)[:-9], "cut off in the middle of its gzip data"),
    "gzip checksum": (gzip.compress(PCAP)[:-8] + bytes(8), "gzip data is damaged"),
}


@pytest.mark.parametrize("name", DAMAGED)
def test_all_before_the_damage_is_shown(tmp_path, name):
    data, cause = DAMAGED[name]
    (tmp_path / "bad").write_bytes(data)
    done = otscope("read", "--format", "json", tmp_path / "bad", status=2)
    assert json.loads(done.stdout.splitlines()[0])["hex"] == GET.hex()
    assert done.stderr.count(f"{tmp_path}/bad: ") == 1 and cause in done.stderr


@pytest.mark.parametrize(
    "data, cause",
    [
        (b"", "empty"),
        (PCAP[:10], "its pcap header"),
        (bytes(range(256)) * 9, "unknown format"),
        (b"PK\3\4" + GET, "ZIP"),
        (bytes(257) + b"ustar" + bytes(250) + PCAP, "tar archive"),
        (b"tcpdump: listening on lo\n" + PCAP, "other bytes before its header"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_files_that_cannot_be_read_say_why(data, cause):
    assert cause in otscope("read", stdin=data, status=2).stderr


def test_a_bad_file_does_not_stop_the_next(tmp_path):
    (tmp_path / "good").write_bytes(PCAP)
    done = otscope("read", tmp_path / "no\x1b[1mfile", tmp_path, tmp_path / "good", status=2)
    assert "file: cannot open: No such" in done.stderr and "\x1b" not in done.stderr
    assert "Is a directory" in done.stderr and "Get power" in done.stdout


def test_a_rotated_set_is_one_capture(tmp_path):
    (tmp_path / "0").write_bytes(pcap(PACKETS[:4]))
    (tmp_path / "1").write_bytes(gzip.compress(Pcapng().interface().packets(PACKETS[4:]).data))
    assert records(tmp_path / "0", tmp_path / "1") == records(stdin=PCAP)


def test_an_older_file_is_not_taken_for_resent_segments(tmp_path):
    (tmp_path / "a").write_bytes(PCAP)
    done = otscope("read", "--format", "json", tmp_path / "a", tmp_path / "a")
    assert len(done.stdout.splitlines()) == 4 and "back in time" in done.stderr


@pytest.mark.parametrize(
    "data",
    [PCAP, PCAPNG, gzip.compress(PCAP)[:-8], GET + REPORT, f"{GET.hex()}\r".encode()],
    ids=["pcap", "pcapng", "gzip", "raw", "text"],
)
def test_a_pipe_shows_frames_as_they_come(data):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen([OTSCOPE, "read", "--format", "json", "-"], **pipes) as process:
        for byte in data:
            process.stdin.write(bytes([byte]))
        assert json.loads(process.stdout.readline())["hex"] == GET.hex()


def output_of(*command_line):
    return subprocess.run(command_line, check=True, capture_output=True, text=True).stdout


needs_public = pytest.mark.skipif(not PUBLIC.is_dir(), reason="other projects' captures are absent")


@needs_public
def test_public_captures_have_the_packets_that_capinfos_counts():
    for row in output_of("capinfos", "-Trc", *sorted(PUBLIC.iterdir())).splitlines():
        path, count = row.split("\t")
        assert summary(path)["packets"] == int(count), path


@needs_public
@pytest.mark.parametrize(
    "name, port",
    [
        ("one_tcp_stream_max_seq.pcap", 80),
        ("one_ipv6_http_stream.pcap", 80),
        ("one_http_stream_rst.pcap", 80),
        ("nanosecs_big_endian.pcap", 8000),
        ("sll2.pcap", 443),
        ("dns_over_tcp.pcapng", 53),
    ],
)
def test_public_captures_reassemble_as_in_tshark(name, port):
    lines = output_of("tshark", "-r", PUBLIC / name, "-qz", "follow,tcp,raw,0").splitlines()[6:-1]
    theirs = {
        "".join(line.strip() for line in lines if line.startswith("\t") == indented)
        for indented in (False, True)
    }
    found = [record for record in records("--port", port, PUBLIC / name) if "hex" in record]
    found = [record for record in found if record["link"] == found[0]["link"]]
    ours = {
        "".join(record["hex"] for record in found if record["direction"] == direction)
        for direction in ("command", "reply")
    }
    assert ours == theirs


@needs_public
def test_a_public_capture_is_read_past_its_hole():
    """Follow Stream stops at a hole that nothing acknowledges, so the packets are the reference."""
    path = PUBLIC / "unidirectional_tcp_stream_with_missing_packet.pcap"
    payloads = output_of("tshark", "-r", path, "-Tfields", "-etcp.payload").split()
    found = records("--port", 80, path)
    assert "".join(record.get("hex", "") for record in found) == "".join(payloads)
    assert finding_ids(found).count("gap") == 1
