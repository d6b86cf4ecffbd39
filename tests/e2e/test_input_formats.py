"""Files of other formats are read rightly, or refused by name with a line that runs as printed."""

import gzip
import io
import json
import os
import random
import re
import shutil
import struct
import subprocess
import zipfile

import pytest
from containers import erf, ip_of, snap, wifi
from program import OTSCOPE, otscope, records
from wire import Capture, command, pcap, reply

GET, REPORT = command(0x19), reply(0x19, 2)
FRAMES = [GET.hex(), REPORT.hex()]


def conversation():
    capture = Capture()
    capture.connect().play("> 19: | < 19: 02")
    return capture.packets


PACKETS = conversation()


def editcap_formats():
    done = subprocess.run(["editcap", "-F"], capture_output=True, text=True)
    return re.findall(r"^ +(\S+) - ", done.stdout + done.stderr, re.M)


def logcat():
    lines = ["open", f"sent {GET.hex(' ')}", f"got {REPORT.hex(' ')}", "closed", "done"]
    texts = [b"\3display\0" + line.encode() for line in lines]
    entry = struct.Struct("<HHiiii")
    return b"".join(entry.pack(len(t) + 1, 0, 70, 71, 1700000000, 0) + t + b"\0" for t in texts)


def netscaler(signature):
    return b"\1\x20\0" + signature + b" Performance Data\n\0" + GET + bytes(100)


# What editcap cannot write from Ethernet packets, begun as Wireshark's readers expect it.
MADE_BY_US = {
    "blf": b"LOGG\x90\0\0\0" + bytes(136) + GET,
    "btsnoop": b"btsnoop\0" + struct.pack(">II", 1, 1002) + GET,
    "dct2000": b"Session Transcript (format 3.1)\n" + GET.hex().encode(),
    "eyesdn": b"EyeSDN\xff" + bytes(12) + GET,
    "mp2t": (b"\x47\x40\0\x10" + GET).ljust(188, b"\xff") * 12,
    "nstrace10": netscaler(b"NetScaler"),
    "nstrace20": netscaler(b"NetScaler V20"),
    "nstrace30": netscaler(b"Netscaler V30"),
    "nstrace35": netscaler(b"Netscaler V35"),
    "rf5": bytes.fromhex("0000020012050010") + bytes(504) + GET,
}
NAMES = {
    "5views": "5View",
    "k12text": "K12",
    "lanalyzer": "LANalyzer",
    "mp2t": "MPEG",
    "ng": "Sniffer",
    "nstrace": "NetScaler",
    "netmon": "NetMon",
}


def shell(line, folder):
    path = f"{OTSCOPE.parent}{os.pathsep}{os.environ['PATH']}"
    options = {"cwd": folder, "env": {**os.environ, "PATH": path}, "capture_output": True}
    done = subprocess.run(line, shell=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def refusal(path):
    done = otscope("read", "--format", "json", path, status=2)
    assert done.stdout == "" and done.stderr.count("\n") == 1
    return done.stderr.partition("cannot read this format: ")[2].strip()


def assert_named(kind, message):
    name = next((name for start, name in NAMES.items() if kind.startswith(start)), kind)
    assert name.lower() in message.lower() and ": editcap -F " in message


def write_as(kind, path):
    if kind == "erf":
        path.write_bytes(b"".join(erf(data, time) for time, data in PACKETS))
    else:
        # Wireshark needs the extension to know a logcat.
        original = path.with_name("original.logcat" if "logcat" in kind else "original.pcap")
        original.write_bytes(logcat() if "logcat" in kind else pcap(PACKETS))
        subprocess.run(["editcap", "-F", kind, original, path], check=True)


@pytest.mark.parametrize("kind", sorted({*editcap_formats(), *MADE_BY_US}))
def test_every_format_of_editcap(kind, tmp_path):
    path = tmp_path / f"Ann's site; 1.{kind}"
    if kind in MADE_BY_US:
        path.write_bytes(MADE_BY_US[kind])
        return assert_named(kind, refusal(path))
    write_as(kind, path)
    done = otscope("read", "--format", "json", path, status=None)
    if done.returncode == 0:
        found = [json.loads(line) for line in done.stdout.splitlines()]
        assert kind.startswith("logcat") or found == records(stdin=pcap(PACKETS))
    else:
        message = refusal(path)
        assert_named(kind, message)
        shell(message.partition("convert it with: ")[2], tmp_path)
        found = records(*tmp_path.glob(f"*.{kind}.*"))
    assert [record["hex"] for record in found] == FRAMES


def test_the_list_comes_from_editcap():
    assert {"pcapng", "k12text", "visual"} < set(editcap_formats())


@pytest.mark.parametrize(
    "kind", ["commview-ncf", "commview-ncfx", "observer", "nokiapcap", "suse6_3pcap"]
)
def test_local_times_and_cuts_in_the_formats_that_we_read_ourselves(kind, tmp_path, monkeypatch):
    monkeypatch.setenv("TZ", "EST5")
    write_as(kind, tmp_path / "file")
    assert records(tmp_path / "file") == records(stdin=pcap(PACKETS))
    cut = otscope("read", stdin=(tmp_path / "file").read_bytes()[:-5], status=2)
    assert "cut off in the middle of packet 7" in cut.stderr and "Power: On" in cut.stdout


def test_ncfx_of_wifi_as_commview_itself_writes_it(tmp_path):
    data = b""
    for n, (_, packet) in enumerate(PACKETS):
        body = struct.pack("<HHHH12x", 20, 0, 0x80, 6) + wifi(snap(ip_of(packet)))
        data += struct.pack("<IH5BIB4x", 20 + len(body), 2026, 3, 1, 10, 0, 0, n, 1) + body
    (tmp_path / "file").write_bytes(data)
    assert shell("tshark -r file -Tfields -etcp.payload", tmp_path).split() == FRAMES
    assert [record["hex"] for record in records(stdin=data)] == FRAMES


@pytest.mark.parametrize(
    "packer", ["xz", "zstd", "lz4", "lz4 -l", "bzip2", "bzip2 -1", "gzip | gzip"]
)
def test_compressed_files(packer, tmp_path):
    (tmp_path / "plain").write_bytes(pcap(PACKETS))
    assert shutil.which(packer.split()[0])
    shell(f"cat plain | {packer} > 'a b'", tmp_path)
    message = refusal(tmp_path / "a b")
    assert packer.split()[0] in message.partition(";")[0].lower()
    assert "Power: On" in shell(message.partition("read it with: ")[2], tmp_path)


def zipped(*members):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members:
            archive.writestr(name, content)
    return data.getvalue()


@pytest.mark.parametrize(
    "data, words",
    [
        (zipped(("site.pcap", pcap(PACKETS))), "ZIP"),
        (zipped(("[Content_Types].xml", ""), ("xl/workbook.xml", GET)), "Excel.*CSV"),
        (
            zipped(("mimetype", "application/vnd.oasis.opendocument.spreadsheet")),
            "spreadsheet.*CSV",
        ),
        (bytes.fromhex("d0cf11e0a1b11ae1") + GET, "Excel.*CSV"),
        (b'<?xml?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">', "Excel.*CSV"),
        (zipped(("digital-0.bin", b"<SALEAE>"), ("meta.json", "{}")), "Saleae.*Async Serial"),
        (b"<SALEAE>" + bytes(36) + GET, "Saleae.*Async Serial"),
        (b"\x7f\1\n\1\nData save2" + GET, "Saleae.*Async Serial"),
    ],
    ids=["zip", "xlsx", "ods", "xls", "excel-xml", "sal", "saleae-bin", "logicdata"],
)
def test_archives_spreadsheets_and_logic_analyzers(data, words, tmp_path):
    (tmp_path / "file").write_bytes(data)
    assert re.search(words, refusal(tmp_path / "file"))


@pytest.mark.parametrize("size", [1, 1000])
def test_raw_bytes_that_are_nearly_all_junk_are_doubted(size):
    unknown = b"".join(b"\xf1\xf2" + bytes(20) + data for _, data in PACKETS) * size
    assert otscope("read", "--summary", stdin=unknown).stderr.count("probably unknown") == 1


def test_a_noisy_or_faulty_line_is_not_doubted():
    noise = random.Random(1).randbytes
    noisy = b"".join(GET + noise(20) + REPORT for _ in range(50))
    faulty = GET + (GET[:-1] + b"\0") * 50
    assert otscope("read", stdin=noisy).stderr == otscope("read", stdin=faulty).stderr == ""


def test_gzip_that_unpacks_without_end_is_refused():
    block = struct.pack("<II", 0x7777, 2**20) + bytes(2**20 - 12) + struct.pack("<I", 2**20)
    section = struct.pack("<IIIHHqI", 0x0A0D0D0A, 28, 0x1A2B3C4D, 1, 0, -1, 28)
    member = gzip.compress(block)
    assert "limit" not in otscope("read", stdin=gzip.compress(section) + member * 60).stderr
    done = otscope("read", stdin=gzip.compress(section) + member * 10000, status=2)
    assert "more than 64 MB and 200 times its size" in done.stderr
