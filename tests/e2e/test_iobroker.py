"""A client that we did not write drives the simulator through the relay."""

import json
import shutil
import subprocess
from pathlib import Path

import pytest
from program import BUILD, finding_ids
from running import Running

PACKAGE, VERSION = "iobroker.iiyama-prolite", "0.1.6"


@pytest.fixture(name="library", scope="module")
def installed_library():
    if not (shutil.which("npm") and shutil.which("node")):
        pytest.skip(f"NOT TESTED with {PACKAGE}: npm is missing")
    prefix = BUILD / "npm"
    if not (prefix / "node_modules" / ".package-lock.json").exists():
        options = ["--ignore-scripts", "--legacy-peer-deps", "--no-audit", "--no-fund"]
        options += ["--fetch-retries=0", "--fetch-timeout=30000", f"--cache={prefix}/cache"]
        command = ["npm", "install", f"--prefix={prefix}", *options, f"{PACKAGE}@{VERSION}"]
        done = subprocess.run(command, capture_output=True, text=True, timeout=300)
        if done.returncode != 0:
            pytest.skip(f"NOT TESTED with {PACKAGE}: npm could not install it: {done.stderr}")
    return prefix / "node_modules" / PACKAGE


@pytest.mark.parametrize("over_serial", [False, True])
def test_it_reads_back_what_it_set(library, over_serial, tmp_path):
    link = tmp_path / "port"
    with Running("sim", "listen:0", "--dialect", "iiyama", "--fault", "split=1@50") as display:
        source = f"pty:{link}" if over_serial else "listen:0"
        with Running("relay", source, display.address, "--timeout", 60000) as relay:
            script = Path(__file__).with_name("iobroker_client.js")
            target = link if over_serial else str(relay.ports[0])
            read = json.loads(
                subprocess.check_output(["node", script, library, target], timeout=60)
            )
            shown = relay.stop()
    assert len(read.pop("serial")) == 14
    assert list(read.pop("video").values()) == [10, 20, 30, 40, 50, 60, 2]
    assert read == {
        "statuses": [0, 0, 0, 0, 0, 0, 1],
        "power": True,
        "source": 6,
        "volume": {"volume": 33, "audioOut": 13},
        "language": [3],
    }
    assert [r["direction"] for r in shown] == ["command", "reply"] * 13
    assert finding_ids(shown) == ["value-range", "refused"]
