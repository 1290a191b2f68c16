"""The manual's examples run as they stand, and its links lead somewhere."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import exactgraph as xg
import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def fences(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```$", text, flags=re.MULTILINE | re.DOTALL)


def pages_with(language):
    """The gallery is left out: building the site runs its examples."""
    pages = (page for page in PAGES if fences(page, language) and page.name != "gallery.md")
    return [pytest.param(page, id=page.name) for page in pages]


def test_the_packages_own_example_runs():
    failed, attempted = doctest.testmod(xg)
    assert failed == 0 < attempted


def test_the_reference_has_every_public_name():
    text = "".join(page.read_text("utf-8") for page in (ROOT / "docs/reference").glob("*.md"))
    listed = set(re.findall(r"^::: \S+\.(\w+)$", text, flags=re.MULTILINE))
    public = {n for m in (xg, xg.readers) for n in m.__all__ if callable(getattr(m, n))}
    assert public <= listed


@pytest.mark.parametrize("page", pages_with("python"))
def test_python_examples_run(page, tmp_path):
    script = tmp_path / "examples.py"
    for example in fences(page, "python"):
        script.write_text(example, encoding="utf-8")
        subprocess.run([sys.executable, script], cwd=tmp_path, check=True, timeout=300)


@pytest.mark.parametrize("page", pages_with("sh"))
def test_shell_examples_run(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    script = "\n".join(fences(page, "sh"))
    environment = {**os.environ, "PATH": path}
    subprocess.run(["bash", "-ec", script], cwd=tmp_path, env=environment, check=True, timeout=300)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_or_heading(page):
    for target, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), flags=re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]


@pytest.mark.parametrize("page", pages_with("rust"))
def test_rust_examples_are_those_that_cargo_runs_from_the_crates_readme(page):
    assert set(fences(page, "rust")) <= set(fences(ROOT / "rust/core/README.md", "rust"))
