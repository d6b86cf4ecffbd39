"""otscope-fuzz as its users run it: survey, campaigns, results, resuming and saved cases."""

import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import pytest
from fuzzing import FUZZ, PATIENT, Display, Wiretap, assert_only_gets, fuzz, objects
from program import ROOT, records
from running import Running, Server
from wire import command, reply

SAMPLES = ROOT / "tests" / "data" / "device"
SAMPLE = (SAMPLES / "version-1.case").read_text()
HASTY = ("--timeout", 200)


@pytest.fixture(name="nowhere", scope="module")
def closed_port():
    with Server(listening=False) as closed:
        yield closed.address


def kinds(summary):
    return [defect["kind"] for defect in summary["defects"] if defect["confirmed"]]


@pytest.mark.parametrize(
    "dialect, name, code", [("iiyama", "language", 0xC0), ("qx", "brightness", 0xC1)]
)
def test_survey_of_a_sound_display(dialect, name, code):
    with Running("sim", "listen:0", "--dialect", dialect) as sim, Wiretap(sim) as tap:
        *gets, display = objects("survey", tap.address, "--repeat", 4, *PATIENT)
    assert display["dialects"] == [dialect] and display["works"] == len(gets)
    assert {(get["result"], get["latency_ms"]["count"]) for get in gets} == {("works", 4)}
    assert [get["code"] for get in gets if get["name"] == name] == [code]
    assert_only_gets(tap.stream, dialect)


def test_survey_names_differences_from_the_manual():
    answers = {
        0x19: reply(0x19, 7),
        0x1D: reply(0x1D, 1, 1),
        0x1B: reply(0x1B, 1)[:-1] + b"\xEE",
        0x3B: b"",
        0xA2: reply(0xA2, *b"\x1b[2J"),
    }
    with Display(answers) as display:
        words = ("survey", display.address, "--dialect", "iiyama", "--repeat", 1, "--timeout", 300)
        with ThreadPoolExecutor() as pool, Display(answers) as twin:
            text = pool.submit(fuzz, words[0], twin.address, *words[2:])
            gets = {get["code"]: get for get in objects(*words)[:-1]}
            text = text.result().stdout
    assert "of 7" in gets[0x19]["departure"]
    assert "2 data bytes; the manual gives 1" in gets[0x1D]["departure"]
    assert [gets[code]["result"] for code in (0x1B, 0x3B, 0xA4)] == ["damaged", "silent", "refused"]
    assert gets[0x45]["result"] == "works"
    assert "differences from the manual" in text and "\x1b" not in text


def test_a_display_that_does_not_answer_is_no_crash():
    with Server(listening=False) as closed:
        assert "refused" in fuzz("run", closed.address, status=1).stderr
    with Display() as display:
        done = fuzz("run", display.address, "--monitor", 2, "--timeout", 20, status=1)
    assert "monitor 2 answers no Get" in done.stderr and done.stdout == ""


def test_a_campaign_over_a_pty(tmp_path):
    with Running("sim", f"pty:{tmp_path}/display", "--dialect", "ifp", "--monitor", 7):
        summary = objects(
            "run", tmp_path / "display", "--monitor", 7, "--cases", 90, "--compare", 30, *PATIENT
        )[-1]
    assert summary["defects"] == [] and summary["cases"] == 84
    assert summary["families"]["reconnect"] == {"run": 0, "failed": 0, "skipped": 6}


def test_a_dry_run_shows_the_very_bytes_of_a_run(nowhere, tmp_path):
    dry = (nowhere, "--dry-run")
    options = ("--dialect", "pd", "--seed", 9, "--cases", 45, "--compare", 45)
    planned = objects("run", *dry, *options)
    with Running("sim", "listen:0", "--dialect", "pd") as sim, Wiretap(sim) as tap:
        fuzz("run", tap.address, *options, *PATIENT, "-w", tmp_path / "run.pcapng")
    at = 0
    for case in planned:
        at = tap.stream.index(bytes.fromhex(case["hex"]), at)
    assert objects("run", *dry, *options[:4], "--from", 31, "--cases", 1) == [planned[30]]
    assert objects("run", *dry, "--dialect", "pd", "--cases", 45) != planned
    recorded = [r for r in records(tmp_path / "run.pcapng") if "hex" in r]
    assert sum(len(r["hex"]) for r in recorded) // 2 > len(tap.stream)


def hunt(folder, bug, options):
    """Finds the planted bug, and replays the saved case on a buggy and a sound display."""
    with Running("sim", "listen:0", "--bug", bug) as sim:
        summary = objects(
            "run", sim.address, "--max-defects", 1, "--save", folder, *options, status=1
        )[-1]
    defect = [defect for defect in summary["defects"] if defect["confirmed"]][0]
    with Running("sim", "listen:0", "--bug", bug) as sim:
        again = objects("replay", sim.address, defect["file"], *options, status=1)[-1]
    with Running("sim", "listen:0") as sim:
        fuzz("replay", sim.address, defect["file"], *options, *PATIENT)
    return kinds(summary) + kinds(again)


def test_planted_bugs_are_found_saved_and_replayed(tmp_path):
    planted = {
        "ignores-checksum": ("bad-frame-accepted", PATIENT),
        "answers-any-id": ("wrong-id-answered", PATIENT),
        "ignores-range": ("bad-value-accepted", (*PATIENT, "--allow-set")),
        "hangs-on-oversize=0": ("hang", (*HASTY, "--recovery", 0)),
        "restarts-on-empty-payload=0": ("restart", (*HASTY, "--recovery", 0)),
        "never-resyncs=0": ("no-resync", HASTY),
    }
    with ThreadPoolExecutor(len(planted)) as pool:
        hunts = {bug: pool.submit(hunt, tmp_path, bug, how[1]) for bug, how in planted.items()}
    assert {bug: found.result() for bug, found in hunts.items()} == {
        bug: [how[0]] * 2 for bug, how in planted.items()
    }


def test_the_restart_command_brings_a_hung_display_back(tmp_path):
    cure = ("--restart", "rm hung && echo cured", "--max-defects", 1)
    long_frame = ("--family", "oversize", "--from", 4)
    with Display(hang_file=tmp_path / "hung") as display:
        done = fuzz("run", display.address, *cure, *long_frame, *HASTY, cwd=tmp_path, status=1)
    assert "DEFECT hang: The display hangs after an oversize Length" in done.stdout
    assert "reduced from 261 to 9 bytes" in done.stdout and "after the restart" in done.stdout
    assert "cured" in done.stderr and "cured" not in done.stdout
    assert [path.name for path in tmp_path.glob("*/*")] == ["hang-seed1-case4.case"]
    assert_only_gets(display.stream, "iiyama")


def test_junit_and_saved_files(tmp_path):
    (tmp_path / "<a&b>").mkdir()
    taken = tmp_path / "<a&b>" / "bad-frame-accepted-seed1-case2.case"
    taken.write_text("mine")
    options = ("--cases", 3, "--save", "<a&b>", "--junit", "r.xml", "--format", "junit", *PATIENT)
    with Running("sim", "listen:0", "--bug", "ignores-checksum") as sim:
        done = fuzz("run", sim.address, *options, cwd=tmp_path, status=1)
        lost = fuzz("run", sim.address, "--cases", 2, "--save", taken, *PATIENT, status=2)
    assert done.stdout == (tmp_path / "r.xml").read_text() and taken.read_text() == "mine"
    suite = ElementTree.fromstring(done.stdout).find("testsuite")
    (failure,) = suite.iter("failure")
    assert (suite.get("tests"), suite.get("failures")) == (str(len(suite)), "1")
    assert "<a&b>/bad-frame-accepted-seed1-case2-2.case" in failure.text
    assert "cannot save" in lost.stderr and "send A6 01" in lost.stdout


def test_a_killed_campaign_resumes_with_its_defects(tmp_path):
    with Running("sim", "listen:0", "--bug", "ignores-checksum") as sim:
        words = ["run", sim.address, "--resume", "progress", "-v", *PATIENT]
        words += ["--family", "valid", "--family", "checksum"]
        slowly = [FUZZ, *map(str, words), "--pace", "5", "--cases", "100000"]
        with subprocess.Popen(slowly, stdout=subprocess.PIPE, text=True, cwd=tmp_path) as run:
            while not run.stdout.readline().startswith("case 6,"):
                assert run.poll() is None
            run.send_signal(signal.SIGKILL)
        first = int((tmp_path / "progress").read_text().split("\nnext ")[1].split()[0])
        shown = objects(*words, "--cases", first + 9, cwd=tmp_path, status=1)
        other = fuzz(*words, "--seed", 2, cwd=tmp_path, status=2)
    assert [o["case"] for o in shown if o["type"] == "case"] == list(range(first, first + 10))
    assert first > 6 and shown[-1]["cases"] == first + 9
    assert [d["cases"] for d in shown[-1]["defects"]] == [(first + 9) // 2]
    assert "another campaign" in other.stderr


def test_resume_does_not_overwrite_another_file(tmp_path):
    (tmp_path / "notes").write_text("my notes\n")
    with Display() as display:
        done = fuzz("run", display.address, "--resume", tmp_path / "notes", status=2)
    assert "no progress file" in done.stderr and (tmp_path / "notes").read_text() == "my notes\n"


@pytest.mark.parametrize("output", ["-w", "--junit"])
def test_no_output_overwrites_a_case_or_the_progress(output, nowhere, tmp_path):
    for name, words in ("case", ["replay", nowhere]), ("progress", ["run", nowhere, "--resume"]):
        kept = (SAMPLES / f"version-1.{name}").read_text()
        (tmp_path / name).write_text(kept)
        fuzz(*words, name, output, f"./{name}", cwd=tmp_path, status=2)
        assert (tmp_path / name).read_text() == kept


@pytest.mark.parametrize(
    "saved",
    [
        SAMPLE.encode(),
        SAMPLE.encode("utf-8-sig"),
        SAMPLE.encode("utf-16"),
        SAMPLE.encode("utf-16-be"),
        SAMPLE.replace("\n", "\r\n").encode(),
        SAMPLE.replace("\n", "\r").encode(),
        SAMPLE.replace(" ", "\N{NO-BREAK SPACE}").encode("cp1252"),
        SAMPLE.replace(" ", "\t").upper().rstrip().encode(),
        SAMPLE.replace("A6 01", "0xa6,0x01").replace("pause 30", "  pause 30 ms # é").encode(),
        f"Hello,\n\nhere it is:\n{SAMPLE}\n-- \nRegards\n".encode(),
    ],
)
def test_a_case_of_version_1_reads_however_it_was_saved(saved, nowhere, tmp_path):
    (tmp_path / "case").write_bytes(saved)
    (case,) = objects("replay", nowhere, tmp_path / "case", "--dry-run")
    assert (case["case"], case["family"]) == (45, "mixed")
    assert [(step["step"], step.get("hex", step.get("ms"))) for step in case["steps"]] == [
        ("send", command(0x19).hex()),
        ("check", None),
        ("send", "a6010000"),
        ("pause", 30),
        ("reconnect", None),
        ("send", "00030119bc"),
        ("check", None),
        ("send", "a60100000028011997"),
    ]


@pytest.mark.parametrize(
    "text, complaint",
    [
        ("", "case: this is no case file"),
        (SAMPLE.replace("case 1", "case 3"), "case:1: version 3 of the format needs a newer"),
        ("send 19\n" + SAMPLE, "case:1: this is no case file"),
        (SAMPLE.replace("end\n", "", 1)[:-4], "may be cut short"),
        (SAMPLE.replace("28", "2"), "case:15: '2' is not hex"),
        (SAMPLE.replace("pause 30", "pause 1,5"), "case:11: a pause is a whole number"),
        (SAMPLE.replace("pause 30", "pause 60001"), "from 0 to 60000"),
        (SAMPLE.replace("reconnect", "\x1b\x07oops\x7f"), "case:12: 'oops?' is not a keyword"),
        (SAMPLE.replace("monitor 1", "monitor 0"), "case:2: the monitor id"),
        (SAMPLE.replace("check", "monitor 2", 1), "case:9: 'monitor' comes twice"),
        (SAMPLE + "send 19\n", "case:17: 'send' comes after 'end'"),
        (SAMPLE.replace("check", "send " + "19" * 300000, 1), "at most 262144"),
    ],
    ids=range(12),
)
def test_a_bad_case_file_is_refused_with_its_line(text, complaint, nowhere, tmp_path):
    (tmp_path / "case").write_text(text)
    assert complaint in fuzz("replay", nowhere, tmp_path / "case", "--dry-run", status=2).stderr
