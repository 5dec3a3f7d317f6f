"""Makers' libraries after VDMA 66413."""

import json
import zipfile

import pytest

from engine.model import InputError
from engine.suppliers import Choices, import_sheet, interpret, read_source
from tests.engine.suppliers.catalogues import REAL_LIBRARY, device, library, use_case, write_library
from tests.engine.suppliers.sheets import rates, warned
from tests.support import near

IN_USE = Choices(operations_per_hour=10)
VALVE = 1e9 / (8760 * 150)
EXPECTED = {
    "Door switch T-1, 1001, Single-channel": (0, 500, 0, 500),
    "Door switch T-1, 1001, Dual-channel": (0, 4000, 0, 1000),  # an element is never doubled
    "Ventil V-2, 1002": near((0, VALVE, 0, VALVE)),
}


def zipped(path, **parts):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return path


def test_each_use_case_is_a_component_with_its_source_and_conditions(tmp_path):
    result = import_sheet(write_library(tmp_path), IN_USE)
    assert rates(result) == EXPECTED
    switch = result.components[1]
    assert (switch.manufacturer, switch.group, switch.notes) == ("Acme & Sons", "Switches", "With a roller lever")
    assert (switch.source, switch.useful_life_years) == ("Acme & Sons VDMA 66413 library 2.1", 20)
    assert str(switch.origin) == "acme.xml, part 1001, use case 2"
    assert switch.conditions.splitlines() == ["Use: Sensor, Dual-channel", "Category: 4"]


def test_entries_without_rates_are_skipped_with_what_they_lack(msil, tmp_path):
    status, out, _ = msil("import", write_library(tmp_path), "--json", "--operations-per-hour", 10)
    result = json.loads(out)
    causes = {entry["name"]: entry["cause"] for entry in result["skipped"]}
    assert (status, list(causes)) == (0, ["Relay R-3, 1003", "Relay R-4, 1004", "Plug P-5, 1005"])
    assert "--mtbf-years" in causes["Relay R-3, 1003"] and "no failure figure" in causes["Plug P-5, 1005"]
    assert (len(result["components"]), len(result["warnings"])) == (3, 2)


def test_an_mtbf_completes_a_pfh_for_all_or_for_one(tmp_path):
    choices = Choices(operations_per_hour=10, mtbf_years=100, mtbfs={(0, (4, 0)): 50})
    result = import_sheet(write_library(tmp_path), choices)
    assert rates(result)["Relay R-3, 1003"] == near((0, 0, 1e9 / 876_000 - 2.5, 2.5))
    assert rates(result)["Relay R-4, 1004"] == near((0, 0, 1e9 / 438_000 - 40, 40))
    relay = result.components[3]
    assert (relay.sff, relay.machinery.sil) == (None, 3) and "given at import" in relay.assumption
    assert [offer.name for offer in result.skipped] == ["Plug P-5, 1005"]


def test_b10_values_need_their_rate_of_use(tmp_path):
    with pytest.raises(InputError, match=r"part 1001, use case 1 .*--operations-per-hour"):
        import_sheet(write_library(tmp_path))


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (use_case(2, {"MTTF_d": "-5"}), "'-5' is not a plain positive number"),
        (use_case(2, {"MTTF_d": "high"}), "'high' is not a number"),
        (use_case(3, {"B10d": "100.000"}), "can be read two ways"),
        (use_case(3, {"B10d": "0"}), "no failure figure"),
        (use_case(1, {"PFH_d": "1,0E-05"}), "above 1 / MTBF"),
        ("", "no failure figure"),
    ],
)
def test_a_faulty_entry_is_left_out_alone(tmp_path, case, cause):
    path = write_library(tmp_path, device("Bad", 1, case), device("Good", 2, use_case(3, {"B10": "1,0E+6"})))
    result = import_sheet(path, Choices(operations_per_hour=10, mtbf_years=100))
    assert rates(result) == {"Good, 2": (0, 500, 0, 500)}
    assert cause in result.skipped[0].lacks and cause in warned(result)


def test_namesakes_are_told_apart_by_revision_or_by_number(tmp_path):
    case = use_case(2, {"MTTF_d": 100})
    revised = [device("A", 1, case, more=f"<Revision>{revision}</Revision>") for revision in ("V1", "V2")]
    result = import_sheet(write_library(tmp_path, *revised, device("B", 2, case, case)))
    assert list(rates(result)) == ["A, 1, Revision V1", "A, 1, Revision V2", "B, 2, entry 1", "B, 2, entry 2"]


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1"])
def test_in_a_zip_among_pictures_and_in_any_encoding(tmp_path, encoding):
    parts = {"Acme/PNG/1.png": b"\x89PNG", "Acme/Acme.XML": library(encoding=encoding), "readme.xml": b"<a/>"}
    result = import_sheet(zipped(tmp_path / "acme.zip", **parts), IN_USE)
    assert rates(result) == EXPECTED and "checksum" not in warned(result)


def test_a_zip_of_two_libraries(tmp_path):
    other = library(device("Valve", 7, use_case(2, {"MTTF_d": 150})))
    result = import_sheet(zipped(tmp_path / "two.zip", **{"a.xml": library(), "b.xml": other}), IN_USE)
    assert str(result.components[-1].origin) == "two.zip, b.xml, part 7, use case 1"
    assert len(result.components) == 4


def test_a_changed_library_is_read_with_a_warning(tmp_path):
    path = write_library(tmp_path)
    path.write_bytes(path.read_bytes().replace(b"2,00E+6", b"4,00E+6"))
    result = import_sheet(path, IN_USE)
    assert result.components[0].fit.du == 250 and "checksum" in warned(result)


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16"])
@pytest.mark.parametrize("is_zipped", [False, True])
@pytest.mark.parametrize("declared", ['[<!ENTITY x SYSTEM "{}">]', '[<!ENTITY x "private words">]', 'SYSTEM "{}"'])
def test_entities_and_external_references_are_never_resolved(msil, tmp_path, declared, is_zipped, encoding):
    (other := tmp_path / "other.txt").write_text("private words")
    prolog = f"<!DOCTYPE VDMA66413 {declared.format(other.as_uri())}>"
    case = use_case(2, {"MTTF_d": 150})
    path = write_library(tmp_path, device("A", "&x;", case), prolog=prolog, encoding=encoding)
    path = zipped(tmp_path / "a.zip", **{"a.xml": path.read_bytes()}) if is_zipped else path
    status, out, err = msil("import", path, "--json")
    assert (status, out) == (2, "") and "DOCTYPE" in err and "private" not in err


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (library()[:900], "line 4: the library is damaged or truncated"),
        (library().replace(b"UTF-8", b"x-none"), "an encoding that is not known"),
        (library(" "), "lists no devices"),
        (b'<?xml version="1.0"?><Workbook/>', "no VDMA 66413 library"),
        (b"PK\x03\x04 and no more", "damaged or truncated"),
    ],
    ids=["truncated", "encoding", "empty", "other XML", "bad ZIP"],
)
def test_refusals(tmp_path, data, said):
    (path := tmp_path / "a.xml").write_bytes(data)
    with pytest.raises(InputError, match=f"a.xml: .*{said}"):
        import_sheet(path)


def test_a_zip_of_something_else_and_too_many_entries(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="holds no VDMA 66413 library"):
        import_sheet(zipped(tmp_path / "a.zip", **{"manual.pdf": b"%PDF"}))
    monkeypatch.setattr("engine.suppliers.vdma.library.MAX_COMPONENTS", 5)
    with pytest.raises(InputError, match="more than the limit"):
        import_sheet(write_library(tmp_path))


@pytest.mark.skipif(not REAL_LIBRARY.exists(), reason="needs Pilz's library, which is not ours to ship")
def test_a_real_library():
    book = read_source(REAL_LIBRARY)
    result = interpret(book, IN_USE).require_clean()
    assert (len(result.components), len(result.skipped)) == (471, 2179)
    assert len({offer.name for offer in result.offers}) == 2650
    assert "checksum" not in warned(result) and not any(c.machinery.two_channels for c in result.components)
    assert len(interpret(book, Choices(operations_per_hour=10, mtbf_years=1)).components) == 471 + 2152
