"""What a colleague may do to a workbook, in today's layout and in the first one."""

import io
from datetime import date
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
import pytest
from openpyxl.styles import Font

import engine
from engine.editing.rate_entry import CHANGED_BY_HAND
from engine.model import InputError, Machinery, Origin, Split
from engine.model.voting import RULES
from engine.workbook.without_checksums import PERHAPS_CHANGED, with_changes_marked
from engine.workbook.writing import export_workbook
from tests.every_field import every_field
from tests.support import case, example, near

FIRST_LAYOUT = Path(__file__).parents[2] / "fixtures" / "version-1" / "crane.xlsx"


def sourced():
    """The first component was imported, the second is a total that was split, and the third has an MTTFd."""
    project = case("single-axis")
    imported, split, machine, *rest = project.components
    machinery = Machinery(mttfd_years=150)
    changed = [
        imported.replace(origin=Origin(file="fmeda.xlsx", cell="E3"), fit={"su": 1 / 3, "du": 0.1 + 0.2}),
        split.replace(assumed_split=Split(), fit=Split().of(1000)),
        machine.replace(machinery=machinery, fit=machinery.rates()),
    ]
    return project.replace(components=[*changed, *rest])


def missions():
    return example("three-missions")


def first_layout():
    return engine.load_project(FIRST_LAYOUT)


@cache
def workbook_of(make):
    if make is first_layout:
        return FIRST_LAYOUT.read_bytes()
    with TemporaryDirectory() as folder:
        export_workbook(make(), path := Path(folder) / "book.xlsx")
        return path.read_bytes()


def opened(make):
    return openpyxl.load_workbook(io.BytesIO(workbook_of(make)))


@pytest.fixture
def read(tmp_path):
    def read_back(book):
        book.save(tmp_path / "edited.xlsx")
        return engine.load_project(tmp_path / "edited.xlsx")

    return read_back


def cell(sheet, header, row=1):
    return sheet.cell(row, [each.value for each in sheet[1]].index(header) + 1)


def add_column(sheet, at, header, value):
    sheet.insert_cols(at)
    for row in range(1, sheet.max_row + 1):
        sheet.cell(row, at, header if row == 1 else value)


def input_sheets(book):
    return [s for s in book if s.title in ("Profile", "Components", "Chain", "Functions", "Timeline", "Settings")]


def old_rates_beside_the_new(book):
    add_column(book["Components"], 5, "λDU old [FIT]", 0.001)
    add_column(book["Components"], 2, "λDU [1/h]", 1e-12)


def other_spellings(book):
    for row in range(2, book["Chain"].max_row + 1):
        for header, change in (("Role", str.capitalize), ("Voting", str.lower), ("Channel", str.lower)):
            if (edited := cell(book["Chain"], header, row)).value:
                edited.value = change(edited.value) + " "
    book["Profile"]["B14"] = "Immediate "


def stray_spaces(book):
    for sheet, address in (("Chain", "A2"), ("Chain", "J2"), ("Functions", "H2"), ("Settings", "A4")):
        book[sheet][address].value += " "


def upper_case_headers(book):
    for sheet in input_sheets(book):
        for header in sheet[1]:
            header.value = header.value and header.value.upper() + " "


def checked_by(book):
    for sheet in input_sheets(book):
        add_column(sheet, sheet.max_column + 1, "Checked by", "J. Smith")
    add_column(book["Functions"], 8, "Remark", "fine")


def notes_under_the_tables(book):
    for sheet in input_sheets(book):
        sheet.append(["Rates as agreed with the supplier."])
        sheet.append([])
        sheet.append(["Checked by", "J. Smith", date(2026, 3, 1)] if sheet.title != "Profile" else ["Checked"])


def merged_and_marginal_notes(book):
    for sheet in input_sheets(book):
        sheet.cell(2, sheet.max_column + 2, "Ask the supplier")
        sheet.append(["Rates as agreed with the supplier."])
        sheet.merge_cells(start_row=sheet.max_row, end_row=sheet.max_row, start_column=1, end_column=8)


def titles_above(book):
    for sheet in input_sheets(book):
        sheet.insert_rows(1, 2)
        sheet["A1"] = "For review"


@pytest.mark.parametrize("make", [missions, first_layout])
@pytest.mark.parametrize(
    "edit",
    [
        old_rates_beside_the_new,
        other_spellings,
        stray_spaces,
        upper_case_headers,
        checked_by,
        notes_under_the_tables,
        merged_and_marginal_notes,
        titles_above,
    ],
)
def test_an_edit_that_means_nothing_changes_nothing(read, make, edit):
    edit(book := opened(make))
    assert read(book) == make()


@pytest.mark.parametrize("make", [sourced, first_layout])
@pytest.mark.parametrize(
    ("sheet", "header"), [("Chain", "Common cause β"), ("Components", "λDU [FIT]"), ("Functions", "Stage 2")]
)
def test_a_doubled_column_is_refused_by_name(read, make, sheet, header):
    book = opened(make)
    add_column(book[sheet], book[sheet].max_column + 1, header, None)
    with pytest.raises(InputError, match=f"sheet '{sheet}'") as refusal:
        read(book)
    assert f"'{header}' is here and in" in refusal.value.cause


def test_a_column_that_only_later_layouts_have_is_the_colleagues_own(read):
    add_column((book := opened(first_layout))["Components"], 2, "Cost", "12 EUR")
    assert read(book) == first_layout()


def test_rates_in_another_unit_are_converted_and_keep_their_source(read):
    sheet = (book := opened(sourced))["Components"]
    for rate in sheet["E"][1:]:
        rate.value *= 1e-9
    sheet["E1"] = "λDU [1/h]"
    assert [(c.fit.du, c.assumption) for c in read(book).components] == [
        (near(c.fit.du), "") for c in sourced().components
    ]


@pytest.mark.parametrize(
    ("header", "typed", "words"),
    [
        ("λDU [FIT]", "λDU [%]", "must be one of FIT"),
        ("λDU [FIT]", "λDU", "is missing"),
        ("Useful life [years]", "Useful life [h]", "cannot be changed"),
    ],
)
def test_a_unit_is_never_guessed(read, header, typed, words):
    cell((book := opened(sourced))["Components"], header).value = typed
    with pytest.raises(InputError, match=words):
        read(book)


@pytest.mark.parametrize("make", [sourced, first_layout])
def test_a_new_row_needs_no_id(read, make):
    book = opened(make)
    book["Components"].append(["New valve", 1, 2, 3, 4])
    book["Components"].append(["Total", 10, 20, 30, 40])
    book["Chain"]["J2"] = "new valve"
    project = read(book)
    assert (project.components[-1].name, project.components[-1].fit.four) == ("New valve", (1, 2, 3, 4))
    assert project.stages[0].channels[0][0].component == project.components[-1].id


def test_a_half_typed_row_is_no_note(read):
    (book := opened(sourced))["Chain"].append(["CYL"])
    with pytest.raises(InputError, match="channel must be A"):
        read(book)


def test_a_struck_row_is_neither_counted_nor_dropped(read):
    for each in (book := opened(sourced))["Chain"][4]:
        each.font = Font(strike=True)
    with pytest.raises(InputError, match=r"cell A4.*struck through"):
        read(book)


def test_a_stage_under_a_foreign_header_is_not_dropped(read):
    (book := opened(sourced))["Functions"]["H1"] = "Also"
    with pytest.raises(InputError, match=r"cell H2.*counts only under"):
        read(book)


def test_stages_may_run_on_under_no_header(read):
    for header in (book := opened(sourced))["Functions"][1][8:]:
        header.value = None
    assert read(book).functions == sourced().functions


def test_a_renamed_component_stays_in_the_chain(read):
    (book := opened(sourced))["Components"]["A2"] = "Renamed"
    project = read(book)
    assert project.components[0].name == "Renamed" and project.stages == sourced().stages


def twins():
    project = case("single-axis")
    return project.replace(components=[c.replace(name="Valve") for c in project.components])


def test_components_of_one_name_are_told_apart(read):
    book = opened(twins)
    assert read(book) == twins()
    book["Chain"]["J2"] = "Valve"
    with pytest.raises(InputError, match=r"several components; write one of 'Valve \[limit-switch\]'"):
        read(book)


def test_a_changed_rate_loses_its_claim_to_its_source(read):
    sheet = (book := opened(sourced))["Components"]
    for rate in (each for row in sheet["B2:G9"] for each in row):
        rate.value = float(f"{rate.value:.15g}")  # as Excel saves it
    assert not any(c.assumption for c in read(book).components)
    sheet["E2"], sheet["E3"] = 0.2, 7
    imported, split, *rest = read(book).components
    assert (imported.fit.du, imported.assumption) == (0.2, CHANGED_BY_HAND)
    assert (split.fit.du, split.assumption, split.assumed_split) == (7, CHANGED_BY_HAND, None)
    assert not any(c.assumption for c in rest)


def test_rates_that_no_longer_follow_from_their_basis_are_refused(read):
    cell((book := opened(sourced))["Components"], "Stated MTTFd [years]", 4).value = 15
    with pytest.raises(InputError, match=r"row 4.*but the rates have not"):
        read(book)


def test_in_the_first_layout_a_changed_rate_is_found_through_the_results(read):
    sheet = (book := opened(first_layout))["Components"]
    for row in range(2, sheet.max_row + 1):
        cell(sheet, "Origin file", row).value = "fmeda.xlsx"
    assert not any(c.assumption for c in read(book).components)
    sheet["E2"] = 1
    assert read(book).components[0].assumption == CHANGED_BY_HAND  # the built-in library has its rates
    cell(sheet, "Library ID", 2).value = None
    assert [c.assumption for c in read(book).components] == [PERHAPS_CHANGED] + [""] * (sheet.max_row - 2)


def test_without_checksums_rates_are_held_against_their_split():
    project = sourced()
    imported, split, *rest = project.components
    changed = project.replace(components=[imported, split.replace(fit=split.fit.replace(du=7)), *rest])
    assert with_changes_marked(project, None, None) == project
    assert with_changes_marked(changed, None, None).components[1].assumption == CHANGED_BY_HAND


def test_an_empty_list_is_not_the_default_list(read):
    def no_intervals():
        return sourced().replace(planning={"intervals": []})

    assert read(opened(no_intervals)).planning.intervals == ()


def test_damaged_designs_are_named(read):
    book = opened(every_field)
    assert book["Designs"].sheet_state == "hidden"
    book["Designs"]["A2"] = book["Designs"]["A2"].value[:-40]
    with pytest.raises(InputError, match="sheet 'Designs': the saved designs are damaged"):
        read(book)


def test_it_is_fit_for_review():
    book, project = opened(sourced), sourced()
    names = {c.id: c.name for c in project.components}
    devices = [device for stage in project.stages for device in stage.devices]
    assert [each.value for each in book["Chain"]["J"]] == ["Component", *(names[d.component] for d in devices)]
    assert {device.tag for device in devices} <= {value for row in book["Diagram"].values for value in row}

    def offered(sheet, address):
        return next(v.formula1 for v in book[sheet].data_validations.dataValidation if address in v.sqref)

    assert offered("Chain", "C2").strip('"').split(",") == list(RULES)
    assert offered("Chain", "J2").startswith("Components!$A$2")
    assert offered("Profile", "B14") == '"immediate,gradual"' and offered("Functions", "B2") == '"TRUE,FALSE"'
    hidden = {
        header: book["Components"].column_dimensions[cell(book["Components"], header).column_letter].hidden
        for header in ("λDU [FIT]", "Source", "Origin cell", "Library ID")
    }
    assert hidden == {"λDU [FIT]": False, "Source": False, "Origin cell": True, "Library ID": True}
