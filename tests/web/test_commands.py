"""The builder, and the dialects' tab."""

import json

from program import otscope

BUILT = ".built .copy-box > code"
OWN = "dialect lobby\nextends iiyama\n"


def listed(*words):
    return map(json.loads, otscope(*words, "--format=json").stdout.splitlines())


def test_the_builder_gives_the_manuals_bytes_and_the_programs_words(page):
    page.click("Build a command")
    page.choose("Command", "Set power")
    page.choose("State", "On")
    page.wait_for("A6 01 00 00 00 04 01 18 02 B8", BUILT)
    page.type("Monitor ID", "2")
    page.wait_for("A6 02 00 00 00 04 01 18 02 BB", BUILT)
    page.choose("Command", "Set input source")
    page.choose("Source", "CVI 2")
    caution = otscope("build", "--dialect=iiyama", "set", "input-source", "cvi-2").stderr
    page.wait_for(caution.removeprefix("otscope: note: ").strip(), ".messages.info")
    page.choose("Command", "Set volume")
    page.type("Level", "101")
    page.wait_for("101", ".messages.error")
    assert page.texts(BUILT) == []


def test_each_kind_of_command_can_be_built_with_the_values_that_it_starts_with(page):
    page.click("Build a command")
    names = [each["dialect"] for each in listed("dialects")]
    rows = [row for name in names for row in listed("commands", f"--dialect={name}")]
    traits = "kind", "scale", "bias", "radix", "if_omitted"
    shapes = {
        frozenset(tuple(map(field.get, traits)) for field in row["request"]["fields"]): row
        for row in rows
        if row["op"] == "set"
    }
    for row in shapes.values():
        page.choose("Dialect", row["dialect"] + " (unconfirmed draft)" * row.get("draft", False))
        page.choose("Command", "Set " + row["name"].replace("-", " "))
        page.wait("document.querySelector('.built[aria-busy=false]')")
        needs_text = any(field["kind"] == "text" for field in row["request"]["fields"])
        assert page.texts(".messages.error") == [] or needs_text, row["dialect"]


def test_dialects_are_compared(page):
    page.click("Dialects")
    page.type("Search commands", "set input")
    page.click("Show values")
    page.wait_for("HDMI\xa0=\xa022", ".comparison")
    assert "HDMI\xa01\xa0=\xa00D" in page.texts(".comparison td")[0]
    page.type("Search commands", "get power")
    page.click("Only differences")
    assert "Get power" not in page.texts(".comparison button")
    page.type("Search commands", "set input source")
    page.click("Set input source")
    page.wait_for("01 AC 0D", BUILT)


def test_a_dialect_file_is_loaded_or_refused_with_its_line(page, tmp_path):
    path = tmp_path / "lobby.dialect"
    path.write_text(OWN + "nonsense\n")
    page.drop(path)
    said = otscope("dialects", "--dialect-file", path, status=2).stderr
    page.wait_for(said.removeprefix(f"otscope: {tmp_path}/").strip(), ".messages.error")
    path.write_text(OWN)
    page.give("Load a .dialect file", path)
    page.wait_for("lobby", ".comparison thead")
    path.unlink()
    page.click("Build a command")
    page.choose("Dialect", "lobby")
    page.choose("Command", "Get volume")
    page.wait_for("A6 01 00 00 00 03 01 45 E0", BUILT)
    page.paste("A6 01 00 00 00 03 01 45 E0")
    page.click("Options")
    page.choose("Dialect", "lobby")
    page.wait_for("dialect lobby", ".detail")
