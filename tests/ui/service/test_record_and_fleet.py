"""From an empty record to a yearly review, by mouse and keys."""

from datetime import date

import pypdfium2
from PySide6.QtTest import QTest

from engine.storage.project_file import project_from_data
from engine.studies.review import review
from tests.fleets import weekly_fleet
from tests.support import case
from tests.ui.driving import LEFT, assessed, click, drawer_of, follow_link, in_dialog, page_of, settle, type_in
from ui.report.printing import save_pdf
from ui.service.event_dialog import EventDialog
from ui.widgets.tables import select_row


def pages_of(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return [page.get_textpage().get_text_range() for page in pdf]


def test_units_a_clean_test_and_a_fault_picked_on_the_diagram(window):
    document, record = window.document, page_of(window, "flood-pump", "service", "record")

    def add_units(dialog):
        type_in(dialog.form.fields["count"], 3, None)
        dialog.ok.click()
        assert "first day" in dialog.form.message.text()  # it is not filled in for the user
        type_in(dialog.form.fields["since"], "1 Jan 2024")

    def pick_the_spare_pump(dialog):
        sheet = dialog.diagram.sheet
        tile = next(box for box, tags in sheet.tiles() if tags == ["P-B"])
        QTest.mouseClick(sheet, LEFT, pos=(tile.center() * sheet.zoom).toPoint())
        dialog.form.fields["unit"].choose("Unit 2")
        click(dialog.form.fields["open"])
        dialog.ok.click()

    in_dialog(record.remedy_button.click, add_units)
    in_dialog(record.buttons["test"].click, lambda dialog: (dialog.all_button.click(), dialog.ok.click()))
    assert [(e.date, e.kind) for e in document.project.service.events] == [(date.today(), "test")] * 3
    assert "too short" in record.answer.toPlainText()

    def repeat(dialog):
        QTest.mouseClick(dialog.units.viewport(), LEFT, pos=dialog.units.visualItemRect(dialog.units.item(1)).center())
        dialog.ok.click()
        assert "on record already for Unit 2." in dialog.form.message.text()
        dialog.reject()

    in_dialog(record.buttons["test"].click, repeat)
    in_dialog(record.buttons["fault"].click, pick_the_spare_pump)
    assert document.project.service.events[-1].device == "P-B"
    fleet = page_of(window, "", "service", "fleet")
    assert "2 of 3 units are ready" in fleet.answer.toPlainText()
    log = drawer_of(page_of(window, "", "service", "record"), "log")
    select_row(log.table.view, 0)
    click(log.mended_button)
    assert "3 of 3 units are ready" in page_of(window, "", "service", "fleet").answer.toPlainText()
    document.undo_stack.setIndex(0)
    settle()
    assert document.project.service is None and fleet.remedy_button.isVisible()


def test_a_device_of_a_group_is_picked_by_its_own_tag(window):
    project = case("pump-station").replace(service={"units": [{"name": "A", "since": "2024-01-01"}]})
    dialog = EventDialog(window, project, "fault")
    assert {tag for _, tags in dialog.diagram.sheet.tiles() for tag in tags} == {
        device.tag for stage in project.stages for device in stage.devices
    }


def test_a_message_leads_to_the_record_whose_rates_are_taken_in_one_step(window):
    verdict, document = page_of(window, "pump-fleet", "results", "verdict"), window.document
    before = assessed(document).project
    follow_link(verdict.messages)
    record = window.tabs.currentWidget().content.currentWidget().content
    assert record.table.table.texts()[0][:2] == ["Hydraulic cylinder", "1"]

    def take(dialog):
        assert dialog.view.comparison.new.verdict.pfm_avg > 2.6e-3 and document.project is before
        dialog.buttons[0].click()

    in_dialog(record.take_button.click, take)
    assert document.project.components_by_id()["cylinder"].before_record.found == 1
    assert not assessed(document).to_act_on and document.undo_stack.count() == 1


def test_a_drawer_leaves_each_name_of_the_chart_a_line(window):
    window.document.open(project_from_data(weekly_fleet(2, 1, "crane")))
    record = page_of(window, "", "service", "record")
    drawer_of(record, "log")
    settle()
    names = record.chart.chart.y.names
    assert len(names) == 12
    assert record.chart.plot.getViewBox().height() >= len(names) * record.fontMetrics().height()


def test_an_export_is_mapped_in_the_preview(window, choose_file, tmp_path):
    record = page_of(window, "flood-pump", "service", "record")
    rows = "Start,Asset,Text,Type\n03/04/2024,A,hose burst,PM01\n05/04/2024,B,paint,PM06\n06/04/2024,B,hose,?\n"
    choose_file(tmp_path / "orders.csv").write_text(rows)

    def map_it(dialog):
        click(dialog.new_units_button)
        for kind in ("fault", ""):
            dialog.kinds.choice.choose(kind)
            settle()
        assert "In which order" in dialog.answer.toPlainText() and not dialog.ok.isEnabled()
        dialog.order.choose("day-first")
        settle()
        type_in(dialog.phrase, "hose")
        dialog.words.choice.hidePopup()
        dialog.words.choice.choose("H1")
        settle()
        assert "1 row cannot be read" in dialog.answer.toPlainText() and not dialog.ok.isEnabled()
        click(dialog.leave_out)
        dialog.ok.click()

    in_dialog(record.import_button.click, map_it)
    service = window.document.project.service
    assert [(str(e.date), e.unit, e.device) for e in service.events] == [("2024-04-03", "A", "H1")]
    assert ("dates", "Start", "day-first") in [(rule.about, rule.text, rule.means) for rule in service.mapping]
    assert "nothing was expected" in record.answer.toPlainText()


def test_the_fleets_papers(window, choose_file, tmp_path):
    fleet = page_of(window, "pump-fleet", "service", "fleet")
    type_in(fleet.when.fields["day"], "7 Dec 2026")
    assert "1.65e-5" in fleet.answer.toPlainText()
    select_row(fleet.table.view, 2)
    for key, name in {"sheets": "a.pdf", "review": "b.pdf", "form": "c.xlsx", "calendar": "d.ics"}.items():
        path = choose_file(tmp_path / name)
        click(fleet.outputs[key])
        assert path.exists()
    (sheet,), yearly = pages_of(tmp_path / "a.pdf"), pages_of(tmp_path / "b.pdf")
    assert "Unit 3: test due 2026-12-04" in sheet and "Mend PT-A" in sheet
    assert len(yearly) == 2 and "worse than claimed" in yearly[0]
    type_in(fleet.how_many.fields["needed"], 6)
    assert "but 6 must finish" in fleet.answer.toPlainText()


def test_each_example_opens_on_its_own_page(window):
    for example, page in (("pump-fleet", "record"), ("hidden-faults", "hidden"), ("pump-fleet", "record")):
        window.files.open_example(example)
        assert (window.tabs.current_key, window.tabs.currentWidget().content.current_key) == ("service", page)


def test_a_large_fleets_review_has_three_pages_at_most(tmp_path):
    project = project_from_data(weekly_fleet(40, 1, "crane") | {"planning": {"draws": 10}})
    assert save_pdf(review(project, date(2015, 1, 1)), tmp_path / "a.pdf") <= 3
