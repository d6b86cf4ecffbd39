"""TCP reassembly, the life of a connection, and other protocols on the same network."""

import random
import socket

import pytest
from program import finding_ids, otscope, records, summary
from wire import ACK, FIN, PSH, RST, SYN, Capture, command, exported, pcap, reply, tcp_packet

GET, REPORT = command(0x19), reply(0x19, 2)
VOLUME, LEVELS = command(0x45), reply(0x45, 22, 22)
HTTP = b"POST /send HTTP/1.1\r\n\r\n" + GET.hex().encode() + GET


def read(capture, *args):
    return records(*args, "-", stdin=pcap(capture.packets))


def totals(capture, *args):
    return summary(*args, "-", stdin=pcap(capture.packets))


def shown(some_records):
    """Each record's bytes, or an event's findings."""
    return [bytes.fromhex(r["hex"]) if "hex" in r else finding_ids([r]) for r in some_records]


def exchange(link, request=GET, answer=REPORT):
    link.send(">", request)
    link.send("<", answer)


@pytest.fixture
def capture():
    return Capture()


@pytest.mark.parametrize("seed", range(12))
def test_any_split_order_and_repetition_gives_the_bytes_that_were_sent(capture, seed):
    rng = random.Random(seed)
    link = capture.connect(seq=2**32 - rng.randrange(1, 200))
    segments, sent = [], [GET, REPORT, VOLUME, LEVELS] * 10
    for number, frame in enumerate(sent):
        side, start = "><"[number % 2], 0
        while start < len(frame):
            again, size = rng.randint(0, min(start, 2)), rng.randint(1, 9)
            link.seq[side] -= again
            segment = link.segment(side, frame[start - again : start + size])
            segments += [segment] * rng.choice([1, 1, 2])
            start += size
    for _, segment in sorted((i + rng.uniform(0, 8), s) for i, s in enumerate(segments)):
        capture.add(segment, after=0.001)
    found = read(capture)
    assert shown(found) == sent
    assert finding_ids(found) == []


def test_a_lost_command_is_a_gap_before_its_reply(capture):
    link = capture.connect()
    exchange(link)
    link.segment(">", VOLUME)
    link.send("<", LEVELS)
    exchange(link)
    found = read(capture)
    assert shown(found) == [GET, REPORT, ["gap"], LEVELS, GET, REPORT]
    assert finding_ids(found) == ["gap"]


def test_a_lost_reply_is_no_time_out(capture):
    link = capture.connect()
    link.send(">", GET)
    link.segment("<", REPORT)
    link.send(">", flags=ACK)
    capture.wait(5)
    exchange(link)
    assert shown(read(capture)) == [GET, ["gap"], GET, REPORT]


def test_other_connections_bring_on_no_time_out_that_a_gap_excuses(capture):
    link, other = capture.connect(), capture.connect("192.0.2.8")
    link.send(">", GET)
    link.segment("<", REPORT)
    link.send(">", flags=ACK, after=0.45)
    other.send(">", VOLUME, after=0.07)
    other.send("<", LEVELS)
    assert shown(read(capture)) == [GET, ["gap"], VOLUME, LEVELS]


def test_a_segment_lost_on_the_network_is_awaited(capture):
    link = capture.connect()
    first = link.segment(">", GET[:4])
    link.send(">", GET[4:])
    capture.add(first, after=3)
    link.send("<", REPORT)
    found = read(capture)
    assert shown(found) == [GET, REPORT]
    assert found[1]["latency_ms"] == pytest.approx(20, abs=0.01)


def test_bytes_that_come_after_their_gap_are_still_shown_once(capture):
    link = capture.connect()
    late = link.segment(">", GET)
    link.send("<", REPORT)
    capture.add(late, after=1)
    capture.add(late)
    assert shown(read(capture)) == [["gap"], REPORT, GET]


def test_one_direction_with_a_hole(capture):
    link = capture.connect(handshake=False)
    link.send(">", GET)
    link.segment(">", GET)
    link.send(">", VOLUME, after=1)
    assert shown(read(capture)) == [GET, ["gap"], VOLUME]


@pytest.mark.parametrize("snap_length", [50, 54, 58])
def test_the_snap_length_leaves_gaps_and_no_blame(capture, snap_length):
    exchange(capture.connect())
    data = pcap([])
    for packet in capture.packets:
        record = pcap([packet])[24:]
        data += record[:8] + snap_length.to_bytes(4, "little") + record[12 : 16 + snap_length]
    assert set(finding_ids(records(stdin=data))) == {"gap"}


@pytest.mark.parametrize("handshake", [True, False])
@pytest.mark.parametrize("probe", [b"", b"\0"])
def test_keep_alives_are_no_bytes(capture, handshake, probe):
    link = capture.connect(handshake=handshake)
    for _ in range(2):
        ends = link.ends[">"], link.ends["<"]
        capture.add(tcp_packet(*ends, link.seq[">"] - 1, link.seq["<"], ACK, probe))
        exchange(link)
    assert shown(read(capture)) == [GET, REPORT] * 2


@pytest.mark.parametrize("closes", [True, False])
@pytest.mark.parametrize("second_seq", [1000, 900, 2**31])
def test_a_reused_port_is_a_new_connection(capture, closes, second_seq):
    for seq in 1000, second_seq:
        capture.next_port = 40001
        link = capture.connect(seq=seq)
        exchange(link)
        if closes:
            link.close()
        capture.wait(0 if closes else 2)
    assert shown(read(capture)) == [GET, REPORT] * 2


def test_a_mirror_port_shows_each_packet_twice(capture):
    link = capture.connect()
    exchange(link)
    link.close()
    capture.packets = [packet for packet in capture.packets for _ in range(2)]
    capture.packets.append((capture.now, capture.packets[6][1]))
    assert shown(read(capture)) == [GET, REPORT]


def test_a_missed_fin_is_no_gap(capture):
    link = capture.connect()
    exchange(link)
    link.segment(">", flags=FIN | ACK)
    link.send("<", flags=FIN | ACK)
    assert shown(read(capture)) == [GET, REPORT]


def test_a_display_that_only_acknowledges_is_blamed_in_mid_connection(capture):
    link = capture.connect(handshake=False)
    link.send(">", GET)
    link.send("<", flags=ACK)
    link.send(">", flags=ACK, after=2)
    assert shown(read(capture)) == [GET, ["no-reply"]]


@pytest.mark.parametrize("answers", [True, False])
def test_a_call_that_fails_is_reported_once(capture, answers):
    link = capture.connect(handshake=False)
    call, refusal = link.segment(">", flags=SYN), link.segment("<", flags=RST | ACK)
    for pause in (0.5, 0.5, 0.5) if answers else (0, 1, 2, 4):
        capture.add(call, after=pause)
        if answers:
            capture.add(refusal)
    assert shown(read(capture)) == [["connection-refused"]]


def test_the_end_of_the_capture_refuses_no_call(capture):
    capture.connect(handshake=False).send(">", flags=SYN)
    assert read(capture) == []


def test_a_reset_is_reported_unless_it_answers_a_fin(capture):
    for closing in False, True:
        link = capture.connect()
        exchange(link)
        if closing:
            link.send(">", flags=FIN | ACK)
        link.send("<", flags=RST | ACK)
    assert shown(read(capture)) == [GET, REPORT, ["connection-reset"], GET, REPORT]


def test_a_reply_on_its_way_at_a_reset_is_shown(capture):
    link = capture.connect()
    link.send(">", GET)
    link.send(">", flags=RST)
    link.send("<", REPORT)
    assert [r for r in shown(read(capture)) if isinstance(r, bytes)] == [GET, REPORT]


def test_other_protocols_are_counted_and_not_shown(capture):
    exchange(capture.connect())
    noise = random.Random(1).randbytes(1400)
    exchange(capture.connect(), HTTP, b"HTTP/1.1 200 OK\r\n\r\n")
    exchange(capture.connect("192.0.2.9"), noise, noise)
    exchange(capture.connect(port=50000), b"?", bytes.fromhex("21 01 00 00 04 01 21 03 04 0D"))
    assert shown(read(capture)) == [GET, REPORT]
    counts = totals(capture)
    assert (counts["foreign_connections"], counts["foreign_bytes"]) == (3, len(HTTP) + 2830)


def test_a_forced_port_shows_every_byte(capture):
    capture.connect(port=80).send(">", HTTP)
    assert b"".join(shown(read(capture, "--port", 80))) == HTTP


def test_bytes_before_the_first_frame_keep_their_packets(capture):
    link = capture.connect(port=4999)
    link.send(">", b"hello")
    link.send("<", reply(0, 3))
    assert [(r["packet"], r["hex"]) for r in read(capture)] == [
        (4, b"hello".hex()),
        (5, reply(0, 3).hex()),
    ]


def test_junk_to_a_known_display_is_shown(capture):
    exchange(capture.connect())
    capture.connect().send(">", b"POWER ON")
    assert shown(read(capture)) == [GET, REPORT, b"POWER ON"]


@pytest.mark.parametrize(
    "mistake, finding", [(GET.hex().encode(), "hex-as-text"), (GET[:5], "truncated")]
)
def test_a_connection_with_only_a_mistake_is_ours(capture, mistake, finding):
    capture.connect().send(">", mistake)
    assert finding_ids(read(capture)) == [finding]


def test_frames_after_much_noise_are_found_with_a_notice(capture):
    link = capture.connect(port=4001)
    for _ in range(5):
        link.send("<", b"boot " * 250)
    exchange(link)
    assert shown(read(capture)) == [GET, REPORT]
    assert "--port 4001" in otscope("read", stdin=pcap(capture.packets)).stderr


def test_a_serial_server_that_calls_the_controller_is_the_display(capture):
    exchange(link := capture.connect(port=7000), b"", GET)
    link.send(">", REPORT)
    assert totals(capture)["displays"][0]["address"].startswith("192.0.2.1:")


@pytest.mark.parametrize("size", [1, 2, 100])
def test_rfc_2217_loses_its_commands_and_escapes(capture, size):
    colours = reply(0x37, 255, 255, 255, 0, 0, 0)
    link = capture.connect(port=2217)
    exchange(link, bytes.fromhex("fffb2c fffd00"), bytes.fromhex("fffd2c"))
    link.send(">", bytes.fromhex("fffa2c01 0000ffff80 fff0") + command(0x37))
    escaped = colours.replace(b"\xff", b"\xff\xff")
    escaped = escaped[:3] + bytes.fromhex("fffa2c6b30fff0 fff1") + escaped[3:]
    for start in range(0, len(escaped), size):
        link.send("<", escaped[start : start + size], after=0.001)
    assert shown(read(capture)) == [command(0x37), colours]


def test_ipv6_addresses_are_written_as_the_system_writes_them(tmp_path):
    groups = [[0x0A * (zeros >> i & 1) << i for i in range(8)] for zeros in range(256)]
    packed = [b"".join(group.to_bytes(2, "big") for group in each) for each in groups]
    packed.append(bytes(10) + bytes([255, 255, 192, 0, 2, 7]))
    packets = [(1, exported(0, GET, ("2001:db8::1", 40001), (host, 5000))) for host in packed]
    (tmp_path / "v6.pcap").write_bytes(pcap(packets, 252))
    names = [record["address"] for record in records(tmp_path / "v6.pcap")]
    assert names == [socket.inet_ntop(socket.AF_INET6, host) for host in packed]


def many_waiting(capture, count):
    links = [capture.connect(f"10.0.{i // 250}.{i % 250}", handshake=False) for i in range(count)]
    for side, frame in (">", GET), ("<", REPORT):
        for link in links:
            link.send(side, frame, after=0.000001)


def test_thousands_of_connections_at_once_are_all_paired(capture):
    many_waiting(capture, 3000)
    assert sum("reply_to" in record for record in read(capture)) == 3000


def test_an_idle_connection_among_many_forgets_nothing(capture):
    """Each tells the same story as the first, which is over before the others open."""
    steps = [
        "> 19: | < 19: 02",
        "> 45: | wait 0.0001",
        "< 45: 16 16 | > A6 01 00",
        "> 00 00 03 01 19 BC | < 19: 02",
    ]
    links = [capture.connect("10.9.9.9")]
    for step in steps:
        links[0].play(step)
        capture.wait(1)
    capture.wait(1)
    for n, step in enumerate(steps):
        for i in range(600):
            if n == 0:
                links.append(capture.connect(f"10.0.{i // 250}.{i % 250}"))
            links[i + 1].play(step)
        capture.wait(1)
    stories = {}
    for record in read(capture):
        told = record.get("hex"), finding_ids([record]), "reply_to" in record
        stories.setdefault(record["address"], []).append(told)
    first = stories["10.9.9.9"]
    assert {"no-reply", "late-reply", "truncated"} <= {id for _, ids, _ in first for id in ids}
    assert list(stories.values()) == [first] * 601


def test_past_the_limit_little_is_held_of_connections_that_show_nothing(capture):
    links = [capture.connect(f"10.0.{i // 250}.{i % 250}", port=4001) for i in range(1100)]
    for link in links:
        link.send(">", bytes([1, 2, 3, 7]) * 1000, after=0.000001)
    for link in links[0], links[-1]:
        link.send(">", GET)
    done = otscope("read", stdin=pcap(capture.packets))
    assert done.stderr.count("a connection is shown only from packet") == 1
    assert done.stdout.count("Get power") >= 2


def test_past_the_limit_connections_are_evicted_with_a_notice(capture):
    many_waiting(capture, 16500)
    done = otscope("read", "--summary", "--format", "json", stdin=pcap(capture.packets))
    assert '"frames":33000' in done.stdout.replace(" ", "")
    assert done.stderr.count("more than 16384 connections") == 1


def test_past_the_limit_a_wait_ends_with_a_notice(capture):
    link = capture.connect()
    link.segment(">", GET)
    for _ in range(1100):
        link.send(">", GET, flags=PSH, after=0.001)
    assert shown(read(capture)).count(GET) == 1100
    assert "taken as lost" in otscope("read", "--summary", stdin=pcap(capture.packets)).stderr
