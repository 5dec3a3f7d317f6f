"""What the model says that a field holds, so that no sheet has to repeat its types or its choices."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Annotated, Any, Literal, get_args, get_origin

from engine.model.base import Record
from engine.model.service import Service


@dataclass(frozen=True)
class FieldKind:
    types: frozenset[type]
    choices: tuple[str, ...]
    is_list: bool
    """It is a list, or a field of the records in one."""

    @property
    def record(self) -> type[Record] | None:
        return next((kind for kind in self.types if issubclass(kind, Record)), None)

    @property
    def options(self) -> tuple[str, ...]:
        """For a drop-down list."""
        return ("TRUE", "FALSE") if bool in self.types else self.choices


def _leaves(annotation: Any) -> Iterator[Any]:
    """The types in an annotation, and the words of a Literal."""
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin in (None, Literal):
        yield from inner or [annotation]
        return
    if origin is tuple:
        yield tuple
    for part in inner[:1] if origin in (Annotated, tuple) else inner:
        yield from _leaves(part)


@cache
def kind_of(model: type[Record], path: str) -> FieldKind:
    """Of a dotted path. Raises `KeyError` where there is no such field."""
    parent, _, name = path.rpartition(".")
    owner = kind_of(model, parent) if parent else None
    leaves = list(_leaves((owner.record or Record if owner else model).model_fields[name].annotation))
    return FieldKind(
        frozenset(leaf if isinstance(leaf, type) else type(leaf) for leaf in leaves),
        tuple(leaf for leaf in leaves if isinstance(leaf, str)),
        tuple in leaves or bool(owner and owner.is_list),
    )


def record_sheet(name: str) -> tuple[type[Record], dict[str, str]]:
    """For one list of the service record: the type of its items, and their fields by header."""
    model = kind_of(Service, name).record or Record
    return model, {field.capitalize(): field for field in model.model_fields}
