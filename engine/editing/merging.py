"""Bringing components into a collection that may have some of the same name."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from engine.model.component import Component
from engine.model.project import IdMaker, Project, self_contained

Clash = Literal["replace", "keep-both", "skip"]
_IDENTITY = ("id", "library_id", "cost", "alternatives")
"""A project's copy has its own of these, whatever the library says."""
_ENTERED_LATER = ("start_failure", "useful_life_years", "error_factor", "offered_for")
"""Suppliers seldom state these, so an entry that lacks one leaves the user's own in place."""


def name_key(component: Component) -> str:
    return " ".join(component.name.casefold().split())


def already_there(existing: Iterable[Component], incoming: Sequence[Component]) -> set[int]:
    """The indices of those that would bring nothing new, even if they are read from another file or cell."""
    by_name = defaultdict[str, list[Component]](list)
    for old in existing:
        for name in {name_key(old), re.sub(r" \(\d+\)$", "", name_key(old))}:  # as it is named where both were kept
            by_name[name].append(old)
    return {
        at for at, new in enumerate(incoming) if any(_says_the_same(old, new) for old in by_name.get(name_key(new), ()))
    }


def _says_the_same(old: Component, new: Component) -> bool:
    unstated = {name for name in _ENTERED_LATER if not getattr(new, name)} | ({"cost"} - new.model_fields_set)
    ignored = {"id", "library_id", "alternatives", "name", "origin", "revised", *unstated}
    old = old.as_seen_by(new)
    return all(value == old.__dict__[name] for name, value in new.__dict__.items() if name not in ignored)


def merged(
    existing: Iterable[Component],
    incoming: Sequence[Component],
    clashes: Mapping[int, Clash] | Clash,
    new_id: Callable[[Component], str],
) -> list[Component]:
    """What to put into the collection. A replacement takes the id of the entry that it replaces.

    `clashes` says what to do for all incoming components whose name exists, or for each by its index.
    """
    by_name = {name_key(component): component for component in existing}
    names = set(by_name) | set(map(name_key, incoming))
    numbers: dict[str, int] = {}
    put: dict[str, Component] = {}
    for index, component in enumerate(incoming):
        old = by_name.get(name_key(component))
        choice = clashes if isinstance(clashes, str) else clashes.get(index, "keep-both")
        if old and choice == "skip":
            continue
        if old and choice == "replace" and old.id not in put:
            put[old.id] = in_place_of(old, component)
            continue
        changes = {"id": new_id(component)}
        while old and "name" not in changes:
            numbers[old.id] = numbers.get(old.id, 1) + 1
            if f"{name_key(component)} ({numbers[old.id]})" not in names:
                changes["name"] = f"{component.name} ({numbers[old.id]})"
        put[changes["id"]] = component.model_copy(update=changes)
    return list(put.values())


def with_components(project: Project, put: Iterable[Component]) -> Project:
    """Add components, or replace those of the same id in their place."""
    components = project.components_by_id() | {component.id: component for component in put}
    return project.replace(components=self_contained(components.values()))


def merged_into(project: Project, incoming: Sequence[Component], clashes: Mapping[int, Clash] | Clash) -> Project:
    ids = IdMaker(project.components_by_id())
    put = merged(project.components, incoming, clashes, lambda c: c.id if ids.claim(c.id) else ids.make(c.name))
    return with_components(project, put)


def differences(copy: Component, entry: Component) -> list[tuple[str, object, object]]:
    """Each field, by its dotted path, in which a project's copy differs from the library's entry."""

    def flat(data: dict[str, object], prefix: str = "") -> dict[str, object]:
        fields: dict[str, object] = {}
        for name, value in data.items():
            fields |= flat(value, f"{prefix}{name}.") if isinstance(value, dict) else {prefix + name: value}
        return fields

    copy = copy.as_seen_by(entry)
    entry = in_place_of(copy, entry).model_copy(update={"revised": copy.revised})
    if all(value == entry.__dict__[name] for name, value in copy.__dict__.items() if name not in _IDENTITY):
        return []
    ours, theirs = (flat(c.model_dump(exclude=set(_IDENTITY), exclude_none=True)) for c in (copy, entry))
    return [(path, ours.get(path), theirs.get(path)) for path in ours | theirs if ours.get(path) != theirs.get(path)]


def in_place_of(old: Component, new: Component) -> Component:
    """`new`, with what is `old`'s own. A supplier's new offer brings its own price."""
    old = old.as_claimed()
    kept = (*_IDENTITY, *(name for name in _ENTERED_LATER if not getattr(new, name)))
    is_priced_offer = new.offered_for and new.has_price
    return new.model_copy(
        update={name: getattr(old, name) for name in kept if not (name == "cost" and is_priced_offer)}
    )


def updated(copy: Component, entry: Component) -> Component:
    """A project's copy, brought up to the library's entry."""
    return in_place_of(copy, entry).replace(library_id=entry.id)
