"""`anchorsite evaluate`: judge sheets from files, with no database."""

import argparse
import io
import json
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from anchorsite.plain.inputs import InputError, parse_json
from anchorsite.plain.wording import LOAD_DECIMALS, Message, figure, render
from anchorsite.tables import MOST_BYTES, Choices, Grid, Question, TableError, read_grids, units
from testing.imports.job_files import files_at
from testing.imports.job_sheets import Paired, paired
from testing.imports.known import Known
from testing.imports.reading_columns import COLUMNS
from testing.imports.readings import Read, read_file
from testing.methods import evaluate, plan_for

REFUSED = 2
_MARKS = {"comma": ",", "point": "."}
_UNITS = {column.key: column.units for column in COLUMNS}


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="anchorsite evaluate",
        description="Judge load tests. Exits 0 whatever the verdicts, 2 if a sheet is refused.",
    )
    parser.add_argument(
        "sheets",
        nargs="+",
        type=Path,
        metavar="SHEET",
        help="a test as JSON, or a folder of sheets and tables",
    )
    parser.add_argument("--json", action="store_true", help="print one result a line")
    parser.add_argument(
        "--readings",
        type=Path,
        metavar="FILE",
        help="take the readings from a CSV or workbook; or a whole job's from a folder or a ZIP",
    )
    parser.add_argument(
        "--all", action="store_true", help="judge every anchor that the file of readings has"
    )
    parser.add_argument("--tab", metavar="NAME", help="the workbook's sheet that has them")
    parser.add_argument(
        "--column",
        action="append",
        default=[],
        type=_column,
        metavar="LETTER=KEY[:UNIT]",
        help=f"say what a column holds, as in B=load_kn:t. Keys: {', '.join(_UNITS)}",
    )
    parser.add_argument("--decimal", choices=_MARKS, help="the file's decimal mark")
    parser.add_argument(
        "--answer",
        action="append",
        default=[],
        type=_answer,
        metavar="TOPIC=VALUE",
        help="settle what the file leaves open; a refusal gives the topic and its values",
    )
    options = parser.parse_intermixed_args(arguments)
    job_paths = _open_folders(options)
    has_tables = options.readings or job_paths
    if not has_tables and (options.tab or options.column or options.decimal):
        parser.error("--tab, --column and --decimal go with --readings")
    if not has_tables and (options.answer or options.all):
        parser.error("--answer and --all go with --readings")
    if job_paths and options.tab:
        parser.error("--tab is for one test's file, and a whole job takes every tab")
    if not options.sheets:
        parser.error("give a sheet (JSON) with the anchor's figures, in the folder or beside it")
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows code page has no ≤ or α.
        sys.stdout.reconfigure(errors="backslashreplace")
    if job_paths:
        return _judge_job(options, job_paths)

    try:
        grids = _read_grids(options) if options.readings else []
    except (InputError, OSError) as error:
        _refuse(options.readings, error, len(options.sheets) if options.json else 0, set())
        return REFUSED

    exit_code = 0
    told: set[str] = set()
    for path in options.sheets:
        try:
            sheet = parse_json(path.read_bytes())
            if grids and isinstance(sheet, dict):
                sheet["readings"] = []
                known = Known.of(sheet, plan_for(sheet))
                read = read_file(grids, _choices(options), known)
                if len(tabs := read.table.grid.sheets) > 1 and not options.tab:
                    _tell(f"{options.readings}: --tab takes: {', '.join(tabs)}.", told)
                sheet["readings"] = _readings(read, _choices(options), options.readings, told)
            result = evaluate(sheet).to_json()
        except (InputError, OSError) as error:
            at_fault = options.readings if isinstance(error, TableError) else path
            _refuse(at_fault, error, 1 if options.json else 0, told)
            exit_code = REFUSED
        else:
            print(json.dumps(result) if options.json else _as_text(path, result))
    return exit_code


def _open_folders(options: argparse.Namespace) -> list[Path]:
    """Puts each folder's sheets in its place. Gives where the tables of a whole job are, if any."""
    sheets, job_paths = [], []
    for path in options.sheets:
        files = files_at(path) if path.is_dir() else []
        sheets += [path / f.name for f in files if f.name.lower().endswith(".json")]
        sheets += [] if path.is_dir() else [path]
        job_paths += [path] if any(file.may_be_table for file in files) else []
    options.sheets = sheets
    if not (readings := options.readings):
        return job_paths
    is_job = options.all or readings.is_dir() or readings.suffix.lower() == ".zip"
    return [readings] if is_job else []


def _judge_job(options: argparse.Namespace, job_paths: list[Path]) -> int:
    """A result for each table, and for each of several sheets that has no table."""
    told: set[str] = set()
    refusals = []

    def report(where: Path | str, judge: Callable[[], dict[str, Any]]) -> None:
        try:
            result = judge()
        except (InputError, OSError) as error:
            refusals.append(where)
            _refuse(where, error, options.json, told)
        else:
            if result:
                print(json.dumps(result) if options.json else _as_text(where, result))

    sheets: dict[Path, dict[str, Any]] = {}
    for path in options.sheets:
        report(path, partial(_add_sheet, sheets, path))
    if refusals:
        return REFUSED
    unused, has_tests = dict(sheets), False
    for path in job_paths:
        try:
            found = paired(files_at(path), [*sheets.values()], _choices(options), path.name)
            for each in found:
                where = f"{path}{'/' if path.is_dir() else ' › '}{each.piece.source}".rstrip(" ›")
                names = each.piece.part.names[:1] if each.piece.part else ()
                called = where + "".join(f" ({name})" for name in names)
                has_tests |= bool(each.read or each.problem)
                unused = {p: sheet for p, sheet in unused.items() if sheet is not each.sheet}
                report(called, partial(_result_of, each, _choices(options), where, called, told))
        except TableError as error:
            _refuse(path, error, options.json, told)
            return REFUSED
    if len(sheets) == 1 and not has_tests:
        nothing = TableError(Message("No table of readings was found in the file."))
        _refuse(job_paths[0], nothing, options.json, told)
        return REFUSED
    if len(sheets) > 1:
        for path, sheet in unused.items():
            report(path, partial(_result_with_no_table, sheet, path))
    return REFUSED if refusals else 0


def _add_sheet(sheets: dict[Path, dict[str, Any]], path: Path) -> dict[str, Any]:
    plan_for(sheet := parse_json(path.read_bytes()))
    sheets[path] = sheet
    return {}


def _result_of(
    each: Paired, choices: Choices, where: str, called: str, told: set[str]
) -> dict[str, Any]:
    if each.problem:
        raise TableError(each.problem)
    if each.read is None:
        cause = "It is hidden" if each.piece.hidden else "It has no table of readings"
        _tell(f"{where}: {cause}, and was passed over.", told)
        return {}
    sheet = dict(each.sheet)
    sheet["readings"] = _readings(each.read, choices, called, told)
    return {"source": where, "anchor": sheet["anchor"]["name"]} | evaluate(sheet).to_json()


def _result_with_no_table(sheet: dict[str, Any], path: Path) -> dict[str, Any]:
    if not sheet.get("readings"):
        raise TableError(Message("No table of readings names its anchor."))
    return {"source": str(path), "anchor": sheet["anchor"]["name"]} | evaluate(sheet).to_json()


def _refuse(path: Path | str, error: InputError | OSError, json_lines: int, told: set[str]) -> None:
    message = f"{path}: {error.strerror if isinstance(error, OSError) else error}"
    _tell(message, told)
    for _line in range(json_lines):
        print(json.dumps({"error": message}))


def _tell(message: str, told: set[str]) -> None:
    """Once, however many sheets take their readings from the file."""
    if message not in told:
        told.add(message)
        print(message, file=sys.stderr)


def _answer(text: str) -> tuple[str, str]:
    topic, equals, value = text.partition("=")
    if not (topic and equals and value):
        raise argparse.ArgumentTypeError("write TOPIC=VALUE, as the refusal gave it")
    return topic, value


def _column(text: str) -> tuple[str, str, str]:
    letter, equals, meaning = text.partition("=")
    key, _colon, unit = meaning.partition(":")
    if not (equals and letter.isalnum()) or (key and key not in _UNITS):
        raise argparse.ArgumentTypeError(f"write LETTER=KEY, with a key of: {', '.join(_UNITS)}")
    known = units.among(units.spelled(unit), _UNITS.get(key, ()))
    if unit and not known:
        offered = ", ".join(_UNITS.get(key, ())) or "none"
        raise argparse.ArgumentTypeError(f"the units of {key} are: {offered}")
    return letter.upper(), key, known


def _read_grids(options: argparse.Namespace) -> list[Grid]:
    with options.readings.open("rb") as file:
        return read_grids(file.read(MOST_BYTES + 1), sheet=options.tab)


def _choices(options: argparse.Namespace) -> Choices:
    return Choices(
        keys={letter: key for letter, key, _unit in options.column},
        units={letter: unit for letter, _key, unit in options.column if unit},
        decimal_mark=_MARKS.get(options.decimal, ""),
        answers=dict(options.answer),
    )


def _readings(
    read: Read, choices: Choices, where: Path | str, told: set[str]
) -> list[dict[str, Any]]:
    table = read.table
    if absent := choices.keys.keys() - {found.letter for found in table.columns}:
        raise TableError(Message("The table has no column {column}.", column=min(absent)))
    if table.questions:
        question = table.questions[0]
        if not question.options:
            raise TableError(question.message)
        raise TableError(
            question.message.then(Message("Use {option}.", option=option_for(question)))
        )
    for question in table.settled:
        if choices.answers.get(question.key, question.answer) != question.answer:
            raise TableError(Message("Use {option}.", option=option_for(question)))
    readings = read.checked()
    for question in table.settled:
        others = tuple(each for each in question.options if each.value != question.answer)
        change = f" Or use {option_for(question._replace(options=others))}." if others else ""
        _tell(f"{where}: {question.with_answer().render()}{change}", told)
    for note in table.notes:
        _tell(f"{where}: {note.render()}", told)
    return [reading.to_json() for reading in readings]


def option_for(question: Question) -> str:
    """How to answer it on the command line."""
    if question.field == "decimal_mark":
        return "--decimal comma or --decimal point"
    if question.field == "keys":
        return f"--column LETTER={question.key}"
    offered = ", ".join(option.value for option in question.options)
    if question.field == "units":
        return f"--column {question.column}={question.key}:UNIT, with one of: {offered}"
    if question.key == "tab":
        return f"--tab NAME, with one of: {offered}"
    return " or ".join(
        f"--answer {question.key}={value} ({render(label)})" for value, label in question.options
    )


def _as_text(path: Path | str, result: dict[str, Any]) -> str:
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
            lines.append(f"  {name:<13}{figure(result[key], LOAD_DECIMALS)} kN")
    if forecast := result["resistance_forecast"]:
        low, high_kn = figure(forecast["low_kn"], LOAD_DECIMALS), forecast["high_kn"]
        span = f"above {low}" if high_kn is None else f"{low} to {figure(high_kn, LOAD_DECIMALS)}"
        lines.append(f"  {'Ra forecast':<13}{span} kN")
    lines += [f"  {'warning':<13}{warning['message']}" for warning in result["warnings"]]
    lines += [f"  {'note':<13}{note['message']}" for note in result["notes"]]
    return "\n".join(lines)
