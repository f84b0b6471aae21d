"""Puts the static files, Pyodide, templates, manual and compiled translations into the wheel."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AssetsHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        # It says what is missing if it fails, and everything else works without it.
        runpy.run_path(str(root / "bin/pyodide/fetch.py"))["main"]()
        if version == "editable":
            return
        runpy.run_path(str(root / "anchorsite/plain/catalogues.py"))["compile_stale"](
            root / "locale"
        )
        compiled = [str(path.relative_to(root)) for path in root.glob("locale/*/LC_MESSAGES/*.mo")]
        for path in ["static", "templates", "docs", *compiled]:
            build_data["force_include"][path] = f"anchorsite/{path}"
