"""The README and the docs agree with the program and with the tree."""

import re
import subprocess
import sys

from program import BUILD, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_generated_tables_and_sample_output_are_current():
    check = [sys.executable, ROOT / "scripts" / "generate_docs.py", BUILD, "--check"]
    done = subprocess.run(check, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_every_finding_is_documented_with_its_severity():
    table = (ROOT / "dissector" / "core" / "base" / "finding.c").read_text()
    known = {(id, level.lower()) for id, level in re.findall(r'ROW\(\w+, "(.+?)", (\w+)', table)}
    page = (ROOT / "docs" / "findings.md").read_text()
    assert len(known) >= 29
    assert set(re.findall(r"^\| `(.+?)` \| (\w+) \|", page, re.MULTILINE)) == known


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for target in re.findall(r"\]\(([^):#]+)(?:#[^)]*)?\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    assert [
        page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()
    ] == []
