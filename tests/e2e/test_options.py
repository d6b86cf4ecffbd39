"""The command line itself: usage errors, --help, --version, man pages and completion."""

import re
import shlex
import shutil
import subprocess

import pytest

from program import BUILD, ROOT, otscope

SAMPLE = ROOT / "corpus" / "samples" / "healthy-qx.pcap"
MANUALS = BUILD / "manuals" / "otscope"


def subcommands():
    listing = otscope("--help").stdout.split("Subcommands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\w+)", listing, re.M)


def options_of(help_text):
    return re.findall(r"^  (?:-\w, )?(--[\w-]+)", help_text.split("Options:")[1], re.M)


def test_the_version_is_the_projects():
    version = re.search(r"VERSION (\d+\.\d+\.\d+)", (ROOT / "CMakeLists.txt").read_text())[1]
    assert otscope("--version").stdout == otscope("read", "--version").stdout
    assert otscope("--version").stdout == f"otscope {version}\n"


def test_every_subcommand_has_help_whose_examples_use_real_options():
    assert {"read", "explain", "report"} <= set(subcommands())
    helps = {name: otscope(name, "--help").stdout for name in subcommands()}
    for name, text in helps.items():
        assert text.startswith(f"Usage: otscope {name} ") and text == otscope("help", name).stdout
        options = options_of(text)
        assert len(options) == len(set(options))
        examples = re.findall(r"otscope (\w+)([^|&;\n]*)", text.split("Examples:")[1])
        assert name in [used for used, _ in examples]
        for used, rest in examples:
            assert set(re.findall(r"--[\w-]+", rest)) <= set(options_of(helps.get(used, text)))


def test_with_no_arguments_the_help_goes_to_stderr():
    done = otscope(status=2)
    assert (done.stdout, done.stderr) == ("", otscope("-h").stdout)


@pytest.mark.parametrize(
    "line, cause",
    [
        ("raed x", "did you mean read?"),
        ("site.pcap", "a subcommand such as read must come first"),
        ("read --formt json", "did you mean --format?"),
        ("read --sum", "did you mean --summary?"),
        ("read -q", "read has no option -q"),
        ("read --format xml", "--format takes text, json or csv, not 'xml'"),
        ("read --dialect philips", "auto, iiyama, qx, ifp, pd, bdm"),
        ("read --format", "--format needs a value"),
        ("read -w --summary", "--write needs a value"),
        ("read --summary=yes", "--summary takes no value"),
        ("read --monitor 256", "from 0 to 255, not '256'"),
        ("read --monitor -1", "from 0 to 255"),
        ("read --port 0", "from 1 to 65535"),
        ("read --timeout 5s", "--timeout takes a number"),
        ("read --timeout 99999999999999999999", "--timeout takes a number"),
        ("read --command volme", "did you mean volume?"),
        ("read -w x --rotate 50", "4k or more"),
        ("read --rotate 1M", "--rotate needs -w"),
        ("read -w x --keep 2", "--keep needs --rotate"),
        ("report", "report needs FILE"),
    ],
)
def test_wrong_usage_names_the_cause(line, cause):
    done = otscope(*line.split(), status=2)
    assert cause in done.stderr and "--help" in done.stderr and done.stdout == ""


def test_options_may_be_spelt_and_placed_in_any_usual_way(tmp_path, monkeypatch):
    expected = otscope("read", "--format", "csv", "--monitor", "1", SAMPLE).stdout
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "--help")
    assert otscope("read", SAMPLE, "--format=CSV", "--monitor=0x01", "-wout").stdout == expected
    assert otscope("read", "--format=json", "--format=csv", "--", "--help").stdout == expected
    assert (tmp_path / "out").exists()


@pytest.mark.skipif(not shutil.which("groff"), reason="groff is not installed")
def test_the_man_pages_render_cleanly_and_say_what_help_says():
    def rendered(page):
        groff = ["groff", "-man", "-ww", "-Tascii", "-P-cbou", MANUALS / page]
        done = subprocess.run(groff, capture_output=True, text=True, check=True)
        assert done.stderr == ""
        return "".join(done.stdout.split())

    overview = rendered("otscope.1")
    for name in subcommands():
        page = rendered(f"otscope-{name}.1")
        assert f"otscope-{name}(1)" in overview
        for line in otscope(name, "--help").stdout.splitlines()[1:]:
            if line not in ("Options:", "Examples:") and "Show this help" not in line:
                assert "".join(line.split()) in page


@pytest.mark.parametrize(
    "words, offered",
    [
        (["ex"], ["explain"]),
        (["read", "--f"], ["--format", "--fail-on", "--finding"]),
        (["read", "x", "--dialect", "i"], ["iiyama", "ifp"]),
        (["read", "--format", "=", "j"], ["json"]),
        (["read", "--format", "="], ["text", "json", "csv"]),
        (["read", "--command", "input"], ["input-source"]),
        (["send", "192.0.2.7", "set", "input"], ["input-source"]),
        (["read", "-w", ""], []),
        (["read", ""], []),
    ],
)
def test_bash_completes(words, offered):
    script = f"""source {shlex.quote(str(MANUALS / "completion.bash"))}
        COMP_WORDS=(otscope {shlex.join(words)}) COMP_CWORD={len(words)}
        _otscope; echo "${{COMPREPLY[@]}}" """
    done = subprocess.run(["bash", "-c", script], capture_output=True, text=True, check=True)
    assert (done.stdout.split(), done.stderr) == (offered, "")
