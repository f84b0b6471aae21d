"""`anchorsite evaluate`: judge sheets from files, with no database."""

import argparse
import io
import json
import sys
from pathlib import Path
from typing import Any

from anchorsite.inputs import InputError, parse_json
from testing.methods import evaluate

REFUSED = 2


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="anchorsite evaluate",
        description="Judge load tests. Exits 0 whatever the verdicts, 2 if a sheet is refused.",
    )
    parser.add_argument("sheets", nargs="+", type=Path, metavar="SHEET", help="a test as JSON")
    parser.add_argument("--json", action="store_true", help="print one result a line")
    options = parser.parse_intermixed_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows code page has no ≤ or α.
        sys.stdout.reconfigure(errors="backslashreplace")

    exit_code = 0
    for path in options.sheets:
        try:
            result = evaluate(parse_json(path.read_bytes())).to_json()
        except (InputError, OSError) as error:
            message = f"{path}: {error.strerror if isinstance(error, OSError) else error}"
            print(message, file=sys.stderr)
            if options.json:
                print(json.dumps({"error": message}))
            exit_code = REFUSED
        else:
            print(json.dumps(result) if options.json else _as_text(path, result))
    return exit_code


def _as_text(path: Path, result: dict[str, Any]) -> str:
    lines = [f"{path}: {result['verdict'].upper()}"]
    for check in result["checks"]:
        lines.append(f"  {check['status']:<13}{check['title']} ({check['clause']})")
        lines.append(f"  {'':<13}{check['message']}")
    for name, key in [
        ("Pc", "critical_creep_load_kn"),
        ("P'c", "intersection_load_kn"),
        ("Ra", "resistance_kn"),
        ("friction", "friction_kn"),
    ]:
        if result[key] is not None:
            lines.append(f"  {name:<13}{result[key]:z.1f} kN")
    lines += [f"  {'warning':<13}{warning['message']}" for warning in result["warnings"]]
    lines += [f"  {'note':<13}{note['message']}" for note in result["notes"]]
    return "\n".join(lines)
