"""Runs the built programs as a user would."""

import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("OTSCOPE_BUILD", ROOT / "build" / "release"))
OTSCOPE = BUILD / "bin" / "otscope"
SANITIZED = bool(os.environ.get("OTSCOPE_SANITIZE"))
# The dialect files of whoever runs the tests must not count.
os.environ["XDG_CONFIG_HOME"] = str(BUILD / "tests" / "config")


def otscope(*args, stdin=b"", status=0):
    """Runs otscope to its end and checks its exit status, unless that is None."""
    done = subprocess.run([OTSCOPE, *map(str, args)], input=stdin, capture_output=True, timeout=120)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    assert status in (None, done.returncode), f"status {done.returncode}: {done.stderr}"
    return done


def records(*args, **options):
    """The records of `otscope read`."""
    lines = otscope("read", "--format", "json", *args, **options).stdout.splitlines()
    return [json.loads(line) for line in lines]


def summary(*args, **options):
    return json.loads(otscope("read", "--summary", "--format", "json", *args, **options).stdout)


def finding_ids(some_records):
    return [finding["id"] for record in some_records for finding in record.get("findings", [])]
