"""Format versions. A file is saved as the oldest one that can hold it, so that a colleague's older copy opens it.

Every stored format works this way. A field or a choice that version 1 lacks is marked where it is declared:

    cost: Annotated[Number, Since(2)] = 1.0
    voting: Annotated[Voting, Since(2, {"standby"})]
"""

from collections.abc import Set
from dataclasses import dataclass
from functools import cache

from engine.model.base import Record

NEWEST_VERSION = 3
"""Of projects and libraries."""


@dataclass(frozen=True, eq=False)
class Since:
    """The version that added a field; or, with `choices`, those values of an older field."""

    version: int
    choices: Set[str] = frozenset()


@cache
def _marks(kind: type[Record]) -> list[tuple[str, Since, object]]:
    """Each marked field, with its mark and its default."""
    return [
        (name, mark, field.get_default(call_default_factory=True))
        for name, field in kind.model_fields.items()
        for mark in field.metadata
        if isinstance(mark, Since)
    ]


def unused_fields_after(version: int, record: Record) -> set[str]:
    """The fields that this version would refuse, and that need not be written since they hold their defaults."""
    later = (
        (name, default) for name, mark, default in _marks(type(record)) if mark.version > version and not mark.choices
    )
    return {name for name, default in later if getattr(record, name) == default}


def _uses_any(value: object, choices: Set[str]) -> bool:
    return not choices.isdisjoint(
        value.values() if isinstance(value, dict) else value if type(value) is tuple else [value]
    )


def version_of(record: Record, known: dict[int, int] | None = None) -> int:
    """The oldest version that can hold a record and all within it. `known` spares a second look at a shared one."""
    known, fields, needed = {} if known is None else known, record.__dict__, 1
    for name, mark, default in _marks(type(record)):
        if mark.version > needed and (
            _uses_any(fields[name], mark.choices) if mark.choices else fields[name] != default
        ):
            needed = mark.version
    within = list(fields.values()) if needed != NEWEST_VERSION else []  # a long record is not gone through
    for value in within:
        if type(value) is tuple:
            within += value
        elif hasattr(value, "__pydantic_fields_set__"):  # a quicker test for a record than isinstance
            if id(value) not in known:
                known[id(value)] = version_of(value, known)
            needed = max(needed, known[id(value)])
    return needed
