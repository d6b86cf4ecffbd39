"""Installing the plugin, and building without it."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest
from program import BUILD, ROOT, SANITIZED
from shark import needs_plugin

INSTALL = ROOT / "scripts" / "install-plugin"
AS_USER = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] * (os.getuid() == 0)


def run(*words, **environment):
    return subprocess.run(words, env=os.environ | environment, capture_output=True, text=True)


def files_below(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*") if path.is_file())


@needs_plugin
def test_for_the_system_it_goes_where_wireshark_looks(tmp_path):
    done = run(INSTALL, BUILD, DESTDIR=str(tmp_path))
    assert done.returncode == 0, done.stderr
    lines = run("tshark", "-G", "folders").stdout.splitlines()
    folders = {name: path.strip()[1:] for name, path in (line.split(":", 1) for line in lines)}
    extcaps = folders.get("Global Extcap path") or folders["Extcap path"]
    profile = f"{folders['Global configuration']}/profiles/Display control"
    assert files_below(tmp_path) == sorted(
        [f"{folders['Global Plugins']}/epan/otsc.so", f"{extcaps}/otscope-extcap"]
        + [
            f"{profile}/{name}"
            for name in ["preferences", "colorfilters", "dfilter_buttons", "recent"]
        ]
    )


@needs_plugin
@pytest.mark.skipif(SANITIZED, reason="a plain tshark cannot load a plugin built with sanitizers")
def test_for_one_user_without_root():
    with tempfile.TemporaryDirectory(dir="/tmp") as name:
        home = Path(name)
        for part in ["scripts", "dissector/wireshark/profile"]:
            shutil.copytree(ROOT / part, home / "otscope" / part)
        shutil.copytree(BUILD / "wireshark", home / "build" / "wireshark")
        shutil.copy(ROOT / "corpus" / "clients" / "iobroker.pcap", home)
        if AS_USER:
            subprocess.run(["chown", "-R", "65534:65534", home], check=True)
        user = [*AS_USER, "env", "-i", f"HOME={home}", f"PATH={os.defpath}"]
        done = run(*user, home / "otscope/scripts/install-plugin", home / "build", "--user")
        assert done.returncode == 0, done.stderr
        read = ["-r", home / "iobroker.pcap", "-C", "Display control", "-Y", "otsc"]
        assert len(run(*user, "tshark", *read).stdout.splitlines()) == 46
        assert "otscope_serial" in run(*user, "tshark", "-G", "defaultprefs").stdout


@needs_plugin
def test_another_release_of_wireshark_is_refused(tmp_path):
    other = tmp_path / "tshark"
    other.write_text("#!/bin/sh\necho 'TShark (Wireshark) 3.6.2 (Git v3.6.2)'\n")
    other.chmod(0o755)
    done = run(INSTALL, BUILD, PATH=f"{tmp_path}:{os.defpath}", DESTDIR=str(tmp_path / "root"))
    assert done.returncode == 2
    assert "built for Wireshark 4." in done.stderr and f"{other} is 3.6" in done.stderr
    assert files_below(tmp_path) == ["tshark"]


@pytest.mark.skipif(SANITIZED, reason="the same in every build")
def test_without_the_headers_the_rest_is_still_configured(tmp_path):
    folders = run("pkg-config", "--variable", "pc_path", "pkg-config").stdout.strip().split(":")
    for folder in folders:
        for description in Path(folder).glob("*.pc"):
            if description.stem != "wireshark":
                shutil.copy(description, tmp_path)
    done = run(
        "cmake", "-GNinja", "-S", ROOT, "-B", tmp_path / "build", PKG_CONFIG_LIBDIR=str(tmp_path)
    )
    assert done.returncode == 0, done.stderr
    assert "Not building the Wireshark plugin" in done.stderr
