"""A MkDocs hook that brings into the site what the manual links to outside `docs`.

The README becomes the home page, and each linked source file or folder becomes a page.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files, InclusionLevel
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parents[2]

_LINK = re.compile(r"(?<=\]\()(?!https?:)[^)#\s]+(?=[#)])")
_LANGUAGES = {".py": "python", ".rs": "rust", ".toml": "toml", ".yml": "yaml", ".json": "json"}
_UNSEARCHED = "---\nsearch: { exclude: true }\n---\n"


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the home page and the pages of source."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    files.append(File.generated(config, "index.md", content=readme))
    pages = files.documentation_pages()
    linked = {_target(page, link) for page in pages for link in _LINK.findall(page.content_string)}
    for path in sorted(linked):
        if not path.startswith("docs/"):
            content, unlisted = _source_page(path), InclusionLevel.NOT_IN_NAV
            files.append(File.generated(config, _uri(path), content=content, inclusion=unlisted))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """Point each link at its target's place in the site."""
    if page.file.src_uri.startswith("source/"):
        return markdown
    folder = posixpath.dirname(page.file.src_uri) or "."
    return _LINK.sub(lambda m: posixpath.relpath(_uri(_target(page.file, m[0])), folder), markdown)


def _target(page: File, link: str) -> str:
    """Where a link leads, from the root of the repository."""
    folder = "" if page.src_uri == "index.md" else posixpath.dirname(f"docs/{page.src_uri}")
    return posixpath.normpath(posixpath.join(folder, link))


def _uri(path: str) -> str:
    if path == "README.md":
        return "index.md"
    if path.startswith("docs/"):
        return path.removeprefix("docs/")
    return f"source/{path.lstrip('.')}.md"  # MkDocs leaves out names that start with a dot.


def _source_page(path: str) -> str:
    """A file, or all those of a folder, as listings."""
    place = ROOT / path
    page = f"{_UNSEARCHED}# `{path}`\n"
    for file in sorted(place.glob("*.*")) if place.is_dir() else [place]:
        page += f"\n## `{file.name}`\n" if place.is_dir() else ""
        text = file.read_text(encoding="utf-8")
        page += f"\n`````{_LANGUAGES.get(file.suffix, 'text')}\n{text}`````\n"
    return page
