"""`msil budget`."""

import difflib
import sys
from argparse import Namespace
from pathlib import Path

from engine.cli.commands import SavePdf, check_output, load
from engine.cli.printing import print_json, print_labelled, print_table, print_text
from engine.model import InputError, Project
from engine.studies import budgets
from engine.wording.budgets import budget_data, budget_grounds, budget_headline, budget_sentences, budget_table
from engine.wording.notation import named


def _id_of(project: Project, text: str) -> str:
    """A component's id, or its name where no other has it."""
    components = project.components_by_id()
    found = [text] if text in components else [c.id for c in project.components if c.name.casefold() == text.casefold()]
    if len(found) == 1:
        return found[0]
    likely = found or difflib.get_close_matches(text, components) or [c.id for c in project.counted_components()]
    cause = "several components have this name" if found else "there is no component with this id"
    raise InputError(f"{cause}. Try {named(likely, 12)}", f"--part {text[:60]}")


def budget(save_pdf: SavePdf, arguments: Namespace) -> None:
    if arguments.output:
        check_output(arguments, ".xlsx", ".pdf")
    project = load(arguments.project)
    keys = [] if project.aggregate else [_id_of(project, text) for text in arguments.part]
    found = budgets.budget(project, keys, arguments.under_checks)
    is_written = arguments.output and found.factor
    if is_written and Path(arguments.output).suffix.lower() == ".pdf":
        save_pdf(found, arguments.output)
    elif is_written:
        from engine.workbook.library_sheets import export_tender  # openpyxl is slow to import

        export_tender(found, arguments.output)
    elif arguments.output:
        print(f"Warning: there is no budget, so {arguments.output} was not written.", file=sys.stderr)
    if arguments.json:
        print_json(budget_data(found))
        return
    print_text(" ".join((budget_headline(found), *budget_sentences(found))))
    if (table := budget_table(found)).rows:
        print_table(table)
        print_text(table.note)
    print_labelled(budget_grounds(found))
    print_text(f"Wrote {arguments.output}" if is_written else "")
