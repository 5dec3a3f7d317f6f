"""The rules of the build in .ci/bundle, and its smoke test run on the source. Nothing is built here."""

import struct
import sys
from importlib import import_module, metadata
from pathlib import Path

import pytest
from PySide6.QtGui import QImage

import resources
from tests.support import ROOT

SCRIPTS = ROOT / ".ci" / "bundle"


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(SCRIPTS)
    return import_module


@pytest.mark.slow
def test_the_smoke_test_passes_on_the_source(script, tmp_path):
    run = (
        "import runpy, sys; sys.path[:0] = sys.argv[1:3]; del sys.argv[1:3]; runpy.run_module('entry', {}, '__main__')"
    )
    program = [sys.executable, "-c", run, ROOT, SCRIPTS]
    trial = script("smoke").Trial(program, program, tmp_path)
    trial.try_commands()
    trial.try_window()
    assert QImage(tmp_path / "window.png").width() > 500


def test_the_smoke_test_fails_on_a_wrong_rate(script):
    sheet, fit = ROOT / "tests" / "fixtures" / "sheets" / "field" / "spare-rows.xls", {"sd": 647, "su": 271, "dd": 2619}
    assert script("smoke").has_all([{"name": "PX-210", "fit": fit | {"du": 50}}], sheet)
    assert not script("smoke").has_all([{"name": "PX-210", "fit": fit | {"du": 51}}], sheet)


def test_dependencies_are_followed_but_not_their_extras(script):
    assert set(script("dependencies").declared("openpyxl")) == {"openpyxl", "et-xmlfile"}
    found = script("dependencies").declared("pydantic")
    assert "pydantic-core" in found and "email-validator" not in found


def test_late_imports_count_and_what_is_not_loaded_or_declared_stays_out(script):
    dependencies = script("dependencies")
    source = "import pytest, openpyxl\ndef late():\n    from scipy.special import gammaincinv\n    import winreg, fcntl"
    loaded = dependencies.loaded_by(dependencies.imports_in(source), without=["PIL"])
    declared, parts = {"scipy", "numpy", "xlrd", "pillow"}, ["scipy.special", "scipy.signal"]
    unused = set(script("trimming").unused_modules(declared, loaded, parts))
    assert unused >= {"pytest", "xlrd", "scipy.signal", "PIL"} and not unused & {"numpy", "scipy", "scipy.special"}


def test_only_unaltered_libraries_of_python_and_the_dependencies_are_taken(script, tmp_path):
    (info := tmp_path / "a-1.dist-info").mkdir()
    (info / "RECORD").write_text("a.dll,sha256=47DEQpj8HBSa-_TImW-5JCeuQeRkm5NMpJWZG3hSuFU,0\n")  # of no bytes
    (tmp_path / "a.dll").touch()
    owners = script("dependencies").files_of([metadata.Distribution.at(info)])
    names = ("python311.dll", "icuuc.dll", "mscms.dll", "bcryptprimitives.dll", "ucrtbase.dll")
    found = [
        ("a.dll", str(tmp_path / "a.dll"), "BINARY"),
        *((n, str(Path(sys.base_prefix, n)), "BINARY") for n in names),
    ]
    assert [entry[0] for entry in script("trimming").vouched_for(found, owners)] == ["a.dll", "python311.dll"]
    (tmp_path / "a.dll").write_text("patched")
    with pytest.raises(SystemExit, match="not as its package installed it"):
        script("trimming").vouched_for(found, owners)


def test_a_library_goes_with_the_last_plugin_that_needs_it(script):
    links = {
        "plugins/imageformats/qsvg.dll": ["QT6SVG.dll"],
        "Qt6Svg.dll": ["Qt6Core.dll"],
        "Qt6Core.dll": [],
        "plugins/platforms/qvnc.dll": ["Qt6Network.dll", "Qt6Core.dll"],
        "Qt6Network.dll": [],
    }
    kept = script("trimming").without_unused_qt([(f"PySide6/{name}", name, "BINARY") for name in links], links.get)
    assert [source for _, source, _ in kept] == list(links)[:3]


def test_the_build_stops_if_the_c_runtime_would_be_missing(script):
    links = {"a.pyd": ["MSVCP140.dll", "KERNEL32.dll"], "msvcp140.dll": []}
    binaries = [(name, name, "BINARY") for name in links]
    script("trimming").require_c_runtime(binaries, links.get)
    with pytest.raises(SystemExit, match=r"needs msvcp140\.dll,"):
        script("trimming").require_c_runtime(binaries[:1], links.get)


def test_every_part_has_its_licence_or_the_build_stops(script, tmp_path):
    locked = (ROOT / "requirements.lock").read_text(encoding="utf-8")  # old wheels do not list their contents
    wheels = ("openpyxl", "numpy", "PySide6-Essentials", "cryptography", "pydantic-core", "pypdfium2")
    script("notices").write(tmp_path, map(metadata.distribution, wheels))
    for part, words in (
        *(("openpyxl", "MIT"), ("numpy", "OpenBLAS"), ("PySide6", "LESSER"), ("Python", "PSF")),
        *(("PySide6", "HarfBuzz"), ("cryptography", "Apache-2.0 | The OpenSSL")),
        *([("pydantic_core", "jiter")] if f"pydantic-core=={metadata.version('pydantic-core')}" in locked else []),
        *(("Licence texts", "UNICODE LICENSE"), ("Licence texts", "FreeType")),
    ):
        texts = (path for folder in tmp_path.glob(f"{part}*") for path in folder.rglob("*") if path.is_file())
        assert any(words.encode() in path.read_bytes() for path in texts), part
    (info := tmp_path / "a-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: a\nVersion: 1\n")
    with pytest.raises(SystemExit, match="no licence"):
        script("notices").write(tmp_path, [metadata.Distribution.at(info)])


def test_the_uninstaller_names_each_file_before_its_folder(script, tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "$b.dll").touch()
    assert script("installer").removal(tmp_path) == [r'Delete "$INSTDIR\a\$$b.dll"', r'RMDir "$INSTDIR\a"']


def test_the_icon_has_each_size(script, tmp_path, qapp):
    script("branding").write_icon(resources.path("icons", "app.svg"), path := tmp_path / "a.ico")
    data = path.read_bytes()
    places = [struct.unpack_from("<2I", data, 14 + 16 * number) for number in range(data[4])]
    pictures = [QImage.fromData(data[start : start + length]) for length, start in places]
    assert [picture.width() for picture in pictures] == [16, 24, 32, 48, 64, 256]
    assert pictures[-1].pixelColor(128, 10).name() == "#1f5fa8"
