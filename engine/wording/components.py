"""Components in words and tables, for the library and the report."""

from collections.abc import Sequence

from engine.editing.provenance import FARADIP_TABLE, provenance_of
from engine.model import Component, Project
from engine.model.rates import UNIT_LABELS, RateUnit, from_fit
from engine.wording.labels import PROVENANCE_WORDS, START_FAILURE, USEFUL_LIFE
from engine.wording.notation import format_duration, format_factor, format_number, format_percent
from engine.wording.provenance import (
    assumptions_of,
    conditions_of,
    high_low_sentence,
    revised_table,
    start_failure_text,
)
from engine.wording.table import Column, Table, Value


def rate_text(fit: float, unit: RateUnit) -> str:
    return f"{format_number(from_fit(fit, unit), 5)} {UNIT_LABELS[unit]}"


def component_facts(component: Component, unit: RateUnit, kept_in: str) -> list[tuple[str, str]]:
    """Each under its name. Those that it lacks are empty."""
    fit, life = component.fit, component.useful_life_years
    environments = component.environments.model_dump(exclude_none=True) if component.environments else {}
    return [
        ("Rates are", PROVENANCE_WORDS[provenance_of(component)].capitalize()),
        ("Offered for", "" if component.is_requirement else component.offered_for),
        ("⚠ Assumed", assumptions_of(component)),
        ("No effect", rate_text(fit.no_effect, unit) if fit.no_effect else ""),
        ("Annunciation", rate_text(fit.annunciation, unit) if fit.annunciation else ""),
        *(_shares(component) if component.has_sff else ()),
        (
            "MTTF",
            f"{fit.mttf_hours:,.0f} h ({format_duration(fit.mttf_hours)})" if fit.mttf_hours else "–",
        ),
        (START_FAILURE.words, start_failure_text(component) if component.start_failure else ""),
        (USEFUL_LIFE.words, f"{format_number(life)} years" if life else ""),
        ("Type", "A, simple" if component.device_type == "A" else "B, complex"),
        ("Manufacturer", component.manufacturer or "–"),
        ("High and low", high_low_sentence(component)),
        *((name.capitalize(), rate_text(rate, unit)) for name, rate in environments.items()),
        ("Kept in", kept_in),
        ("Source", component.source),
        ("Read from", str(component.origin or "")),
        ("Conditions", "\n".join(conditions_of(component))),
        ("Notes", component.notes),
    ]


def _shares(component: Component) -> list[tuple[str, str]]:
    older = "{} (no-effect and annunciation failures count as safe)"
    return [
        ("SFF, 2010", f"{format_percent(component.sff)} (IEC 61508:2010)"),
        ("SFF, 2000", "" if component.machinery else older.format(format_percent(component.sff_2000))),
        ("DC", f"{format_percent(component.fit.dc)} of dangerous failures are detected"),
    ]


def spread_table(component: Component, others: Sequence[Component], unit: RateUnit) -> Table:
    """A component and the others of its kind, from the lowest total rate to the highest."""

    def name_of(part: Component) -> str:
        """The public entries have their source in their names."""
        source = " (FARADIP)" if part.origin and part.origin.file == FARADIP_TABLE else ""
        return "This one" if part is component else part.name + source

    parts = sorted((component, *others), key=lambda part: part.fit.total)
    rows: list[list[Value]] = [
        [name_of(part), from_fit(part.fit.total, unit), part.start_failure or None] for part in parts
    ]
    columns = [Column("Entry"), Column(UNIT_LABELS[unit], "number"), Column("To start", "figure")]
    least, most = parts[0].fit.total, parts[-1].fit.total
    note = f"The highest rate is {format_factor(most / least)} times the lowest. " if least else ""
    if any(part.start_failure for part in parts):
        note += "A rate with a failure to start beside it leaves those failures out."
    return Table("In other sources", columns, rows, note.strip()).without_empty_columns()


def used_components(project: Project) -> list[Component]:
    used = {device.component for stage in project.stages for device in stage.devices}
    return [component for component in project.components if component.id in used]


def component_tables(project: Project) -> list[Table]:
    """The rates of those in use, and where the rates come from."""
    components = used_components(project)
    numbers = ("λSD", "λSU", "λDD", "λDU", "No effect", "Annunciation")
    columns = [Column("No.", "number"), Column("Component"), *(Column(name, "number") for name in numbers)]
    columns += [Column("SFF 2010", "percent"), Column("SFF 2000", "percent"), Column("Type")]
    rates: list[list[Value]] = [
        [n, ("† " if c.is_assumed else "") + c.name, *c.fit.model_dump().values(), c.sff, c.sff_2000, c.device_type]
        for n, c in enumerate(components, 1)
    ]
    note = (
        "† Some of its rates are assumed, not stated by the source: see the next table."
        if any(c.is_assumed for c in components)
        else ""
    )
    sources: list[list[Value]] = [
        [
            n,
            c.name + (f" ({c.manufacturer})" if c.manufacturer and c.manufacturer not in c.name else ""),
            f"{PROVENANCE_WORDS[provenance_of(c)].capitalize()}. "
            + ("; ".join(filter(None, (c.source, str(c.origin or "")))) or "No source is recorded."),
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
    return [table for table in tables if table.rows]
