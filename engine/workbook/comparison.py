"""A comparison of two designs as a workbook."""

from dataclasses import replace

from engine.storage.files import PathLike
from engine.studies.comparison import Comparison
from engine.wording.comparison import changes_table, comparison_sentence, statements, verdicts_table
from engine.wording.verdict import trajectory_table
from engine.workbook.results import words_table
from engine.workbook.xlsx_file import new_workbook
from engine.workbook.xlsx_writer import SheetWriter


def export_comparison(comparison: Comparison, path: PathLike) -> None:
    summary = replace(verdicts_table(comparison), note=comparison_sentence(comparison))
    parts = [table for title, lines in statements(comparison) for table in words_table(title, title, lines)]
    with new_workbook(path) as book:
        SheetWriter.with_tables(book, "Comparison", [summary, changes_table(comparison)])
        if parts:
            SheetWriter.with_tables(book, "What the verdicts rest on", parts)
        for title, side in (("Old", comparison.old), ("New", comparison.new)):
            if curves := [trajectory_table(trajectory) for trajectory in side.trajectories.values()]:
                SheetWriter.with_tables(book, f"{title} trajectories", curves)
