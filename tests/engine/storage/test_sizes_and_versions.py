"""What is accepted can be saved, and each file is saved as the oldest format version that holds it."""

import json
from typing import Annotated

import pytest

import engine
from engine.editing import designs, edits
from engine.model import InputError
from engine.model.base import Record
from engine.model.versions import Since, version_of
from engine.storage import json_text, project_file
from engine.storage.project_file import project_bytes, project_from_data, project_to_data
from engine.storage.recovery import Slot, Unsaved
from engine.storage.size_limit import SizeLimit
from engine.suppliers import Choices, import_sheet
from engine.suppliers.mappings import SupplierMapping, load_mappings, save_mapping
from engine.workbook.writing import export_workbook
from tests.engine.suppliers.catalogues import REAL_LIBRARY
from tests.support import one_stage


@pytest.fixture
def limit_of_1_mb(monkeypatch):
    for module in (json_text, project_file):
        monkeypatch.setattr(module, "MAX_FILE_BYTES", 10**6)


def with_designs(components, count):
    project = one_stage(du=1)
    project = project.replace(components=[*project.components, *components])
    for number in range(count):
        project = designs.save_design(edits.change_component(project, "c", fit={"du": number + 2}), f"No. {number}")
    return project


def spare_parts(count, notes=""):
    return [{"id": f"p{n}", "name": f"Part {n}", "fit": {"du": n}, "notes": notes} for n in range(count)]


def assert_it_comes_back(project, folder):
    engine.save_project(project, folder / "a.msil")
    export_workbook(project, folder / "a.xlsx")
    (slot := Slot()).write(Unsaved(project, None, ""), slot.ticket())
    read = [slot.read().project, *map(engine.load_project, (folder / "a.msil", folder / "a.xlsx"))]
    slot.discard()
    for other in read:  # == would compare each shared component once for each design
        assert project_to_data(other, shared=True) == project_to_data(project, shared=True)
        assert other.designs[7] == project.designs[7] and other.designs[7].project.components[0].fit.du == 9


def test_a_hundred_designs_hold_what_they_share_once(limit_of_1_mb, tmp_path):
    assert_it_comes_back(with_designs(spare_parts(100, "x" * 1000), 100), tmp_path)
    text = (tmp_path / "a.msil").read_text(encoding="utf-8")
    assert text.count('"Part 42"') == 1 and json.loads(text)["version"] == 3


@pytest.mark.skipif(not REAL_LIBRARY.exists(), reason="needs Pilz's library, which is not ours to ship")
@pytest.mark.slow
def test_a_hundred_designs_with_a_makers_whole_library(tmp_path):
    parts = import_sheet(REAL_LIBRARY, Choices(operations_per_hour=10, mtbf_years=1)).components
    assert len(parts) > 2600
    assert_it_comes_back(with_designs(parts, 100), tmp_path)
    assert (tmp_path / "a.msil").stat().st_size < 5e6


def test_designs_that_fit_are_still_saved_whole_for_an_older_copy():
    data = json.loads(project_bytes(with_designs(spare_parts(3), 2)))
    assert data["version"] == 2 and [len(d["project"]["components"]) for d in data["designs"]] == [4, 4]


def test_runs_are_read_where_a_tool_has_written_whole_numbers_with_a_point():
    data = project_to_data(project := with_designs(spare_parts(3), 2), shared=True)
    assert project_from_data(json.loads(json.dumps(data), parse_int=float)) == project


@pytest.mark.parametrize("run", [[0, 99], [-1, 2], [2, 2], [1], [0, 1.5], [False, True], ["0", "1"]])
def test_a_damaged_run_is_named(run):
    data = project_to_data(with_designs(spare_parts(3), 2), shared=True)
    data["designs"][1]["project"]["components"] = [run]
    with pytest.raises(InputError, match=r"designs\[1\].project.components\[0\]: must be a run"):
        project_from_data(data)


@pytest.mark.parametrize("letter", ["x", "😀", '"', "{"])
@pytest.mark.parametrize("in_designs", [False, True])
def test_the_last_edit_that_is_accepted_can_be_saved(limit_of_1_mb, letter, in_designs):
    project, limit = one_stage(du=1), SizeLimit()
    with pytest.raises(InputError, match="too large to save"):
        for number in range(100):
            notes = f"{number}{letter * 20_000}"
            if in_designs:
                edited = designs.save_design(edits.change_component(project, "c", notes=notes), str(number))
            else:
                edited = project.replace(components=[*project.components, spare_parts(number + 1, notes)[-1]])
            limit.check(project, edited)
            project = edited
    assert 0.7e6 < len(saved := project_bytes(project)) <= 1e6 and project_file.parse_project(saved) == project
    limit.check(edited, edited.replace(title=""))  # one that is too large already can still be edited down


def test_versions_go_on_to_any_number():
    class Inner(Record):
        colour: Annotated[str, Since(5, {"teal"}), Since(12, {"mauve"})] = "red"

    class Outer(Record):
        size: Annotated[int, Since(7)] = 0
        parts: tuple[Inner, ...] = ()

    made = [
        {},
        {"parts": [{"colour": "teal"}]},
        {"size": 1, "parts": [{}]},
        {"size": 1, "parts": [{"colour": "mauve"}]},
    ]
    assert [version_of(Outer(**fields)) for fields in made] == [1, 5, 7, 12]


@pytest.mark.parametrize(
    ("fields", "version"), [({}, 1), ({"classes": {"gefährlich": "du"}}, 2), ({"labels": {"life": "mttfd"}}, 2)]
)
def test_a_mapping_is_saved_as_the_version_that_can_read_it(data_folder, fields, version):
    save_mapping(mapping := SupplierMapping.checked({"supplier": "A", "labels": {"bad": "du"}} | fields))
    data = json.loads((path := data_folder / "supplier-mappings.json").read_bytes())
    assert data["version"] == version and load_mappings() == {"A": mapping}
    path.write_text(json.dumps(data | {"version": 1}), encoding="utf-8")  # as 1.1.0 saved them all
    assert load_mappings() == {"A": mapping}
    path.write_text(json.dumps(data | {"version": 3}), encoding="utf-8")
    with pytest.raises(InputError, match="newer"):
        load_mappings()
    assert path.exists()
