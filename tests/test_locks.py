import re
import runpy
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

INSTALL = runpy.run_path(str(Path(__file__).resolve().parents[1] / "bin/install.py"))
PIN = re.compile(r"([\w.-]+)==(\S+)( ; [^\\]+)?( +--hash=sha256:[0-9a-f]{64})+")


def test_the_locks_were_made_from_todays_requirements():
    assert INSTALL["disagreements"]() == [], "Run bin/lock."


def test_a_lock_holds_only_hashed_versions_that_fit_the_requirements_and_the_other_locks():
    everywhere = {}
    for part, wanted in INSTALL["requirements"]().items():
        versions = {}
        for line in INSTALL["lock_of"](part).read_text().replace("\\\n", "").splitlines():
            assert "://" not in line
            if not line.startswith("#"):
                pin = PIN.fullmatch(line)
                assert pin, line
                name, version, marker = pin[1], pin[2], pin[3]
                versions[name] = version
                assert marker or everywhere.setdefault(name, version) == version, name
        for each in map(Requirement, wanted):
            assert versions[canonicalize_name(each.name)] in each.specifier, each
