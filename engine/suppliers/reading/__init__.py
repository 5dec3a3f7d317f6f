"""What a table says. Each row and column gets its meaning, and each device its figures."""

from engine.model.errors import Progress, no_progress
from engine.suppliers.choices import Choices
from engine.suppliers.reading.devices import read_devices
from engine.suppliers.reading.entries import Doubt, Entry, Figure, Outline, Question, Reading, SheetContext
from engine.suppliers.reading.roles import Roles
from engine.suppliers.reading.values import Values
from engine.suppliers.reading.worksheet import read_worksheet
from engine.suppliers.remarks import error, warning
from engine.suppliers.tables import Table

__all__ = ["Doubt", "Entry", "Figure", "Outline", "Question", "Reading", "SheetContext", "read_table"]

_ISO_26262 = "this is an ISO 26262 worksheet, for road vehicles. It sorts faults by the violation of a safety goal"
_PASSED_OVER = "'{}' seems to be no device or part, so its row was not read. If it is one, type over its name"


def read_table(
    table: Table, choices: Choices, context: SheetContext | None = None, progress: Progress = no_progress
) -> Reading:
    """Nothing is raised for what the cells hold."""
    context, roles = context or SheetContext(), Roles(table, choices)
    values = Values(table, roles, choices, context)
    titles = [line.text for line in table.above]
    captions = [line.text for line in table.below if line.text not in table.footnotes.values()]
    reading = Reading(table.corner, roles.layout, [], context.number, context.places, titles, captions, roles.remarks)
    reading.outline, reading.questions = _outline(table, roles), roles.questions
    reading.remarks += [warning(_PASSED_OVER.format(at.text), at.position, "passed over") for at in table.passed_over]
    if roles.layout == "worksheet":
        read_worksheet(table, roles, values, choices, reading, progress)
        if any(term.has("iso26262") for term in roles.terms.values()):
            _say_iso_26262(reading)
    else:
        read_devices(table, roles, values, reading, progress)
    return reading


def _say_iso_26262(reading: Reading) -> None:
    for entry in reading.entries:
        if any(remark.level == "error" for remark in entry.remarks):
            entry.remarks.insert(
                0, error(f"{_ISO_26262}, and it could not be summed. Ask for λSD, λSU, λDD and λDU", entry.key)
            )
        else:
            entry.remarks.append(
                warning(f"{_ISO_26262}, which was taken as dangerous. Check that it is yours", entry.key)
            )
            entry.assumptions += ("From an ISO 26262 worksheet: what violates its safety goal is taken as dangerous.",)


def _outline(table: Table, roles: Roles) -> Outline:
    meanings = roles.meanings.items()
    return Outline(
        table.on_its_side,
        table.header,
        table.rows,
        table.columns,
        {field.index: meaning for field, meaning in meanings if field.index is not None},
        table.records,
        {label.position: meaning for field, meaning in meanings for label in field.labels},
        {
            placed.position: meaning
            for field, meaning in meanings
            for placed in ([field.shared] if field.shared else (field.values or {}).values())
        },
    )
