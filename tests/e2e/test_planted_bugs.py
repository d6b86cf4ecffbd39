"""./dev mutants runs outside CI, so this notices when the source has moved away from its bugs."""

import tomllib

from program import ROOT


def test_each_bug_can_still_be_planted():
    bugs = tomllib.loads((ROOT / "fuzz" / "planted_bugs.toml").read_text())["bug"]
    assert len(bugs) >= 30
    for bug in bugs:
        assert (ROOT / bug["file"]).read_text().count(bug["right"]) == 1, bug["what"]
        assert (ROOT / "fuzz" / "harness" / f"fuzz_{bug['harness']}.c").exists()
