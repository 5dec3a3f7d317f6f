"""The `.msil` file."""

import hashlib
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from pydantic import TypeAdapter

from engine.model import Component, InputError, Project
from engine.model.base import Record
from engine.model.errors import Progress, no_progress
from engine.model.identity import Same
from engine.model.limits import MAX_FILE_BYTES
from engine.model.rates import KINDS
from engine.model.service import Event, Service
from engine.model.settings import ReportDetails
from engine.model.versions import NEWEST_VERSION, unused_fields_after, version_of
from engine.service.factors import service_factors
from engine.storage import json_text
from engine.storage.files import PathLike, digest, write_readable
from engine.storage.shared_designs import LISTS, SHARED_FORM_VERSION, Packer, Texts, with_runs_written_out
from engine.storage.user_data import changing

_ALWAYS_WRITTEN = {"format", "title", "target_msil", "verdict_method", "profile", "sil"}


class ChangedOnDiskError(InputError):
    """Somebody else has saved the file since it was read."""


def parse_project(data: bytes) -> Project:
    return project_from_data(json_text.parse_object(data, "an MSIL project"))


def save_project(project: Project, path: PathLike) -> None:
    """Write a `.msil` file atomically, keeping the previous version beside it as `.bak`."""
    try:
        write_readable(path, project_bytes(project))
    except InputError as error:
        raise error.in_file(path) from None


def save_in_turn(project: Project, path: PathLike, seen: str | None = None, progress: Progress = no_progress) -> str:
    """Save under the lock that `msil import --into` holds, and give the new file's `digest`.

    With `seen`, the digest of the file as it was read, a file that has changed since is left as it is.
    """
    with changing(path, progress):
        if seen is not None and digest(path) not in ("", seen):
            raise ChangedOnDiskError("it has changed on disk since it was opened", file=path)
        save_project(project, path)
        return digest(path)


def project_from_data(data: dict[str, Any]) -> Project:
    if data.get("format") != "msil-project":
        raise InputError('must be "msil-project"; this is not an MSIL project', "format")
    json_text.check_version(data, NEWEST_VERSION)
    if not data.get("designs"):
        return Project.checked(data)
    own = Project.checked(data | {"designs": ()})
    return own.replace(designs=with_runs_written_out(data["designs"], {name: getattr(own, name) for name in LISTS}))


def _record_data(record: Record) -> dict[str, Any]:
    data = record.model_dump(mode="json", exclude_defaults=True)
    if isinstance(record, Component):
        data["fit"] = dict(zip(KINDS, record.fit.four, strict=True)) | data["fit"]
    return data


@lru_cache(maxsize=2)
def encoded_events(events: Same[tuple[Event, ...]]) -> json_text.Verbatim:
    """One to a line. They are remembered, so that a long record does not slow the autosave of each edit."""
    text = TypeAdapter(tuple[Event, ...]).dump_json(events.value, exclude_defaults=True)
    return json_text.Verbatim(text.replace(b'{"date":', b'\n   {"date":'))  # within a text, quotes are escaped


def _service_data(service: Service) -> dict[str, Any]:
    data = service.model_dump(mode="json", exclude_defaults=True, exclude={"events"})
    data |= {"events": encoded_events(Same(service.events))} if service.events else {}
    return {name: data[name] for name in Service.model_fields if name in data}


def _project_data(project: Project, lists: dict[str, Any], version: int) -> dict[str, Any]:
    """Data for `json_text`, in a fixed key order. Optional fields that hold their default are left out."""
    data = project.model_dump(mode="json", exclude_defaults=True, exclude={*LISTS, "service", "designs", "version"})
    data |= {"service": _service_data(project.service)} if project.service else {}
    data |= project.model_dump(
        mode="json", include=_ALWAYS_WRITTEN, exclude={"sil": unused_fields_after(1, project.sil)}
    )
    data |= {"version": version} | {name: items for name, items in lists.items() if items or not project.aggregate}
    return {name: data[name] for name in ("format", "version", *Project.model_fields) if name in data}


def _whole_lists(project: Project) -> dict[str, Any]:
    return {name: list(map(_record_data, getattr(project, name))) for name in LISTS}


def designs_data(project: Project, *, shared: bool, by_themselves: bool = False) -> list[dict[str, Any]]:
    """Each whole, or in the `shared` form. `by_themselves`, they take nothing from the project's own lists."""
    texts, versions, designs = Texts(), dict[int, int](), []
    own: dict[str, Sequence[Record]] = {name: () if by_themselves else getattr(project, name) for name in LISTS}
    packers = {name: Packer(own[name], texts, _record_data) for name in LISTS if shared and project.designs}
    for design in project.designs:
        kept = design.project
        lists = {name: packer.packed(getattr(kept, name)) for name, packer in packers.items()} or _whole_lists(kept)
        data = design.model_dump(mode="json", exclude_defaults=True, exclude={"project"})
        designs.append(data | {"project": _project_data(kept, lists, version_of(kept, versions))})
    return designs


def shares_designs(project: Project) -> bool:
    """Whether its designs are saved in the shared form: where it needs that version anyway, or would be too large."""
    if not project.designs or project.version >= SHARED_FORM_VERSION:
        return bool(project.designs)
    texts, every = Texts(), (project, *(design.project for design in project.designs))
    if (
        sum(len(texts.of(record)) for kept in every for name in LISTS for record in getattr(kept, name))
        > MAX_FILE_BYTES
    ):
        return True  # and it is not worth writing them all out to be sure
    return not json_text.fits(json_text.packed(project_to_data(project, shared=False)))


def file_version(project: Project, *, shared: bool) -> int:
    return max(project.version, SHARED_FORM_VERSION if shared else 1)


def project_to_data(project: Project, *, shared: bool | None = None) -> dict[str, Any]:
    """`shared` chooses the form of the designs, in place of `shares_designs`."""
    shared = shares_designs(project) if shared is None else shared and bool(project.designs)
    data = _project_data(project, _whole_lists(project), file_version(project, shared=shared))
    return data | ({"designs": designs_data(project, shared=shared)} if project.designs else {})


def project_bytes(project: Project) -> bytes:
    return json_text.to_bytes(project_to_data(project))


def fingerprint(project: Project) -> str:
    """A short digest of the inputs. The report's details, saved designs and collapsed lanes do not enter it, and a
    service record does only by the factors of its check."""
    data = project_to_data(project.replace(report=ReportDetails(), designs=(), service=None))
    if factors := service_factors(project):
        data["service"] = {key: f"{factor:.6g}" for key, factor in factors.items()}
    for function in data.get("functions", ()):
        function.pop("collapsed", None)
    text = hashlib.sha256(json_text.indented(data)).hexdigest()
    return "-".join(text[start : start + 4] for start in range(0, 16, 4))
