"""Tries the installed Debian packages, outside any checkout. ./dev test-package runs this."""

import json
import re
import subprocess
from pathlib import Path

import pytest

EXAMPLES = Path("/usr/share/doc/otscope/examples")
MISMATCH = Path(__file__).resolve().parents[2] / "corpus" / "samples" / "dialect-mismatch.pcap"
SUBCOMMANDS = "read explain view report tap relay send build commands sim".split()
ENVIRONMENT = {"PATH": "/usr/bin:/bin", "HOME": "/nonexistent", "LC_ALL": "C.UTF-8"}


def run(*command, stdin=b""):
    done = subprocess.run(
        command, input=stdin, cwd="/", env=ENVIRONMENT, capture_output=True, timeout=60
    )
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode()


def field(package, name):
    return run("dpkg-query", "-W", "-f", "${" + name + "}", package)


def files(package):
    """As the package lists them: a slim system may leave out what goes under /usr/share."""
    return run("dpkg-query", "-L", package).splitlines()


@pytest.mark.parametrize("program", ["otscope", "otscope-fuzz"])
def test_the_version_is_the_packages(program):
    assert run(program, "--version").split() == [program, field("otscope", "Version")]


def test_the_programs_need_no_wireshark_and_the_plugin_does():
    depends = field("otscope", "Depends")
    assert all(library in depends for library in ["libpcap", "libncursesw", "zlib1g"])
    assert not re.search("shark|glib", depends)
    assert "libwireshark" in field("otscope-wireshark", "Depends")


def test_read_diagnoses_a_capture():
    found = run("otscope", "read", "--summary", "--format=json", "-", stdin=MISMATCH.read_bytes())
    assert json.loads(found)["displays"][0]["dialects"] == ["qx"]


def test_send_and_the_tester_talk_to_the_simulator(tmp_path):
    line = tmp_path / "display"
    command = ["otscope", "sim", f"pty:{line}", "--dialect=pd"]
    pipes = {"stdout": subprocess.DEVNULL, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, cwd="/", env=ENVIRONMENT, **pipes) as display:
        try:
            assert str(line).encode() in display.stderr.readline()
            assert "Power: On" in run("otscope", "send", line, "get", "power")
            assert "pd" in run("otscope-fuzz", "survey", line)
        finally:
            display.terminate()


def test_tshark_has_the_plugin_the_profile_and_the_extcap():
    capture = MISMATCH.read_bytes()
    findings = run("tshark", "-r", "-", "-Tfields", "-eotsc.finding", stdin=capture)
    assert "dialect-mismatch" in findings.split()
    assert "Set power: On" in run("tshark", "-C", "Display control", "-r", "-", stdin=capture)
    assert "otscope" in run("tshark", "-D")


def test_every_subcommand_has_a_man_page_and_the_examples_are_there():
    names = ["otscope", "otscope-fuzz", *(f"otscope-{name}" for name in SUBCOMMANDS)]
    expected = {f"/usr/share/man/man1/{name}.1.gz" for name in names}
    assert expected | {str(EXAMPLES / MISMATCH.name)} <= set(files("otscope"))


def test_the_page_is_there_with_its_module():
    assert ">AGFzbQ" in Path("/usr/share/otscope/otscope.html").read_text()  # "\0asm" in base64


def test_bash_completes_a_subcommand():
    script = """
        source /usr/share/bash-completion/bash_completion
        source /usr/share/bash-completion/completions/otscope
        COMP_LINE='otscope ex' COMP_POINT=10 COMP_WORDS=(otscope ex) COMP_CWORD=1
        read -ra words < <(complete -p otscope)
        "${words[-2]}" otscope ex otscope
        echo "${COMPREPLY[@]}"
    """
    assert run("bash", "-c", script).split() == ["explain"]


def test_the_binaries_are_hardened():
    paths = files("otscope") + files("otscope-wireshark")
    binaries = [path for path in paths if re.search(r"/(bin|epan|extcap)/.", path)]
    assert len(binaries) == 4
    for path in binaries:
        facts = run("readelf", "--wide", "--headers", "--dynamic", "--dyn-syms", path)
        assert all(
            mark in facts for mark in ["DYN (", "GNU_RELRO", "NOW", "__stack_chk_fail"]
        ), path
