"""./dev mutants runs outside CI, so this notices when the source has moved away from its bugs."""

import runpy

from program import ROOT


def test_each_bug_can_still_be_planted():
    bugs = runpy.run_path(ROOT / "fuzz" / "planted_bugs.py")["BUGS"]
    assert len(bugs) == 10
    for bug in bugs:
        source = (ROOT / bug.file).read_text()
        assert bug.planted_in(source) != source
