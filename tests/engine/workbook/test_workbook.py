import csv
import shutil
import subprocess
import sys

import openpyxl
import pytest

import engine
from engine.editing import edits
from engine.model import InputError, new_project
from engine.storage.builtin_library import builtin_components
from engine.suppliers import import_sheet
from engine.wording.table import Column, Table
from engine.workbook import xlsx_writer
from engine.workbook.library_sheets import export_library, export_template
from engine.workbook.table_files import clipboard_text, write_table
from engine.workbook.writing import export_workbook
from tests.every_field import every_field
from tests.support import EXPECTED, case, case_path, example, near, one_stage, run_python, trap


@pytest.fixture
def exported(tmp_path):
    def export(project, edit=None):
        export_workbook(project, path := tmp_path / "book.xlsx")
        if edit:
            edit(book := openpyxl.load_workbook(path))
            book.save(path)
        return path

    return export


def rows_of(sheet):
    return {row[0]: row[1:] for row in reversed(list(sheet.values))}


@pytest.mark.parametrize(
    "make",
    [
        *(lambda name=name: case(name) for name in ("crane", "every-option", "uneven-aggregate")),
        lambda: example("three-missions"),
        lambda: edits.add_1oo2d_chain(new_project()),
        lambda: one_stage(du=1).replace(report={"logo": "QUJD" * 20_000}),
        every_field,
        new_project,
    ],
)
def test_unedited_it_is_the_same_project(exported, make):
    assert engine.load_project(exported(make())) == make()


def test_it_holds_the_engines_numbers_as_numbers(exported):
    book, expected = openpyxl.load_workbook(exported(case("crane"))), EXPECTED["crane"]
    assert set(book.sheetnames) >= {
        "Summary",
        "Profile",
        "Components",
        "Chain",
        "Results",
        "Trajectories",
        "Studies",
        "SIL check",
    }
    assert all(sheet.freeze_panes == "A2" for sheet in book) and len(book["Summary"]._charts) == 1
    assert rows_of(book["Summary"])["PFM_Bavg"][0] == near(expected["published"]["pfm_avg"])
    assert rows_of(book["Results"])["Mission part"][:2] == near(
        (expected["published"]["mission_avg"], expected["continuous"]["mission_avg"])
    )
    last = [row for row in book["Trajectories"].values if row[0] == "continuous"][-1]
    assert last[1:3] == near((357, expected["continuous"]["blocked_at_end"]))
    assert any(row[5] == near(expected["published"]["pfm_avg"]) for row in book["Studies"].values if row[0] == 28)


def test_the_timeline_and_the_pool_have_their_sheets(exported):
    assert (
        rows_of(openpyxl.load_workbook(exported(example("three-missions")))["Results"])["Flood relief"][6] == "MSIL 1"
    )
    assert (
        "9 of 25"
        in rows_of(openpyxl.load_workbook(exported(example("hidden-faults")))["Hidden faults"])[
            "Faults the pool can carry"
        ][0]
    )


def test_a_cells_format_never_contradicts_the_class(tmp_path):
    write_table(tmp_path / "t.xlsx", Table("T", [Column("P", "figure")], [[9.9996e-5], [1.5e-4]]))
    assert [cell.number_format for cell in openpyxl.load_workbook(tmp_path / "t.xlsx").active["A"][1:]] == [
        "0.0000E+00",
        "0.00E+00",
    ]


def test_edits_in_excel_come_back(exported):
    def edit(book):
        book["Profile"]["B7"] = "0,99"
        book["Components"]["E10"] = 24
        book["Chain"]["C18"], book["Chain"]["D18"] = "1oo2", 0.05
        book["Chain"].append(["CYL", *[None] * 6, "b", "CYL-2", "Solenoid valve", 2])
        book["Chain"].insert_rows(1)

    project = engine.load_project(exported(case("single-axis"), edit))
    assert (project.profile.coverage, project.components[-1].fit.du) == (0.99, 24)
    stage = project.stages[-1]
    assert (stage.voting, stage.beta, stage.channels[1][0].component, stage.channels[1][0].quantity) == (
        "1oo2",
        0.05,
        "solenoid",
        2,
    )


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "words"),
    [
        ("Profile", "B7", 1.5, "at most 1"),
        ("Profile", "B7", None, "must be a number"),
        ("Profile", "B2", "1,000", "plain number"),
        ("Profile", "B2", "=B3*12", "formula"),
        ("Profile", "C2", "weeks", "unit"),
        ("Profile", "D2", "storage", "not a field"),
        ("Components", "E3", -1, "negative"),
        ("Components", "E3", None, "empty"),
        ("Components", "L3", "limit-switch", "used twice"),
        ("Chain", "C2", "3oo5", "must be"),
        ("Chain", "D3", 0.5, "differs from"),
        ("Chain", "H3", "C", "must be A or B"),
        ("Chain", "J4", "nothing", "no component"),
        ("Chain", "K4", 1.5, "whole number"),
        ("Functions", "H2", "XX", "no stage"),
        ("Functions", "B2", "perhaps", "TRUE or FALSE"),
        ("Settings", "A4", "titel", "no setting"),
        ("Settings", "B3", 4, "newer"),
    ],
)
def test_a_bad_edit_is_named_by_its_cell(exported, sheet, cell, value, words):
    path = exported(
        edits.change_function(case("single-axis"), 0, included=False), lambda book: book[sheet].__setitem__(cell, value)
    )
    with pytest.raises(InputError, match=f"sheet '{sheet}', cell {cell}.*{words}"):
        engine.load_project(path)


def test_users_text_stays_text(exported, tmp_path):
    book = openpyxl.load_workbook(exported(every_field()))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f"]
    assert {"=1+1", "<b>x</b>", "007"} <= {cell.value for cell in cells}
    table = Table("T", [Column("=h"), Column("n", "number")], [["=1+1", -2.5], ["-x", None], [" @y", 3.0]])
    write_table(tmp_path / "t.csv", table)
    assert list(csv.reader((tmp_path / "t.csv").open(encoding="utf-8-sig"))) == [
        ["'=h", "n"],
        ["'=1+1", "-2.5"],
        ["'-x", ""],
        ["' @y", "3"],
    ]
    assert clipboard_text(table, ",").splitlines()[1] == "'=1+1\t-2,5"


def test_the_library_and_the_template_import_back(exported, tmp_path):
    components = [*(c.replace(alternatives=()) for c in every_field().components), *builtin_components()]
    export_library(components, path := tmp_path / "library.xlsx")
    assert import_sheet(path).components == components
    alone = [component.replace(alternatives=()) for component in example("crane").components]
    assert list(import_sheet(exported(example("crane"))).components) == alone

    export_template(path)
    book = openpyxl.load_workbook(path)
    for column, value in enumerate(["Valve", 1, 2, 3, 4, 5, 6, "ACME", "A", "Report 7", "Note"], 1):
        book["Components"].cell(2, column, value)
    book.save(path)
    result = import_sheet(path)
    (valve,) = result.components
    assert (*valve.fit.model_dump().values(), valve.manufacturer, valve.device_type, valve.source, valve.notes) == (
        1,
        2,
        3,
        4,
        5,
        6,
        "ACME",
        "A",
        "Report 7",
        "Note",
    )
    assert not result.warnings


def test_a_table_too_long_for_one_sheet_goes_on(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx_writer, "MOST_ROWS", 4)
    write_table(tmp_path / "t.xlsx", Table("T", [Column("n")], [[n] for n in range(7)]))
    assert [[row[0] for row in sheet.values] for sheet in openpyxl.load_workbook(tmp_path / "t.xlsx")] == [
        ["n", 0, 1, 2],
        ["n", 3, 4, 5],
        ["n", 6],
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX limit on file size")
@pytest.mark.parametrize(("command", "name"), [("export", "a.xlsx"), ("report", "a.pdf")])
def test_a_disk_that_fills_up_leaves_the_old_file(tmp_path, command, name):
    import resource

    (path := tmp_path / name).write_bytes(b"old")
    done = run_python(
        "-B",
        "main.py",
        command,
        case_path("crane"),
        "-o",
        path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000, 9000)),
    )
    assert done.returncode == 2 and b"disk is full" in done.stderr and b"Traceback" not in done.stderr
    assert path.read_bytes() == b"old" and list(tmp_path.iterdir()) == [path]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_opens_it_and_its_save_is_still_the_project(exported, tmp_path):
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [
        "soffice",
        profile,
        "--headless",
        "--convert-to",
        "xlsx",
        "--outdir",
        tmp_path / "out",
        exported(example("three-missions")),
    ]
    subprocess.run(command, check=True, capture_output=True, timeout=200)
    assert engine.load_project(tmp_path / "out" / "book.xlsx") == example("three-missions")
    assert len(openpyxl.load_workbook(tmp_path / "out" / "book.xlsx")["Summary"]._charts) == 1


def test_a_long_life_keeps_every_peak_and_trough_of_its_curve(exported):
    project = trap("fifty-years")
    rows = [row for row in openpyxl.load_workbook(exported(project))["Trajectories"].values if row[0] == "continuous"]
    whole = engine.trajectories(project)["continuous"]
    tests = round(18250 / 28)
    assert len(rows) < 2 * tests + 60
    assert [row[2] for row in rows[1 : 2 * tests : 2]] == near(list(whole.envelope[1]))
    assert rows[-1][2] == near(engine.analyse(project).continuous.blocked_at_end)


def test_each_name_that_a_list_offers_is_read_back(exported):
    project = one_stage(du=1)
    twins = [project.components[0].replace(id=key, name="Valve", fit={"du": du}) for key, du in (("c", 1), ("d", 2))]
    book = openpyxl.load_workbook(path := exported(project.replace(components=twins)))
    column = next(cell.column_letter for cell in book["Chain"][1] if cell.value == "Component")
    (source,) = (v.formula1 for v in book["Chain"].data_validations.dataValidation if f"{column}2" in v.sqref)
    offered = [cell.value for (cell,) in book["Components"][source.partition("!")[2].replace("$", "")] if cell.value]
    chosen = []
    for name in offered:
        book["Chain"][f"{column}2"] = name
        book.save(path)
        chosen.append(engine.load_project(path).stages[0].channels[0][0].component)
    assert chosen == ["c", "d"]


def test_no_cell_is_longer_than_excel_allows_and_the_text_comes_back(exported):
    """Excel counts an emoji as two. Long names also meet in the cells of results."""
    project = edits.change_component(
        one_stage(du=1), "c", name="n" * 30_000, notes="😀" * 20_000, assumption="a" * 30_000
    )
    book = openpyxl.load_workbook(path := exported(project))
    texts = [value for sheet in book for row in sheet.values for value in row if isinstance(value, str)]
    assert max(len(text.encode("utf-16-le")) for text in texts) <= 2 * 32_767
    assert engine.load_project(path) == project
