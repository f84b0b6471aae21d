"""The wheel, and an install from git, each doing the main job away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from io import BytesIO
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from pypdf import PdfReader

from testing.field.judge_files import pyodide_version
from tests import needs
from tests.processes.client import Job, demo_people, fetch
from tests.servers import PATIENCE_S, QUICK_START, Installation, Web

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("anchorsite", "designs", "testing", "reports", "notices")
OFFLINE = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")


def run(*command, cwd, env=None):
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def git(*arguments, cwd):
    return run(needs.required(shutil.which("git"), "Git is missing"), *arguments, cwd=cwd)


def working_files(*pathspecs):
    """Those that a commit of everything would hold."""
    options = ("-z", "--cached", "--others", "--exclude-standard")
    listed = git("ls-files", *options, "--", *pathspecs, cwd=ROOT).split("\0")
    return {name for name in listed if (ROOT / name).is_file()}


def copy(names, folder):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / name)


def wheel(source):
    """From only what .dockerignore lets into the image's build."""
    lines = (ROOT / ".dockerignore").read_text().splitlines()
    copy(working_files(*(line[1:] for line in lines if line.startswith("!"))), source)
    run(sys.executable, "-m", "pip", "wheel", *OFFLINE, "--wheel-dir=../dist", ".", cwd=source)
    (built,) = source.parent.glob("dist/*.whl")
    return built


def repository(source):
    copy(working_files(), source)
    settings = ("-c", "user.name=test", "-c", "user.email=test@example.com")
    git("init", cwd=source)
    git("add", ".", cwd=source)
    git(*settings, "commit", "--no-gpg-sign", "--no-verify", "--message=Copy", cwd=source)
    return f"git+{source.as_uri()}"


class Installed(Installation):
    """A new environment that borrows this one's dependencies, but not its link to the checkout."""

    def __init__(self, folder, requirement):
        super().__init__(folder / "data")
        self.env["PYTHONPATH"] = QUICK_START
        self.folder, self.programs = folder, folder / "venv/bin"
        venv.create(folder / "venv", symlinks=True)
        (self.packages,) = folder.glob("venv/lib/python*/site-packages")
        # Python reads no .pth file in a folder that a .pth file names.
        (self.packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
        install = ("install", *OFFLINE, "--ignore-installed", requirement)
        self.program("python", "-m", "pip", *install)

    def program(self, name, *arguments):
        return run(self.programs / name, *arguments, cwd=self.folder, env=self.env)

    def token(self, username):
        return self.program("anchorsite", "token", username).splitlines()[-1]


class InstalledWeb(Web):
    def __init__(self, installed):
        super().__init__(installed)
        self.program = installed.programs / "anchorsite"

    def command(self):
        return [self.program, *super().command()[1:]]


def assert_whole_and_apart(installed, sources):
    script = (
        f"import sys, {', '.join(PACKAGES)}\n"
        f"print(*(sys.modules[name].__file__ for name in {PACKAGES}), *sys.path, sep='\\n')"
    )
    places = [Path(line) for line in installed.program("python", "-c", script).split("\n") if line]
    assert all(place.is_relative_to(installed.packages) for place in places[: len(PACKAGES)])
    assert ROOT not in places
    for name in sources:
        if name.split("/")[0] in PACKAGES:
            assert (installed.packages / name).is_file()
        elif name.startswith(("static/", "templates/", "docs/")):
            assert (installed.packages / "anchorsite" / name).is_file()


def assert_pages_are_served(web):
    assert "Sign in" in fetch(web, "/sign-in/").body
    assert "Contraseña" in fetch(web, "/sign-in/", headers={"Accept-Language": "es"}).body
    files = json.loads(fetch(web, "/field/release/").body)["files"]
    assert any(name.startswith("/static/field/") for name in files)
    for path in (
        *files,
        "/field/worker.js",
        "/static/site.css",
        "/help/",
        "/static/docs/verdicts.svg",
    ):
        assert download(web, path), path
    return files


def download(web, path, headers=None):
    request = Request(web.url + path, headers=headers or {})
    with build_opener(ProxyHandler({})).open(request, timeout=PATIENCE_S) as response:
        return response.read()


@pytest.mark.parametrize("package", [wheel, repository])
def test_an_installed_copy_does_the_main_job(package, demo, tmp_path, monkeypatch):
    # The wheel is built with npm if this checkout was. The other install finds one that fails.
    with_npm = package is wheel and bool(pyodide_version())
    if not with_npm:
        (tmp_path / "npm").symlink_to(shutil.which("false"))
        monkeypatch.setenv("PATH", str(tmp_path), prepend=os.pathsep)
    source = tmp_path / "source"
    installed = Installed(tmp_path, package(source))
    sources = [path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()]
    shutil.rmtree(source)
    assert_whole_and_apart(installed, [name for name in sources if "__pycache__" not in name])

    # Both have the same code, so only one makes a demo and its tokens itself.
    if package is wheel:
        installed.program("anchorsite", "demo", "--anchors=24")
    else:
        demo.copy(installed.data_dir)
    with InstalledWeb(installed) as web:
        files = assert_pages_are_served(web)
        assert ("/static/pyodide/pyodide.asm.wasm" in files) == with_npm
        assert ("Tablets give no verdict" in web.output) != with_npm
        engineer, supervisor = demo_people(installed, web) if package is wheel else demo.people(web)
        job = Job(engineer, supervisor)
        job.send_readings()
        job.submit()
        job.accept(job.judged())
        assert (job.row()["status"], job.row()["verdict"]) == ("accepted", "pass")
        certificate = download(web, f"/api/v1/{job.path}certificate/", engineer.headers)
        assert job.row()["anchor"] in PdfReader(BytesIO(certificate)).pages[0].extract_text()

        # Its example reads the Guide's curves from a CSV file.
        examples = {
            each["id"]: each["example"] for each in engineer.get("calculations/")["results"]
        }
        inputs = examples["guide-bond-stress"]
        assert inputs["bond_route"] == "figures"
        assert engineer.post("calculations/guide-bond-stress/", inputs)["values"]
        assert "Traceback" not in web.output
