"""Opens an exported workbook, edited or not, as a project. Errors name the sheet and the cell."""

import re
from collections.abc import Mapping
from typing import Any

from engine.model import Device, Function, InputError, Phase, Project, Stage
from engine.model.base import Record
from engine.model.errors import Progress, no_progress, part_of
from engine.model.versions import NEWEST_VERSION
from engine.model.voting import RULES
from engine.sheets import Book, read_book
from engine.sheets.grid import Sheet, loose, text_of
from engine.storage import json_text
from engine.storage.component_columns import ID_HEADER, nested
from engine.storage.files import PathLike
from engine.storage.project_file import project_from_data
from engine.wording.labels import AGGREGATE_LABELS, PROFILE_LABELS
from engine.workbook import layout
from engine.workbook.component_sheet import ComponentSheet
from engine.workbook.designs import unpacked_designs
from engine.workbook.field_kinds import FieldKind, kind_of, record_sheet
from engine.workbook.names import Names
from engine.workbook.rows import Row, SheetTable
from engine.workbook.without_checksums import with_changes_marked

_WHOLE = kind_of(Project, "target_msil")
_ON_OTHER_SHEETS = ("timeline.phases", *(f"service.{name}" for name in layout.RECORD_SHEETS))


def read_project(path: PathLike, progress: Progress = no_progress) -> Project:
    return _Reader(read_book(path, part_of(progress, 0, 0.4)), part_of(progress, 0.4, 1)).project()


def _setting_kind(path: str) -> FieldKind | None:
    if path in ("version", layout.LAYOUT_FIELD):
        return _WHOLE
    if path.partition(".")[0] in layout.NOT_SETTINGS or path.startswith(_ON_OTHER_SHEETS):
        return None
    try:
        kind = kind_of(Project, path)
    except KeyError:
        return None
    return None if kind.record else kind


def _names_a_field(row: Row) -> bool:
    """Or a misspelt one, as against the first word of a note."""
    return bool(re.fullmatch(r"[a-z_]+|\w+([._]\w+)+", row.text("Field")) or _setting_kind(loose(row.text("Field"))))


class _Reader:
    def __init__(self, book: Book, progress: Progress) -> None:
        self._progress = progress
        self._sheets = {loose(sheet.name): sheet for sheet in book.sheets}
        self._cells: dict[str, tuple[Row, str]] = {}
        """The row and the header of each field, by the path that the model's errors give."""
        self._record_rows: dict[str, list[Row]] = {}
        """The same for the lists of the service record, which are too long for an entry for each cell."""

    def project(self) -> Project:
        if not (self._optional(layout.SETTINGS) and self._optional(layout.PROFILE)):
            raise InputError(
                "this workbook is not an exported project: it has no Settings and Profile sheets. "
                "To read a supplier's sheet, import it."
            )
        try:
            return self._project()
        except InputError as error:
            path = error.place.partition(" (")[0]
            if (item := re.fullmatch(r"(.+)\[(\d+)\]\.(\w+)", path)) and item[1] in self._record_rows:
                self._cells[path] = self._record_rows[item[1]][int(item[2])], item[3].capitalize()
            while path and path not in self._cells:
                path = (
                    re.sub(r"(^|\.)[^.\[]*$|\[\d+\]$", "", path, count=1) if re.fullmatch(r"[\w.\[\]]+", path) else ""
                )
            if not path:
                raise
            row, header = self._cells[path]
            raise row.refusal(header, error.cause.partition("\n")[0]) from None

    def _project(self) -> Project:
        data = self._settings()
        first_layout = data.pop(layout.LAYOUT_FIELD, 1) == 1
        data |= self._profile()
        components = ComponentSheet(self._sheet(layout.COMPONENTS), self._progress, first_layout=first_layout)
        self._cells |= {f"components[{index}]": (row, ID_HEADER) for index, row in enumerate(components.rows)}
        functions = _FunctionRows(self._sheet(layout.FUNCTIONS))
        stages = self._stages(components, functions.listed, first_layout)
        data |= {"components": components.components, "stages": stages}
        data["functions"] = self._functions(functions, [stage["id"] for stage in stages])
        if "timeline" in data or self._optional(layout.TIMELINE):
            data.setdefault("timeline", {})["phases"] = self._phases()
        if "service" in data:
            data["service"] |= {name: self._record_list(name) for name in layout.RECORD_SHEETS}
        if not first_layout and (designs := self._optional(layout.DESIGNS)):
            data["designs"] = unpacked_designs(designs)
        project = project_from_data(data)
        if components.has_checksums:
            return project
        return with_changes_marked(project, self._optional("Summary"), self._optional("Results"))

    def _optional(self, name: str) -> Sheet | None:
        return self._sheets.get(loose(name))

    def _sheet(self, name: str) -> Sheet:
        if not (sheet := self._optional(name)):
            raise InputError(f"the sheet '{name}' is missing")
        return sheet

    def _fields(self, row: Row, model: type[Record], headers: Mapping[str, str], path: str) -> dict[str, Any]:
        for header, name in headers.items():
            self._cells.setdefault(f"{path}.{name}", (row, header))
            self._cells.setdefault(path, (row, header))
        return row.fields(model, headers)

    def _settings(self) -> dict[str, Any]:
        rows = SheetTable(self._sheet(layout.SETTINGS), layout.SETTINGS_HEADERS).rows(_names_a_field)
        self._refuse_newer(rows)
        values: dict[str, Any] = {}
        for row in rows:
            path = loose(row.text("Field"))
            if not (kind := _setting_kind(path)):
                raise row.refusal("Field", f"there is no setting '{row.text('Field')}'")
            value = row.value("Value", kind)
            self._cells.setdefault(path, (row, "Value"))
            if kind.is_list:
                items = values.setdefault(path, [])
                parent, _, name = path.rpartition(".")
                self._cells[f"{path}[{len(items)}]"] = self._cells[f"{parent}[{len(items)}].{name}"] = row, "Value"
                items += [] if value is None else [value]
            elif value is None and (kind.choices or str not in kind.types):
                raise row.refusal("Value", f"'{path}' needs a value")
            elif path in values and path != "report.logo":
                raise row.refusal("Field", f"'{path}' is given twice")
            else:
                values[path] = values.get(path, "") + (value or "") if str in kind.types else value
        prices = [values.pop(f"planning.test_costs.{name}", []) for name in ("coverage", "cost")]
        if len(prices[0]) != len(prices[1]):
            raise InputError("each test cost needs a coverage and a cost", f"sheet '{layout.SETTINGS}'")
        costs = [{"coverage": coverage, "cost": cost} for coverage, cost in zip(*prices, strict=True)]
        return nested(values | {"planning.test_costs": costs})

    @staticmethod
    def _refuse_newer(rows: list[Row]) -> None:
        """Before any of its sheets can be misread."""
        for row in rows:
            if newest := {"version": NEWEST_VERSION, layout.LAYOUT_FIELD: layout.NEWEST_LAYOUT}.get(row.text("Field")):
                try:
                    json_text.check_version({"version": int(row.value("Value", _WHOLE) or 0)}, newest)
                except json_text.NewerVersionError as error:
                    raise row.refusal("Value", error.cause) from None

    def _profile(self) -> dict[str, Any]:
        labels = {f"profile.{name}": label for name, label in PROFILE_LABELS.items()}
        labels |= {f"aggregate.{name}": label for name, label in AGGREGATE_LABELS.items()}
        values: dict[str, Any] = {}
        for row in SheetTable(self._sheet(layout.PROFILE), ("Value", "Unit", "Field")).rows(_names_a_field):
            name = loose(row.text("Field"))
            path = name if "." in name else f"profile.{name}"
            if path not in labels or path in values:
                raise row.refusal("Field", f"'{name}' is {'given twice' if path in labels else 'not a field'}")
            if loose(row.text("Unit")) != loose(labels[path].unit):
                raise row.refusal("Unit", f"the unit cannot be changed from '{labels[path].unit}'")
            self._cells[path], values[path] = (row, "Value"), row.value("Value", kind_of(Project, path))
        groups = {"profile", *(path.partition(".")[0] for path in values)}
        for path, label in labels.items():
            if path not in values and path.partition(".")[0] in groups:
                raise InputError(f"the row '{label.title}' is missing", f"sheet '{layout.PROFILE}'")
        return nested(values)

    def _stages(self, components: ComponentSheet, listed: set[str], first_layout: bool) -> list[dict[str, Any]]:
        of_stage = layout.STAGE_HEADERS | ({} if first_layout else layout.LATER_STAGE_HEADERS)
        of_device = layout.DEVICE_HEADERS | ({} if first_layout else layout.LATER_DEVICE_HEADERS)
        component_header = ID_HEADER if first_layout else "Component"
        of_device = {component_header if name == "component" else header: name for header, name in of_device.items()}
        required = (*layout.STAGE_HEADERS, layout.CHANNEL_HEADER, *of_device)
        rows = SheetTable(self._sheet(layout.CHAIN), required, of_stage).rows(
            lambda row: (
                row.reference("Stage") in listed
                or row.text(layout.CHANNEL_HEADER).upper() in layout.CHANNEL_LETTERS
                or components.find(row.text(component_header))
            )
        )
        stages = []
        for index, (name, own) in enumerate(_rows_by_stage(rows, listed).items()):
            stage = self._stage_fields(own, of_stage, f"stages[{index}]")
            stage["id"] = name
            if "voting" not in stage:
                raise own[0].refusal("Voting", f"the stage '{name}' needs its voting")
            letters = layout.CHANNEL_LETTERS[: RULES[stage["voting"]].channels]
            channels: list[list[dict[str, Any]]] = [[] for _ in letters]
            for row in own:
                if (letter := row.text(layout.CHANNEL_HEADER).upper()) not in letters:
                    cause = f"with voting {stage['voting']} the channel must be {' or '.join(letters)}, not '{letter}'"
                    raise row.refusal(layout.CHANNEL_HEADER, cause)
                channel = channels[letters.index(letter)]
                if any(map(row.text, of_device)):
                    path = f"stages[{index}].channels[{letters.index(letter)}][{len(channel)}]"
                    channel.append(device := self._fields(row, Device, of_device, path))
                    if "component" in device:
                        device["component"] = components.id_in(row, component_header)
            stages.append(nested(stage) | {"channels": channels})
        return stages

    def _stage_fields(self, rows: list[Row], headers: Mapping[str, str], path: str) -> dict[str, Any]:
        """A stage's field may stand on any of its rows, as long as they agree."""
        stage: dict[str, Any] = {}
        for row in rows:
            fields = self._fields(row, Stage, headers, path)
            for header, name in headers.items():
                if name in fields and name not in stage:
                    stage[name], self._cells[f"{path}.{name}"] = fields[name], (row, header)
                elif name in fields and name != "id" and fields[name] != stage[name]:
                    first = self._cells[f"{path}.{name}"][0].number + 1
                    raise row.refusal(header, f"this differs from row {first}, of the same stage")
        return stage

    def _functions(self, table: "_FunctionRows", stages: list[str]) -> list[dict[str, Any]]:
        names, functions = Names((name, name) for name in stages), []
        for index, row in enumerate(table.rows):
            path = f"functions[{index}]"
            function = self._fields(row, Function, layout.FUNCTION_HEADERS | layout.LATER_FUNCTION_HEADERS, path)
            function["stages"] = []
            for at, header in enumerate(filter(row.text, table.stage_headers)):
                self._cells[f"{path}.stages[{at}]"] = row, header
                if len(found := names.find(row.reference(header))) != 1:
                    raise row.refusal(header, f"there is no stage '{row.text(header)}' on the sheet '{layout.CHAIN}'")
                function["stages"] += found
            functions.append(function)
        table.refuse_strays(set(stages).difference(*(function["stages"] for function in functions)))
        return functions

    def _record_list(self, name: str) -> list[dict[str, Any]]:
        if name == "mapping" and not self._optional(layout.RECORD_SHEETS[name]):
            return []
        model, headers = record_sheet(name)
        table = SheetTable(self._sheet(layout.RECORD_SHEETS[name]), headers)
        rows = table.rows(lambda row: row.text(list(headers)[1]))
        self._record_rows[f"service.{name}"] = rows
        return [row.fields(model, headers) for row in rows]

    def _phases(self) -> list[dict[str, Any]]:
        """A row belongs to the last group above it whose level is one less."""
        open_lists: list[tuple[str, list[dict[str, Any]]]] = [("timeline", [])]
        table = SheetTable(self._sheet(layout.TIMELINE), (layout.LEVEL_HEADER, *layout.PHASE_HEADERS))
        for row in table.rows(lambda row: loose(row.text("Kind")) in kind_of(Phase, "kind").choices):
            level = row.value(layout.LEVEL_HEADER, _WHOLE)
            if level not in range(1, len(open_lists) + 1):
                raise row.refusal(layout.LEVEL_HEADER, f"the level must be from 1 to {len(open_lists)} here")
            del open_lists[int(level) :]
            parent, siblings = open_lists[-1]
            path = f"{parent}.phases[{len(siblings)}]"
            siblings.append(phase := self._fields(row, Phase, layout.PHASE_HEADERS, path))
            if phase.get("kind") == "group":
                open_lists.append((path, phase.setdefault("phases", [])))
        return open_lists[0][1]


def _rows_by_stage(rows: list[Row], listed: set[str]) -> dict[str, list[Row]]:
    """A row with a voting begins a stage, unless its name is another's with a stray space."""
    begun = {row.reference("Stage") for row in rows if row.text("Voting")}
    known = begun | listed
    ids = {name.strip() if name not in listed and name.strip() in known else name for name in begun}
    names, rows_of = Names((name, name) for name in sorted(ids)), dict[str, list[Row]]()
    for row in rows:
        if not row.text("Stage"):
            raise row.refusal("Stage", "each row needs its stage")
        found = names.find(name := row.reference("Stage"))
        rows_of.setdefault(found[0] if len(found) == 1 else name, []).append(row)
    return rows_of


class _FunctionRows:
    """A function's stages stand under "Stage 1", "Stage 2" and so on, and may run on under no header."""

    def __init__(self, sheet: Sheet) -> None:
        self._table = table = SheetTable(
            sheet, (*layout.FUNCTION_HEADERS, f"{layout.STAGE_STEM} 1"), layout.LATER_FUNCTION_HEADERS
        )
        self.stage_headers = table.series(layout.STAGE_STEM)
        first = table.columns[self.stage_headers[0]]
        for column in range(first, max(map(len, sheet.rows))):
            if sheet.cell(table.top, column) is None:
                if not any(sheet.cell(row, column - 1) for row in range(table.top + 1, len(sheet.rows))):
                    break  # what stands beyond an empty column is a remark
                table.columns[header := f"column {column + 1}"] = column
                self.stage_headers.append(header)
        self.stage_headers.sort(key=table.columns.__getitem__)
        self.rows = table.rows(lambda row: row.is_flag("Included") or any(map(row.text, self.stage_headers)))
        self.listed = {row.reference(header) for row in self.rows for header in filter(row.text, self.stage_headers)}

    def refuse_strays(self, unlisted: set[str]) -> None:
        """A stage that is named only in somebody's own column would silently not count."""
        sheet, ours = self._table.sheet, set(self._table.columns.values())
        for row in self.rows:
            for column, cell in enumerate(sheet.rows[row.number]):
                if column not in ours and text_of(cell).strip() in unlisted:
                    cause = f"the stage '{text_of(cell).strip()}' counts only under a header such as 'Stage 1'"
                    raise InputError(cause, sheet.place((row.number, column)))
