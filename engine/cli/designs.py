"""`msil improve` and `msil compare`."""

import sys
from argparse import Namespace
from pathlib import Path

import engine
from engine.cli.commands import SavePdf, check_output, load
from engine.cli.printing import print_json, print_parts, print_table, print_text
from engine.storage.project_file import save_in_turn
from engine.studies import comparison
from engine.studies.improving import answer
from engine.wording.comparison import changes_table, comparison_data, comparison_sentence, statements, verdicts_table
from engine.wording.findings import sentences
from engine.wording.improving import (
    answer_sentence,
    front_table,
    improvement_data,
    proposal_parts,
    proposal_sentence,
    singles_table,
)


def improve(arguments: Namespace) -> None:
    if arguments.output:
        check_output(arguments, ".msil")
    found = answer.improve(load(arguments.project), arguments.under_checks, tests_only=arguments.tests_only)
    if arguments.output and found.best:
        save_in_turn(found.best.project, arguments.output)
    elif arguments.output:
        print(f"Warning: no design meets the target, so {arguments.output} was not written.", file=sys.stderr)
    if arguments.json:
        print_json(improvement_data(found))
        return
    print_text(answer_sentence(found), proposal_sentence(found.answer, found))
    print_parts(proposal_parts(found.answer))
    print()
    for table in (front_table(found), singles_table(found)):
        if table.rows:
            print_text(f"{table.title}:")
            print_table(table)
        print_text(table.note)
    print_text(" ".join(sentences(found.findings)))


def compare(save_pdf: SavePdf, arguments: Namespace) -> None:
    if arguments.output:
        check_output(arguments, ".pdf", ".xlsx")
    old, new = (engine.load_project(path) for path in (arguments.old, arguments.new))
    names = Path(arguments.old).name, Path(arguments.new).name
    found = comparison.compare(old, new, names if names[0] != names[1] else (arguments.old, arguments.new))
    if arguments.output and Path(arguments.output).suffix.lower() == ".pdf":
        save_pdf(found, arguments.output)
    elif arguments.output:
        from engine.workbook.comparison import export_comparison  # openpyxl is slow to import

        export_comparison(found, arguments.output)
    if arguments.json:
        print_json(comparison_data(found))
        return
    print_text(comparison_sentence(found))
    print_table(verdicts_table(found))
    if (changes := changes_table(found)).rows:
        print_table(changes)
    print_text(changes.note)
    print_parts(statements(found))
    print_text(arguments.output and f"Wrote {arguments.output}")
