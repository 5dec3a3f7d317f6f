"""The licences of all that is in the bundle."""

import json
import platform
import re
import shutil
import sys
import sysconfig
from collections.abc import Iterable
from importlib import metadata
from pathlib import Path
from typing import Any

from places import APP_NAME, HERE, ROOT

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice|authors", re.IGNORECASE)
_QT = ("pyside6", "shiboken6")
_COMMON_TEXTS = {
    "Apache-2.0": "cryptography */LICENSE.APACHE",
    "BSD-3-Clause": "pypdfium2 */LICENSES/BSD-3-Clause.txt",
    "FTL": "pypdfium2 */**/freetype.txt",
    "IJG": "pypdfium2 */**/libjpeg_turbo.ijg",
    "libpng-2.0": "pypdfium2 */**/libpng.txt",
    "MIT": "pydantic_core */LICENSE",
    "Python-2.0": "Python */LICENSE.txt",
    "Unicode-3.0": "pypdfium2 */**/icu.txt",
    "Zlib": "pypdfium2 */**/zlib.txt",
}
"""For the licences that the lists of contents name, where another part of the bundle has their terms."""
_ABOUT_CONTENTS = (
    "A part that has others' code built in lists it in Contains.txt, or Qt-contains.txt, with each holder and the",
    "identifier of each licence. The folder 'Licence texts' has the terms of the common ones; the holder named at the",
    "head of such a text is only one of its users. The others are at https://spdx.org/licenses by identifier.",
)


def _texts(distribution: metadata.Distribution) -> dict[str, Path]:
    """By their names in its folder of licences. Qt's wheels have none, so we keep theirs."""
    if distribution.name.lower().startswith(_QT):
        return {path.name: path for path in (HERE / "licences").iterdir()}
    return {
        "/".join(file.parts[1:]).removeprefix("licenses/"): Path(file.locate())
        for file in distribution.files or ()
        if file.parts[0].endswith(".dist-info") and any(map(_LICENCE_FILE.match, file.parts[1:]))
    }


def _contents(distribution: metadata.Distribution) -> list[str]:
    """What is built into a wheel, from its CycloneDX bills of materials. Qt's name only Qt's own modules."""
    if distribution.name.lower().startswith(_QT):
        return []
    bills = (file for file in distribution.files or () if file.parent.name == "sboms" and file.suffix == ".json")
    parts = (part for bill in bills for part in json.loads(bill.read_text()).get("components", ()))
    return sorted({_line_of(part) for part in parts if part.get("scope") != "excluded"}, key=str.lower)


def _line_of(part: dict[str, Any]) -> str:
    if part["name"] == "openssl":  # cryptography's bill gives only its version
        part = {"licenses": [{"expression": "Apache-2.0"}], "author": "The OpenSSL Project Authors"} | part
    named = (each.get("license", each) for each in part.get("licenses", ()))
    licences = " AND ".join(each.get("expression") or each.get("id") or each["name"] for each in named)
    return " | ".join(filter(None, (f"{part['name']} {part.get('version', '')}".strip(), licences, part.get("author"))))


def _pythons_texts() -> dict[str, Path]:
    places = (Path(folder, "LICENSE.txt") for folder in (sys.base_prefix, sysconfig.get_path("stdlib")))
    return {path.name: path for path in places if path.exists()}


def write(folder: Path, distributions: Iterable[metadata.Distribution]) -> None:
    wheels = {f"{each.name} {each.version}": each for each in distributions}
    parts = {name: _texts(wheel) for name, wheel in wheels.items()}
    parts[f"Python {platform.python_version()}"] = _pythons_texts()
    parts["DejaVu fonts"] = {"LICENSE.txt": ROOT / "resources" / "fonts" / "LICENSE.txt"}
    for part, texts in parts.items():
        if not texts:
            sys.exit(f"{part} is in the bundle, but no licence of it was found")
        for name, source in texts.items():
            (target := folder / part / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
        if contents := part in wheels and _contents(wheels[part]):
            (folder / part / "Contains.txt").write_text("\n".join([*contents, ""]), encoding="utf-8")
    (common := folder / "Licence texts").mkdir(exist_ok=True)
    for identifier, pattern in _COMMON_TEXTS.items():
        if not (text := next(folder.glob(pattern), None)):
            sys.exit(f"the terms of {identifier} were not found at {pattern}")
        shutil.copyfile(text, common / f"{identifier}.txt")
    lines = [f"{APP_NAME} includes the following. The folder of each name holds its licence.", *_ABOUT_CONTENTS, ""]
    (folder / "README.txt").write_text("\n".join([*lines, *sorted(parts, key=str.lower), ""]), encoding="utf-8")
