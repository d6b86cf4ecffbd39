"""Runs the real tshark with the plugin that was built, and reads what it prints."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from program import BUILD, ROOT

LAUNCH = [ROOT / "scripts" / "tshark-with-plugin", BUILD]
needs_plugin = pytest.mark.skipif(
    not (BUILD / "wireshark" / "facts").exists() or not shutil.which("tshark"),
    reason="the Wireshark plugin was not built, or tshark is not installed",
)


def tshark(*args):
    """Its output, from a run that ended well and warned of nothing."""
    done = subprocess.run([*LAUNCH, *map(str, args)], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    bugs = [line for line in done.stdout.splitlines() if "[Dissector bug" in line]
    assert not bugs, bugs[0]
    return done.stdout


def table(capture, fields, *args):
    """For each packet, the values of the fields; several values of one are joined by '|'."""
    wanted = [word for field in fields.split() for word in ("-e", field)]
    lines = tshark("-r", capture, "-T", "fields", "-E", "aggregator=|", *wanted, *args)
    return [tuple(line.split("\t")) for line in lines.splitlines()]


class Tree:
    """One 'otsc' tree: a frame, junk, an event or a fragment."""

    def __init__(self, packet, element):
        self.packet = packet
        self.fields = list(element.iter("field"))

    def all(self, name, attribute="show"):
        return [each.get(attribute) for each in self.fields if each.get("name") == name]

    def get(self, name, attribute="show"):
        return next(iter(self.all(name, attribute)), None)


def trees(capture, *args):
    document = ElementTree.fromstring(tshark("-r", capture, "-T", "pdml", "-J", "otsc", *args))
    return [
        Tree(number, element)
        for number, packet in enumerate(document.iter("packet"), 1)
        for element in packet.iterfind("proto[@name='otsc']")
    ]
