"""A project: everything that one `.msil` file holds."""

import re
from collections import defaultdict
from collections.abc import Container, Generator, Iterable
from typing import Annotated, Any, Literal, Self

from pydantic import Field, computed_field, model_validator

from engine.model.base import FieldError, Name, Number, Record, Text, Whole
from engine.model.chain import Device, Function, Stage
from engine.model.component import Component
from engine.model.limits import MAX_COMPONENTS, MAX_DESIGNS, MAX_STAGES
from engine.model.profile import Aggregate, Profile, following_standby
from engine.model.rates import KINDS, Rates
from engine.model.service import Service
from engine.model.settings import Planning, Pool, ReportDetails, SilSettings
from engine.model.timeline import Timeline
from engine.model.versions import NEWEST_VERSION, Since, version_of
from engine.model.voting import Side

LEAST_DETECTED = 0.6
_NOT_A_WORD = re.compile(r"\W+")

Method = Literal["published", "continuous"]


class Project(Record):
    """Either an `aggregate` estimate, or a chain of `components`, `stages` and `functions`.

    Every reference resolves, but the chain may be unfinished: see `engine.model.problems`.
    """

    format: Literal["msil-project"] = "msil-project"
    title: Text = ""
    notes: Text = ""
    target_msil: Annotated[Whole, Field(ge=1, le=4)] = 2
    verdict_method: Literal["worse", "published", "continuous"] = "worse"
    profile: Profile = Field(default_factory=Profile)
    sil: SilSettings = Field(default_factory=SilSettings)
    aggregate: Aggregate | None = None
    components: Annotated[tuple[Component, ...], Field(max_length=MAX_COMPONENTS)] = ()
    stages: Annotated[tuple[Stage, ...], Field(max_length=MAX_STAGES)] = ()
    functions: Annotated[tuple[Function, ...], Field(max_length=MAX_STAGES)] = ()
    timeline: Timeline | None = None
    planning: Planning = Field(default_factory=Planning)
    pool: Pool | None = None
    report: ReportDetails = Field(default_factory=ReportDetails)
    service: Annotated[Service | None, Since(3)] = None
    designs: "Annotated[tuple[Design, ...], Field(max_length=MAX_DESIGNS), Since(2)]" = ()

    @model_validator(mode="before")
    @classmethod
    def _version_is_known(cls, data: object) -> object:
        """A project's version follows from what it uses, so the one that a file states is only checked."""
        if not isinstance(data, dict) or "version" not in data:
            return data
        if isinstance(data["version"], bool) or data["version"] not in range(1, NEWEST_VERSION + 1):
            raise FieldError(["version"], f"must be a whole number from 1 to {NEWEST_VERSION}")
        return {name: value for name, value in data.items() if name != "version"}

    @computed_field  # type: ignore[prop-decorator]
    @property
    def version(self) -> int:
        return version_of(self)

    def __iter__(self) -> Generator[tuple[str, Any], None, None]:
        """`dict(project)` has the version too: see `engine.released`."""
        first, *others = super().__iter__()
        yield from (first, ("version", self.version), *others)

    @model_validator(mode="after")
    def _references_resolve(self) -> Self:
        if self.aggregate and (self.components or self.stages or self.functions):
            raise FieldError(["aggregate"], "a project has an aggregate, or components, stages and functions; not both")
        components = _unique_ids("components", self.components)
        stages = _unique_ids("stages", self.stages)
        for c, component in enumerate(self.components):
            for a, other in enumerate(component.alternatives):
                if other not in components:
                    place: tuple[str | int, ...] = ("components", c, "alternatives", a)
                    raise FieldError(place, f"there is no component with the id '{other}'")
        for s, stage in enumerate(self.stages):
            for c, channel in enumerate(stage.channels):
                for d, device in enumerate(channel):
                    if device.component not in components:
                        place = ("stages", s, "channels", c, d, "component")
                        raise FieldError(place, f"there is no component with the id '{device.component}'")
        for f, function in enumerate(self.functions):
            listed: set[str] = set()
            for s, stage_id in enumerate(function.stages):
                if stage_id not in stages:
                    raise FieldError(("functions", f, "stages", s), f"there is no stage with the id '{stage_id}'")
                if stage_id in listed:
                    raise FieldError(("functions", f, "stages", s), f"stage '{stage_id}' is in this function twice")
                listed.add(stage_id)
        _check_backups(self.functions)
        return self

    @property
    def active_timeline(self) -> Timeline | None:
        """The timeline, if it and not the simple profile decides the verdict."""
        return self.timeline if self.timeline and self.timeline.enabled else None

    @property
    def issued_designs(self) -> "tuple[Design, ...]":
        """The revisions of its report, the latest last."""
        return tuple(design for design in self.designs if design.issued)

    @property
    def has_record(self) -> bool:
        """Whether any units are in service."""
        return bool(self.service and self.service.units)

    def components_by_id(self) -> dict[str, Component]:
        return {component.id: component for component in self.components}

    def stages_by_id(self) -> dict[str, Stage]:
        return {stage.id: stage for stage in self.stages}

    def counted_functions(self) -> tuple[Function, ...]:
        """Those that are included. A backup counts only where its function is included too."""
        names = {None, *(function.name for function in self.functions if function.included)}
        return tuple(function for function in self.functions if function.included and function.backs_up in names)

    def backed_up(self) -> list[tuple[Function, list[Function]]]:
        """Each counted function that has counted backups, with those backups."""
        counted, backups = self.counted_functions(), defaultdict[str | None, list[Function]](list)
        for function in counted:
            backups[function.backs_up].append(function)
        return [(function, backups[function.name]) for function in counted if function.name in backups]

    def counted_stages(self) -> tuple[Stage, ...]:
        """The stages of the counted functions, each once."""
        used = {stage_id for function in self.counted_functions() for stage_id in function.stages}
        return tuple(stage for stage in self.stages if stage.id in used)

    def counted_components(self) -> tuple[Component, ...]:
        """Those that the counted stages use."""
        used = {device.component for stage in self.counted_stages() for device in stage.devices}
        return tuple(component for component in self.components if component.id in used)

    def uses_of(self, component_id: str) -> list[tuple[Stage, Device]]:
        return [(s, device) for s in self.stages for device in s.devices if device.component == component_id]

    def with_profile(self, **changes: object) -> "Project":
        return self.replace(profile=self.profile.replace(**changes))

    def adopt(self, entry: Component) -> "tuple[Project, str]":
        """The project with its own copy of a library entry, and the copy's id. A copy that it has is reused."""
        for component in self.components:
            if component == entry or component.library_id == entry.id:
                return self, component.id
        copy = entry.replace(id=IdMaker(self.components_by_id()).make(entry.name), library_id=entry.id, alternatives=())
        return self.replace(components=(*self.components, copy)), copy.id


class Issue(Record):
    """What a report said on the day that it was issued under a revision."""

    revision: Annotated[Name, Field(max_length=40)]
    program: Text
    """The version of MSIL Workbench that worked it out."""
    method: Method
    pfm_avg: Annotated[Number, Field(ge=0)]
    conditions: tuple[Name, ...] = ()
    """The names of the checks that missed a target which was met."""
    sil: tuple[tuple[Whole, Whole], ...] = ()
    """Of each function that is rated, in low and in high demand."""


class Design(Record):
    """The project as it once stood, kept under a name."""

    name: Name
    date: Text = ""
    note: Text = ""
    project: Project
    issued: Annotated[Issue | None, Since(3)] = None

    @model_validator(mode="after")
    def _keeps_no_designs(self) -> Self:
        if self.project.designs:
            raise FieldError(["project", "designs"], "a saved design cannot hold designs of its own")
        return self


def _unique_ids(field: str, items: Iterable[Component | Stage]) -> set[str]:
    seen: set[str] = set()
    for index, item in enumerate(items):
        if item.id in seen:
            raise FieldError((field, index, "id"), f"the id '{item.id}' is used twice")
        seen.add(item.id)
    return seen


def _check_backups(functions: tuple[Function, ...]) -> None:
    by_name = defaultdict[str, list[Function]](list)
    for function in functions:
        by_name[function.name].append(function)
    for index, function in enumerate(functions):
        if (name := function.backs_up) is None:
            continue
        place, named = ("functions", index, "backs_up"), by_name[name]
        if not named:
            raise FieldError(place, f"there is no function named '{name}'")
        if named[1:]:
            raise FieldError(place, f"a function that is backed up needs a name of its own, and two are named '{name}'")
        if named[0] is function:
            raise FieldError(place, "a function cannot back itself up")
        if named[0].backs_up is not None:
            raise FieldError(place, f"'{name}' is a backup itself. Let both back up '{named[0].backs_up}'")


def unused_name(stem: str, taken: Container[str], separator: str = "-") -> str:
    """`stem`, or `stem-2`, `stem-3` and so on: the first that is not taken."""
    name, number = stem, 1
    while name in taken:
        number += 1
        name = f"{stem}{separator}{number}"
    return name


class IdMaker:
    """Readable component ids that are not yet taken. It stays quick when thousands of names are alike."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._counts: dict[str, int] = {}

    def claim(self, wanted: str) -> bool:
        """Take this id if it is free."""
        free = wanted not in self._taken
        self._taken.add(wanted)
        return free

    def make(self, name: str) -> str:
        made = stem = _NOT_A_WORD.sub("-", name.lower())[:40].strip("-") or "component"
        while not self.claim(made):
            self._counts[stem] = self._counts.get(stem, 1) + 1
            made = f"{stem}-{self._counts[stem]}"
        return made


def channel_rates(channel: Iterable[Device], components: dict[str, Component]) -> Rates:
    """The rates of devices in series, at reference conditions."""
    return Rates.weighted_sum([(components[device.component].fit, device.multiplier) for device in channel])


def new_project(title: str = "") -> Project:
    """An empty chain project."""
    return Project(title=title, profile=Profile(standby_days=following_standby(Profile().test_interval_days)))


def lowest_sff(devices: Iterable[Device], components: dict[str, Component]) -> float | None:
    """That of the weakest, which sets the SIL cap. None where any has no SFF."""
    sffs = [components[device.component].sff for device in devices]
    return None if None in sffs else min((sff for sff in sffs if sff is not None), default=None)


def stage_channels(stage: Stage, components: dict[str, Component]) -> list[Rates]:
    return [channel_rates(channel, components) for channel in stage.channels]


def single_fault_stops(stage: Stage, components: dict[str, Component]) -> set[Side]:
    """The kinds of stop that one fault in one channel can cause. Any makes the stage a single point of failure."""
    channels = stage_channels(stage, components)
    sides = (stage.rule.stop([kind]) for kind in KINDS if any(getattr(rates, kind) for rates in channels))
    return {side for side in sides if side}


def has_diagnostics(stage: Stage, components: dict[str, Component], *, stated: bool = False) -> bool:
    """Whether each channel detects enough of its faults for 1oo2D. With `stated`, assumed detection does not count."""

    def detects_enough(channel: tuple[Device, ...]) -> bool:
        detected = channel_rates((d for d in channel if not stated or components[d.component].has_sff), components)
        return detected.sd + detected.dd >= (LEAST_DETECTED - 1e-12) * channel_rates(channel, components).total

    return all(map(detects_enough, stage.channels))


def self_contained(components: Iterable[Component]) -> tuple[Component, ...]:
    """Without the alternatives that are not among them."""
    every = tuple(components)
    ids = {component.id for component in every}
    return tuple(
        c if ids.issuperset(c.alternatives) else c.replace(alternatives=[a for a in c.alternatives if a in ids])
        for c in every
    )
