"""The sample sheets, and the same in each format that a spreadsheet program saves."""

import json
import shutil
import subprocess

import pytest

from tests.support import FIXTURES, near

SHEETS = FIXTURES / "sheets"


def expectations(folder, usual):
    """By each file's path. `usual` holds where a file's own entry does not say."""
    found = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    return {folder / name: usual | entry for name, entry in found.items()}


EXPECTED = expectations(SHEETS, {"warns": False, "whole_names": True}) | expectations(SHEETS / "field", {})


def check(msil, path, expected):
    status, out, err = msil("import", path, "--json", *expected["args"])
    if "refused_naming" in expected:
        assert (status, out) == (2, "")
        assert expected["refused_naming"] in err.removeprefix(f"msil: {path}")
        return
    assert status == 0, err
    result = json.loads(out)
    assert bool(result["warnings"]) == expected.get("warns", bool(result["warnings"]))
    assert expected.get("warning_naming", "") in " ".join(result["warnings"])
    for ours, theirs in zip(result["components"], expected["components"], strict=True):
        name = theirs.get("name", ours["name"])
        assert name == ours["name"] if "whole_names" in expected else all(w in ours["name"] for w in name.split(", "))
        assert ours["fit"] == near({"no_effect": 0, "annunciation": 0} | theirs["fit"], 1e-12)


@pytest.mark.parametrize("path", EXPECTED, ids=lambda path: path.name)
def test_samples(msil, path):
    check(msil, path, EXPECTED[path])


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("suffix", ["xlsm", *(pytest.param(each, marks=pytest.mark.slow) for each in ("ods", "xls"))])
def test_samples_as_libreoffice_saves_them(msil, tmp_path, suffix):
    """An .xlsm is an .xlsx inside, so it stands for both."""
    paths = [path for path in EXPECTED if path.suffix in (".xlsx", ".ods") and path.name != "part-name-case.xlsx"]
    command = [
        "soffice",
        f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}",
        "--headless",
        "--convert-to",
        suffix,
    ]
    subprocess.run(
        [*command, "--outdir", tmp_path, *paths],
        check=True,
        capture_output=True,
        timeout=200,
    )
    for path in paths:
        check(msil, tmp_path / path.with_suffix(f".{suffix}").name, EXPECTED[path])
