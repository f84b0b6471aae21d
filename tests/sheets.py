"""The sheets in tests/cases, and the results they must give."""

import json
from pathlib import Path

import pytest

CASES = Path(__file__).parent / "cases"
CASE_NAMES = sorted(
    path.name.removesuffix(".expected.json") for path in CASES.glob("*.expected.json")
)


def case(name):
    """A fresh copy of the sheet, which the caller may change."""
    return json.loads((CASES / f"{name}.json").read_text(encoding="utf-8"))


def expected(name):
    return json.loads((CASES / f"{name}.expected.json").read_text(encoding="utf-8"))


def assert_as_expected(result, name):
    """Compare a result, as JSON values, with every key of the case's expected file."""
    for key, wanted in expected(name).items():
        found = result[key]
        if key == "checks":
            found = {check["id"]: check["status"] for check in found}
        elif key == "warnings":
            found, wanted = {warning["id"] for warning in found}, set(wanted)
        elif isinstance(wanted, int | float):
            wanted = pytest.approx(wanted, abs=0.001)
        assert found == wanted, f"{name}: {key} is {found}, not {wanted}"
