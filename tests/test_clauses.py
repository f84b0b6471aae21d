"""docs/clauses.md says "Checked" of exactly the clauses that the code's checks cite."""

import ast
import re
from functools import cache
from typing import NamedTuple

import pytest
from django.conf import settings

from anchorsite.plain.wording import render
from designs.calc.catalogue import CALCULATIONS

ROOT = settings.ASSETS_DIR
PACKAGES = ("anchorsite", "designs", "testing", "reports", "notices")
# These name a clause as their own subject, which checks nothing.
HEADINGS = ("Calculation", "Form", "Method", "Source")
PART = r"§\d+(?:\.\d+)*(?: [a-k]\b)?|(?:table|figure)s? \d+(?:[.-]\d+)?(?:, \d\.\d)*|appendix [A-C]"
CITATION = re.compile(
    rf"(?P<source>Guide |NLT-25[78] |Textbook |A[01]\d |)(?P<parts>(?:{PART})(?:, (?:{PART}))*)"
    r"(?:[,;] [a-zA-Z ]+)?"
)
# Begins as a citation and is no sentence. One that `CITATION` cannot read must not go unseen.
LIKE_A_CITATION = re.compile(
    r"(Guide|Textbook|NLT-25[78]),? (§|table|figure|append|chapter)[^{]*\w"
)


class Row(NamedTuple):
    clause: tuple[str, str]
    how: str
    text: str


def clauses_in(text):
    """(source, clause) for each clause of a string that is a citation and nothing else."""
    if text.startswith("CPIC, "):
        return {("CPIC", text.removeprefix("CPIC, ").lower())}
    if re.fullmatch(r"A(0[1-9]|1[01])", text):
        return {("Hilti", text.lower())}
    if not (found := CITATION.fullmatch(text)):
        return {("unreadable", text)} if LIKE_A_CITATION.fullmatch(text) else set()
    source, parts = found["source"].strip() or "Guide", re.findall(PART, found["parts"])
    if source.startswith("A"):
        return {("Hilti", f"{source} {part}".lower()) for part in parts}
    return {(source, part.lower()) for part in parts}


def cited_in(code):
    """Every citation but those that only head something, directly or through a constant."""
    tree = ast.parse(code)
    nodes = list(ast.walk(tree))
    heading = set()
    for node in nodes:
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in HEADINGS:
            for argument in node.args:
                is_message = getattr(getattr(argument, "func", None), "id", "") == "Message"
                heading.add(argument.args[0] if is_message else argument)
    loaded = [node for node in nodes if isinstance(getattr(node, "ctx", None), ast.Load)]
    names = [node for node in loaded if isinstance(node, ast.Name)]
    only_head = {n.id for n in names if n in heading} - {n.id for n in names if n not in heading}
    for node in tree.body:
        if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") in only_head:
            heading.update(getattr(node.value, "args", [node.value])[:1])
    strings = (n for n in nodes if isinstance(n, ast.Constant) and isinstance(n.value, str))
    return {clause for n in strings if n not in heading for clause in clauses_in(n.value)}


@cache
def sources():
    files = (file for package in PACKAGES for file in (ROOT / package).rglob("*.py"))
    return [file.read_text(encoding="utf-8") for file in files if "migrations" not in file.parts]


@cache
def rows():
    found, source, clause = [], "", ""
    for line in (ROOT / "docs/clauses.md").read_text(encoding="utf-8").splitlines():
        if line.startswith("## "):
            source = line.removeprefix("## ")
        elif source and line.startswith("| ") and not line.startswith("| Clause |"):
            subject, text = (cell.strip() for cell in line.strip("|").split("|"))
            clause = subject.split("**")[1].lower() if subject.startswith("**") else clause
            how = re.fullmatch(r"\*\*(Checked|Warned|Applied|Recorded|No)\*\*: .+", text)
            assert how, line
            found.append(Row((source, clause), how[1], text))
    return found


def as_listed(clause):
    """A lettered item with no row of its own comes under its section."""
    listed = any(row.clause == clause for row in rows())
    return clause if listed else (clause[0], re.sub(r"(?<=\d) [a-k]$", "", clause[1]))


def test_the_clauses_said_to_be_checked_are_those_that_checks_cite():
    may_cite = re.compile(r'§|"A[01]\d|"CPIC, |"(Guide|Textbook|NLT-25\d),? ').search
    cited = {as_listed(each) for code in filter(may_cite, sources()) for each in cited_in(code)}
    checked = {row.clause for row in rows() if row.how == "Checked"}
    assert sorted(cited - checked) == [], "cited by a check, but not Checked in docs/clauses.md"
    assert sorted(checked - cited) == [], "Checked in docs/clauses.md, but no check cites it"


def test_all_that_the_table_names_is_in_the_code():
    known = set(re.findall(r'"([\w-]+)"', "".join(sources())))
    named = {name for row in rows() for name in re.findall(r"`(.+?)`", row.text)}
    assert sorted(named - known) == []
    assert sorted(CALCULATIONS.keys() - named) == []
    assert [row for row in rows() if row.how in ("Checked", "Warned") and "`" not in row.text] == []


def test_a_calculations_check_is_listed_under_the_clause_that_it_shows():
    unlisted = [
        (calculation.id, check.id, clause)
        for calculation in CALCULATIONS.values()
        for check in calculation.run(calculation.example).checks
        for clause in clauses_in(render(check.clause))
        if not any(
            (row.clause, row.how) == (as_listed(clause), "Checked")
            and (f"`{calculation.id}`" in row.text or f"`{check.id}`" in row.text)
            for row in rows()
        )
    ]
    assert unlisted == []


@pytest.mark.parametrize(
    ("code", "cited"),
    [
        ('Check("a", t, Message("Guide §5.4, protocol"))', {("Guide", "§5.4")}),
        ('at_most("a", t, "A04 §2.1, §2.2")', {("Hilti", "a04 §2.1"), ("Hilti", "a04 §2.2")}),
        ('Count("a", t, "§4.3.2 a")', {("Guide", "§4.3.2 a")}),
        ('C = Message("Guide §5.6")\nCalculation("a", C)\nhold(C)', {("Guide", "§5.6")}),
        ('C = Message("Guide §5.6")\nCalculation("a", C)', set()),
        ('Form("a", Message("Guide §4.8"))', set()),
        ('"""Guide §4.1: dates."""\nMessage("See Guide §4.1.")  # Guide §4.2', set()),
        ('Check("a", t, "Guide §4.1 to §4.3")', {("unreadable", "Guide §4.1 to §4.3")}),
        ('Check("a", t, "FHWA §7.6")', set()),
    ],
)
def test_only_a_checks_own_clause_counts_as_a_citation(code, cited):
    assert cited_in(code) == cited
