"""`msil service`."""

import sys
from argparse import Namespace
from datetime import date
from pathlib import Path

import engine
from engine.cli.commands import SavePdf, check_output, load
from engine.cli.printing import print_json, print_labelled, print_table, print_text
from engine.editing.service_edits import service_of
from engine.logs.dates import read_date
from engine.model import InputError, Project
from engine.storage.files import write_bytes
from engine.storage.user_data import changing
from engine.studies.review import Review, review
from engine.wording.assessment import statement
from engine.wording.calendar_file import calendar_bytes
from engine.wording.fleet import fleet_headline, fleet_sentences, review_data, units_table
from engine.wording.service import added_sentence, evidence_table, most_telling, record_headline, record_sentences


def _day(arguments: Namespace) -> date:
    try:
        return read_date(arguments.on, arguments.dates or "") if arguments.on is not None else date.today()
    except InputError as error:
        raise InputError(error.cause, "--on") from None


def _with_log(project: Project, arguments: Namespace) -> tuple[Project, dict[str, object]]:
    """Also what the JSON says of the log."""
    from engine.logs.columns import open_log  # the spreadsheet readers are slow to import
    from engine.logs.reading import read_log, with_log

    rules = service_of(project).mapping
    reading = read_log(open_log(arguments.add, rules), project, rules, arguments.dates or "")
    if reading.refusals:
        refusal = reading.refusal()
        advice = " --dates says in which order the log writes them." if reading.has_ambiguous_dates else ""
        raise InputError(refusal.cause + advice, refusal.place, arguments.add)
    added = with_log(project, reading, rules, date.today())
    if not arguments.json:
        print_text(added_sentence(added.merged, reading.left_out))
    for warning in added.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    counts = {"added": len(added.merged.added), "skipped": added.merged.known, "updated": len(added.merged.updated)}
    return added.project, {"log": counts | {"left_out": reading.left_out, "warnings": added.warnings}}


def _write(save_pdf: SavePdf, found: Review, path: str) -> None:
    suffix = Path(path).suffix.lower()
    if suffix == ".pdf":
        save_pdf(found, path)
    elif suffix == ".ics":
        write_bytes(path, calendar_bytes(found.fleet))
    else:
        from engine.workbook.crew_form import export_crew_form  # openpyxl is slow to import

        export_crew_form(found.fleet.project, found.fleet.units, path)


def _print(found: Review) -> None:
    experience, fleet = found.experience, found.fleet
    for lead, details, table in (
        (record_headline(experience), record_sentences(experience), evidence_table(most_telling(experience.evidence))),
        (fleet_headline(found), fleet_sentences(found), units_table(fleet)),
    ):
        print_text(lead, " ".join(details))
        if table.rows:
            print_table(table)
            print_text(table.note)
        print()
    print_labelled(statement(found.assessment))


def service(save_pdf: SavePdf, arguments: Namespace) -> None:
    if arguments.output:
        check_output(arguments, ".pdf", ".ics", ".xlsx")
    day, of_the_log = _day(arguments), dict[str, object]()
    if not arguments.add:
        found = review(load(arguments.project), day)
    elif Path(arguments.project).suffix.lower() != ".msil":
        raise InputError("the log is added to the project, so this needs a .msil file")
    else:
        with changing(arguments.project):
            project, of_the_log = _with_log(before := load(arguments.project), arguments)
            found = review(project, day)
            if project != before:
                engine.save_project(project, arguments.project)
    if arguments.output:
        _write(save_pdf, found, arguments.output)
    if arguments.json:
        print_json(review_data(found) | of_the_log)
    else:
        _print(found)
        print_text(arguments.output and f"Wrote {arguments.output}")
