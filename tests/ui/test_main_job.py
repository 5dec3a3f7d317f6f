"""From a supplier's sheet to a printed verdict."""

import pypdf
import pyqtgraph
import pytest
from PySide6.QtCore import Qt

import engine
from engine.editing.edits import Place
from engine.wording.notation import format_figure
from tests.benchmarks import baselines
from tests.engine.suppliers.typesetting import table, text, write_pdf
from tests.support import FIXTURES, case_data, near, write_xlsx
from tests.ui import tutorial
from tests.ui.driving import Editor, click, in_dialog, press, profile_form, settle, type_in
from tests.ui.library.pointing import click_on_page, say_it_is
from ui.library.picker import ComponentList


def drawn(panel):
    return next(item for item in panel.plot.getPlotItem().items if isinstance(item, pyqtgraph.PlotCurveItem)).getData()[
        1
    ]


def printed_report(window, path):
    """Its text, with no spaces."""
    press(window.tabs, "Ctrl+Shift+P")
    return "".join("".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())


def test_import_assign_change_the_profile_and_print(window, choose_file, tmp_path):
    window.files.open_example("single-axis")
    choose_file(FIXTURES / "sheets" / "rows.xlsx")
    in_dialog(window.menus.import_sheet.trigger, lambda dialog: dialog.ok.click())

    editor = Editor(window)
    editor.click(Place(0, "V1", 0, 0))

    def pick(dialog):
        type_in(dialog.findChild(ComponentList).search, "HV-60")

    in_dialog(editor.inspector.choose_button.click, pick)
    results = window.show_tab("results")
    overview = results.open("verdict")
    settle()
    before, curve_before = window.verdict.figure.text(), drawn(overview.life)
    type_in(profile_form(window).fields["mission_hours"], "72")

    data = case_data("single-axis")
    data["components"].append({"id": "new", "fit": {"sd": 552, "su": 39, "dd": 2821, "du": 64}})
    data["stages"][4]["channels"][0][0]["component"] = "new"
    profile = data["profile"] | {"mission_hours": 72}
    figure = sum(baselines.published(baselines.seven_state_q(data), profile))
    assert format_figure(figure) in window.verdict.figure.text() != before
    assert drawn(overview.life)[-1] == near(
        baselines.continuous(baselines.plain_stages(data), profile)["blocked_at_end"]
    )
    assert drawn(overview.life)[-1] > curve_before[-1]

    path = choose_file(tmp_path / "report.pdf")
    press(window.tabs, "Ctrl+Shift+P")
    printed = " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(path).pages).split())
    assert all(
        words in printed
        for words in (
            format_figure(figure),
            "HV-60 directional valve",
            "rows.xlsx, FMEDA, A4",
            "blocked over the whole life",
        )
    )

    path = choose_file(tmp_path / "project.msil")
    press(window.tabs, "Ctrl+S")
    assert engine.analyse(engine.load_project(path)).verdict.pfm_avg == near(figure)
    assert not window.isWindowModified()


def test_a_variants_table_a_valve_and_a_switch_are_each_cited(window, choose_file, tmp_path):
    transmitter = [
        ["TX-9 pressure transmitter"],
        ["Revision", "C"],
        ["Parameter", "Low trip", "High trip"],
        ["Ambient temperature", "40 °C", "60 °C"],
        *([f"λ{kind} [FIT]", fit, 2 * fit] for kind, fit in (("SD", 300), ("SU", 20), ("DD", 150))),
        ["λDU [FIT] 1)", 30, 60],
        ["1) Without the impulse line."],
    ]
    window.files.open_example("single-axis")

    def give_operations(dialog):
        assert not dialog.ok.isEnabled()
        type_in(dialog.questions.fields["operations_per_hour"], "10", Qt.Key.Key_Tab)
        dialog.ok.click()

    field = FIXTURES / "sheets" / "field"
    for path, step in (
        (write_xlsx(tmp_path / "tx-9.xlsx", transmitter), lambda dialog: dialog.ok.click()),
        (field / "mttfd-rows.xlsx", lambda dialog: dialog.ok.click()),
        (field / "b10-list.xlsx", give_operations),
    ):
        choose_file(path)
        in_dialog(window.menus.import_sheet.trigger, step)

    editor, data = Editor(window), case_data("single-axis")
    valve = 1e9 / 8760 / 150
    for number, words, fit in (
        (0, "TX-9 high", {"sd": 600, "su": 40, "dd": 300, "du": 60}),
        (1, "XS-2", {"su": 200, "du": 50}),
        (4, "WV-6", {"su": valve, "du": valve}),
    ):
        editor.click(Place(0, data["stages"][number]["id"], 0, 0))
        in_dialog(
            editor.inspector.choose_button.click, lambda d, w=words: type_in(d.findChild(ComponentList).search, w)
        )
        data["components"].append({"id": words, "fit": dict.fromkeys(("sd", "su", "dd", "du"), 0) | fit})
        data["stages"][number]["channels"][0][0]["component"] = words
    figure = sum(baselines.published(baselines.seven_state_q(data), data["profile"]))

    printed = printed_report(window, choose_file(tmp_path / "report.pdf"))
    for words in (
        format_figure(figure),
        *("TX-9 pressure transmitter, High trip", "tx-9.xlsx, FMEDA, C5", "Revision: C", "Ambient temperature: 60 °C"),
        "1) Without the impulse line.",
        *("mttfd-rows.xlsx, Sheet1, A2", "1 / 150 years = 761 FIT", "Useful life: 20 years"),
        *("b10-list.xlsx, Sheet1, B2", "0.1 × 10 per hour × 20 % dangerous / 4,000,000 operations = 50 FIT"),
    ):
        assert "".join(words.split()) in printed


def test_a_found_and_a_clicked_figure_go_into_the_chain_and_the_report_cites_both(window, choose_file, tmp_path):
    switch = [text("Proximity switch QN-18", 18), table("Type|Flush\nBaud rate|38400\nMTTFd|840 a")]
    valve = [text("Venttiili HV-9", 18)], [table("Paino|3 kg\nVaarallinen vika-aika|150 years")]
    window.files.open_example("single-axis")

    def point(dialog):
        assert not dialog.ok.isEnabled()
        dialog.source.pages.number.setValue(2)
        click_on_page(dialog, "150 years")
        say_it_is(dialog, "MTTFd")
        click(dialog.ok)

    for name, pages, step in (("qn-18.pdf", [switch], lambda dialog: click(dialog.ok)), ("hv-9.pdf", valve, point)):
        choose_file(write_pdf(tmp_path / name, *pages))
        in_dialog(window.menus.import_sheet.trigger, step)

    editor, data = Editor(window), case_data("single-axis")
    for number, words, years in ((1, "QN-18", 840), (4, "HV-9", 150)):
        editor.click(Place(0, data["stages"][number]["id"], 0, 0))
        in_dialog(
            editor.inspector.choose_button.click, lambda d, w=words: type_in(d.findChild(ComponentList).search, w)
        )
        fit = 1e9 / 8760 / years
        data["components"].append({"id": words, "fit": {"sd": 0, "su": fit, "dd": 0, "du": fit}})
        data["stages"][number]["channels"][0][0]["component"] = words
    figure = sum(baselines.published(baselines.seven_state_q(data), data["profile"]))

    printed = printed_report(window, choose_file(tmp_path / "report.pdf"))
    for words in (
        format_figure(figure),
        *("Proximity switch QN-18", "qn-18.pdf, page 1", "“MTTFd 840 a”"),
        *("Venttiili HV-9", "hv-9.pdf, page 2", "pointed out at import", "“Vaarallinen vika-aika 150 years”"),
    ):
        assert "".join(words.split()) in printed, words


@pytest.mark.slow  # .ci/run has it in a real window
def test_the_tutorial_with_a_sheet_and_a_pdf_leads_to_a_printed_pass(window, choose_file, tmp_path):
    (sheet := tmp_path / "pump.csv").write_text("\n".join(tutorial.CELLS.splitlines()[:2]), encoding="utf-8")
    pdf = write_pdf(tmp_path / "valve.pdf", [text("Directional valve HV-3", 18), table("Size|6\nMTTFd|600 years")])

    def import_both(*_):
        for path in (sheet, pdf):
            choose_file(path)
            in_dialog(window.menus.import_sheet.trigger, lambda dialog: click(dialog.ok))

    tutorial.follow(window, import_parts=import_both)
    project = window.document.project
    assert project.functions[0].stages == ("PS1", "S1", "S2", "IN1", "CPU1", "OUT1", "ACT1", "ACT2", "ACT3")
    assert project.stages_by_id()["ACT3"].voting == "standby"
    printed = printed_report(window, choose_file(tmp_path / "report.pdf"))
    assert all(
        words in printed for words in ("Meetsthetarget,MSIL1", "metundereverycheck", "pump.csv", "valve.pdf,page1")
    )
