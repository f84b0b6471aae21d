"""The judge as a tablet calls it, with no browser. Readings are simulated."""

import json
import random
import runpy
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import pytest

from anchorsite.plain.wording import ENGLISH
from designs.calc.anchor import read_anchor
from testing.demo.simulation import Ground, simulate
from testing.field import judge_files
from testing.field.judge import at_the_jack
from testing.methods import evaluate, plan_for
from testing.methods.built_in import BUILT_IN
from tests.results import MISTYPED, restarted
from tests.sheets import case
from tests.site import FAILING, PASSING, Api

pytestmark = pytest.mark.any_database

FETCH = Path(__file__).resolve().parents[3] / "bin/pyodide/fetch.py"
DESIGNED = {"anchor": case(PASSING)["anchor"] | {"design_load_kn": 480}}
ALONE = """import json, pathlib, sys
sys.path.insert(0, ".")
from testing.field.judge import answer
print(answer(sys.stdin.read(), json.loads(pathlib.Path("languages.json").read_bytes())))"""


def said(sheet, until_step=99):
    readings = [each for each in sheet["readings"] if each["step"] <= until_step]
    return at_the_jack(evaluate(sheet | {"readings": readings}), ENGLISH)


def simulated(sheet, ground):
    taken = simulate(read_anchor(sheet["anchor"]), plan_for(sheet), ground, random.Random(1))
    return sheet | {"readings": [reading.to_json() for reading in taken]}


def test_the_archive_needs_only_the_standard_library_and_speaks_spanish(site, client, tmp_path):
    ZipFile(BytesIO(client.get("/field/judge.zip").content)).extractall(tmp_path)
    request = json.dumps({"sheet": case(MISTYPED), "language": "es"})
    command = [sys.executable, "-I", "-S", "-B", "-c", ALONE]
    found = subprocess.check_output(command, input=request, cwd=tmp_path, text=True)
    spanish = {"Accept-Language": "es"}
    wanted = Api(site.engineer).post("evaluate/", case(MISTYPED), headers=spanish).json()
    assert json.loads(found)["result"] == wanted
    assert "Fluencia" in json.dumps(wanted)


def test_nothing_is_wrong_after_any_reading_of_a_sound_test():
    for method in BUILT_IN.values():
        for kind in method.kinds:
            nail = {} if method.locks_off else {"design_resistance_kn": 680}
            inputs = {"anchor": DESIGNED["anchor"] | nail, "method": method.id, "kind": kind}
            sheet = simulated(inputs, Ground())
            for count in range(len(sheet["readings"]) + 1):
                found = said(sheet | {"readings": sheet["readings"][:count]})
                assert found["concerns"] == [], (method.id, kind, count)
            assert found["to_do"] == []


def test_a_hold_under_way_is_never_told_to_unload():
    sheet = case("257-acceptance-pass")
    early = [each for each in sheet["readings"] if each["step"] <= 4 and each["minutes"] <= 2]
    assert said(sheet | {"readings": early})["to_do"][0]["remedy"] == "Keep holding, to minute 5."


def test_each_concern_names_its_way_out():
    (failed,) = said(case(FAILING), 5)["concerns"]
    assert failed["failed"] and failed["remedy"].startswith("Do not lock the anchor off")
    assert said(case(MISTYPED))["concerns"][0]["suspect"]["step"] == 5
    proof = simulated(DESIGNED | {"method": "FHWA-GEC4", "kind": "acceptance"}, Ground(1.2))
    proof["readings"] = [each for each in proof["readings"] if each["minutes"] <= 10]
    assert [each["hold_until_min"] for each in said(proof, 7)["concerns"]] == [60]
    # Once the load is off, holding on settles nothing.
    (holding,), (unloaded,) = (said(restarted(), step)["concerns"] for step in (6, 7))
    assert (holding["hold_until_min"], "hold_until_min" in unloaded) == (30, False)
    assert holding["key"] == unloaded["key"]


@pytest.mark.parametrize(
    ("npm", "says"), [(None, "npm is not on the PATH"), ("echo EINTEGRITY >&2; exit 1", "EINTEG")]
)
def test_pyodide_is_whole_or_absent_and_the_reason_is_given(npm, says, tmp_path, monkeypatch):
    if npm:
        (tmp_path / "npm").write_text(f"#!/bin/sh\n{npm}\n")
        (tmp_path / "npm").chmod(0o700)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(judge_files, "PYODIDE", tmp_path / "pyodide")
    fetching = runpy.run_path(str(FETCH))
    with pytest.raises(fetching["NotFetchedError"], match=says):
        fetching["fetch"](judge_files.PYODIDE)
    assert judge_files.pyodide_version() == ""
