"""The files of the tablet app, and a version that changes whenever one of them does."""

import hashlib
import json
from functools import cache
from importlib.metadata import version
from typing import Any, NamedTuple

from django.conf import settings
from django.templatetags.static import static
from django.urls import reverse
from django.utils import translation

from anchorsite.plain.catalogues import marked_in_script
from anchorsite.web.languages import lazy_say
from designs.models import Status
from testing.field import judge_files
from testing.field.units import instruments_json
from testing.methods import METHODS
from testing.models import Kind, Verdict
from testing.readings.entry import ROLES

STATIC_DIR = settings.ASSETS_DIR / "static"
WORKER = STATIC_DIR / "field" / "worker.js"
JUDGE_WORKER = STATIC_DIR / "field" / "judge-worker.js"
SHARED = ("charts.js", "icon.svg")
# Tests that their method does not call by their kind.
TEST_NAMES = {
    f"{method.id} {kind}": lazy_say(name)
    for method in METHODS.values()
    for kind, name in method.test_names.items()
}


class Release(NamedTuple):
    version: str
    files: list[str]
    catalogues: dict[str, dict[str, str]]
    labels: dict[str, Any]
    instruments: dict[str, Any]
    has_judge: bool = False


@cache
def current_release() -> Release:
    own = [path for path in sorted((STATIC_DIR / "field").rglob("*.*")) if path != WORKER]
    paths = [*own, *(STATIC_DIR / name for name in SHARED)]
    with translation.override(None):
        named = {"status": Status.choices, "kind": Kind.choices, "verdict": Verdict.choices}
        labels = {
            group: {key: str(label) for key, label in pairs}
            for group, pairs in {**named, "role": ROLES.items(), "test": TEST_NAMES.items()}.items()
        }
    scripts = "".join(path.read_text("utf-8") for path in paths if path.suffix == ".js")
    english = marked_in_script(scripts) | {t for group in labels.values() for t in group.values()}
    catalogues = {code: judge_files.catalogue(code, english) for code, _name in settings.LANGUAGES}

    given = catalogues, labels, instruments_json()
    digest = hashlib.sha256(json.dumps([given, version("plotly")]).encode())
    for path in [*paths, settings.ASSETS_DIR / "templates" / "field" / "app.html"]:
        digest.update(path.read_bytes())
    files = [reverse(name) for name in ("field", "field-manifest", "plotly")]
    files += [static(path.relative_to(STATIC_DIR).as_posix()) for path in paths]
    if pyodide := judge_files.pyodide_version():
        digest.update(pyodide.encode() + judge_files.archive())
        files += [reverse("field-judge-worker"), reverse("field-judge-archive")]
        files += [static(f"pyodide/{path.name}") for path in judge_files.pyodide_files()]
    return Release(digest.hexdigest()[:16], files, *given, bool(pyodide))
