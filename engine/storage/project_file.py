"""The `.msil` file."""

import hashlib
from typing import Any

from engine.model import InputError, Project
from engine.model.settings import ReportDetails
from engine.model.versions import NEWEST_VERSION, unused_fields_after
from engine.storage import json_text
from engine.storage.files import PathLike, write_readable

_ALWAYS_WRITTEN = ("format", "version", "title", "target_msil", "verdict_method", "profile", "sil")


def parse_project(data: bytes) -> Project:
    return project_from_data(json_text.parse_object(data, "an MSIL project"))


def save_project(project: Project, path: PathLike) -> None:
    """Write a `.msil` file atomically, keeping the previous version beside it as `.bak`."""
    write_readable(path, project_bytes(project))


def project_from_data(data: dict[str, Any]) -> Project:
    if data.get("format") != "msil-project":
        raise InputError('must be "msil-project"; this is not an MSIL project', "format")
    json_text.check_version(data, NEWEST_VERSION)
    return Project.checked(data)


def project_to_data(project: Project) -> dict[str, Any]:
    """Plain data in a fixed key order. Optional fields that hold their default are left out."""
    data = project.model_dump(mode="json", exclude_defaults=True)
    data |= project.model_dump(
        mode="json", include=set(_ALWAYS_WRITTEN), exclude={"sil": unused_fields_after(1, project.sil)}
    )
    if not project.aggregate:
        data = {"components": [], "stages": [], "functions": [], **data}
        for written, component in zip(data["components"], project.components, strict=True):
            written["fit"] = dict(zip(("sd", "su", "dd", "du"), component.fit.four, strict=True)) | written["fit"]
    for written, design in zip(data.get("designs", ()), project.designs, strict=True):
        written["project"] = project_to_data(design.project)
    return {name: data[name] for name in ("format", "version", *Project.model_fields) if name in data}


def project_bytes(project: Project) -> bytes:
    return json_text.to_bytes(project_to_data(project))


def fingerprint(project: Project) -> str:
    """A short digest of the inputs. The report's details, saved designs and collapsed lanes do not enter it."""
    data = project_to_data(project.replace(report=ReportDetails(), designs=()))
    for function in data.get("functions", ()):
        function.pop("collapsed", None)
    digest = hashlib.sha256(json_text.to_bytes(data)).hexdigest()
    return "-".join(digest[start : start + 4] for start in range(0, 16, 4))
