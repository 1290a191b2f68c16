"""A MkDocs hook that runs each example of the gallery, and shows the picture that it saves."""

import os
import re
import tempfile
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

_PAGE = "gallery.md"
_EXAMPLE = re.compile(r"^```python\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Add the pictures, each below its code."""

    def illustrated(example: re.Match[str]) -> str:
        with tempfile.TemporaryDirectory() as folder:
            _run_in(folder, example[1])
            [picture] = Path(folder).glob("*.png")
            uri = f"gallery/{picture.name}"
            files.append(File.generated(config, uri, content=picture.read_bytes()))
        return f"{example[0]}\n\n![{picture.stem}]({uri})"

    page = files.src_uris[_PAGE]
    page.content_string = _EXAMPLE.sub(illustrated, page.content_string)
    return files


def _run_in(folder: str, code: str) -> None:
    home = Path.cwd()
    os.chdir(folder)
    try:
        exec(code, {})
    finally:
        os.chdir(home)
