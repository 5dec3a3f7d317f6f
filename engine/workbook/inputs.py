"""The project's inputs as the tables that `reading` takes back."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from engine.model import Component, Device, Function, Phase, Profile, Project, Stage
from engine.model.base import Record
from engine.model.chain import USUAL_TAKEOVER, channel_letter
from engine.model.service import ONLY_OF_KIND, Event
from engine.model.timeline import FIELDS_OF_KIND
from engine.model.versions import unused_fields_after
from engine.storage.component_columns import value_at
from engine.wording.labels import AGGREGATE_LABELS, PROFILE_LABELS
from engine.wording.table import Column, Table, Value
from engine.workbook import component_sheet, layout
from engine.workbook.field_kinds import kind_of, record_sheet
from engine.workbook.names import component_labels
from engine.workbook.row_checksum import checksum_of


@dataclass(frozen=True)
class InputSheet:
    title: str
    headers: Sequence[str]
    rows: list[list[Value]]
    options: Mapping[str, Sequence[str]] = field(default_factory=dict)
    """What each column offers in a drop-down list, by its header."""
    value_options: Sequence[Sequence[str]] = ()
    """On a sheet with a field in each row, what that row's value offers."""
    folded: Sequence[str] = ()

    @property
    def table(self) -> Table:
        return Table(self.title, [Column(header, "number") for header in self.headers], self.rows)


def input_sheets(project: Project, version: int) -> list[InputSheet]:
    labels = component_labels(project.components)
    sheets = [_profile(project), _components(project, labels), _chain(project, labels), _functions(project)]
    if project.timeline:
        headers, rows = (layout.LEVEL_HEADER, *layout.PHASE_HEADERS), _phases(project.timeline.phases, 1)
        sheets.append(InputSheet(layout.TIMELINE, headers, rows, _options(Phase, layout.PHASE_HEADERS)))
    return [*sheets, *_record(project), _settings(project, version)]


def _options(model: type[Record], headers: Mapping[str, str]) -> dict[str, Sequence[str]]:
    kinds = {header: kind_of(model, path) for header, path in headers.items()}
    return {header: kind.options for header, kind in kinds.items() if not kind.is_list}


def _cells(record: Record | None, paths: Iterable[str]) -> list[Value]:
    values = (value_at(record, path) for path in paths)
    return [", ".join(value) or layout.NO_CHOICES if isinstance(value, tuple) else value for value in values]


def _profile(project: Project) -> InputSheet:
    groups = [("", project.profile, PROFILE_LABELS), ("aggregate.", project.aggregate, AGGREGATE_LABELS)]
    rows = [
        [label.title, getattr(record, name), label.unit, prefix + name, label.help]
        for prefix, record, labels in groups
        if record
        for name, label in labels.items()
    ]
    options = [kind_of(Profile, name).options for name in PROFILE_LABELS]
    return InputSheet(layout.PROFILE, layout.PROFILE_HEADERS, rows, value_options=options)


def _components(project: Project, labels: Mapping[str, str]) -> InputSheet:
    folded = component_sheet.PROVENANCE_HEADERS
    shown = {header: path for header, path in component_sheet.HEADERS.items() if header not in folded}
    longest = max((len(component.alternatives) for component in project.components), default=0)
    has_namesakes = any(labels[component.id] != component.name for component in project.components)
    rows = [
        [
            *_cells(component, shown.values()),
            *(labels[other] for other in component.alternatives),
            *[None] * (longest + 1 - len(component.alternatives)),
            *_cells(component, folded.values()),
            *([labels[component.id]] if has_namesakes else []),
            checksum_of(component, labels[component.id]),
        ]
        for component in project.components
    ]
    hidden = (*folded, *([layout.LABEL_HEADER] if has_namesakes else []), layout.CHECKSUM_HEADER)
    headers = (*shown, *layout.numbered(layout.ALTERNATIVE_STEM, longest), *hidden)
    return InputSheet(layout.COMPONENTS, headers, rows, _options(Component, component_sheet.HEADERS), folded=hidden)


def _chain(project: Project, labels: Mapping[str, str]) -> InputSheet:
    """A row for each device. A stage's own fields stand on its first row only, so there is one cell to edit."""
    of_stage = layout.STAGE_HEADERS | layout.LATER_STAGE_HEADERS
    of_device = layout.DEVICE_HEADERS | layout.LATER_DEVICE_HEADERS
    headers = (*layout.STAGE_HEADERS, layout.CHANNEL_HEADER, *of_device, *layout.LATER_STAGE_HEADERS)
    rows: list[list[Value]] = []
    for stage in project.stages:
        own = dict(zip(of_stage, _cells(stage, of_stage.values()), strict=True))
        for index, channel in enumerate(stage.channels):
            for device in channel or (None,):
                cells = own | dict(zip(of_device, _cells(device, of_device.values()), strict=True))
                cells[layout.CHANNEL_HEADER] = channel_letter(index)
                cells["Component"] = labels[device.component] if device else None
                rows.append([cells.get(header) for header in headers])
                own = {"Stage": stage.id}
    options = _options(Stage, of_stage) | _options(Device, of_device)
    options[layout.CHANNEL_HEADER] = layout.CHANNEL_LETTERS
    return InputSheet(layout.CHAIN, headers, rows, options)


def _functions(project: Project) -> InputSheet:
    longest = max((len(function.stages) for function in project.functions), default=0)
    own = layout.FUNCTION_HEADERS | layout.LATER_FUNCTION_HEADERS
    backed_up, rows = {function.backs_up for function in project.functions}, []
    for function in project.functions:
        *cells, takeover = _cells(function, own.values())
        shown = function.name in backed_up or takeover != USUAL_TAKEOVER
        rows.append([*cells, takeover if shown else None, *function.stages])
    headers = (*own, *layout.numbered(layout.STAGE_STEM, longest))
    return InputSheet(layout.FUNCTIONS, headers, rows, _options(Function, own))


def _record(project: Project) -> Iterator[InputSheet]:
    """Dates are ISO text, which no spreadsheet can take for another day."""
    for name, title in layout.RECORD_SHEETS.items() if project.service else ():
        model, headers = record_sheet(name)
        rows = [[_record_cell(item, path) for path in headers.values()] for item in getattr(project.service, name)]
        if rows or name != "mapping":
            yield InputSheet(title, list(headers), rows, _options(model, headers))


def _record_cell(record: Record, name: str) -> Value:
    value = getattr(record, name)
    if isinstance(record, Event) and ONLY_OF_KIND.get(name, record.kind) != record.kind:
        return None
    return value.isoformat() if isinstance(value, date) else value


def _phases(phases: Sequence[Phase], level: int) -> list[list[Value]]:
    rows: list[list[Value]] = []
    for phase in phases:
        applies = ("kind", "name", "repeat", *FIELDS_OF_KIND[phase.kind])
        rows.append([level, *(getattr(phase, n) if n in applies else None for n in layout.PHASE_HEADERS.values())])
        rows += _phases(phase.phases, level + 1)
    return rows


def _settings(project: Project, version: int) -> InputSheet:
    """A list, and the long text of the logo, take several rows of the same field. An empty list has an empty row."""
    rows: list[list[Value]] = []

    def add(path: str, value: Any) -> None:
        if isinstance(value, dict):
            for name, item in value.items():
                add(f"{path}.{name}".lstrip("."), item)
        elif value == [] and not kind_of(Project, path).record:
            rows.append([path, None])
        elif isinstance(value, list):
            for item in value:
                add(path, item)
        elif path == "report.logo":
            rows.extend([path, piece] for piece in layout.pieces(value))
        elif value is not None:
            rows.append([path, value])

    elsewhere: dict[str, Any] = dict.fromkeys((*layout.NOT_SETTINGS, "version"), True) | {"timeline": {"phases"}}
    elsewhere["service"] = set(layout.RECORD_SHEETS)
    elsewhere["planning"] = unused_fields_after(2, project.planning)  # so that an older copy still opens the workbook
    add("", {"format": project.format, "version": version} | project.model_dump(mode="json", exclude=elsewhere))
    options = [() if path in ("format", "version") else kind_of(Project, str(path)).options for path, _ in rows]
    rows.append([layout.LAYOUT_FIELD, layout.NEWEST_LAYOUT])
    return InputSheet(layout.SETTINGS, layout.SETTINGS_HEADERS, rows, value_options=options)
