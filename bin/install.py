"""Makes .venv, and brings it to the versions in locks/. Usage: install.py [EXTRA,EXTRA]

bin/install and bin/run.cmd only find a Python for this. It needs nothing but the standard library.
"""

import ast
import hashlib
import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "installed.json"
PIP, UV = (PYTHON, "-m", "pip"), (PYTHON, "-m", "uv", "pip")
# Each lock starts with the requirements that it was made from, marked so.
MADE_FROM = "# For: "
# uv reads none of pip's settings. Each one's variable for uv, and what joins several values.
FOR_UV = {
    "index-url": ("UV_DEFAULT_INDEX", " "),
    "extra-index-url": ("UV_INDEX", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "trusted-host": ("UV_INSECURE_HOST", " "),
    "proxy": ("ALL_PROXY", " "),
    "cert": ("SSL_CERT_FILE", None),
    "client-cert": ("SSL_CLIENT_CERT", None),
}


def requirements() -> dict[str, list[str]]:
    """By the name of their lock."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    return {
        "uv": ["uv"],
        "build": [*project["build-system"]["requires"], "editables"],
        "app": [text for line in lines if (text := line.partition("#")[0].strip())],
        **project["project"]["optional-dependencies"],
    }


def lock_of(part: str) -> Path:
    return ROOT / "locks" / f"{part}.txt"


def disagreements() -> list[str]:
    """Requirements that were added, changed or removed since their lock was made."""
    found = []
    for part, wanted in requirements().items():
        lines = lock_of(part).read_text("utf-8").splitlines() if lock_of(part).exists() else []
        locked = {line.removeprefix(MADE_FROM) for line in lines if line.startswith(MADE_FROM)}
        found += sorted(locked ^ set(wanted))
    return found


def pip_settings() -> dict[str, str]:
    """As `pip install` would have them, from its files and the environment."""
    listed = subprocess.run([*PIP, "config", "list"], capture_output=True, text=True).stdout
    pairs = [line.split("=", 1) for line in listed.splitlines() if "=" in line]
    return {
        key.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")
        for key, value in pairs
        if key.startswith(section)
    }


def uv_environment(settings: dict[str, str]) -> dict[str, str]:
    found = {
        name: joint.join(settings[key].split()) if joint else settings[key]
        for key, (name, joint) in FOR_UV.items()
        if settings.get(key)
    }
    # Like pip: a company's own authority is trusted, and any index may have the locked version.
    like_pip = {"UV_SYSTEM_CERTS": "true", "UV_INDEX_STRATEGY": "unsafe-first-match"}
    return {**like_pip, **os.environ, **found}


def _is_on(value: str) -> bool:
    return value.lower() in ("1", "true", "yes", "on")


def _succeeds(*command: str | Path, env: dict[str, str] | None = None) -> bool:
    return subprocess.run(command, cwd=ROOT, env=env, stdout=sys.stderr).returncode == 0


def _locked(*parts: str) -> list[str]:
    # Relative, as uv splits some arguments at spaces.
    return ["--require-hashes", *(f"--requirement=locks/{part}.txt" for part in parts)]


def prepare() -> bool:
    """Leaves a .venv that has pip, and says whether it also has uv."""
    fit = "import pip, sys; sys.exit(sys.version_info < (3, 11))"
    if not (
        PYTHON.exists() and subprocess.run([PYTHON, "-c", fit], capture_output=True).returncode == 0
    ):
        # The Python that made it may have been removed since.
        fresh = [] if Path(sys.prefix).resolve() == VENV.resolve() else ["--clear"]
        if not _succeeds(sys.executable, "-m", "venv", *fresh, VENV):
            sys.exit("Python could not make .venv. On Debian or Ubuntu, install python3-venv.")
    return _succeeds(*PIP, "install", "--quiet", "--only-binary=:all:", *_locked("uv"))


def install(extras: list[str]) -> None:
    has_uv, settings = prepare(), pip_settings()
    steps = [
        _locked("build", "app", *extras),
        ["--no-deps", "--no-build-isolation", "--editable=."],
    ]
    options = ["--python", str(PYTHON)]
    if _is_on(settings.get("no-index", "")):
        options.append("--no-index")
    if _is_on(settings.get("compile", "true")):
        options.append("--compile-bytecode")

    def by(installer: tuple[str | Path, ...], *more: str, env: dict[str, str] | None) -> bool:
        return all(
            _succeeds(*installer, "install", "--quiet", *more, *step, env=env) for step in steps
        )

    if has_uv and by(UV, *options, env=uv_environment(settings)):
        return
    print("Trying again with pip, which is slower.", file=sys.stderr)
    if not by(PIP, env=None):
        sys.exit("Anchorsite could not be installed. It needs the network for this; see above.")


def state(extras: list[str]) -> dict[str, object]:
    """It changes with the checkout's place and lists, and with any package in .venv."""
    lists = [ROOT / "pyproject.toml", ROOT / "requirements.txt", *sorted(ROOT.glob("locks/*.txt"))]
    places = ("lib/*/site-packages/*.dist-info", "Lib/site-packages/*.dist-info")
    return {
        "root": str(ROOT),
        "extras": extras,
        "lists": hashlib.sha256(b"".join(path.read_bytes() for path in lists)).hexdigest(),
        "packages": sorted(path.name for place in places for path in VENV.glob(place)),
    }


def main(asked: str = "") -> None:
    known, named = requirements(), set(filter(None, asked.split(",")))
    if unknown := named - known.keys():
        sys.exit(f"There is no extra named {min(unknown)}.")
    try:
        last = json.loads(STAMP.read_text("utf-8"))
    except (OSError, ValueError):
        last = {"extras": []}
    # Those installed earlier must follow their locks too.
    extras = sorted(known.keys() & {*named, *last["extras"]})
    if last != state(extras) or not PYTHON.exists():
        if changed := disagreements():
            sys.exit(f"The locks are out of date for {', '.join(changed)}. Run bin/lock.")
        print("Installing into .venv; this is needed only after a change.", file=sys.stderr)
        install(extras)
        STAMP.write_text(json.dumps(state(extras)), "utf-8")
    # Every time, as npm may have been installed since. Only the tablet's verdict needs it.
    _succeeds(PYTHON, ROOT / "bin/pyodide/fetch.py")


if __name__ == "__main__":
    main(*sys.argv[1:2])
