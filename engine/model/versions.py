"""Format versions. A file is saved as the oldest one that can hold it, so that a colleague's older copy opens it."""

from functools import cache

from engine.model.base import Record

NEWEST_VERSION = 3

_FIRST_NEW_FIELDS = {
    "Project": {2: "designs"},
    "SilSettings": {2: "proof_coverage"},
    "Planning": {2: "intervals", 3: "keep_sil"},
    "ReportDetails": {2: "short"},
    "Component": {2: "machinery", 3: "revised"},
    "Origin": {2: "page"},
    "Stage": {2: "beta_score"},
    "Device": {2: "coverage"},
    "Design": {3: "issued"},
}
"""For each record that has grown, the first field that each version added. New fields always go at the end."""
_NEW_WORDS = {
    "Stage": [(2, "voting", {"standby"})],
    "ReportDetails": [(2, "omitted_sections", {"comparison", "sensitivity", "uncertainty", "test_sheet"})],
}
"""The choices that a version added to an older field."""


@cache
def _later_fields(kind: type[Record]) -> dict[str, tuple[int, object]]:
    """Each field that version 1 lacks, with the version that added it and its default."""
    firsts = {name: version for version, name in _FIRST_NEW_FIELDS.get(kind.__name__, {}).items()}
    later, version = {}, 1
    for name, field in kind.model_fields.items():
        if (version := firsts.get(name, version)) > 1:
            later[name] = version, field.default
    return later


def unused_fields_after(version: int, record: Record) -> set[str]:
    """The fields that this version would refuse, and that need not be written since they hold their defaults."""
    later = _later_fields(type(record)).items()
    return {name for name, (added, default) in later if added > version and getattr(record, name) == default}


def version_of(record: Record) -> int:
    """The oldest version that can hold a record and all within it."""
    fields = record.__dict__
    needed = [added for name, (added, default) in _later_fields(type(record)).items() if fields[name] != default]
    for added, name, words in _NEW_WORDS.get(type(record).__name__, ()):
        if words.intersection(value if isinstance(value := fields[name], tuple) else [value]):
            needed.append(added)
    return max(1, *needed, *map(_version_within, fields.values()))


def _version_within(value: object) -> int:
    if type(value) is tuple:
        return max(map(_version_within, value), default=1)
    return version_of(value) if hasattr(value, "model_fields_set") else 1  # type: ignore[arg-type]
