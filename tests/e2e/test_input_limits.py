"""Each limit of docs/inputs.md and docs/recording.md at ten times its size, in capped memory."""

import json
import resource
import struct
import subprocess

import pytest
from containers import Pcapng, exported, ip_of, outer_ip
from program import OTSCOPE, SANITIZED
from usb import Bus
from wire import ACK, EPOCH, FIN, PSH, SYN, command, pcap, reply, tcp_packet

pytestmark = pytest.mark.skipif(SANITIZED, reason="sanitizers do not run under a cap on memory")

GET, REPORT = command(0x19), reply(0x19, 2)
MB = 2**20


def cap():
    resource.setrlimit(resource.RLIMIT_AS, (256 * MB, 256 * MB))
    resource.setrlimit(resource.RLIMIT_CPU, (60, 60))


def read(data, *options, status=0):
    """The summary and the messages."""
    line = [OTSCOPE, "read", "--summary", "--format", "json", *options]
    done = subprocess.run(line, input=data, capture_output=True, preexec_fn=cap)
    assert done.returncode == status, done.stderr
    return json.loads(done.stdout or "{}"), done.stderr.decode()


def connections(count, *segments, port=5000):
    """Each segment is (from the display, seq, flags, payload). All come within a second."""
    ends = ("10.0.0.0", 40000), ("192.0.2.7", port)
    shapes = [
        (30 if back else 26, tcp_packet(ends[back], ends[not back], seq, 1, flags, payload))
        for back, seq, flags, payload in segments
    ]
    return pcap(
        (EPOCH + n / 10**6, packet[:at] + struct.pack(">I", 10 << 24 | n) + packet[at + 4 :])
        for n in range(count)
        for at, packet in shapes
    )


def test_raw_bytes_before_the_first_frame():
    assert "--input raw" in read(b"\1\2\xf3" * (10 * MB // 3) + GET, status=2)[1]


def test_pcapng_blocks_and_interfaces():
    start = Pcapng().interface().data
    assert "16 MB" in read(start + struct.pack("<II", 6, 160 * MB) + bytes(MB), status=2)[1]
    assert "4096" in read(start + start[28:] * 40960, status=2)[1]


def test_serial_lines():
    def line(n):
        return exported(GET, (12, b"otsc"), (20, struct.pack(">I", n)), (21, bytes(4)))

    assert read(pcap([(EPOCH, line(n)) for n in range(1, 2561)], 252))[0]["frames"] == 2560


def test_usb_devices_and_the_bytes_that_they_hold():
    bus = Bus(249)
    ours = bus.adapter("ch340", 1)
    ours.send(GET[:8] + b"\0" + GET[:4])
    for device in range(2, 1282):
        for endpoint in range(1, 16):
            bus.transfer(device, endpoint, b"other")
    bus.adapter("cdc", 2000).send(b"other" * 8192 + GET)
    ours.send(GET[4:])
    counts = read(bus.pcap())[0]
    assert (counts["links"], counts["frames"]) == (2, 3)


def test_our_connections_and_a_recording_of_them(tmp_path):
    data = connections(163840, (False, 1, PSH | ACK, GET))
    counts, messages = read(data, "-w", tmp_path / "out.pcapng")
    assert counts["frames"] == 163840 and "more than 16384 connections" in messages
    assert read(b"", tmp_path / "out.pcapng")[0]["frames"] == 163840


def test_other_connections_unanswered_calls_and_closed_connections():
    other = connections(81920, (False, 1, PSH | ACK, b"other" * 40), port=9)
    assert read(other)[0]["foreign_connections"] == 81920
    assert read(connections(81920, (False, 0, SYN, b"")))[0]["packets"] == 81920
    closed = connections(20480, (False, 1, FIN | ACK, GET), (True, 1, FIN | ACK, REPORT))
    assert read(closed)[0]["frames"] == 2 * 20480


@pytest.mark.parametrize("count, segments, frames", [(1, 10240, 1), (160, 256, 114)])
def test_segments_that_wait(count, segments, frames):
    later = [(False, 100 + 9 * frames * n, ACK, GET * frames) for n in range(segments)]
    counts, messages = read(connections(count, (False, 1, ACK, GET), *later))
    assert counts["frames"] == count * (1 + segments * frames) and "wait for a missing" in messages


def test_tunnels_as_deep_as_a_packet_is_long():
    ip = ip_of(tcp_packet(("192.0.2.1", 40000), ("192.0.2.7", 5000), 1, 1, ACK, GET))
    for _ in range(3000):
        ip = outer_ip(4, ip)
    assert read(pcap([(EPOCH, ip)], 101))[0]["frames"] == 1


def test_messages_about_one_file():
    damaged = exported(b"", (12, b"otsc\0\1"))
    assert read(pcap([(EPOCH, damaged)] * 200, 252), status=2)[1].count("\n") <= 22


def test_a_long_name_and_many_busy_links_keep_to_the_smallest_rotated_file(tmp_path):
    section = Pcapng()
    for n in range(256):
        section.interface(147, options=[(2, b"%d" % n + b"n" * 1590)])
    for part in GET, GET[:4], GET[4:]:
        for n in range(256):
            section.packet(0, part, n)
    read(section.data, "-w", tmp_path / "out.pcapng", "--rotate", "4k")
    files = sorted(tmp_path.iterdir())
    assert max(path.stat().st_size for path in files) <= 4096
    assert read(b"", *files)[0]["frames"] == 512
