"""The chain drawn with cells and their borders, which needs no display and looks the same in every spreadsheet."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.worksheet.pagebreak import Break

from engine.editing.edits import backed_up_by, drawn_order
from engine.model import Component, Device, Project, Stage
from engine.wording.labels import voting_name
from engine.wording.notation import counted, format_number
from engine.workbook import layout
from engine.workbook.xlsx_file import Book, Cell, Look
from engine.workbook.xlsx_writer import SheetWriter

_SLOTS = 6
"""Devices side by side on the page. A slot is four columns: a link, a stub, the device's box and a stub."""
_WIDTHS = [1.7, 1.7, 21, 1.7] * _SLOTS + [1.7]
_MOST_BANDS = 200
_PAGE_POINTS, _TITLE_POINTS = 580, 31
_LINE = Side("thin", color="44505C")
_BOX = PatternFill("solid", fgColor="EAF0F7")
_LOOKS = {  # font, vertical alignment, fill, and the most characters that fit
    "stage": (Font("Calibri", 11, bold=True), "bottom", PatternFill(), 22),
    "voting": (Font("Calibri", 9, color="555555"), "top", PatternFill(), 27),
    "tag": (Font("Calibri", 10, bold=True), "bottom", _BOX, 22),
    "component": (Font("Calibri", 9), "top", _BOX, 50),
}


@dataclass
class _Spot:
    text: str = ""
    look: str = ""
    sides: set[str] = field(default_factory=set)


def write_diagram(book: Book, project: Project) -> None:
    if not project.stages:
        return
    stages, components = project.stages_by_id(), project.components_by_id()
    lanes = [(_title(project, index), project.functions[index].stages) for index in drawn_order(project)]
    listed = {name for function in project.functions for name in function.stages}
    lanes.append(("In no function", tuple(name for name in stages if name not in listed)))
    writer = SheetWriter(book, layout.DIAGRAM, _WIDTHS)
    writer.sheet.sheet_view.showGridLines = False
    writer.line("The chain as it was exported. This picture does not follow edits.", "note")
    drawn, filled = 0, _TITLE_POINTS
    for title, names in lanes:
        for number, band in enumerate(_bands([stages[name] for name in names])):
            if (drawn := drawn + 1) > _MOST_BANDS:
                writer.line(f"The rest is too long to draw. See the sheet '{layout.CHAIN}'.", "note")
                return
            drawing = _Band(band, components)
            points = _TITLE_POINTS + sum(drawing.heights)
            if (filled := filled + points) > _PAGE_POINTS:
                writer.sheet.row_breaks.append(Break(id=writer.rows))
                filled = points
            writer.line("")
            writer.line(title + (" (continued)" if number else ""), "title")
            for row, height in enumerate(drawing.heights):
                writer.append([_cell(drawing.spots.get((row, c))) for c in range(len(_WIDTHS))], height)


def _title(project: Project, index: int) -> str:
    function, main = project.functions[index], project.functions[backed_up_by(project, index)]
    backs_up = f", backup of '{main.name}' with a take-over of {format_number(main.takeover)}"
    return (
        function.name
        + (backs_up if function.backs_up else "")
        + ("" if function.included and main.included else " (not counted)")
    )


def _slots(stage: Stage) -> int:
    return min(_SLOTS, max(1, *map(len, stage.drawn_channels)))


def _bands(stages: Sequence[Stage]) -> Iterator[list[Stage]]:
    """As many stages as fit across the page."""
    band: list[Stage] = []
    for stage in stages:
        if sum(map(_slots, (*band, stage))) > _SLOTS:
            yield band
            band = []
        band.append(stage)
    if band:
        yield band


class _Band:
    """Two rows of captions, then the channels. A box is two rows high, so that a wire can meet its middle."""

    def __init__(self, stages: list[Stage], components: dict[str, Component]) -> None:
        self.spots: defaultdict[tuple[int, int], _Spot] = defaultdict(_Spot)
        self._components = components
        self._tallest = max(len(stage.drawn_channels) for stage in stages)
        link = 0
        for stage in stages:
            self._stage(stage, link)
            link += 4 * _slots(stage)
        for column in range(0, link + 1, 4):
            if column == link or self.spots[0, column + 2].text:
                self.spots[2 * self._tallest, column].sides.add("bottom")
        tall = {row for (row, _), spot in self.spots.items() if spot.look == "component"}
        written = {row for (row, _), spot in self.spots.items() if spot.look}
        self.heights = [26 if row in tall else 16 if row in written else 6 for row in range(4 * self._tallest)]

    def _stage(self, stage: Stage, link: int) -> None:
        beta = f", β {format_number(stage.beta)}" if stage.rule.redundant else ""
        self.spots[0, link + 2] = _Spot(stage.id, "stage")
        self.spots[1, link + 2] = _Spot(f"{stage.role}, {voting_name(stage.voting)}{beta}", "voting")
        first, last = link + 1, link + 4 * _slots(stage) - 1
        tops = [
            2 + 2 * (self._tallest - len(stage.drawn_channels)) + 4 * index
            for index in range(len(stage.drawn_channels))
        ]
        for top, channel in zip(tops, stage.drawn_channels, strict=True):
            for column in range(first, last + 1):
                self.spots[top, column].sides.add("bottom")
            for slot, (tag, name) in enumerate(self._boxes(stage, channel)):
                self.spots[top, link + 2 + 4 * slot] = _Spot(tag, "tag", {"left", "top", "right"})
                self.spots[top + 1, link + 2 + 4 * slot] = _Spot(name, "component", {"left", "bottom", "right"})
        for row in range(tops[0] + 1, tops[-1] + 1):
            self.spots[row, first].sides.add("left")
            self.spots[row, last].sides.add("right")

    def _boxes(self, stage: Stage, channel: Sequence[Device]) -> list[tuple[str, str]]:
        more = f" and {stage.rule.channels - 1} more" if stage.rule.is_group else ""
        boxes = [
            ((f"{d.quantity} × " if d.quantity > 1 else "") + d.tag + more, self._components[d.component].name)
            for d in channel
        ]
        if len(boxes) > _SLOTS:
            boxes[_SLOTS - 1 :] = [("…", counted(len(boxes) - _SLOTS + 1, "more device"))]
        return boxes or [("(empty)", "")]


def _cell(spot: _Spot | None) -> Cell | None:
    if spot is None:
        return None
    text, room = " ".join(spot.text.split()), _LOOKS[spot.look][-1] if spot.look else 0
    return Cell(text if len(text) <= room else text[: room - 1] + "…", "text", _look(spot.look, frozenset(spot.sides)))


@cache
def _look(name: str, sides: frozenset[str]) -> Look:
    border = Border(**dict.fromkeys(sides, _LINE))  # type: ignore[arg-type]
    if not name:
        return Look(border=border)
    font, vertical, fill, _ = _LOOKS[name]
    return Look(font, fill, border, horizontal="center", vertical=vertical, wraps=name == "component")
