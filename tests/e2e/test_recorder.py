"""Recordings: `otscope read -w`, read back by otscope and by Wireshark's tools."""

import json
import os
import random
import re
import resource
import shutil
import struct
import subprocess

import pytest

from program import OTSCOPE, ROOT, SANITIZED, finding_ids, otscope, records
from wire import ACK, RST, SYN, Capture, command, reply

VERSIONS = ROOT / "tests" / "data" / "recordings"
IOBROKER = ROOT / "corpus" / "clients" / "iobroker.pcap"
EXCHANGES = [
    (command(0x19), reply(0x19, 2)),
    (command(0x18, 1), reply(0, 0)),
    (command(0xAD), reply(0xAD, 0xFD, 0x22)),
    (command(0xAC, 0x0D, 0, 0, 0), reply(0, 4)),
    (command(0x45, monitor=2), reply(0x45, 20, 20, monitor=2)),
]


def placeless(some_records):
    """A recording numbers its own packets."""
    return [{k: v for k, v in record.items() if k != "packet"} for record in some_records]


def troubled(seed, steps=120):
    """Three displays, with every kind of trouble that a network capture can hold."""
    chance = random.Random(seed)
    capture = Capture()
    hosts = ["192.0.2.7", "192.0.2.8", "192.0.2.9"]
    lines = [capture.connect(host) for host in hosts]
    for _ in range(steps):
        which = chance.randrange(len(hosts))
        line = lines[which]
        for side, frame in zip("><", chance.choice(EXCHANGES)):
            cut = chance.randrange(1, len(frame))
            harms = [
                frame[:cut],
                frame[1:],
                frame + b"\r\n",
                frame[:-1] + b"\xee",
                b"noise" + frame,
            ]
            luck = chance.randrange(24)
            if luck < len(harms):
                line.send(side, harms[luck])
            elif luck == 5:
                line.send(side, frame[:cut])
                line.segment(side, frame[cut:])
            elif luck == 6:
                line.send(side, frame, after=0.7)
            elif luck == 7:
                line.send(side, frame[:cut])
                line.send(side, frame[cut:])
            elif luck > 9:
                line.send(side, frame)
        luck = chance.randrange(12)
        if luck == 0:
            line.close()
        elif luck == 1:
            line.send(chance.choice("><"), flags=RST | ACK)
        if luck < 2:
            lines[which] = capture.connect(hosts[which])
        elif luck == 2:
            refused = capture.connect(hosts[which], handshake=False)
            refused.send(">", flags=SYN)
            refused.send("<", flags=RST | ACK)
    return capture


def assert_read_back(source, tmp_path):
    shown = records(source, "-w", tmp_path / "out.pcapng")
    assert shown and placeless(records(tmp_path / "out.pcapng")) == placeless(shown)
    return shown


@pytest.mark.parametrize("source", sorted(ROOT.glob("corpus/[cs]*/*.pcap*")), ids=lambda p: p.name)
def test_a_capture_reads_back_the_same(source, tmp_path):
    assert_read_back(source, tmp_path)


@pytest.mark.parametrize(
    "seed", range(int(os.environ.get("OTSCOPE_SEEDS", 4 if SANITIZED else 20)))
)
def test_a_troubled_network_reads_back_the_same(seed, tmp_path):
    shown = assert_read_back(troubled(seed).save(tmp_path / "in.pcap"), tmp_path)
    assert {"gap", "no-reply", "checksum"} <= set(finding_ids(shown))


def test_a_log_with_no_clock_gains_none(tmp_path):
    log = tmp_path / "log.bin"
    log.write_bytes(b"".join(sum(EXCHANGES, ())) + bytes(range(0x30, 0x7F)) * 10)
    assert not [record for record in assert_read_back(log, tmp_path) if "time" in record]


def test_many_links_that_end_at_once_leave_no_command_waiting(tmp_path):
    capture = Capture()
    lines = [capture.connect(f"192.0.2.{10 + i}") for i in range(70)]
    for line in lines:
        line.send(">", command(0x19), after=0.001)
    for line in lines:
        line.send(">", flags=RST, after=0.001)
    capture.wait(5)
    capture.connect().send(">", command(0x19))
    assert_read_back(capture.save(tmp_path / "in.pcap"), tmp_path)


def test_wireshark_sees_frames_times_ends_and_comments_without_the_plugin():
    shown = records(IOBROKER)
    recording = subprocess.run([OTSCOPE, "read", IOBROKER, "-w", "-"], capture_output=True).stdout
    names = "exported_pdu.exported_pdu frame.time_epoch exported_pdu.p2p_dir exported_pdu.src_port"
    fields = [f"-e{name}" for name in [*names.split(), "frame.comment"]]
    tshark = [
        "tshark",
        "-n",
        "-r",
        "-",
        "-Y",
        "!(_ws.expert.severity >= note)",
        "-Tfields",
        *fields,
    ]
    lines = subprocess.run(tshark, input=recording, capture_output=True).stdout.decode()
    assert len(lines.splitlines()) == len(shown)
    for line, record in zip(lines.splitlines(), shown):
        payload, time, direction, port, comment = line.split("\t")
        assert (payload, float(time)) == (record["hex"], record["time"])
        assert (direction == "1") == (port == "5000") == (record["direction"] == "reply")
        assert comment == record["summary"] + "".join(f" [{i}]" for i in finding_ids([record]))


def test_a_recording_survives_being_saved_again_as_pcap(tmp_path):
    shown = assert_read_back(troubled(1).save(tmp_path / "in.pcap"), tmp_path)
    editcap = ["editcap", "-F", "nsecpcap", tmp_path / "out.pcapng", tmp_path / "again.pcap"]
    subprocess.run(editcap, check=True)
    assert placeless(records(tmp_path / "again.pcap")) == placeless(shown)


def tags_of(packet):
    while packet[:4] != bytes(4):
        tag, size = struct.unpack_from(">HH", packet)
        yield tag, packet[4 : 4 + size]
        packet = packet[4 + size :]


def test_tags_are_aligned_and_strings_are_padded_with_nuls_alone(tmp_path):
    records(troubled(1).save(tmp_path / "in.pcap"), "-w", tmp_path / "out.pcapng")
    data, packets = (tmp_path / "out.pcapng").read_bytes(), []
    while data:
        kind, size = struct.unpack_from("<II", data)
        packets += [dict(tags_of(data[28:size]))] if kind == 6 else []
        data = data[size:]
    assert len(packets) > 100
    for tags in packets:
        assert all(len(value) % 4 == 0 for value in tags.values())
        assert tags[12] == b"otsc\0\0\0\0"
        assert re.fullmatch(rb"otscope:[A-Za-z0-9+/]+\0{0,3}", tags[33])


@pytest.mark.parametrize("sample", sorted(VERSIONS.glob("*.pcapng")), ids=lambda path: path.stem)
def test_every_version_opens_whole(sample):
    """The samples are recordings of one capture."""
    lines = (VERSIONS / "v1.jsonl").read_text().splitlines()
    keys = "type time link direction hex event reply_to".split()
    wanted = [[json.loads(line).get(key) for key in keys] for line in lines]
    assert [[record.get(key) for key in keys] for record in records(sample)] == wanted


def test_a_recording_of_a_recording_reads_the_same(tmp_path):
    assert_read_back(VERSIONS / "v1.pcapng", tmp_path)


def early_table():
    """A logic analyzer counts from its trigger, so these lie before 1970."""
    data = command(0x19) + reply(0x19, 2) + command(0x45) + reply(0x45, 20, 20)
    return "Time [s],Value\n" + "".join(f"{(n - 22) / 8},0x{b:02X}\n" for n, b in enumerate(data))


def test_times_before_1970_are_kept(tmp_path):
    (tmp_path / "in.csv").write_text(early_table())
    times = [record["time"] for record in assert_read_back(tmp_path / "in.csv", tmp_path)]
    assert min(times) < -1 and max(times) > 1
    line = ["tshark", "-r", tmp_path / "out.pcapng", "-Tfields", "-eframe.time_epoch"]
    theirs = subprocess.run(line, capture_output=True, check=True).stdout.split()
    assert list(map(float, theirs)) == [max(time, 0) for time in times]


def test_version_1_gives_back_its_times_before_1970():
    data = (VERSIONS / "v1.pcapng").read_bytes()
    at = struct.unpack_from("<I", data, 4)[0]
    at += struct.unpack_from("<I", data, at + 4)[0] + 12
    early = data[:at] + struct.pack("<iI", *divmod(-(10**9), 2**32)) + data[at + 8 :]
    assert records(stdin=early)[0]["time"] == -1


@pytest.mark.parametrize(
    "sample, version, later",
    [("v1", b"otsc\0\1", b"otsc\0\2"), ("v2", b"otscope:Ag", b"otscope:Aw")],
    ids=["v1", "v2"],
)
def test_a_later_version_is_refused_and_not_misread(sample, version, later):
    data = (VERSIONS / f"{sample}.pcapng").read_bytes().replace(version, later)
    done = otscope("read", "-", stdin=data, status=2)
    assert "newer" in done.stderr or "later" in done.stderr
    assert done.stdout == ""


def test_filters_and_a_closed_pipe_leave_the_recording_whole(tmp_path):
    source = troubled(2, steps=1500).save(tmp_path / "in.pcap")
    otscope("read", source, "-w", tmp_path / "all.pcapng")
    line = [OTSCOPE, "read", source, "--monitor=1", "-w", tmp_path / "head.pcapng"]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        process.stdout.close()
    assert (tmp_path / "head.pcapng").read_bytes() == (tmp_path / "all.pcapng").read_bytes()


def test_after_kill_9_the_file_holds_all_that_was_shown(tmp_path):
    line = [OTSCOPE, "read", "-", "--format=json", "-w", tmp_path / "out.pcapng"]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(IOBROKER.read_bytes())
        process.stdin.flush()
        shown = [json.loads(process.stdout.readline()) for _ in range(46)]
        process.kill()
    assert placeless(records(tmp_path / "out.pcapng")) == placeless(shown)


def test_a_full_disk_is_an_error_that_leaves_a_sound_file(tmp_path):
    done = subprocess.run(
        [OTSCOPE, "read", IOBROKER, "--format=json", "-w", tmp_path / "out.pcapng"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5001, 5001)),
        capture_output=True,
    )
    assert done.returncode == 2 and done.stderr.count(b"out.pcapng: cannot write") == 1
    shown = [json.loads(line) for line in done.stdout.splitlines()]
    kept = records(tmp_path / "out.pcapng")
    assert 15 < len(kept) < len(shown) == 46 and placeless(kept) == placeless(shown[: len(kept)])
    assert "No space left" in otscope("read", IOBROKER, "-w", "/dev/full", status=2).stderr
    assert "No such file" in otscope("read", IOBROKER, "-w", tmp_path / "a/b", status=2).stderr


def test_the_input_is_never_overwritten(tmp_path):
    source = shutil.copy(IOBROKER, tmp_path / "in.pcap")
    os.link(source, tmp_path / "hard")
    os.symlink(source, tmp_path / "soft")
    for name in "in.pcap", "hard", "soft":
        assert "also the input" in otscope("read", source, "-w", tmp_path / name, status=2).stderr
    with open(source, "rb") as stdin:
        assert subprocess.run([OTSCOPE, "read", "-w", source], stdin=stdin).returncode == 2
    swapped = otscope("read", tmp_path / "out.pcapng", "-w", source, status=2)
    assert "out.pcapng: cannot open: No such file" in swapped.stderr
    assert source.read_bytes() == IOBROKER.read_bytes()


# In these, a link starts or a damaged frame is pending as a file ends, or a gap settles a piece.
@pytest.mark.parametrize("seed", [2, 3, 28, 162, 272])
def test_rotated_files_keep_to_their_size_and_read_as_one(seed, tmp_path):
    source = troubled(seed).save(tmp_path / "in.pcap")
    shown = records(source, "-w", tmp_path / "tap.pcapng", "--rotate", "4k")
    files = sorted(tmp_path.glob("tap*"))
    assert files[0].name == "tap-000001.pcapng" and len(files) > 10
    assert all(3500 < path.stat().st_size <= 4096 for path in files[:-1])
    assert placeless(records(*files)) == placeless(shown)


def test_a_rotated_file_alone_is_not_blamed_for_what_came_before(tmp_path):
    otscope("read", IOBROKER, "-w", tmp_path / "tap.pcapng", "--rotate", "4300")
    otscope("read", IOBROKER, "-w", tmp_path / "tap.pcapng", "--rotate", "4500")
    parts = [records(path) for path in tmp_path.iterdir()]
    assert "reply" in [part[0]["direction"] for part in parts]
    assert set(finding_ids(sum(parts, []))) == {"refused"}


def test_keep_deletes_the_oldest_files_of_its_own_run_only(tmp_path):
    earlier = tmp_path / "tap-000007.pcapng"
    earlier.write_bytes(b"an earlier run")
    shown = records(IOBROKER, "-w", tmp_path / "tap.pcapng", "--rotate=4k", "--keep=2")
    first, *kept = sorted(tmp_path.iterdir())
    assert first.read_bytes() == b"an earlier run"
    numbers = [int(path.stem[4:]) for path in kept]
    assert numbers[0] > 8 and numbers[1:] == [numbers[0] + 1]
    assert records(*kept)[-1]["hex"] == shown[-1]["hex"]
