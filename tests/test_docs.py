"""The manual's links lead somewhere, in the repository and under Help, in both languages."""

import re
from functools import cache
from html import unescape
from urllib.parse import unquote

import polib
import pytest
from django.conf import settings
from django.contrib.staticfiles import finders

from anchorsite.help.pages import DOCS, MARKDOWN, WALK_THROUGHS

ROOT = settings.ASSETS_DIR
FILES = [ROOT / "README.md", *DOCS.rglob("*.md")]
LANGUAGES = [code for code, _name in settings.LANGUAGES]


def links(html):
    found = (unquote(unescape(link)) for link in re.findall(r' (?:href|src)="(.*?)"', html))
    return [link.partition("#")[::2] for link in found if "://" not in link]


@cache
def rendered(file):
    return MARKDOWN.render(file.read_text(encoding="utf-8"))


def test_every_link_and_anchor_resolves_and_nothing_is_left_unlinked():
    broken, reached = [], {ROOT / "README.md"}
    for file in FILES:
        for path, anchor in links(rendered(file)):
            target = (file.parent / path).resolve() if path else file
            reached |= {target} - {file}
            if not target.exists() or (anchor and f'id="{anchor}"' not in rendered(target)):
                broken.append(f"{file.relative_to(ROOT)}: {path}#{anchor}")
    assert broken == []
    assert set(DOCS.rglob("*.*")) - reached == set()


def test_the_pages_that_the_source_names_exist():
    sources = [ROOT / ".env.example", ROOT / "docker-compose.yml"]
    for package in ("anchorsite", "designs", "testing", "reports"):
        sources += (ROOT / package).rglob("*.py")
    text = "".join(source.read_text(encoding="utf-8") for source in sources)
    named = set(re.findall(r"docs/[\w/-]+\.md", text))
    assert named
    assert [name for name in named if not (ROOT / name).is_file()] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_help_serves_all_that_it_links_to_with_no_sign_in(client, language):
    pages, waiting = {}, [("/help/", "")]
    for path, anchor in waiting:
        if path not in pages:
            response = client.get(path, headers={"Accept-Language": language})
            assert response.status_code == 200, path
            pages[path] = response.text[response.text.index("<main") :]
            for link, fragment in links(pages[path]):
                if link.startswith("/static/"):
                    assert finders.find(link.removeprefix("/static/")), link
                else:
                    waiting.append((link or path, fragment))
        assert not anchor or f'id="{anchor}"' in pages[path], (path, anchor)
    assert len(pages) == len(FILES) - len(WALK_THROUGHS) * (len(LANGUAGES) - 1)
    assert f'<article lang="{language}">' in pages["/help/failed/"]
    assert '<article lang="en">' in pages["/help/design/guide/"]


@pytest.mark.parametrize("topic", ["nothing", "help/en/failed", "../README", "rules.md"])
def test_help_serves_no_other_file(client, topic):
    assert client.get(f"/help/{topic}/").status_code == 404


@pytest.mark.parametrize("name", WALK_THROUGHS)
def test_a_translation_has_the_same_parts_and_names_the_same_buttons(name):
    """In a walk-through, bold is kept for words that are on the screen."""
    english, spanish = (rendered(DOCS / "help" / code / f"{name}.md") for code in ("en", "es"))
    parts = r"<(h2|h3|li|tr|img|pre)\b"
    assert re.findall(parts, english) == re.findall(parts, spanish)
    labels = [
        [" ".join(unescape(label).split()) for label in re.findall(r"(?s)<strong>(.*?)<", html)]
        for html in (english, spanish)
    ]
    assert set(zip(*labels, strict=True)) - translations() == set()


@cache
def translations():
    catalogue = polib.pofile(ROOT / "locale/es/LC_MESSAGES/django.po")
    return {(entry.msgid, entry.msgstr) for entry in catalogue}
