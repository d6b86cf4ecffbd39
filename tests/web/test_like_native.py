"""The page's module, in its worker, against the native program: output, messages and status."""

import base64
import gzip
import json
import subprocess
from pathlib import Path

import pytest
from browser import PAGE, Page
from cases import CASES, FOLDER
from program import OTSCOPE, ROOT

FILES = [
    path
    for folder in ("corpus/samples", "corpus/clients", "tests/data/logs", "tests/data/recordings")
    for path in sorted((ROOT / folder).iterdir())
    if path.is_file()
]
SAMPLE = ROOT / "corpus/samples/dialect-mismatch.pcap"
IN_THE_PAGE = ("read", "explain", "check", "build", "commands", "dialects")

# A second worker from the page's own script and module. It runs lines in one instance of that.
WORKER = """
const bytesOf = text => Uint8Array.from(atob(text), c => c.charCodeAt(0));
let worker;
window.runLines = async (files, lines) => {
    if (!worker) {
        const script = new Blob([document.querySelector("script.worker").text]);
        worker = new Worker(URL.createObjectURL(script));
        worker.postMessage(bytesOf(document.querySelector("script.module").text).buffer);
    }
    const results = [];
    files = new Map(Object.entries(files).map(([name, text]) => [name, new Blob([bytesOf(text)])]));
    for (const words of lines) {
        do {
            worker.postMessage({words, files});
            files = undefined;
            results.push(await new Promise(done => worker.onmessage = ({data}) => done(data)));
        } while (words[0] === "step" && JSON.parse(results.at(-1).out).more);
    }
    return results;
};
"""


@pytest.fixture(scope="module")
def module(browser):
    page = Page(browser, PAGE, script=WORKER)

    def run(files, *lines):
        texts = {name: base64.b64encode(path.read_bytes()).decode() for name, path in files.items()}
        return page.js(f"runLines({json.dumps(texts)}, {json.dumps(lines)})")

    yield run
    page.close()


def files_named(words, folder):
    tops = [word for word in words if len(word) < 200 and word and (folder / word).exists()]
    return {
        str(Path(top) / path.relative_to(folder / top)): path
        for top in tops
        for path in [folder / top, *(folder / top).rglob("*")]
        if path.is_file()
    }


def native(words, folder):
    done = subprocess.run(
        [OTSCOPE, *words], cwd=folder, stdin=subprocess.DEVNULL, capture_output=True
    )
    return {"status": done.returncode, "out": done.stdout.decode(), "err": done.stderr.decode()}


def without_parts(lines):
    return [{**json.loads(line), "parts": None} for line in lines.splitlines()]


def compare(module, words, folder):
    """What the page saves is what the program prints, and the rows that it keeps are the same."""
    files, expected = files_named(words, folder), native(words, folder)
    (saved,) = module(files, words)
    assert {key: saved[key] for key in expected} == expected
    filtered = {"--problems", "--summary", "--monitor", "--command", "--finding", "--address"}
    if words[1:3] != ["--format", "json"] or not expected["out"] or filtered & set(words):
        return
    reading = [["step"], ["finish"]] if words[0] == "read" else []
    lines = [["show-" + words[0], *words[1:]], *reading, ["select"], ["rows", "--count=100000"]]
    *_, summary, _, rows = module(files, *lines)
    assert without_parts(rows["out"]) == without_parts(expected["out"])
    if words[0] == "read":
        assert summary["out"] == native([*words[:3], "--summary", *words[3:]], folder)["out"]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_samples_and_logs(module, path):
    compare(module, ["read", "--format", "json", path.name], path.parent)


@pytest.mark.parametrize(
    "case",
    [case for case in CASES if case.run.split()[0] in IN_THE_PAGE],
    ids=lambda case: case.case,
)
def test_cases(module, case, tmp_path):
    words = [word.removeprefix(f"{tmp_path}/") for word in case.arguments(tmp_path)]
    compare(module, words, tmp_path if case.is_conversation else FOLDER)


@pytest.mark.parametrize(
    "line", ["commands --format json", "dialects --format json", f"read {SAMPLE.name}"]
)
def test_tables_and_local_time(module, line):
    words = line.split()
    assert (
        module(files_named(words, SAMPLE.parent), words)[0]["out"]
        == native(words, SAMPLE.parent)["out"]
    )


PACKED = gzip.compress(SAMPLE.read_bytes())
DAMAGED = {
    "empty": b"",
    "cut": SAMPLE.read_bytes()[:-7],
    "binary": bytes(range(32)) * 9,
    "gzip": PACKED,
    "gzip-joined": gzip.compress(SAMPLE.read_bytes()[:99], 0)
    + gzip.compress(SAMPLE.read_bytes()[99:]),
    "gzip-cut": PACKED[:-40],
    "gzip-crc": PACKED[:-8] + bytes(8),
    "gzip-block": PACKED[:10] + b"\7" + PACKED[11:],
}


@pytest.mark.parametrize("name", DAMAGED)
def test_packed_and_damaged_files(module, name, tmp_path):
    (tmp_path / name).write_bytes(DAMAGED[name])
    compare(module, ["read", "--format", "json", name], tmp_path)
