"""A program written against release 0.1.0 still imports what it did."""

import inspect
import re
import subprocess
import sys
from importlib import import_module
from importlib.machinery import PathFinder
from pathlib import Path
from pkgutil import resolve_name

import pytest

from anchorsite.old_names import OLD_NAMES

ROOT = Path(__file__).parents[1]
# A line for each module: its path, then the public names that it defined.
RELEASED = {
    path: names
    for path, *names in map(str.split, (ROOT / "tests/names-0.1.0.txt").read_text().splitlines())
}
# A line for each function, class and method. `*` is keyword-only, `/` positional, `=` a default.
ARGUMENTS = [*map(str.split, (ROOT / "tests/arguments-0.1.0.txt").read_text().splitlines())]
FOLDERS = ("anchorsite", "designs", "testing", "reports", "notices", "benchmarks", "tests")


def has_file(path):
    found = ROOT.joinpath(*path.split("."))
    return found.with_suffix(".py").is_file() or (found / "__init__.py").is_file()


def test_every_released_module_has_every_name_that_it_had():
    # Importing the web server's entry point would start its threads.
    modules = {path: import_module(path) for path in RELEASED if path != "anchorsite.wsgi"}
    missing = {
        path: gone
        for path, module in modules.items()
        if (gone := {name for name in RELEASED[path] if not hasattr(module, name)})
    }
    assert missing == {}


def takes(function, arguments):
    """In their order, by their names, and without those that had defaults."""
    names = {each: each.strip("*/=") for each in arguments}
    in_order = [name for each, name in names.items() if not each.startswith("*")]
    placed = [names.pop(each) for each in arguments if each.startswith("/")]
    needed = [name for each, name in names.items() if not each.endswith("=")]
    signature = inspect.signature(function)
    try:
        signature.bind(*placed, **dict.fromkeys(names.values()))
        signature.bind(*placed, **dict.fromkeys(needed))
        given = signature.bind_partial(*in_order).arguments
    except TypeError:
        return False
    return all(name == value or isinstance(value, tuple) for name, value in given.items())


def test_every_released_function_and_class_takes_the_arguments_that_it_took():
    assert [name for name, *old in ARGUMENTS if not takes(resolve_name(name), old)] == []


@pytest.mark.parametrize(
    ("function", "fits"),
    [
        (lambda load, step=1, added=0: None, True),
        (lambda load, added=0, step=1: None, False),
        (lambda load, step=1, *, added: None, False),
        (lambda load, step: None, False),
        (lambda load_kn, step=1: None, False),
    ],
)
def test_a_changed_list_of_arguments_is_noticed(function, fits):
    assert takes(function, ["load", "step="]) == fits


@pytest.mark.parametrize("path", OLD_NAMES)
def test_an_old_name_gives_the_very_object_that_its_new_home_has(path):
    old, homes = import_module(path), [import_module(home) for home in OLD_NAMES[path]]
    moved = {*RELEASED[path]}
    if has_file(path):
        moved -= {*vars(old)}
    for name in moved:
        assert any(getattr(old, name) is getattr(home, name, None) for home in homes), name
    assert moved or not RELEASED[path], "this line of the table is not needed"


def test_old_names_work_in_a_program_that_has_imported_nothing_else():
    program = (
        "import sys, testing.calibration\n"
        "from testing.simulation import Ground\n"
        "from testing import calibration_table\n"
        "from anchorsite import wording\n"
        "from anchorsite.plain.wording import Message\n"
        "print(testing.calibration.load_kn([[0, 0], [10, 20]], 5), wording.Message is Message)\n"
        "print('django' in sys.modules)"
    )
    done = subprocess.run([sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout.split() == ["10.0", "True", "False"], done.stderr


def old_names_in(source):
    """Dotted paths anywhere, as in settings, and the names that imports take from a module."""
    paths = re.findall(r"(?<![\w./-])(?:anchorsite|testing|reports)(?:\.\w+)+", source)
    for module, names in re.findall(r"from ([\w.]+) import (\([^)]*\)|.*)", source):
        paths += [f"{module}.{name}" for name in re.findall(r"(\w+)(?: as \w+)?", names)]
    for path in paths:
        parts = path.split(".")
        for length in range(2, len(parts) + 1):
            old, name = ".".join(parts[:length]), "".join(parts[length : length + 1])
            if old in OLD_NAMES and not (has_file(old) and (not name or is_its_own(old, name))):
                yield path


def is_its_own(path, name):
    module = import_module(path)
    return name in vars(module) or PathFinder.find_spec(name, getattr(module, "__path__", []))


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("from anchorsite.wording import Message", True),
        ("from anchorsite import (\n    models,\n    history,\n)", True),
        ("from testing.equipment import freeze_equipment", True),
        ('MIDDLEWARE = ["anchorsite.middleware.guard"]', True),
        ("from testing.equipment import actions as equipment", False),
        ("from testing.methods.creep import check_creep_at_proof", False),
    ],
)
def test_the_search_for_old_names_finds_them(source, found):
    assert any(old_names_in(source)) == found


def test_the_projects_own_code_uses_no_old_name():
    files = [path for folder in FOLDERS for path in (ROOT / folder).rglob("*.py")]
    used = {
        str(path.relative_to(ROOT)): found
        for path in [*files, ROOT / "bin/messages", ROOT / "pyproject.toml"]
        if not path.name.endswith("old_names.py")
        and (found := {*old_names_in(path.read_text(encoding="utf-8"))})
    }
    assert used == {}
