"""Runs Typst, with its bundled fonts only, so that a document is the same on every machine."""

import json
import re
import unicodedata
from collections.abc import Callable
from datetime import datetime
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, cast

import typst
from django.conf import settings

FONTS = ("Libertinus Serif", "DejaVu Sans Mono", "New Computer Modern Math")
RUNS_REMEMBERED = 11
_UNUSUAL = re.compile(r"[^\n -~\xa0-\xac\xae-\xff]")
_CONTROL = re.compile(r"\\[bfrtu]")
_VARIATION_SELECTORS = re.compile("[\ufe00-\ufe0f]")
_PROBE = "#text(font: json(bytes(sys.inputs.fonts)), fallback: false, sys.inputs.text)"


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False)


def compile_source(
    source: str, inputs: dict[str, str], files: dict[str, bytes] | None = None, **options: Any
) -> bytes:
    """PDF/A, unless `options` name another format."""
    if "format" not in options:
        options |= {"format": "pdf", "pdf_standards": "a-2b", "pdf_tags": False}
    # Typst can read nothing outside its root.
    with TemporaryDirectory() as root:
        for name, content in (files or {}).items():
            (Path(root) / name).write_bytes(content)
        return cast(Any, typst).compile(
            source.encode(),
            root=root,
            font_paths=_fonts(),
            ignore_system_fonts=True,
            sys_inputs=inputs,
            **options,
        )


def forget_layouts() -> None:
    """Typst keeps what it laid out in its last runs, and has no other way to free that memory."""
    for _run in range(RUNS_REMEMBERED):
        compile_source("", {}, format="svg")


@cache
def template(name: str) -> str:
    return (Path(settings.ASSETS_DIR) / "templates/documents" / name).read_text(encoding="utf-8")


def typeset(document: dict[str, Any], logo: bytes | None, dated: datetime) -> bytes:
    def attempt(has_glyph: Callable[[str], bool]) -> bytes:
        data = document | {"fonts": FONTS, "logo": bool(logo)}
        text = json.dumps(data, ensure_ascii=False)
        # Most need no change, which is quicker seen of the whole than of each string.
        if _CONTROL.search(text) or _printable(text, has_glyph) != text:
            text = json.dumps(_printable(data, has_glyph))
        return compile_source(
            template("document.typ"),
            {"document": text},
            {"logo.png": logo} if logo else {},
            timestamp=int(dated.timestamp()),
        )

    try:
        return attempt(_has_glyph)
    except typst.TypstError:
        # Characters that print alone may still join into one that does not.
        return attempt(lambda char: not _is_other_script(char) and _has_glyph(char))


def _printable(value: Any, has_glyph: Callable[[str], bool]) -> Any:
    """PDF/A refuses a character with no glyph, so it is shown by its number: [U+1F600]."""

    def shown(found: re.Match[str]) -> str:
        return found[0] if has_glyph(found[0]) else f"[U+{ord(found[0]):04X}]"

    if isinstance(value, dict):
        return {key: _printable(each, has_glyph) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_printable(each, has_glyph) for each in value]
    if not isinstance(value, str) or not _UNUSUAL.search(value):
        return value
    text = unicodedata.normalize("NFC", value).replace("\r\n", "\n").replace("\t", " ")
    return _UNUSUAL.sub(shown, _VARIATION_SELECTORS.sub("", text))


@cache
def _has_glyph(char: str) -> bool:
    # Controls can hide or reorder text, a mark depends on its base, and no font here has CJK.
    if unicodedata.category(char)[0] in "CM" or unicodedata.east_asian_width(char) in ("W", "F"):
        return False
    try:
        compile_source(_PROBE, {"text": char, "fonts": json.dumps(FONTS)}, timestamp=0)
    except typst.TypstError:
        return False
    return True


def _is_other_script(char: str) -> bool:
    return unicodedata.category(char) in ("Lo", "Lm", "Sk")
