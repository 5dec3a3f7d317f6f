"""`msil import`. Users' scripts depend on its flags: add, but never rename or drop."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, get_args

import engine
from engine.cli.printing import print_json, print_table, print_text, print_warnings
from engine.editing.merging import Clash, already_there, merged_into, name_key
from engine.editing.revised_rates import revisions_among, with_revisions_recorded, with_revisions_taken
from engine.model import Component, InputError, Project, Split, new_project
from engine.model.rates import Detects, RateUnit, Trip
from engine.wording.notation import counted, parse_number
from engine.wording.provenance import conversion_steps
from engine.wording.table import Column, Table

if TYPE_CHECKING:
    from engine.suppliers import Imported
    from engine.suppliers.components import Offer

_CHOICES = ("unit", "trip", "detects", "decimal", "operations_per_hour", "mtbf_years", "accept_implausible")


def _positive(text: str) -> float:
    try:
        number = parse_number(text)
    except InputError as error:
        raise ArgumentTypeError(error.cause) from None
    if number <= 0:
        raise ArgumentTypeError(f"must be more than 0, not {text}")
    return number


def add_flags(sub: ArgumentParser) -> None:
    sub.add_argument(
        "sheet",
        metavar="SHEET",
        help="a spreadsheet, a datasheet or manual in PDF, or a VDMA 66413 library (.xml or .zip)",
    )
    sub.add_argument("--into", metavar="PROJECT", help="add the components to this .msil file, or to a new one")
    sub.add_argument("--on-clash", choices=get_args(Clash), default="keep-both", help="where --into has the same name")
    sub.add_argument(
        "--reason", default="", help="why other rates for a part in use are not taken; the report prints it"
    )
    sub.add_argument("--unit", choices=get_args(RateUnit), help="for rates that state no unit")
    sub.add_argument("--trip", choices=get_args(Trip), help="the side that starts the safety function")
    sub.add_argument("--detects", choices=get_args(Detects), help="the out-of-range sides that the PLC watches")
    sub.add_argument("--operations-per-hour", type=_positive, metavar="C", help="while running, for B10 values")
    sub.add_argument("--mtbf-years", type=_positive, metavar="Y", help="for parts that state only a PFH")
    sub.add_argument("--decimal", choices=("comma", "point"), help="the decimal mark, for numbers such as 1,234")
    sub.add_argument("--encoding", help="of a text file, such as cp1250")
    sub.add_argument("--split-totals", action="store_true", help="split total-only rates by assumed shares")
    sub.add_argument("--accept-implausible", action="store_true", help="import figures that would be held back")
    sub.add_argument("--mapping", metavar="SUPPLIER", help="apply a mapping that was saved in the window")
    sub.add_argument("--request", metavar="OUT.xlsx", help="write a template that names the parts with too little data")


def run(arguments: Namespace) -> None:
    from engine.suppliers import Choices, read_source, without_bad_tables
    from engine.suppliers.mappings import load_mappings

    choices = Choices(split=Split() if arguments.split_totals else None)
    if arguments.mapping:
        if arguments.mapping not in (saved := load_mappings()):
            raise InputError(f"no mapping is saved as '{arguments.mapping}'; there are: {', '.join(saved) or 'none'}")
        choices = saved[arguments.mapping].applied_to(choices)
    flags = {name: value for name in _CHOICES if (value := getattr(arguments, name))}
    source = read_source(arguments.sheet, encoding=arguments.encoding)
    result = without_bad_tables(source, replace(choices, **flags))
    if arguments.request:
        _write_request(result, source.product, arguments)
    try:
        result.require_clean()
    except InputError as error:
        raise error.in_file(arguments.sheet) from None
    warnings = [str(warning) for warning in result.warnings]
    there = _import_into(arguments, result.components, warnings) if arguments.into else []
    if arguments.json:
        components = [c.model_dump(mode="json", exclude_none=True) for c in result.components]
        skipped = [{"name": offer.name, "cause": offer.lacks or offer.held_back} for offer in result.skipped]
        notes = [str(note) for note in result.notes]
        lists = {"warnings": warnings, "notes": notes, "skipped": skipped, "already_there": there}
        read_from = [_read_from(offer) for offer in result.offers if offer.is_ticked and offer.component]
        print_json({"components": components, **lists, "read_from": read_from})
        return
    headers = ("SD", "SU", "DD", "DU", "No effect", "Annunciation")
    columns = [Column("Component"), *(Column(header, "number") for header in headers), Column("SFF", "percent")]
    rows = [[c.name, *c.fit.model_dump().values(), c.sff] for c in result.components]
    done = f", imported into {arguments.into}" if arguments.into else ""
    if there:
        done = f"; {len(rows) - len(there):,} imported into {arguments.into}, {len(there):,} skipped as already there"
    print_text(f"{counted(len(rows), 'component')}, in FIT{done}:")
    print_table(Table("Components", columns, rows))
    converted = [f"{c.name}: {' '.join(conversion_steps(c))}" for c in result.components if c.machinery]
    print_text(*converted[:20], *(f"Note: {note}" for note in result.notes[:20]))
    print_warnings(warnings)


def _read_from(offer: "Offer") -> dict[str, object]:
    from engine.suppliers.stated import stated_figures

    warnings = [remark.cause for remark in offer.remarks if remark.level == "warning"]
    return {"words": {figure.name: figure.words for figure in stated_figures(offer)}, "warnings": warnings}


def _import_into(arguments: Namespace, components: list[Component], warnings: list[str]) -> list[str]:
    """Gives the names of those that the project has just as they are, and warns of other names that it has."""
    project = _project_to_import_into(arguments.into)
    revisions = revisions_among(project, components)
    if arguments.on_clash == "replace":
        changed = with_revisions_taken(project, revisions)
        outcome = "they were taken in its place (--on-clash)"
    else:
        changed = with_revisions_recorded(project, revisions, arguments.reason)
        outcome = "they are recorded as not taken, and checked with every verdict. --on-clash replace takes them"
    warnings += [
        f"the project uses '{new.name}', and this file has other rates; {outcome}" for new in revisions.values()
    ]
    for part in (part for part in project.components if part.id in revisions and part.revised):
        if arguments.on_clash != "replace" and not part.as_revised().has_figures_of(revisions[part.id]):
            warnings.append(
                f"'{part.name}' had other revised rates on record; these take their place, with no reason kept"
            )
    taken = set(map(id, revisions.values())) if arguments.on_clash == "replace" else set()
    there = {at for at in already_there(project.components, components) if id(components[at]) not in taken}
    new = [component for at, component in enumerate(components) if at not in there and id(component) not in taken]
    names = set(map(name_key, project.components))
    done = {"replace": "it was replaced", "skip": "the new one was skipped", "keep-both": "both were kept"}
    clashing = (component.name for component in new if name_key(component) in names)
    warnings += [f"the project already has '{name}'; {done[arguments.on_clash]} (--on-clash)" for name in clashing]
    try:
        if new or changed != project:
            engine.save_project(merged_into(changed, new, arguments.on_clash), arguments.into)
    except InputError as error:
        raise error.in_file(arguments.into) from None
    return [components[at].name for at in sorted(there)]


def _write_request(result: "Imported", product: str, arguments: Namespace) -> None:
    """That a file gives no component at all is then no failure: it is what the request is for."""
    from engine.suppliers.remarks import note
    from engine.workbook.library_sheets import export_template

    path = Path(arguments.request)
    if path.suffix.lower() != ".xlsx":
        raise InputError("--request needs a name that ends in .xlsx", file=path)
    if path.exists() and path.samefile(arguments.sheet):
        raise InputError("--request would write over the supplier's own file", file=path)
    if not (parts := result.parts_to_ask_about(product)):
        result.notes.insert(0, note("No part has too little data, so no request was written"))
        return
    export_template(path, parts)
    result.notes.insert(0, note(f"A request for the rates of {counted(len(parts), 'part')} was written to {path}"))
    if not result.bad_tables:
        result.warnings, result.errors = result.errors + result.warnings, []


def _project_to_import_into(path: str) -> Project:
    if Path(path).suffix.lower() in (".xlsx", ".xlsm", ".xls", ".ods"):
        raise InputError("--into needs a .msil file, not a workbook", file=path)
    project = engine.load_project(path) if os.path.exists(path) else new_project(Path(path).stem)
    if project.aggregate:
        raise InputError("this project is an aggregate estimate, which has no components", "aggregate", path)
    return project
