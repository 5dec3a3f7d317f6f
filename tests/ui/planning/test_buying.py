"""From a missed target to a tender sheet, two replies, and a report that passes on the better one."""

import openpyxl
import pypdfium2

from engine.editing import edits
from tests.support import case, case_path, fill_in_tender
from tests.ui.driving import assessed, click, drawer_of, in_dialog, page_of, wait_until
from ui.report.printing import save_pdf
from ui.widgets.tables import select_row


def ready(page):
    wait_until(lambda: page.is_current)
    return page


def first_page(window, path):
    save_pdf(window.document.project.replace(report={"short": True}), path)
    return " ".join(pypdfium2.PdfDocument(path)[0].get_textpage().get_text_range().split())


def test_from_a_missed_target_to_a_report_that_passes_on_the_better_offer(window, choose_file, tmp_path):
    project = edits.change_component(case("flood-pump"), "valve", fit={"su": 3000, "du": 3000}, cost=300)
    stages = [stage.replace(allowed_votings=[]) for stage in project.stages]
    window.document.open(project.replace(stages=stages, planning={"draws": 20}))
    page = ready(page_of(window, "", "planning", "improve"))
    assert "would meet it if 'HV-6 directional valve' failed" in page.answer.toPlainText()
    click(page.require_button)
    click(ready(page).apply_button)
    assessed(window.document)
    assert "met on a requirement, not on data" in window.verdict.outcome.text()
    assert "met on a requirement, not on data" in first_page(window, tmp_path / "draft.pdf")

    budgets, tender = ready(drawer_of(ready(page), "budgets")), choose_file(tmp_path / "Tender.xlsx")
    click(budgets.tender_button)
    wait_until(tender.exists)
    asked = next(
        row for row in openpyxl.load_workbook(tender)["Requirements"].values if row[0] == project.components[4].name
    )
    offers = ready(drawer_of(page, "offers"))
    for maker, times, price in (("Cheap", 1.5, 200), ("Good", 0.5, 450)):
        rates = dict(
            zip(("λSD [FIT]", "λSU [FIT]", "λDD [FIT]", "λDU [FIT]"), (times * x for x in asked[1:5]), strict=True)
        )
        choose_file(fill_in_tender(tender, f"{maker}.xlsx", rates | {"Price": price, "Failure to start": 1e-6}))
        in_dialog(
            lambda: click(offers.import_button), lambda dialog: (wait_until(dialog.ok.isEnabled), click(dialog.ok))
        )
        ready(offers)
    rows = [(row[0].strip(), *row[1:3], row[-1].state) for row in offers.table.table.rows[1:]]
    assert rows[0][:3] == ("HV-6 directional valve (Good)", "Good.xlsx", 450) and rows[0][3] != "missed"
    assert rows[1] == ("HV-6 directional valve (Cheap)", "Cheap.xlsx", 200, "missed")

    select_row(offers.table.view, 1)
    click(offers.use_button)
    text = first_page(window, tmp_path / "final.pdf")
    assert "Meets the target" in text and "requirement" not in text and "on makers' data" in text
    click(ready(offers).alternatives_button)
    assert len(window.document.project.counted_components()[-1].alternatives) == 1


def test_the_ticks_choose_the_parts_and_a_dead_end_offers_a_way_out(window, no_search):
    page = page_of(window, "flood-pump", "planning", "improve")
    budgets = ready(drawer_of(page, "budgets"))
    assert len(budgets.table.table.rows) == 7
    budgets.tick(["pressure"])
    assert "There is no budget" in ready(budgets).answer.toPlainText() and budgets.tender_button.isHidden()
    click(budgets.instead_button)
    assert "0.847 times" in ready(budgets).answer.toPlainText()
    click(page.cautious)
    assert "under the checks" in ready(budgets).answer.toPlainText() and budgets.found.factor < 0.8


def test_the_tender_prints_and_its_limits_never_come_back_as_data(window, msil, tmp_path):
    pdf = tmp_path / "Tender.pdf"
    assert msil("budget", case_path("flood-pump"), "--part=valve", "-o", pdf)[0] == 0
    text = " ".join(page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(pdf))
    assert "full FMEDA report" in text and "1290" in text
    assert "limits and not data" in msil("import", pdf)[2]
