"""The error for an optional package says whether it is absent or broken."""

import pytest
from exactgraph._extras import require


@pytest.mark.parametrize("module", ["absent_package", "absent_package.part"])
def test_an_absent_package_names_its_extra(module):
    with pytest.raises(ImportError, match=r"needs absent_package, from the extra exactgraph\[x\]"):
        require(module, "x")


@pytest.mark.parametrize("module", ["broken_package", "broken_package.part"])
@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("raise ImportError('libx.so is missing')", "libx.so is missing"),
        ("import absent_dependency", "No module named 'absent_dependency'"),
        ("from broken_package import nothing", "cannot import name 'nothing'"),
    ],
)
def test_a_broken_package_shows_its_own_error(module, code, cause, tmp_path, monkeypatch):
    (tmp_path / "broken_package.py").write_text(code)
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(ImportError, match=f"is installed, but importing {module} failed: {cause}"):
        require(module, "x")
