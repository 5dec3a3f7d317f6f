import itertools
import re

import pypdf
import pytest
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter
from PySide6.QtPrintSupport import QPrinter, QPrintPreviewDialog

import engine
import resources
from engine.editing import edits
from engine.editing.designs import save_design
from engine.model.profile import CREW_FACTORS
from engine.model.settings import SECTIONS
from engine.storage.project_file import project_from_data
from engine.wording.assessment import method_notes, tightest_margins
from engine.wording.findings import sentences
from engine.wording.notation import format_figure
from tests.every_field import every_field
from tests.support import EXPECTED, case, case_path, example, one_stage, random_chain, run_python, trap
from tests.ui.driving import answer, click, in_dialog, profile_form, type_in
from ui.drawing.table_painter import draw_lines
from ui.report.printing import Report, save_pdf
from ui.theme import apply_theme, drawing_font


def pages_of(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


@pytest.fixture
def printed(tmp_path):
    def run(project, **details):
        save_pdf(project.replace(report=project.report.replace(**details)), tmp_path / "report.pdf")
        return pages_of(tmp_path / "report.pdf")

    return run


@pytest.mark.parametrize("name", ["published-case", "single-axis", "crane"])
def test_page_one_matches_the_reference_figures(printed, name):
    project = example(name)
    pages = printed(project, omitted_sections=SECTIONS[1:], author="A. Engineer", revision="C", date="2026-01-31")
    figures = [
        value
        for method in ("published", "continuous")
        for key, value in EXPECTED[name][method].items()
        if key != "msil"
    ]
    for words in (
        *map(format_figure, figures),
        "A. Engineer",
        "2026-01-31",
        "Target NOT met",
        "by a factor of",
        "Approved by",
    ):
        assert words in pages[0]
    found = engine.analyse(project).assessment
    assert all(warning in pages[0] for warning in sentences(found.warnings)) and "Modelled, with" in pages[0]
    assert all(note not in pages[0] and note in pages[1] for note in method_notes(found))
    for number, page in enumerate(pages, 1):
        assert all(
            w in page for w in (f"Page {number} of {len(pages)}", engine.fingerprint(project), engine.__version__)
        )


def test_the_cranes_report_is_whole_small_all_vectors_and_has_its_contents_right(printed, tmp_path):
    project = example("crane")
    pages = printed(project)
    text = " ".join(pages)
    assert all(item.name in text for item in project.functions)
    assert all(device.tag in text for stage in project.stages for device in stage.devices)
    for words in (
        "† Solenoid valve",
        "FARADIP.THREE",
        "λDU",
        "No test interval meets",
        "Mission matrix",
        "rates are constant",
        "not the MSIL",
    ):
        assert words in text
    assert (tmp_path / "report.pdf").stat().st_size < 2_000_000
    assert not any(page.images for page in pypdf.PdfReader(tmp_path / "report.pdf").pages)
    assert text.count("Today the largest contributor") == text.count("rest on assumptions, such as") == 1
    with_devices = [page for page in pages if re.search(r"V\d-A \d+\. Solenoid", page) or "PSU-A 5." in page]
    assert len(with_devices) > 1 and all("Stage Channel Tag Component" in page for page in with_devices)

    listed = re.findall(r"(\d+ [A-Z][A-Za-z, ]+?) (\d+)(?= )", pages[1].partition("Notes on the project 2")[2][:500])
    assert len(listed) == 12 and {"7 Sensitivity", "8 Uncertainty"} <= {title for title, _ in listed}
    assert all(title in pages[int(number) - 1] for title, number in listed)
    assert pages[-1].startswith("12 Test sheet for the crew") and pages[-1].count("☐") == sum(
        len(c) for s in case("crane").counted_stages() for c in s.channels
    )
    diagram = " ".join(pages[1:4]).partition("Rates in FIT")[0]
    assert diagram.count("PSU-A") == 1 and "Solenoid valve" in diagram


def test_the_published_tables_the_timeline_and_the_pool(printed):
    assert all(figure in " ".join(printed(case("published-case"))) for figure in ("9.21e-5", "3.63e-4"))
    assert "Flood relief" in " ".join(printed(example("three-missions"))[1:])
    assert "9 of 25 units" in " ".join(printed(example("hidden-faults")))


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_no_block_leaves_its_page_and_no_warning_is_lost(paper):
    data = random_chain(3, stages=40, votings=["1oo1", "1oo2D"])
    for stage in data["stages"]:
        stage |= {"beta": 0.1 * (stage["voting"] == "1oo1"), "switchover": 0.9, "notes": "long note " * 400}
    data["stages"] += [
        {"id": "x" * 500 + str(i), "role": "logic", "voting": "1oo1", "channels": [[]]} for i in range(9)
    ]
    report = Report.of(
        project_from_data(
            data
            | {
                "title": "word " * 300,
                "notes": "w" * 9000,
                "report": {"paper": paper, "omitted_sections": ["plan", "studies"]},
            }
        )
    )
    height = report._area.height()
    assert all(top + block.height <= height + 1e-6 for page in report.pages for top, block in page if block.draw)
    (*_, (top, last), (signatures, _)) = report.pages[0]
    assert top + last.height <= signatures


def test_rounding_never_contradicts_the_class(printed):
    project = one_stage(du=100).replace(verdict_method="continuous")
    for _ in range(3):
        project = one_stage(
            du=project.components[0].fit.du * 9.9996e-5 / engine.analyse(project).continuous.pfm_avg
        ).replace(verdict_method="continuous")
    page = printed(project)[0]
    assert "PFM_Bavg = 9.9996e-5" in page and "Meets the target" in page and "1.00e-4" not in page


def test_users_text_is_literal_and_the_logo_and_paper_are_used(printed, tmp_path):
    pages = printed(every_field(), short=False)
    assert "=1+1 <b>x</b>" in pages[0] and "Ő. Author" in pages[0]
    first = pypdf.PdfReader(tmp_path / "report.pdf").pages[0]
    assert len(first.images) == 1 and (first.mediabox.width, first.mediabox.height) == (612, 792)
    assert " ".join(pages).count("Recommended test plan") == 1 and "Left out of this printing" in pages[1]
    first, second = printed(
        every_field().replace(designs=(), service=None, functions=every_field().functions[:-1]),
        omitted_sections=SECTIONS,
        short=False,
    )
    assert "Further warnings (3) follow on page 2" in first and second.count("•") == 3


def test_the_screens_theme_does_not_reach_the_paper(tmp_path):
    contents = []
    for theme in ("dark", "light", "system"):
        apply_theme(theme)
        save_pdf(case("single-axis"), tmp_path / "a.pdf")
        contents.append([page.get_contents().get_data() for page in pypdf.PdfReader(tmp_path / "a.pdf").pages])
    assert contents[0] == contents[1]


def test_the_command_needs_no_display(tmp_path, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    done = run_python(
        "main.py", "report", case_path("single-axis"), "-o", path := tmp_path / "ő report.pdf", "--omit", "appendix"
    )
    assert done.returncode == 0, done.stderr
    assert "PFM_Bavg = 1.20e-4" in pages_of(path)[0] and "Definitions" not in " ".join(pages_of(path))


def test_a_printer_gets_the_pages_asked_for(tmp_path):
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setOutputFileName(str(tmp_path / "a.pdf"))
    printer.setFromTo(2, 3)
    Report.of(case("single-axis")).paint(printer)
    assert [re.search(r"Page (\d)", page)[1] for page in pages_of(tmp_path / "a.pdf")] == ["2", "3"]


def test_the_dialog_the_preview_and_a_refused_field(window, choose_file, tmp_path):
    window.files.open_example("single-axis")
    QImage(3000, 900, QImage.Format.Format_Mono).save(str(choose_file(tmp_path / "logo.png")))

    def set_up(dialog):
        type_in(dialog.form.fields["author"], "Me", then=None)
        click(dialog.sections.fields["appendix"])
        dialog.logo_button.click()
        dialog.buttons["preview"].click()

    def look(dialog):
        assert isinstance(dialog, QPrintPreviewDialog)
        dialog.reject()

    in_dialog(window.menus.report.trigger, set_up, look)
    details = window.document.project.report
    assert (details.author, details.omitted_sections, bool(details.logo)) == ("Me", ("appendix",), True)
    in_dialog(window.menus.print.trigger, lambda dialog: dialog.reject())
    type_in(profile_form(window).fields["coverage"], "7", then=None)
    in_dialog(window.menus.save_pdf.trigger, answer("OK", "refused"))


@pytest.mark.parametrize("name", [e.name for e in resources.EXAMPLES])
def test_no_page_is_nearly_empty_and_the_short_report_is_short(name):
    project = example(name)
    report = Report.of(project)
    flowing = report.pages[1 : None if project.aggregate else -1]
    for page, following in itertools.pairwise(flowing):
        tops = [top for top, block in page if block.heading]
        goes_on = not any(block.heading for _, block in following[:4])
        assert not (tops and goes_on and page[-1][0] + page[-1][1].height - tops[-1] < 150), "a stranded heading"
    assert min(page[-1][0] + page[-1][1].height for page in flowing) > 0.35 * report.flow.height
    assert len(Report.of(project.replace(report=project.report.replace(short=True))).pages) in (2, 3)


def test_page_one_says_what_a_pass_rests_on_and_the_rest_what_was_scored_and_compared(printed):
    project = edits.change_stage(edits.set_voting(trap("compare-cpu"), "CPU", "1oo2D"), "CPU", switchover=1)
    project = edits.change_stage(
        save_design(project, "Earlier"), "CPU", beta_score={"score": 50, "reasons": "Own racks"}
    )
    pages = printed(project, compared_with="Earlier")
    assert (
        "Met on conditions" in pages[0] and "the switch-over is better than 0.98" in pages[0] and "1.23e-4" in pages[0]
    )
    assert all(words in " ".join(pages) for words in ("Own racks", "Old: Earlier", "Stage CPU: Annex D score"))


def test_arabic_letters_join():
    word, advance = "مضخة", QFontMetricsF(drawing_font(40)).horizontalAdvance
    assert advance(word) < 0.9 * sum(map(advance, word))


def test_a_line_that_begins_with_an_arabic_name_still_reads_from_the_left():
    def left_part(text):
        image = QImage(400, 30, QImage.Format.Format_RGB32)
        image.fill(Qt.GlobalColor.white)
        with QPainter(image) as painter:
            draw_lines(painter, [text], drawing_font(20), QRectF(0, 0, 400, 30))
        return image.copy(0, 0, 40, 30)

    assert left_part("مضخة is not tested") == left_part("مضخة")


@pytest.mark.parametrize("name", ["flood-pump", "three-missions", "hidden-faults"])
def test_three_digits_and_each_caveat_once(name, printed):
    project = example(name).with_profile(test_interval_days=14, standby_days=28 / 3, mission_hours=24)
    text = re.sub(r"(0\.9\d+ ){2,}", "", " ".join(printed(project)))  # but for the ticks of an axis near 1
    entered = project.model_dump_json()
    long = re.findall(r"(?<![\d.,])(?:[1-9]\.\d{3,}|[1-9]\d\.\d{2,}|[1-9]\d{2,}\.\d+|0\.0*[1-9]\d{3,})", text)
    assert not [number for number in long if number not in entered and float(number) not in CREW_FACTORS.values()]
    found = engine.analyse(project).assessment
    for caveat in (*sentences(found.findings), *tightest_margins(found), "Today the largest contributor"):
        assert text.count(caveat) <= 1, caveat
