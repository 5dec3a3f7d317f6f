"""The form on which a crew writes down its tests. It comes back in as a log."""

from collections.abc import Iterator, Sequence

from engine.logs.columns import DUE_HEADER
from engine.model import Project
from engine.model.service import EVENT_KINDS
from engine.storage.files import PathLike
from engine.studies.fleet import Readiness
from engine.wording.service import parts_by_tag
from engine.wording.table import Column, Table, Value
from engine.wording.upkeep import crew_table, interval_and_run
from engine.workbook.xlsx_file import new_workbook
from engine.workbook.xlsx_writer import SheetWriter

_WIDTHS = {
    "Unit": 20,
    DUE_HEADER: 12,
    "Date": 14,
    "Kind": 11,
    "Hours": 8,
    "Device": 14,
    "Open": 8,
    "Lost": 8,
    "Note": 44,
}
_HOW_TO_FILL_IN = (
    "On the sheet Log, give the Date of each test, such as 2026-01-31. That is all that a clean test needs.",
    "Under Hours, say how long it ran, if not as planned.",
    "If it found a fault, pick the Device. Put yes under Open if that is not mended yet.",
    "A fault that was open has its row already. Once it is mended, change its yes to no, and leave its date.",
    "For a further fault, add a row of the Kind fault. Missions and overhauls get rows of their own too.",
    "Put yes under Lost for a mission that was not finished.",
)


def _rows(unit: Readiness) -> Iterator[list[Value]]:
    """One for its test, and one for each fault that is open."""
    yield [unit.name, unit.due.isoformat(), None, "test"]
    for fault in unit.open_faults:
        yield [unit.name, None, fault.date.isoformat(), "fault", fault.hours, fault.device, "yes", None, fault.note]


def export_crew_form(project: Project, units: Sequence[Readiness], path: PathLike) -> None:
    headers, devices = list(_WIDTHS), list(parts_by_tag(project).items())
    with new_workbook(path) as book:
        log = SheetWriter(book, "Log", list(_WIDTHS.values()))
        log.table(list(map(Column, headers)), (row for unit in units for row in _rows(unit)))
        log.offer(headers.index("Kind"), EVENT_KINDS)
        log.offer_column(headers.index("Device"), "Devices", 0, len(devices))
        for header in ("Open", "Lost"):
            log.offer(headers.index(header), ("yes", "no"))
        title = (project.report.equipment or project.title)[:200] or "Test form"
        SheetWriter.with_instructions(book, {title: (interval_and_run(project.profile), *_HOW_TO_FILL_IN)})
        if not project.aggregate:
            SheetWriter.with_tables(book, "Test", [crew_table(project)])
        SheetWriter.with_tables(book, "Devices", [Table("", [Column("Tag"), Column("Component")], devices)])
