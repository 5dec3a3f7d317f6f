"""Manuals in PDF. All are invented, and typeset as the tests run."""

import json
import random
import shutil
import zlib

import pytest
from pypdf import PdfReader, PdfWriter
from reportlab.lib import colors
from reportlab.lib.pdfencrypt import StandardEncryption
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BalancedColumns, Spacer, Table

import engine
from engine.model import Cancelled, InputError
from engine.sheets import read_book
from engine.sheets.grid import text_of
from engine.suppliers import Choices, import_sheet, interpret, read_source
from engine.suppliers.box import Box
from engine.suppliers.pdf.page_content import PageReader
from tests.engine.suppliers.sheets import FOUR, listed, rates, warned
from tests.engine.suppliers.test_sheet_samples import EXPECTED, SHEETS, check
from tests.engine.suppliers.typesetting import PROSE, STYLES, Look, bare_pdf, table, text, typeset, write_pdf
from tests.support import near, run_python

TITLE = "DT-40 draw-wire sensor"
RATES = listed(120, 40, 910, 33)
DT_40 = {TITLE: (120, 40, 910, 33)}
LOOKS = [Look(style, centred) for style in STYLES for centred in (False, True)]
NOT_ON_PAPER = ("formula-never-calculated", "hidden-old-column", "partly-struck", "shown-in-thousands")
"""What these samples are about cannot be printed, or not by `typeset`."""
SAMPLES = [path for path in EXPECTED if path.suffix != ".pdf" and path.stem not in NOT_ON_PAPER]


def name_of(look):
    return look.style + ", centred" * look.centred


@pytest.fixture
def manual(tmp_path):
    return lambda *pages, **more: write_pdf(tmp_path / "manual.pdf", *pages, **{"title": TITLE, "header": TITLE} | more)


@pytest.fixture
def drawn(tmp_path):
    """A page of texts, each as (x, y, instructions), and of further instructions."""

    def draw(*texts, more="", page=b""):
        parts = (f"BT /F 10 Tf 1 0 0 1 {x} {y} Tm {words} ET" for x, y, words in texts)
        return bare_pdf(tmp_path / "PX-210.pdf", zlib.compress(" ".join((more, *parts)).encode("latin-1")), page)

    return draw


def list_at(x, y, *values):
    labels = ("Safe detected", "Safe undetected", "Dangerous detected", "Dangerous undetected")
    rows = enumerate(zip(labels, values, strict=True))
    return [cell for n, (a, b) in rows for cell in ((x, y - 20 * n, f"({a}) Tj"), (x + 160, y - 20 * n, b))]


PLAIN_LIST = list_at(60, 700, *(f"({fit} FIT) Tj" for fit in (1, 2, 3, 4)))


def cells(path):
    return ["|".join(map(text_of, row)) for sheet in read_source(path).sheets for row in sheet.rows if row]


# The samples


@pytest.mark.parametrize("look", [Look("grid", centred=True), Look("lines")], ids=name_of)
@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.name)
def test_spreadsheet_samples_typeset(msil, tmp_path, path, look):
    pages = [typeset(sheet, look) for sheet in read_book(path).sheets if sheet.rows]
    expected = {name: value for name, value in EXPECTED[path].items() if name != "whole_names"}
    if (path.stem, look.style) == ("variants-in-columns", "lines"):  # nothing shows that a flush value is merged
        expected |= {"warns": True, "warning_naming": "the rate is empty"}
    for name in {"refused_naming", "warning_naming"} & expected.keys():
        is_an_address = expected[name][0].isupper() and expected[name][1:].isdigit()
        expected[name] = "page 1, at “LS-4" if is_an_address else expected[name]
    check(msil, write_pdf(tmp_path / f"{path.stem}.pdf", *pages), expected)


def test_the_origin_is_the_page_and_the_table_and_the_report_cites_it(msil, manual, tmp_path):
    others = table("Terminal|Signal\n1|Supply")
    path = manual(
        [text(PROSE)], [others, Spacer(0, 30), table(RATES)], [text("Table 7: Relay"), table(listed(1, 2, 3, 4))]
    )
    origins = [str(component.origin) for component in import_sheet(path).components]
    assert origins == [
        "manual.pdf, page 3, “λsd 120 FIT”; “λsu 40 FIT”; “λdd 910 FIT”; “λdu 33 FIT”",
        "manual.pdf, page 4, Table 7: “λsd 1 FIT”; “λsu 2 FIT”; “λdd 3 FIT”; “λdu 4 FIT”",
    ]
    project = shutil.copy(SHEETS.parent / "cases" / "single-axis.msil", tmp_path / "a.msil")
    assert msil("import", path, "--into", project)[0] == 0
    data = json.loads(project.read_text(encoding="utf-8"))
    assert data["version"] == 2
    data["stages"][0]["channels"][0][0]["component"] = data["components"][-1]["id"]
    project.write_text(json.dumps(data), encoding="utf-8")
    assert run_python("main.py", "report", project, "-o", tmp_path / "report.pdf").returncode == 0
    printed = " ".join(" ".join(page.extract_text() for page in PdfReader(tmp_path / "report.pdf").pages).split())
    assert origins[1] in printed
    assert msil("export", project, "-o", tmp_path / "a.xlsx")[0] == 0
    assert engine.load_project(tmp_path / "a.xlsx") == engine.load_project(project)


# Tables


@pytest.mark.parametrize("look", LOOKS, ids=name_of)
def test_wrapped_cells_and_bands_in_every_style(manual, look):
    rows = [
        ["Model", "Low trip", "", "High trip", ""],
        ["", "λDD [FIT]", "λDU [FIT]", "λDD [FIT]", "λDU [FIT]"],
        ["PX-210 pressure transmitter with a remote seal and a display", "11", "12", "13", "14"],
        ["LS-4 switch", "21", "22", "23", "24"],
    ]
    bands = table(rows, look, [((1, 0), (2, 0)), ((3, 0), (4, 0))])
    found = rates(import_sheet(manual([text(PROSE * 2), Spacer(0, 10), bands, Spacer(0, 10), text(PROSE)])))
    assert found == {
        f"{rows[2][0]}, Low trip": (0, 0, 11, 12),
        f"{rows[2][0]}, High trip": (0, 0, 13, 14),
        "LS-4 switch, Low trip": (0, 0, 21, 22),
        "LS-4 switch, High trip": (0, 0, 23, 24),
    }


@pytest.mark.parametrize("repeat", [0, 1])
@pytest.mark.parametrize("style", STYLES)
def test_a_table_over_three_pages(manual, style, repeat):
    rows = "\n".join([f"Model|{FOUR}|Notes", *(f"PX-{n}|1|2|3|{n}" for n in range(1, 55))])
    result = import_sheet(manual([Spacer(0, 600), table(rows, Look(style), repeat=repeat)]))
    assert rates(result) == {f"PX-{n}": (1, 2, 3, n) for n in range(1, 55)}
    assert (result.components[0].origin.page, result.components[-1].origin.page, warned(result)) == (2, 4, "")


def test_a_footnote_does_not_part_a_table_from_its_continuation(manual):
    first = [Spacer(0, 580), table("λSD|120 FIT\nλSU|40 FIT¹⁾"), text("¹⁾ With the relay fitted.", 6)]
    result = import_sheet(manual(first, [text("Table 3 (continued)"), table("λDD|910 FIT\nλDU|33 FIT")]))
    assert rates(result) == DT_40 and "relay fitted" in result.components[0].notes


def test_a_header_alone_at_the_foot_of_a_page_and_a_column_that_is_empty_there(manual):
    lines = table(f"|{FOUR}\nPX-1|1|2|3|4\nPX-2|5|6|7|8", Look("lines"))
    result = import_sheet(manual([Spacer(0, 665), lines]))
    assert rates(result) == {f"{TITLE}, PX-1": (1, 2, 3, 4), f"{TITLE}, PX-2": (5, 6, 7, 8)}
    assert result.components[0].origin.page == 3


def test_columns_that_are_merged_on_one_page_only(manual):
    rows = "Parameter||Value|Unit\nHFT||0|\nλDD|Output|750|FIT\nλDU|Output|113|FIT"
    page = [Spacer(0, 650), table(rows, spans=[((0, 0), (1, 0)), ((0, 1), (1, 1))])]
    assert rates(import_sheet(manual(page))) == {TITLE: (0, 0, 750, 113)}


@pytest.mark.parametrize("is_above", [True, False])
def test_a_caption_at_the_foot_of_a_page_stays_with_its_own_table(manual, is_above):
    first, second = ([text(f"Table {n}: PX-{n}0"), table(listed(n, n, n, n))] for n in (1, 2))
    pages = ([*first, Spacer(0, 20), second[0]], second[1:]) if is_above else (first[::-1], second[::-1])
    found = rates(import_sheet(manual(*pages)))
    assert found == {f"{TITLE}, PX-10": (1, 1, 1, 1), f"{TITLE}, PX-20": (2, 2, 2, 2)}


def test_figures_in_running_text_go_on_over_a_page(manual):
    lines = [text(f"λ{kind} = {fit} FIT") for kind, fit in (("DD", 910), ("DU", 33), ("SD", 120), ("SU", 40))]
    assert rates(import_sheet(manual([Spacer(0, 600), *lines[:2]], lines[2:]))) == DT_40


@pytest.mark.parametrize("style", ["grid", "lines"])
def test_a_rule_through_lowered_text_does_not_strike_it_out(manual, style):
    tight = [("BOTTOMPADDING", (0, 0), (-1, -1), 1)]
    result = import_sheet(manual([table(RATES, Look(style), more=tight)]))
    assert (rates(result), warned(result)) == (DT_40, "")


def test_shading_line_by_line_does_not_split_a_row(drawn):
    """Word processors shade each line of a cell by itself."""
    shades = " ".join(f"{x} {y} 150 12 re f" for x in (50, 200) for y in range(664, 712, 12))
    rules = " ".join(f"{x} {y} 150 24 re S" for x in (50, 200) for y in (664, 688))
    labels = [
        (55, y, f"({words}) Tj")
        for y, words in ((703, "Dangerous"), (691, "Detected"), (679, "Dangerous"), (667, "Undetected"))
    ]
    path = drawn(*labels, (205, 703, "(30 FIT) Tj"), (205, 667, "(4 FIT) Tj"), more=f"0.8 g {shades} 0 g {rules}")
    assert cells(path) == ["Dangerous Detected|30 FIT", "Dangerous Undetected|4 FIT"]


def test_rates_stacked_in_one_ruled_cell_are_rows(manual):
    rows = [["Type", "B"], ["λSD\nλSU\nλDD\nλDU", "120 FIT\n40 FIT\n910 FIT\n33 FIT"]]
    assert rates(import_sheet(manual([table(rows)]))) == DT_40


def test_statements_in_one_cell_stay_with_its_wrapped_name(manual):
    rows = [["Module", "Figures"], ["HG-1 with its\nsafe CPU", "PFH = 1E-9 1/h\nMTTFd = 100 years\nDC = 90 %"]]
    dangerous = 1e9 / 876_000
    ((name, found),) = rates(import_sheet(manual([table(rows)]))).items()
    assert "HG-1 with its safe CPU" in name and found == near((0, dangerous, 0.9 * dangerous, 0.1 * dangerous))


def test_two_values_in_one_cell_are_not_read_as_one(manual):
    path = manual([table([["Model", *FOUR.split("|")], ["PX-1", "1", "2", "3", "12\n345"]])])
    with pytest.raises(InputError, match="page 2, at “PX-1”: '12; 345' is not a number"):
        import_sheet(path)


@pytest.mark.parametrize("style", ["grid", "lines"])
def test_text_in_the_margin_is_no_part_of_a_table(manual, style):
    rows = table(f"Mode|{FOUR}\nOverfill|1|2|3|4\nDry run|5|6|7|8", Look(style))
    page = Table([[text("Rates that hold for the sensor with a relay as its output."), rows]], [110, 360])
    found = rates(import_sheet(manual([page])))
    assert found == {f"{TITLE}, Overfill": (1, 2, 3, 4), f"{TITLE}, Dry run": (5, 6, 7, 8)}


def test_a_merged_first_column_that_the_rules_pass_by_is_no_margin(manual):
    rows = [f"Supply|Model|{FOUR}", *(f"{'Loop' * (n == 1)}{'Mains' * (n == 5)}|PX-{n}|1|2|3|{n}" for n in range(1, 9))]
    merged = table("\n".join(rows), Look("lines"), [((0, 1), (0, 4)), ((0, 5), (0, 8))])
    assert list(rates(import_sheet(manual([merged]))).values()) == [(1, 2, 3, n) for n in range(1, 9)]


def test_a_page_in_two_justified_columns(manual):
    prose = [text(PROSE * 2, alignment=4) for _ in range(3)]
    page = BalancedColumns([prose[0], table(RATES, Look("bare")), *prose[1:]], nCols=2)
    assert rates(import_sheet(manual([page]))) == DT_40


def test_a_frame_round_the_page_is_no_table(drawn):
    frame = "30 30 535 780 re S 30 90 m 565 90 l S 300 30 m 300 90 l S"
    assert rates(import_sheet(drawn(*PLAIN_LIST, (40, 60, "(Signed) Tj"), more=frame))) == {"PX-210": (1, 2, 3, 4)}


def test_contents_terms_and_the_standards_bands_give_no_components(manual):
    contents = table("1 Scope|3\n2 MTTFd|4\n3 B10d|5", Look("bare"))
    terms = table("Term|Meaning\nλDU|Rate of dangerous undetected failures\nFIT|1 failure in 10⁹ h")
    bands = table("Denotation|MTTFd\nLow|3 years ≤ MTTFd < 10 years\nHigh|30 years ≤ MTTFd ≤ 100 years")
    result = import_sheet(manual([contents], [terms, text("2 Classes"), bands], [text("3 Figures"), table(RATES)]))
    assert (rates(result), warned(result), len(result.tables)) == (DT_40, "", 1)


# Text


@pytest.mark.parametrize(
    "value",
    [
        r"(4 x 10) Tj /F 7 Tf 4 Ts (-9) Tj 0 Ts /F 10 Tf ( /h) Tj",
        r"(4 ) Tj /S 10 Tf (\264) Tj /F 10 Tf ( 10) Tj 3 Ts /S 7 Tf (-) Tj /F 7 Tf (9) Tj 0 Ts /F 10 Tf ( 1/h) Tj",
        r"(4 x 10) Tj 4 Ts (-9) Tj 0 Ts ( /h) Tj",
        r"(4 FIT) Tj /F 6 Tf 4 Ts (1\)) Tj 0 Ts",
        r"(4 FIT) Tj 0.3 0 Td (4 FIT) Tj",
    ],
    ids=["raised", "Symbol font", "raised at full size", "footnote mark", "printed twice"],
)
def test_ways_of_printing_a_value(drawn, value):
    path = drawn(*list_at(60, 700, "(1 FIT) Tj", "(2 FIT) Tj", "(3 FIT) Tj", value))
    assert rates(import_sheet(path)) == {"PX-210": near((1, 2, 3, 4))}


def test_lambda_from_the_symbol_font_with_its_letters_printed_later(drawn):
    rows = list(enumerate(("SD", "SU", "DD", "DU")))
    lambdas = [(60, 700 - 13 * n, "/S 10 Tf (l) Tj") for n, _ in rows]
    values = [(66 + 14, 700 - 13 * n, f"(..........................{n + 1} FIT) Tj") for n, _ in rows]
    letters = [(65.6, 697.5 - 13 * n, f"/F 7 Tf ({kind}) Tj") for n, kind in rows]
    assert cells(drawn(*lambdas, *values, *letters)) == ["λSD|1 FIT", "λSU|2 FIT", "λDD|3 FIT", "λDU|4 FIT"]


def test_struck_text_is_left_out_and_a_watermark_is_not_seen(drawn):
    texts = list_at(60, 700, "(1 FIT) Tj", "(2 FIT) Tj", "(3 FIT) Tj", "(9 4 FIT) Tj")
    more = "220 643 m 226 643 l S BT /F 40 Tf 0.7 0.7 -0.7 0.7 180 620 Tm (2024) Tj ET"
    result = import_sheet(drawn(*texts, more=more))
    assert rates(result) == {"PX-210": (1, 2, 3, 4)} and "struck through" in warned(result)


@pytest.mark.parametrize("turn", ["", "0 1 -1 0 800 0 cm"], ids=["level", "sideways"])
@pytest.mark.parametrize("page", [b"", b"/Rotate 90", b"/Rotate 270/CropBox[40 30 500 800]", b"/Rotate 180"])
def test_on_a_turned_or_cropped_page_a_spot_is_where_the_ink_is(drawn, page, turn):
    book = read_source(drawn(*PLAIN_LIST, more=turn, page=page))
    assert rates(interpret(book, Choices())) == {"PX-210": (1, 2, 3, 4)}
    picture = book.picture(1, 400)
    dark = [divmod(at, picture.stride) for at, shade in enumerate(picture.rgb) if shade < 200]
    inked = Box.around(Box(x // 3, y, x // 3, y) for y, x in dark).scaled(1 / picture.width, 1 / picture.height)
    assert Box.around(spot.box for spot in book.sheets[0].spots.values()) == pytest.approx(inked, abs=0.012)


def test_headers_set_upright(drawn):
    rules = " ".join(f"{50 + 60 * n} {y} 60 {height} re S" for n in range(3) for y, height in ((700, 130), (680, 20)))
    heads = [
        (0, 0, f"0 1 -1 0 {x} 705 Tm (Dangerous {word} [FIT]) Tj")
        for x, word in ((140, "detected"), (200, "undetected"))
    ]
    row = [(55 + 60 * n, 686, f"({words}) Tj") for n, words in enumerate(("PX-9 switch", "30", "4"))]
    assert rates(import_sheet(drawn((55, 705, "(Model) Tj"), *heads, *row, more=rules))) == {
        "PX-9 switch": (0, 0, 30, 4)
    }


# Names and doubts


@pytest.mark.parametrize(
    ("title", "header", "name"),
    [
        ("Levelfork VF-310", "", "Levelfork VF-310"),
        ("Functional safety manual", "Safety manual | DT-40 sensor", "DT-40 sensor"),
        ("Isolator P22400", "", "Isolator P22400"),
        ("Levelfork", "SD01234F/00/EN", "Levelfork"),
    ],
)
def test_the_product_is_named_by_the_title_page_or_the_running_header(manual, title, header, name):
    page = [text("5.2 Safety figures"), text("Warning"), text(PROSE), table(RATES)]
    assert list(rates(import_sheet(manual([text(PROSE)], page, title=title, header=header)))) == [name]


def test_a_heading_names_a_variant_or_an_accessory(manual):
    pages = [[text(heading), table(RATES)] for heading in ("3 DT-40 with a relay", "4 Barrier SB-2")]
    assert list(rates(import_sheet(manual(*pages)))) == ["DT-40 with a relay", f"{TITLE}, Barrier SB-2"]


def test_a_category_outside_the_table_is_pointed_out(manual):
    page = [text("The module is built to category 3."), table("MTTFd|100 years\nDC|90 %")]
    assert "category 3 or 4" in warned(import_sheet(manual(page)))
    assert warned(import_sheet(manual(page[1:]))) == ""


def test_a_table_that_was_not_understood_is_pointed_out(manual):
    odd = table("Sensor|λDU|Relay\nsee note|or|none\nas above|or|none\nas above|or|none\nditto|or|none\nlast|7|none")
    result = import_sheet(manual([table(RATES)], [text("6 Others"), odd]))
    assert (
        rates(result) == DT_40
        and warned(result) == ""
        and str(result.notes[0]).startswith("page 3: a figure is named here")
    )


def test_rows_from_a_table_with_other_columns_are_not_put_under_its_headers(manual):
    page = [table(f"Model|Size|{FOUR}\nPX-1|6|1|2|3|4"), Spacer(0, 40), table("PX-2|5|6|7|8")]
    result = import_sheet(manual(page))
    assert list(rates(result).values()) == [(1, 2, 3, 4)] and "do not line up with it" in warned(result)


def test_recognised_text_is_read_with_a_warning(drawn):
    result = import_sheet(drawn(*PLAIN_LIST, more="3 Tr"))
    assert rates(result) == {"PX-210": (1, 2, 3, 4)} and "the page is a scan" in warned(result)


# Refusals and limits


def scan(path):
    canvas = Canvas(str(path))
    canvas.setFillColor(colors.grey)
    canvas.rect(50, 50, 400, 600, fill=1)
    canvas.save()


def blank_pages(path):
    writer = PdfWriter()
    for _ in range(1001):
        writer.add_blank_page(100, 100)
    writer.write(path)


@pytest.mark.parametrize(
    ("write", "said"),
    [
        (scan, "it is a scan"),
        (lambda path: write_pdf(path, [table(RATES)], encrypt="secret"), "protected by a password"),
        (lambda path: path.write_bytes((SHEETS / "field" / "ruled.pdf").read_bytes()[:9000]), "damaged or truncated"),
        (lambda path: write_pdf(path, [text(PROSE)], title=TITLE), "no failure figure was found"),
        (lambda path: write_pdf(path, [table("PFH|2.5E-9 1/h\nSIL|3")], title=TITLE), "PFH alone"),
        (blank_pages, "1,001 pages, more than the limit of 1,000"),
        (lambda path: bare_pdf(path, zlib.compress(b" " * 17_000_000)), "unpacks to more than the limit"),
    ],
    ids=["scan", "password", "damaged", "no rates", "PFH", "pages", "unpacked"],
)
def test_refusals(msil, tmp_path, write, said):
    write(path := tmp_path / "a.pdf")
    status, out, err = msil("import", path)
    assert (status, out) == (2, "") and err.startswith(f"msil: {path}") and said in " ".join(err.split())


def test_a_pdf_that_is_only_locked_against_changes_is_read(manual):
    assert rates(import_sheet(manual([table(RATES)], encrypt=StandardEncryption("", "owner", canModify=0)))) == DT_40


def test_random_damage_gives_the_right_rates_a_warning_or_a_refusal(tmp_path):
    data, rng, path, refused = (SHEETS / "field" / "ruled.pdf").read_bytes(), random.Random(1), tmp_path / "a.pdf", 0
    for _ in range(60):
        at = rng.choice([rng.randrange(1500), len(data) - rng.randrange(1, 3500)])
        path.write_bytes(data[:at] + rng.randbytes(6) + data[at + 6 :])
        try:
            result = import_sheet(path)
        except InputError:
            refused += 1
        else:
            assert list(rates(result).values()) == [DT_40[TITLE]] or result.warnings
    assert 0 < refused < 60


def test_only_likely_pages_are_laid_out_with_progress_and_cancel(manual, monkeypatch):
    about = text("A dangerous failure is one that keeps the device from acting on a demand, as the PFH is to show.")
    others = [[text(PROSE), about, table("Terminal|Current [mA]\n1|120")] for _ in range(10)]
    path, laid_out, shares = (
        manual(*others, [text("9 Figures"), table(RATES), text(PROSE)], *others, header="Failure rates"),
        [],
        [],
    )
    content = PageReader.content
    monkeypatch.setattr(PageReader, "content", lambda self, number: laid_out.append(number) or content(self, number))
    assert rates(import_sheet(path, progress=shares.append)) == DT_40
    assert sorted(laid_out) == [1, 11, 12, 13] and len(shares) > 22 and shares == sorted(shares)

    def cancel(share):
        if share > 0.1:
            raise Cancelled

    with pytest.raises(Cancelled):
        read_source(path, cancel)
    assert rates(import_sheet(path)) == DT_40


def test_the_pdf_libraries_are_loaded_only_for_a_pdf():
    loaded = "any(name.startswith(('pdf', 'pypdf')) for name in sys.modules)"
    code = f"import sys, main; main.main(['import', sys.argv[1]]); sys.exit({loaded})"
    assert run_python("-c", code, SHEETS / "rows.csv").returncode == 0
