"""The workbook's results: the summary's rows, and the sheets that are not read back."""

from openpyxl.chart import Reference, ScatterChart, Series

from engine.model import Project
from engine.model.classes import msil_name
from engine.storage.project_file import fingerprint
from engine.studies.dossier import Dossier
from engine.studies.replacements import replacements
from engine.version import __version__
from engine.wording.assessment import checks_table, statement
from engine.wording.backups import backups_table
from engine.wording.findings import sentences
from engine.wording.fleet import dispatch_table, fleet_headline, fleet_sentences, units_table
from engine.wording.improving import plans_table
from engine.wording.inputs import stages_table
from engine.wording.labels import PFM
from engine.wording.margins import margins_table
from engine.wording.planning import NEEDS_SIMPLE_PROFILE, solutions_table, study_tables
from engine.wording.pool import pool_answers_table, pool_inputs_table, pool_table
from engine.wording.revisions import recalculated_sentence, revision_text, revisions_table
from engine.wording.service import evidence_table, record_headline, record_sentences
from engine.wording.sil import sil_table
from engine.wording.table import Column, Table, Value
from engine.wording.upkeep import replacements_table
from engine.wording.verdict import (
    basis_sentence,
    chance_sentence,
    contribution_tables,
    methods_table,
    missions_table,
    trajectory_table,
)
from engine.workbook.xlsx_file import Book
from engine.workbook.xlsx_writer import SheetWriter

_CURVES = {"continuous": ("1F5FA8", "solid"), "published": ("B85C00", "dash")}


def summary_rows(project: Project, dossier: Dossier | None, unfinished: str) -> list[tuple[str, Value]]:
    rows: list[tuple[str, Value]] = [("Project", project.title)]
    if dossier:
        analysis, (_, *lines) = dossier.analysis, statement(dossier.assessment)
        revision = f"{revision_text(project, dossier.standing)}.", recalculated_sentence(dossier.standing.recalculated)
        rows += [
            ("Revision", " ".join(filter(None, revision))),
            ("Verdict", msil_name(analysis.verdict.msil)),
            (PFM, analysis.verdict.pfm_avg),
            *lines,
            ("Basis", basis_sentence(analysis)),
            ("Published method", analysis.published.pfm_avg if analysis.published else "does not apply"),
            ("Continuous method", analysis.continuous.pfm_avg),
            ("Blocked at mission end", analysis.riskiest.blocked_at_end),
            ("In plain words", chance_sentence(analysis)),
        ]
    else:
        rows.append(("Verdict", f"None yet. {unfinished}"))
    return [
        *rows,
        ("Fingerprint", fingerprint(project)),
        ("Program", f"MSIL Workbench {__version__}"),
    ]


def words_table(title: str, header: str, lines: list[str]) -> list[Table]:
    return [Table(title, [Column(header)], [[line] for line in lines])] if lines else []


def write_results(book: Book, dossier: Dossier, summary: SheetWriter) -> None:
    found, analysis = dossier.assessment, dossier.analysis
    results = [methods_table(analysis), checks_table(found, places=True), margins_table(found.margins, found.project)]
    results += [
        backups_table(found),
        missions_table(analysis),
        replacements_table(replacements(found.project)),
        revisions_table(found.project),
    ]
    if not dossier.project.aggregate:
        results += [stages_table(analysis), *contribution_tables(dossier.contributions)]
    SheetWriter.with_tables(book, "Results", [table for table in results if table.rows])
    _write_trajectories(book, dossier, summary)

    studies = study_tables(dossier)
    if limits := dossier.limits:
        studies += [solutions_table(limits), *words_table("Advice", "Advice", sentences(limits.advice))]
    studies += [plans_table(dossier.cheapest)] if dossier.cheapest else []
    SheetWriter.with_tables(book, "Studies", studies or words_table("Studies", "Studies", [NEEDS_SIMPLE_PROFILE]))
    if dossier.sil:
        notes = words_table("Notes", "Note", [sil_table(dossier.sil).note, *sentences(dossier.sil.findings)])
        SheetWriter.with_tables(book, "SIL check", [sil_table(dossier.sil), *notes])
    if served := dossier.review:
        said = [record_headline(served.experience), *record_sentences(served.experience)]
        said += [fleet_headline(served), *fleet_sentences(served)]
        tables = evidence_table(served.experience.evidence), units_table(served.fleet), dispatch_table(served.fleet)
        words = words_table(f"On {served.fleet.day}", "What the record says", said)
        SheetWriter.with_tables(book, "In service", [*words, *(table for table in tables if table.rows)])
    if pool := dossier.pool:
        answers = pool_answers_table(pool)
        SheetWriter.with_tables(book, "Hidden faults", [pool_inputs_table(pool.pool), pool_table(pool), answers])


def _write_trajectories(book: Book, dossier: Dossier, summary: SheetWriter) -> None:
    each = {method: trajectory_table(trajectory) for method, trajectory in dossier.trajectories.items()}
    rows = [[method, *row] for method, table in each.items() for row in table.rows]
    whole = Table("Trajectories", [Column("Method"), *each["continuous"].columns], rows)
    sheet = SheetWriter.with_tables(book, "Trajectories", [whole]).sheet

    chart = ScatterChart(scatterStyle="line")
    chart.title, chart.x_axis.title, chart.y_axis.title = "Chance of being blocked", "Time [days]", "Blocked"
    chart.y_axis.number_format, chart.x_axis.number_format = "0.0E+00", "0"
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.scaling.min = 0
    chart.width, chart.height = 23, 11
    for titled in (chart, chart.x_axis, chart.y_axis):
        titled.title.overlay = False  # type: ignore[union-attr]
    if chart.legend:
        chart.legend.position = "b"
    first = 2
    for method, table in each.items():
        last = first + len(table.rows) - 1
        values, days = (Reference(sheet, min_col=column, min_row=first, max_row=last) for column in (3, 2))
        series = Series(values, days, title=f"{method.capitalize()} method")
        series.marker.symbol, series.smooth = "none", False
        line = series.graphicalProperties.line
        line.solidFill, line.dashStyle = _CURVES[method]
        line.width = 15000
        chart.series.append(series)
        first = last + 1
    summary.sheet.add_chart(chart, f"A{summary.rows + 2}")
