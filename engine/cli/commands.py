"""What each command does."""

import math
import sys
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

import numpy as np

import engine
from engine.cli.printing import print_json, print_labelled, print_table, print_text, print_warnings
from engine.model import InputError, Pool, Project
from engine.model.rates import tidy
from engine.storage.user_data import changing
from engine.studies import planning, revisions
from engine.studies.assessment import Depth, assess
from engine.studies.budgets import Budget
from engine.studies.comparison import Comparison
from engine.studies.replacements import replacements
from engine.studies.review import Review
from engine.studies.sweep import Setting, check_size
from engine.wording.assessment import assessment_data, left_out_sentence, statement
from engine.wording.backups import backups_table
from engine.wording.findings import sentences
from engine.wording.labels import POOL_LABELS
from engine.wording.method import mean_time_sentence
from engine.wording.notation import counted, parse_list_item, parse_number
from engine.wording.planning import (
    answer_text,
    interval_sentence,
    plan_data,
    questions_and_answers,
    remark,
    sweep_columns,
)
from engine.wording.pool import pool_answers, pool_table
from engine.wording.revisions import recalculated_sentence
from engine.wording.sil import sil_table
from engine.wording.upkeep import replacements_table
from engine.wording.verdict import (
    basis_sentence,
    chance_sentence,
    methods_table,
    missions_table,
)
from engine.workbook.table_files import CsvStyle, check_table_path, write_rows

SavePdf = Callable[[Project | Comparison | Budget | Review, str], int]
"""Writes a report, a comparison, a tender or a review, and counts its pages. It needs Qt, so `main` supplies it."""


def load(path: str) -> Project:
    """It warns where the revision that was last issued works out differently now."""
    project = engine.load_project(path)
    if warning := recalculated_sentence(revisions.recalculation(project)):
        print(f"Warning: {warning}", file=sys.stderr)
    return project


def check_output(arguments: Namespace, *suffixes: str) -> None:
    """A slip in `-o` must not overwrite a project."""
    if Path(arguments.output).suffix.lower() not in suffixes:
        raise InputError(f"the name must end in {' or '.join(suffixes)}", file=arguments.output)


def analyse(arguments: Namespace) -> int:
    analysis = engine.analyse(load(arguments.project))
    if arguments.json:
        print_json(analysis.to_dict())
    else:
        print_text(analysis.project.title)
        print_labelled(statement(analysis.assessment))
        for table in (
            methods_table(analysis),
            backups_table(analysis.assessment),
            missions_table(analysis),
            replacements_table(replacements(analysis.project)),
        ):
            if table.rows:
                print_table(table)
        print_text(basis_sentence(analysis), chance_sentence(analysis), mean_time_sentence(analysis.mean_hours_to_stop))
    return int(arguments.check and not analysis.verdict.meets_target)


def _setting(text: str) -> Setting:
    word = text.strip().lower()
    return None if word in ("none", "null") else word if word in ("immediate", "gradual") else parse_list_item(text)


def parse_vary(specifications: list[str]) -> dict[str, list[Setting]]:
    """`FIELD=A,B,C` and `FIELD=FROM:TO:COUNT`. The size is checked before any range is written out."""
    lists: dict[str, list[Setting] | tuple[float, float, int]] = {}
    for specification in specifications:
        name, _, values = (part.strip() for part in specification.partition("="))
        try:
            if not values or values.count(":") not in (0, 2):
                raise InputError("write FIELD=A,B,C or FIELD=FROM:TO:COUNT")
            if name in lists:
                raise InputError("this field is varied twice")
            if ":" in values:
                start, stop, count = map(parse_number, values.split(":"))
                if count < 1 or not count.is_integer() or not math.isfinite(stop - start):
                    raise InputError("COUNT must be a whole number, 1 or more, over a finite range")
                lists[name] = start, stop, int(count)
            else:
                lists[name] = [_setting(text) for text in values.split(",")]
        except InputError as error:
            raise InputError(error.cause, f"--vary {specification[:60]}") from None
    check_size(math.prod(len(values) if isinstance(values, list) else values[2] for values in lists.values()))
    return {n: v if isinstance(v, list) else [tidy(x) for x in np.linspace(*v).tolist()] for n, v in lists.items()}


def sweep(arguments: Namespace) -> None:
    check_table_path(arguments.output)
    vary = parse_vary(arguments.vary)
    result = engine.sweep(project := load(arguments.project), vary, arguments.method)
    style = CsvStyle.of("," if arguments.decimal == "comma" else ".", arguments.separator)
    write_rows(arguments.output, "Sweep", sweep_columns(result), result.rows(), style)
    classes = result.outcomes.msil
    print(f"Wrote {counted(len(classes), 'scenario')} to {arguments.output}")
    own = assess(project, depth=Depth.CHECKS)
    print_text("Its classes come with no checks: msil analyse gives those of one scenario.", left_out_sentence(own))
    print_warnings(sentences(own.warnings))
    if missing := int((classes < 0).sum()):
        print(
            f"Warning: the published method does not apply to {missing:,} of them, whose figures are empty.",
            file=sys.stderr,
        )
    if lapsed := int(result.outcomes.lapsed.sum()):
        print(
            f"Warning: the published method stops applying at {lapsed:,} of them, whose figures are the continuous "
            "method's alone and may be too kind.",
            file=sys.stderr,
        )


def plan(arguments: Namespace) -> None:
    project = load(arguments.project)
    found = planning.in_full(planning.limits(project))
    if arguments.json:
        print_json(plan_data(project, found))
        return
    (_, interval), *others = questions_and_answers(found)
    print_text(interval_sentence(project, interval))
    if planned := interval.plan and interval.plan.assessment:
        print_labelled(statement(planned))
    print_text(" ".join(sentences((*interval.findings, *(() if planned else found.advice)))))
    print_text(*(f"{words}: {answer_text(s)}. {remark(s)}" for words, s in others))
    if not planned:
        own = assess(project, depth=Depth.CHECKS)
        print_text(left_out_sentence(own))
        print_warnings(sentences(own.findings))


def issue(arguments: Namespace) -> None:
    if Path(arguments.project).suffix.lower() != ".msil":
        raise InputError("a revision is kept in the project, so this needs a .msil file")
    with changing(arguments.project):
        found = assess(load(arguments.project))
        engine.save_project(issued := revisions.issue(found, arguments.revision, arguments.note), arguments.project)
    if arguments.json:
        print_json({"revision": issued.report.revision, "verdict": found.verdict.to_dict(), **assessment_data(found)})
        return
    print_text(f"Issued revision {issued.report.revision} of {arguments.project}. Print it with msil report.")
    print_labelled(statement(found))


def report(save_pdf: SavePdf, arguments: Namespace) -> None:
    check_output(arguments, ".pdf")
    project = load(arguments.project)
    details = project.report.replace(
        paper=arguments.paper or project.report.paper,
        omitted_sections=(*project.report.omitted_sections, *arguments.omit),
        short=project.report.short if arguments.short is None else arguments.short,
    )
    print(f"Wrote {counted(save_pdf(project.replace(report=details), arguments.output), 'page')} to {arguments.output}")


def export(arguments: Namespace) -> None:
    from engine.workbook.writing import export_workbook  # openpyxl is slow to import

    check_output(arguments, ".xlsx")
    unfinished = export_workbook(load(arguments.project), arguments.output)
    print(f"Wrote {arguments.output}")
    if unfinished:
        print(f"Warning: it holds the inputs but no results. {unfinished}", file=sys.stderr)


def sil(arguments: Namespace) -> None:
    check = engine.sil_check(load(arguments.project))
    if arguments.json:
        print_json(check.to_dict())
        return
    table = sil_table(check)
    print_text(table.note)
    print_table(table)
    print_warnings(check.warnings)


def hidden(arguments: Namespace) -> None:
    given = {name: value for name in POOL_LABELS if (value := getattr(arguments, name)) is not None}
    try:
        result = engine.hidden_faults(Pool.checked(given))
    except InputError as error:
        raise InputError(error.cause, f"--{error.place.replace('_', '-')}") from None
    if arguments.json:
        print_json(result.to_dict())
        return
    print_table(pool_table(result))
    print_text(f"For a pool of {result.pool.stages} × {result.pool.width} units at a load of {result.pool.load:g}:")
    print_text(*(f"{question}: {answer}" for question, answer in pool_answers(result)))
