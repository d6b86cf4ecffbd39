"""Every row of the tables in tests/cases."""

from dataclasses import replace

import pytest
from cases import CASES, check

BY_NAME = {case.case: case for case in CASES}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.case)
def test_case(case, tmp_path):
    check(case, tmp_path)


def test_names_are_unique():
    assert len(BY_NAME) == len(CASES)


@pytest.mark.parametrize(
    "wrong",
    [
        {"exit": "1"},
        {"frames": "none"},
        {"findings": "checksum"},
        {"findings": "checksum refused junk"},
        {"mends": "none"},
        {"answers": "none"},
        {"says": "standby"},
        {"never_says": "checksum"},
    ],
)
def test_the_runner_fails_on_a_wrong_expectation(wrong, tmp_path):
    with pytest.raises(AssertionError):
        check(replace(BY_NAME["stale-checksum"], **wrong), tmp_path)
