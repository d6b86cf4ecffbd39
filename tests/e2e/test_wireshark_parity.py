"""tshark with the plugin and `otscope read` must tell the same story of any capture."""

import os
import re
import subprocess
from itertools import product

import pytest
from cases import CASES, listed
from faulty_traffic import faulty_capture
from program import ROOT, otscope, records
from shark import LAUNCH, needs_plugin, table, trees
from wire import EPOCH, Capture, command, exported, pcap, reply, sealed

pytestmark = needs_plugin

# More seeds than the ordinary run has time for: OTSCOPE_SEEDS=50 pytest ...
SEEDS = range(int(os.environ.get("OTSCOPE_SEEDS", 1)))
KEYS = ["type", "direction", "op", "name", "dialect", "summary"]


def told_by_otscope(capture, *args):
    """Each record by packet, with a time-out's finding on the command that it is about."""
    told = {}
    for record in records(capture, *args):
        findings = {each["id"]: each["text"] for each in record.get("findings", [])}
        if "no-reply" in findings:
            told[record["refers_to"]]["findings"] |= findings
            continue
        answered = told.get(record.get("reply_to")) if record["type"] != "event" else None
        if answered:
            answered.setdefault("response_in", record["packet"])
        told[record["n"]] = {key: record.get(key) for key in [*KEYS, "packet", "hex"]} | {
            "display": record["address"],
            "findings": findings,
            "request_in": answered and answered["packet"],
            "refers_to": told.get(record.get("refers_to"), {}).get("packet"),
            "latency_ms": record.get("latency_ms"),
        }
    stories = [{"response_in": None} | story for story in told.values()]
    return sorted(stories, key=lambda story: story["packet"])


def number(text):
    return text and int(text)


def story_of(tree):
    time = tree.get("otsc.time")
    return {key: tree.get(f"otsc.{key}") for key in KEYS} | {
        "packet": tree.packet,
        "display": tree.get("otsc.display"),
        "hex": tree.get("otsc.bytes", "value"),
        "findings": dict(zip(tree.all("otsc.finding"), tree.all("otsc.finding.text"))),
        "request_in": number(tree.get("otsc.request_in")),
        "refers_to": number(tree.get("otsc.refers_to")),
        "response_in": number(tree.get("otsc.response_in")),
        "latency_ms": time and pytest.approx(float(time) * 1000, abs=0.001),
    }


def told_by_tshark(capture, *args):
    return [story_of(tree) for tree in trees(capture, *args) if tree.get("otsc.type")]


def assert_same(ours, theirs):
    for one, other in zip(ours, theirs):
        assert one == other
    assert len(ours) == len(theirs) > 0


def is_good_frame(hex_digits):
    frame = bytes.fromhex(hex_digits or "")
    length_at = {b"\xa6": 5, b"\x21": 4}.get(frame[:1])
    whole = length_at and len(frame) >= 8 and frame[length_at] == len(frame) - length_at - 1
    return whole and sealed(frame[:-1]) == frame


def finding_ids(stories):
    return {finding for story in stories for finding in story["findings"]}


@pytest.mark.parametrize("name, frames", [("iobroker", 46), ("pyamasicp", None)])
def test_the_captures_of_real_clients(name, frames):
    capture = ROOT / "corpus" / "clients" / f"{name}.pcap"
    stories = told_by_tshark(capture, "-2")
    assert_same(stories, told_by_otscope(capture))
    assert frames in (None, len(stories))


def test_the_diagnosis_cases(tmp_path):
    capture, expected = Capture(), set()
    for n, case in enumerate(c for c in CASES if c.run == "read" and c.is_conversation):
        capture.connect(f"198.18.{n // 200}.{10 + n % 200}").play(case.input)
        expected |= {word for word in listed(case.findings) if word[-1] not in "?-"}
    path = capture.save(tmp_path / "cases.pcap")
    stories = told_by_tshark(path, "-2")
    assert_same(stories, told_by_otscope(path))
    assert expected <= finding_ids(stories)


@pytest.mark.parametrize("port, display", [(5000, "192.0.2.7"), (4001, "192.0.2.7:4001")])
@pytest.mark.parametrize("as_pdus", [False, True])
def test_what_one_controller_shows_of_a_display_holds_for_another(tmp_path, as_pdus, port, display):
    """The model's name tells the dialect of monitor 1, and nothing of monitor 2."""
    steps = [(0, command(0xA1, 0)), (0, reply(0xA1, *b"LH4354UHS-B1AG"))]
    for monitor in 1, 2:
        steps += [(1, command(0x19, monitor=monitor)), (1, reply(0x19, 2, monitor=monitor))]
    capture, path = Capture(), tmp_path / "two.pcap"
    links = [capture.connect(port=port), capture.connect(port=port)]
    links[1].ends[">"] = ("192.0.2.2", 40001)
    pdus = []
    for n, (who, frame) in enumerate(steps):
        side, other = "><" if n % 2 == 0 else "<>"
        links[who].send(side, frame)
        ends = links[who].ends
        pdus.append((EPOCH + n / 50, exported(n % 2, frame, ends[side], ends[other])))
    path.write_bytes(pcap(pdus, 252) if as_pdus else pcap(capture.packets))
    stories = told_by_tshark(path, "-2")
    assert_same(stories, told_by_otscope(path))
    assert {story["display"] for story in stories} == {display}
    assert [story["dialect"] for story in stories[2:]] == ["iiyama", "iiyama", None, None]


OFFER, ANSWER = "FF FB 03 FF FB 01 FF FD 00", "FF FD 03 FF FD 01 FF FB 00"
GET_COLOURS, COLOURS = command(0x37).hex(), reply(0x37, 255, 0, 0, 0, 0, 0).hex()
ESCAPED = COLOURS.replace("ff", "ffff")


@pytest.mark.parametrize("port", [5000, 4001])
def test_telnet_is_taken_out_only_if_the_controller_speaks_it(tmp_path, port):
    speaking = [
        f"< {OFFER} | > {ANSWER} | > {GET_COLOURS} | < {ESCAPED}",
        f"< {OFFER} | > {GET_COLOURS} | > {ANSWER} | < {ESCAPED}",
        f"> {GET_COLOURS} | < {OFFER} | > {ANSWER} | < {ESCAPED}",
    ]
    deaf = [
        f"< {OFFER} | > {GET_COLOURS} | < {ESCAPED}",
        f"> {GET_COLOURS} | < {OFFER} | < {ESCAPED}",
        f"> {GET_COLOURS} | < {OFFER} {ESCAPED}",
        f"< FF FB 2C | < FF FD 2C | > {GET_COLOURS} | < {ESCAPED}",
    ]
    capture = Capture()
    for n, steps in enumerate(speaking + deaf):
        for _ in "first", "to a known display":
            link = capture.connect(f"10.0.0.{n}", port)
            link.play(steps)
            link.close()
    path = capture.save(tmp_path / "telnet.pcap")
    stories = told_by_tshark(path, "-2")
    assert_same(stories, told_by_otscope(path))
    for n, steps in enumerate(speaking + deaf):
        own = [story for story in stories if story["display"].split(":")[0] == f"10.0.0.{n}"]
        sent = "".join(step[2:] for step in steps.split(" | ")).replace(" ", "").lower()
        expected = GET_COLOURS + COLOURS if steps in speaking else sent
        assert "".join(story["hex"] or "" for story in own) == expected * 2, steps


def test_rfc_2217(tmp_path):
    capture, colours = Capture(), reply(0x37, 255, 255, 255, 0, 0, 0)
    link = capture.connect(port=2217)
    link.play("> FF FB 2C | < FF FD 2C | > 37:")
    link.send("<", colours.replace(b"\xff", b"\xff\xff"))
    path = capture.save(tmp_path / "telnet.pcap")
    stories = told_by_tshark(path, "-2")
    assert_same(stories, told_by_otscope(path))
    assert stories[-1]["hex"] == colours.hex()


@pytest.fixture(scope="module", params=SEEDS)
def faulty(request, tmp_path_factory):
    path = tmp_path_factory.mktemp("faulty") / "faulty.pcap"
    faulty_capture(request.param, 40).save(path)
    return path, told_by_tshark(path, "-2")


def test_random_conversations_with_faults(faulty):
    path, stories = faulty
    assert_same(stories, told_by_otscope(path))
    assert len(finding_ids(stories)) >= 20


def test_one_pass_shows_all_that_it_can_know(faulty):
    path, in_two_passes = faulty
    shown = {}
    for story in told_by_tshark(path):
        shown.setdefault(story["packet"], []).append(story)
    named_later = {
        (int(packet), finding)
        for packets, findings in table(path, "otsc.earlier.packet otsc.earlier.finding")
        for packet, finding in product(filter(None, packets.split("|")), findings.split("|"))
    }
    unknowable = 0
    for story in in_two_passes:
        late = {id for id in story["findings"] if (story["packet"], id) in named_later}
        known = {id: text for id, text in story["findings"].items() if id not in late}
        if story | {"response_in": None, "findings": known} not in shown.get(story["packet"], []):
            assert not is_good_frame(story["hex"]) or "fixed-field" in late, story
            assert set(known) <= finding_ids(shown.get(story["packet"], [])), story
            unknowable += 1
    assert unknowable < len(in_two_passes) / 20


@pytest.mark.parametrize("seed", SEEDS)
def test_captures_that_lost_packets(tmp_path, seed):
    path = faulty_capture(1000 + seed, 25, losses=True).save(tmp_path / "lossy.pcap")
    stories = told_by_tshark(path, "-2")
    assert_same(stories, told_by_otscope(path))
    assert "gap" in finding_ids(stories)


def test_a_recording_needs_no_set_up(faulty, tmp_path):
    recording = tmp_path / "recording.pcapng"
    otscope("read", faulty[0], "-w", recording, "--summary")
    assert_same(told_by_tshark(recording, "-2"), told_by_otscope(recording))


@pytest.mark.parametrize("batch", SEEDS)
def test_corrupted_captures_do_no_harm(tmp_path, batch):
    whole = faulty_capture(7 + batch, 4, losses=True).save(tmp_path / "whole.pcap")
    otscope("read", whole, "-w", tmp_path / "whole.pcapng", "--summary")
    parts = []
    for seed in range(40 * batch, 40 * (batch + 1)):
        source = whole if seed % 4 else tmp_path / "whole.pcapng"
        parts.append(tmp_path / f"{seed}.pcapng")
        rate = ["0.002", "0.01", "0.05"][seed % 3]
        subprocess.run(["editcap", "-E", rate, "--seed", str(seed), source, parts[-1]], check=True)
    subprocess.run(["mergecap", "-a", "-w", tmp_path / "all.pcapng", *parts], check=True)
    passes = [] if batch % 2 else ["-2"]
    words = ["-r", tmp_path / "all.pcapng", *passes, "-O", "otsc", "-z", "otsc,tree"]
    done = subprocess.run([*LAUNCH, *words], capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    # Wireshark's own exported_pdu reports a bug of its own on a port type that it does not know.
    its_own = re.compile("protocol (exported_pdu|Exported PDU)")
    assert [line for line in done.stderr.splitlines() if not its_own.search(line)] == []
    assert "Malformed Packet: OTSC" not in done.stdout and "protocol OTSC" not in done.stdout
    assert done.stdout.count("OTSC Display Control,") > 500
