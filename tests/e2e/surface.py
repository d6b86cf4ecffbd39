"""Lists what scripts can rely on in the built programs, one fact a line.

To pin a new release, run this file and keep what it prints in tests/data/release.
"""

import csv
import io
import json
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

from cases import CASES, run
from faulty_traffic import faulty_capture
from fuzzing import FUZZ, PATIENT, Display, fuzz, objects
from program import BUILD, OTSCOPE, ROOT, finding_ids, otscope, records
from running import Adapter, Running
from shark import tshark
from wire import Capture, command, reply

DATA = ROOT / "tests" / "data"
INPUTS = [
    *sorted((ROOT / "corpus" / "samples").glob("*.pcap*")),
    DATA / "recordings" / "v1.pcapng",
    DATA / "logs" / "conversation.hex",
]
DIALECTS = ["iiyama", "qx", "ifp", "pd"]
EXTCAP = BUILD / "wireshark" / "extcap" / "otscope-extcap"


def output(*words):
    return subprocess.check_output(list(map(str, words)), text=True)


def command_lines():
    for program in OTSCOPE, FUZZ:
        listing = output(program, "--help").split("Subcommands:\n")[1].split("\n\n")[0]
        for name in re.findall(r"^  (\w+)", listing, re.M):
            yield f"subcommand {program.name} {name}"
            options = output(program, name, "--help").split("Options:")[1].split("Examples:")[0]
            for entry in re.split(r"\n(?=  -)", options)[1:]:
                letter, flag, value = re.match(r"  (?:(-\w), )?(\S+)( \S)?", entry).groups()
                start = f"option {program.name} {name} {flag}"
                yield f"{start} {'takes a value' if value else 'stands alone'}"
                if letter:
                    yield f"{start} is also {letter}"
                entry = " ".join(entry.split())
                if "May repeat" in entry:
                    yield f"{start} repeats"
                for choices in re.findall(r"One of (.*?)\.(?: |$)", entry):
                    yield from (f"{start} choice {word}" for word in re.split(", | or ", choices))
    for kind in "fault", "bug":
        for name in re.findall(r"^\S+", output(OTSCOPE, "sim", f"--list-{kind}s"), re.M):
            yield f"option otscope sim --{kind} choice {name}"
    for notation in "hex compact c crestron amx python lua percent decimal".split():
        written = output(OTSCOPE, "build", "--notation", notation, "set", "power", "on")
        yield f"notation {notation} {written.strip()}"


def keys(path, value):
    """Each key with the type of its value. Names of fields and findings are pinned elsewhere."""
    if isinstance(value, dict):
        for key, inner in value.items():
            named = "*" if path.endswith((".fields", ".findings")) else key
            yield from keys(f"{path}.{named}", inner)
    elif isinstance(value, list):
        for inner in value:
            yield from keys(f"{path}[]", inner)
    else:
        kind = {bool: "boolean", str: "string", type(None): "null"}.get(type(value), "number")
        yield f"json {path} {kind}"
        if re.search(r"\.(type|event|direction|op|kind|risk|topic|step|result)$", path):
            yield f"json {path} = {value}"


def json_lines(name, text):
    for line in text.splitlines():
        yield from keys(name, json.loads(line))


def columns(name, text):
    return (
        f"csv {name} {at} {title}" for at, title in enumerate(next(csv.reader(io.StringIO(text))))
    )


def crowded_capture(folder):
    capture = Capture()
    capture.connect(port=80).send(">", b"GET / HTTP/1.1\r\n\r\n")
    capture.connect().send(">", b"GET / HTTP/1.1\r\n\r\n")
    packet = capture.packets[-1][1]
    for at, value in (23, 17), (23, 47), (20, 0x20), (14, 0x41):  # UDP, GRE, a fragment, malformed
        capture.add(packet[:at] + bytes([value]) + packet[at + 1 :])
    line = capture.connect()
    for step in command(0x19), reply(0x19, 2), command(0xA2, 1), reply(0xA2, *b"QX-55"):
        line.send(">" if step[0] == 0xA6 else "<", step)
    return capture.save(folder / "crowded.pcap")


def outputs():
    with tempfile.TemporaryDirectory() as folder:
        for path in [*INPUTS, crowded_capture(Path(folder))]:
            yield from json_lines("record", otscope("read", "--format=json", path).stdout)
            text = otscope("read", "--format=json", "--summary", path).stdout
            yield from json_lines("summary", text)
    yield from json_lines(
        "explain", otscope("explain", "--format=json", "A60100000004011802BB").stdout
    )
    yield from json_lines("commands", otscope("commands", "--format=json").stdout)
    yield from columns("record", otscope("read", "--format=csv", INPUTS[0]).stdout)
    yield from columns("summary", otscope("read", "--format=csv", "--summary", INPUTS[0]).stdout)
    yield from columns("commands", otscope("commands", "--format=csv").stdout)


def findings():
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        faulty = faulty_capture(1, 60, losses=True).save(scratch / "faulty.pcap")
        found = [record for path in (*INPUTS, faulty) for record in records(path)]
        for case in CASES:
            found += run(case, scratch)[1] if case.is_conversation else []
        with Adapter() as adapter, Running("tap", adapter.path) as tap:
            adapter.write(bytes(range(128, 192)) * 8)
            found.append(json.loads(tap.out.find("wrong-baud").string))
    return (f"finding {name}" for name in finding_ids(found))


def tester_outputs():
    with tempfile.TemporaryDirectory() as folder:
        junit, case = Path(folder) / "junit.xml", DATA / "device" / "version-1.case"
        with Running("sim", "listen:0", "--bug", "ignores-checksum") as sim:
            options = "--family=checksum", "--family=valid", "--cases=8", "-v", "--junit", junit
            found = objects("run", sim.address, *options, *PATIENT, status=1, cwd=folder)
            found += objects("survey", sim.address, *PATIENT)
            found += objects("replay", sim.address, case, "--dry-run")
        with Display({0x19: reply(0x19, 9)}) as display:
            text = fuzz("survey", display.address, "--format=json", *PATIENT, status=None).stdout
            found += map(json.loads, text.splitlines())
        for each in found:
            yield from keys(f"fuzz.{each['type']}", each)
        for element in ElementTree.parse(junit).iter():
            yield from (f"junit {element.tag} {name}" for name in element.attrib)


def typed_commands():
    """For each command its usual words, and then each other value of each field."""
    for dialect in DIALECTS:
        for line in otscope("commands", "--format=json", "--dialect", dialect).stdout.splitlines():
            row = json.loads(line)
            fields = [f for f in row["request"]["fields"] if f["kind"] not in ("fixed", "unused")]
            usual = {field["key"]: hex(field["usual"]) for field in fields}
            variants = [usual]
            for field in fields:
                values = [
                    choice["typed"] for choice in field.get("choices", []) if "typed" in choice
                ]
                values += [str(field[end]) for end in ("shown_min", "shown_max") if end in field]
                variants += [{**usual, field["key"]: value} for value in values]
            for values in variants:
                words = [f"{key}={value}" for key, value in values.items()]
                for named in dialect, "auto":
                    yield " ".join([named, row["op"], row["name"], *words])
            yield " ".join([dialect, row["op"], row["name"], *usual.values()])


def built(typed):
    dialect, *words = typed.split()
    done = otscope("build", "--notation=compact", "--dialect", dialect, "--", *words, status=None)
    return f"build {typed} -> {done.stdout.strip() or done.returncode}"


def builds(all_typed):
    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(built, all_typed))


def wireshark():
    for row in (line.split("\t") for line in tshark("-G", "fields").splitlines()):
        if len(row) > 3 and row[2].startswith("otsc."):
            yield f"field {row[2]} {row[3]}"
    for kind, name, default in re.findall(
        r"^# (.*)\n#(otsc\.\S+): ?(.*)", tshark("-G", "defaultprefs"), re.M
    ):
        kind = re.search(r"TRUE or FALSE|decimal number|range|$", kind)[0] or "choice"
        yield f"preference {name} {kind}, by default {default or 'empty'}"
    # Wireshark does not list the preferences that it makes for ports, and refuses unknown ones.
    tshark("-o", "otsc.tcp.port:4001-4004,4999", "-r", INPUTS[0])
    yield "preference otsc.tcp.port range"
    for name in re.findall(
        r"value=(otscope-(?:demo|serial))\b", output(EXTCAP, "--extcap-interfaces")
    ):
        asking = EXTCAP, "--extcap-interface", name
        for number in re.findall(r"number=(\d+)", output(*asking, "--extcap-dlts")):
            yield f"extcap {name} link type {number}"
        for flag in re.findall(r"call=(--[\w-]+)", output(*asking, "--extcap-config")):
            yield f"extcap {name} {flag}"


if __name__ == "__main__":
    facts = [*command_lines(), *outputs(), *findings(), *tester_outputs(), *wireshark()]
    print(*sorted({*facts, *builds(set(typed_commands()))}), sep="\n")
