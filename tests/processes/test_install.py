"""bin/install on a project of one dependency, whose index only pip's settings name."""

import os
import shutil
import subprocess
import sysconfig
import venv
from functools import partial
from hashlib import sha256
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from importlib.util import find_spec
from pathlib import Path
from threading import Thread
from zipfile import ZipFile

import pytest

ROOT = Path(__file__).resolve().parents[2]
PYPROJECT = """
build-system = { requires = [], build-backend = "backend", backend-path = ["."] }
project = { name = "site", version = "1", optional-dependencies = {} }
"""
BACKEND = """
from pathlib import Path
from shutil import copy

def build_editable(folder, *arguments, **options):
    return Path(copy("site-1-py3-none-any.whl", folder)).name
"""


def wheel(folder, name, version):
    """Gives its hash."""
    path, info = folder / f"{name}-{version}-py3-none-any.whl", f"{name}-{version}.dist-info"
    with ZipFile(path, "w") as parts:
        parts.writestr(
            f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}"
        )
        parts.writestr(
            f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any"
        )
        parts.writestr(
            f"{info}/RECORD", "".join(f"{info}/{n},,\n" for n in ("METADATA", "WHEEL", "RECORD"))
        )
    return sha256(path.read_bytes()).hexdigest()


@pytest.fixture
def index(tmp_path):
    (tmp_path / "index/strand").mkdir(parents=True)
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "index")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


def test_an_existing_venv_follows_the_lock_and_takes_no_other_bytes(tmp_path, index):
    hashes = {version: wheel(tmp_path / "index/strand", "strand", version) for version in "123"}
    root = tmp_path / "a checkout"
    for name, text in {
        "pyproject.toml": PYPROJECT,
        "backend.py": BACKEND,
        "requirements.txt": "strand>=1",
        "locks/uv.txt": "# For: uv",
        "locks/build.txt": "# For: editables",
        "bin/pyodide/fetch.py": "",
        "pip.conf": f"[global]\nindex-url = {index}\ndisable-pip-version-check = true",
    }.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(text)
    for name in ("bin/install", "bin/install.py"):
        shutil.copy(ROOT / name, root / name)
    wheel(root, "site", "1")
    # It borrows pip and uv from this one.
    venv.create(root / ".venv", symlinks=True)
    (packages,) = root.glob(".venv/lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    env = {"PATH": os.environ["PATH"], "HOME": tmp_path, "PIP_CONFIG_FILE": root / "pip.conf"}
    # The proxy keeps a mistake from reaching any other index.
    env |= {"HTTPS_PROXY": index, "PIP_COMPILE": "false"}

    def install(version, digest):
        lock = f"# For: strand>=1\nstrand=={version} --hash=sha256:{digest}\n"
        (root / "locks/app.txt").write_text(lock)
        done = subprocess.run([root / "bin/install"], env=env, capture_output=True, text=True)
        return done.returncode, done.stderr, [path.stem for path in packages.glob("strand*")]

    for version in "12":
        status, said, found = install(version, hashes[version])
        assert (status, found) == (0, [f"strand-{version}"]), said
        assert ("with pip" in said) == (find_spec("uv") is None)
    assert install("2", hashes["2"]) == (0, "", ["strand-2"])

    status, said, found = install("3", hashes["2"])
    assert (status, found) == (1, ["strand-2"])
    assert hashes["3"] in said

    (root / "requirements.txt").write_text("strand>=1\nwedge")
    assert install("2", hashes["2"])[:2] == (
        1,
        "The locks are out of date for wedge. Run bin/lock.\n",
    )
