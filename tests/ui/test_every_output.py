"""Wherever a verdict is shown, printed, exported or returned, the same conditions and warnings go with it.

A new command must be listed here, and a new page is found by itself.
"""

import json
import re

import openpyxl
import pypdfium2
import pytest
from PySide6.QtWidgets import QLabel, QTextBrowser

import engine
from engine import cli
from engine.editing import edits
from engine.model.settings import SECTIONS
from engine.studies.assessment import Depth, assess
from engine.studies.budgets import budget
from engine.studies.improving.answer import improve
from engine.wording.assessment import assessment_data, check_lines, outcome, rests_on
from engine.wording.findings import sentences
from tests.support import FIXTURES, case, trap
from tests.ui.driving import assessed, every_page, page_of
from ui.report.issuing import IssueDialog
from ui.widgets.tables import TablePanel

BENCHMARKS = {"fifty-years", "thirty-2oo3"}
TRAPS = sorted({path.stem for path in (FIXTURES / "cases" / "traps").glob("*.msil")} - BENCHMARKS)
WITH_A_VERDICT = {"analyse", "analyze", "plan", "improve", "budget", "compare", "report", "export", "issue", "service"}
WITH_FIGURES_ONLY = {"sweep", "sil"}
WITH_NO_PROJECT_FIGURE = {"import", "hidden-faults"}


def project_of(name):
    """ "everything" is met on conditions, without a function, and against revised rates."""
    if name == "pump-station":
        return case(name).replace(planning={"draws": 30})
    if name == "pump-fleet":  # met, unless the faults in service go on
        return case(name).with_profile(mission_hours=48).replace(planning={"draws": 30})
    if name == "requirement":
        return edits.change_component(project_of("everything"), "g", rates_from="requirement", revised=None)
    if name != "everything":
        return trap(name).replace(planning={"draws": 30})
    revised = {"fit": {"du": 9000}, "source": "Revision C", "reason": "For a later model"}
    return edits.change_component(project_of("excluded-function"), "g", revised=revised, fit={"du": 300})


def one_trap_of_each_kind():
    """Two whose assessments have the same parts go through the same code in every output."""

    def kind(name):
        found = assess(project_of(name), depth=Depth.CHECKS)
        checks = {check.verdict.meets_target for check in found.checks}
        parts = found.left_out, found.to_act_on, found.assumed, found.project.active_timeline, found.analysis.published
        return found.verdict.meets_target, min(len(found.conditions), 2), frozenset(checks), *map(bool, parts)

    return list({kind(name): name for name in TRAPS}.values())


def squeezed(text):
    """Lines are broken anywhere, even at a hyphen."""
    return re.sub(r"[\s\ufffe-]", "", text)


def pdf_text(path, pages=None):
    with pypdfium2.PdfDocument(path) as pdf:
        return " ".join(page.get_textpage().get_text_range() for page in list(pdf)[:pages])


def sheet_text(path):
    book = openpyxl.load_workbook(path, read_only=True)
    rows = [row for sheet in book if "rajectories" not in sheet.title for row in sheet.values]
    book.close()
    return " ".join(str(cell) for row in rows for cell in row)


def shown_text(widget):
    texts = [label.text() for label in widget.findChildren(QLabel) if label.isVisibleTo(widget)]
    texts += [browser.toPlainText() for browser in widget.findChildren(QTextBrowser)]
    texts += [cell for panel in widget.findChildren(TablePanel) for row in panel.table.texts() for cell in row]
    return " ".join([widget.toolTip(), *texts])


def assert_says_all(output, text, found):
    missed = [line.partition(" (")[0].partition(":")[0] for line in check_lines(found, only_missed=True)]
    conditions = [outcome(found)] if found.verdict.meets_target else []
    for words in (*conditions, *missed, *rests_on(found), *sentences(found.warnings)):
        assert squeezed(words) in squeezed(text), f"{output} does not say: {words}"


def assert_holds_all(output, data, found):
    expected = json.loads(json.dumps(assessment_data(found)))
    in_full = {"backups", "data_shares", "margins", "share_of_draws_meeting"} if found.depth == Depth.FULL else set()
    assert {"checks", "left_out", "requirements", "warnings"} | in_full == expected.keys()
    assert {name: data.get(name) for name in expected} == expected, output


def test_every_command_is_listed():
    assert set(cli.COMMANDS) == WITH_A_VERDICT | WITH_FIGURES_ONLY | WITH_NO_PROJECT_FIGURE


@pytest.mark.parametrize("name", [*one_trap_of_each_kind(), "everything", "requirement", "pump-station", "pump-fleet"])
def test_every_output_says_what_the_verdict_rests_on(name, msil, window, tmp_path):
    engine.save_project(project := project_of(name), path := tmp_path / "a.msil")
    found, pdf, book = assess(project), tmp_path / "a.pdf", tmp_path / "a.xlsx"

    def run(*arguments):
        status, text, error = msil(*arguments)
        assert status == 0, error
        return json.loads(text) if "--json" in arguments else text

    assert_says_all("analyse", run("analyse", path), found)
    assert_holds_all("analyse --json", run("analyse", path, "--json"), found)
    assert_says_all("compare", run("compare", path, path, "-o", pdf), found)
    assert_says_all("a comparison's PDF", pdf_text(pdf), found)
    for side in map(run("compare", path, path, "--json", "-o", book).get, ("old", "new")):
        assert_holds_all("compare --json", side, found)
    assert_says_all("a comparison's workbook", sheet_text(book), found)
    for length in (["--short"], [f"--omit={section}" for section in SECTIONS]):
        run("report", path, "-o", pdf, *length)
        assert_says_all("page one", pdf_text(pdf, 1), found)
    run("export", path, "-o", book)
    assert_says_all("the workbook", sheet_text(book), found)

    proposed, data = assess(improve(project).answer.project), run("improve", path, "--json")
    assert_says_all("improve", run("improve", path), proposed)
    assert_holds_all("improve --json", data["best"] or data["nearest"] or data["today"], proposed)
    assert all(row["left_out"] == list(found.left_out) and "checks" in row for row in data["front"])
    if not project.aggregate and (at_the_limit := budget(project).at_the_limit):
        assert_holds_all("budget --json", run("budget", path, "--json"), at_the_limit)
        said = (outcome(at_the_limit), *sentences(at_the_limit.warnings))
        assert all(squeezed(words) in squeezed(run("budget", path)) for words in said[:1] + said[-1:])
    if not project.active_timeline:
        swept = run("sweep", path, "--vary", "coverage=0.9", "-o", tmp_path / "a.csv")
        assert all(squeezed(words) in squeezed(swept) for words in (*found.left_out, *sentences(found.warnings)))
        if plan := engine.plan(project).plan:
            assert_says_all("plan", run("plan", path), planned := assess(plan.applied_to(project)))
            assert_holds_all("plan --json", run("plan", path, "--json"), planned)
    if project.has_record:
        assert_says_all("service", run("service", path, "-o", pdf), found)
        assert_says_all("the yearly review", pdf_text(pdf), found)
        assert_holds_all("service --json", run("service", path, "--json"), found)
    assert_says_all("issue", run("issue", path, "A"), found)

    window.document.open(project)
    page = page_of(window, "", "results", "verdict")
    assessed(window.document)
    assert_says_all("the Verdict page", shown_text(page), found)
    assert_says_all("the dialog that issues", shown_text(IssueDialog(window, found)), found)
    assert window.verdict.outcome.text().startswith("✔") == found.is_firm


def test_no_page_says_met_without_its_conditions(window):
    window.document.open(project := project_of("everything"))
    window.document.change("Keep it", designs=[{"name": "Earlier", "project": project}])
    assessed(window.document)
    saying = []
    for key, page in every_page(window):
        if re.search(r"(?i)meets the target|(?<!be )\bmet\b(?! in)", text := shown_text(page)):
            saying.append(key)
            assert "without 'Slew'" in text and "the revised rates do not apply" in text, key
    assert {"verdict", "improve", "designs", "plan"} <= set(saying)
    assert "without 'Slew', if the revised rates" in window.verdict.outcome.text()


def test_the_sil_check_warns_of_revised_rates(msil, tmp_path):
    engine.save_project(project_of("everything"), tmp_path / "a.msil")
    assert "The reason given: For a later model" in " ".join(
        json.loads(msil("sil", tmp_path / "a.msil", "--json")[1])["warnings"]
    )
