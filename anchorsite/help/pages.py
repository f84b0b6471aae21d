"""The Markdown files of docs/ as HTML, with their links turned into the site's addresses."""

import posixpath
from functools import cache
from typing import NamedTuple

from django.conf import settings
from django.templatetags.static import static
from django.urls import reverse
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.anchors import anchors_plugin

DOCS = settings.ASSETS_DIR / "docs"
# These are in docs/help/LANGUAGE/. Every other page is the reference, which is in English.
WALK_THROUGHS = ("engineer", "supervisor", "rest-client", "failed")
# Headings get the ids that GitHub gives them, so one link serves here and in the repository.
MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").use(anchors_plugin, 1, 4)


class Page(NamedTuple):
    name: str
    language: str
    title: str
    lead: str
    """Its first paragraph, as plain text."""
    sections: list[tuple[str, str]]
    """The id and the text of each main heading."""
    html: str
    """All but the title."""


def _name(path: str) -> str:
    return (posixpath.basename(path) if path.startswith("help/") else path).removesuffix(".md")


@cache
def paths(language: str) -> dict[str, str]:
    """Each page's file within docs/, by the page's name."""
    found = sorted(file.relative_to(DOCS).as_posix() for file in DOCS.rglob("*.md"))
    translated = [f"help/{language}/{name}.md" for name in WALK_THROUGHS]
    reference = [path for path in found if not path.startswith("help/")]
    return {_name(path): path for path in translated + reference}


@cache
def page(name: str, language: str) -> Page:
    path = paths(language)[name]
    tokens = MARKDOWN.parse((DOCS / path).read_text(encoding="utf-8"))
    for token in (child for block in tokens for child in block.children or ()):
        if key := {"link_open": "href", "image": "src"}.get(token.type):
            token.attrs[key] = _address(str(token.attrs[key]), posixpath.dirname(path))
    heading, body = tokens[:3], tokens[3:]
    sections = [
        (str(token.attrs["id"]), _text(body[n + 1]))
        for n, token in enumerate(body)
        if (token.type, token.tag) == ("heading_open", "h2")
    ]
    return Page(
        name,
        language if name in WALK_THROUGHS else "en",
        _text(heading[1]),
        _text(body[1]),
        sections,
        MARKDOWN.renderer.render(body, MARKDOWN.options, {}),
    )


def _text(inline: Token) -> str:
    return "".join(" " if t.type == "softbreak" else t.content for t in inline.children or ())


def _address(link: str, folder: str) -> str:
    file, mark, fragment = link.partition("#")
    if not file or "://" in file:
        return link
    path = posixpath.normpath(posixpath.join(folder, file))
    if path.endswith(".md"):
        return reverse("help-page", args=[_name(path)]) + mark + fragment
    return static(f"docs/{path}")
