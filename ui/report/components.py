"""The report's section on the components: their rates, and where those come from."""

from engine.model import Component, Project
from engine.studies.dossier import Dossier
from engine.wording.provenance import assumptions_of, conditions_of, high_low_sentence, revised_table
from engine.wording.table import Column, Table, Value
from ui.report.flow import Block, Flow
from ui.text import tr
from ui.theme import SMALL


def used_components(project: Project) -> list[Component]:
    used = {device.component for stage in project.stages for device in stage.devices}
    return [component for component in project.components if component.id in used]


def components_section(flow: Flow, dossier: Dossier) -> list[Block]:
    if not (components := used_components(dossier.project)):
        return []
    numbers = ("λSD", "λSU", "λDD", "λDU", "No effect", "Annun.")
    columns = [Column("No.", "number"), Column("Component"), *(Column(name, "number") for name in numbers)]
    columns += [Column("SFF 2010", "percent"), Column("SFF 2000", "percent"), Column("Type")]
    rates: list[list[Value]] = [
        [n, ("† " if c.is_assumed else "") + c.name, *c.fit.model_dump().values(), c.sff, c.sff_2000, c.device_type]
        for n, c in enumerate(components, 1)
    ]
    note = (
        tr("† Some of its rates are assumed, not stated by the source: see the next table.")
        if any(c.is_assumed for c in components)
        else ""
    )
    sources: list[list[Value]] = [
        [
            n,
            c.name + (f" ({c.manufacturer})" if c.manufacturer and c.manufacturer not in c.name else ""),
            "; ".join(filter(None, (c.source, str(c.origin or "")))) or tr("No source is recorded."),
            " ".join(filter(None, (assumptions_of(c), high_low_sentence(c)))),
        ]
        for n, c in enumerate(components, 1)
    ]
    conditions: list[list[Value]] = [
        [n, c.name, "; ".join(conditions_of(c)), c.notes]
        for n, c in enumerate(components, 1)
        if conditions_of(c) or c.notes
    ]
    tables = (
        Table("Rates in FIT, at reference conditions", columns, rates, note),
        Table("Sources", [*columns[:2], Column("Source"), Column("Conversion and assumptions")], sources),
        Table("Conditions and notes", [*columns[:2], Column("Conditions"), Column("Footnotes and notes")], conditions),
        *(revised_table(c) for c in components if c.as_revised() is not c),
    )
    return [block for table in tables if table.rows for block in flow.table(table, SMALL)]
