"""Whatever a file holds, the result is right or the error is ours."""

import contextlib
import copy
import json
import random
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import engine
from engine.model import InputError, Split
from engine.sheets.grid import UNCALCULATED, Sheet
from engine.storage.project_file import project_from_data, project_to_data
from engine.suppliers import Choices, import_sheet, interpret
from engine.suppliers.numbers import read_number
from engine.suppliers.source import Spreadsheet
from engine.wording.notation import parse_number
from tests.support import FIXTURES, case, case_data, case_path, example, near, write_xlsx

AXIS = case_path("single-axis").read_bytes()
PROTECTED = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + "EncryptedPackage".encode("utf-16-le")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (AXIS[:900], "truncated"),
        (b"%PDF-1.7\n\xe2\xe3", "PDF"),
        (b"[" * 200_000, "nested"),
        (b'{"a":' * 5000, "nested"),
        (b"[]", "one JSON object"),
        (b"\xff\x00\xfe\x01" * 50, "not an MSIL project"),
        (PROTECTED, "password"),
        (b"PK\x03\x04broken", "damaged"),
        (AXIS.replace(b"0.95", b"NaN"), "profile.coverage: must be a finite number"),
        (AXIS.replace(b"0.95", b'"0.95"'), "profile.coverage: must be a number"),
        (AXIS.replace(b"0.95", b"true"), "profile.coverage: must be a number"),
        (AXIS.replace(b"0.95", b"9" * 5000), "digits"),
        (AXIS.replace(b"0.95", b'0.95, "coverage": 0.5'), "coverage: this field is given twice"),
        (AXIS.replace(b'"coverage"', b'"coverge"'), "profile.coverge: no such field here; did you mean 'coverage'"),
        (AXIS.replace(b'"version": 1', b'"version": 4, "novelty": 1'), "newer"),
        (AXIS.replace(b'"component": "cpu"', b'"component": "gpu"'), "stages[2].channels[0][1].component (CPU-A)"),
        (AXIS.replace(b'"id": "CYL"', b'"id": "RAM"'), "no stage with the id 'CYL'"),
        (AXIS.replace(b'"id": "psu"', b'"id": "cpu"'), "used twice"),
        (AXIS.replace(b'"1oo1"', b'"2oo3"'), "needs 3 channel"),
        (AXIS.replace(b'"CPU-B"', b'"CPU-A"'), "Duplicate tag 'CPU-A'"),
        (AXIS.replace(b"2250", b"-1"), "components[1].fit.sd (psu): must be at least 0"),
        (AXIS.replace(b"336", b"18251"), "storage_days: must be at most 18,250"),
        (AXIS.replace(b'_days": 14', b'_days": 0.9'), "test_interval_days: must be at least 1"),
        (AXIS.replace(b'n_hours": 24', b'n_hours": 8761'), "mission_hours: must be at most 8,760"),
        (AXIS.replace(b"Lift", b"L\xf6ft"), "save the file again as UTF-8"),
        (AXIS.replace(b"Lift", b"\\ud800"), "functions[0].name"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_projects(msil, tmp_path, content, words):
    (path := tmp_path / "bad.msil").write_bytes(content)
    status, out, err = msil("analyse", path)
    assert (status, out) == (2, "")
    assert "bad.msil" in err and words in err


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (b"%PDF-1.4", "PDF"),
        (PROTECTED, "password"),
        (PROTECTED[:300], "damaged"),
        ((FIXTURES / "sheets" / "rows.xlsx").read_bytes()[:3000], "truncated"),
        (b"<html>", "HTML"),
        (bytes(range(256)), "not a spreadsheet"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_sheets(msil, tmp_path, content, words):
    (path := tmp_path / "bad.xlsx").write_bytes(content)
    status, _, err = msil("import", path)
    assert status == 2 and "bad.xlsx" in err and words in err


@pytest.mark.parametrize(("field", "limit"), [("stages", 2_000), ("components", 50_000)])
def test_too_many_entries(field, limit):
    data = case_data("single-axis")
    data[field] += [data[field][0] | {"id": str(i)} for i in range(limit + 1 - len(data[field]))]
    with pytest.raises(InputError, match=f"{field}: holds more than the limit of {limit:,}"):
        project_from_data(data)


def test_file_limits(tmp_path):
    with (path := tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(50_000_001)
    for read in (import_sheet, engine.load_project):
        with pytest.raises(InputError, match="50 MB"):
            read(path)
    for rows, words in ((200_001, "200,000 filled rows"), (60_000, "50,000 components")):
        path.write_text("Device,SD FIT,SU FIT,DD FIT,DU FIT\n" + "A,1,2,3,4\n" * rows)
        with pytest.raises(InputError, match=words):
            import_sheet(path)


def rewritten(tmp_path, chunks):
    """A workbook whose sheet is these bytes."""
    with (
        zipfile.ZipFile(write_xlsx(tmp_path / "a.xlsx", [])) as old,
        zipfile.ZipFile(tmp_path / "b.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in old.namelist():
            with new.open(name, "w") as stream:
                stream.writelines(chunks if "worksheets/" in name else [old.read(name)])
    return tmp_path / "b.xlsx"


@pytest.mark.parametrize(
    ("chunks", "words"),
    [
        ([b" " * 10**6] * 501, "500 MB"),
        ([b"<worksheet>", b"<row><c><v>1</v></c></row>" * 200_500, b"</worksheet>"], "200,000 filled rows"),
        ([b'<!DOCTYPE x [<!ENTITY a "aa">]><worksheet>&a;</worksheet>'], "XML declarations"),
        ([b"<a>" * 10**6] * 6, "too large or too deeply nested"),
        ([b"<worksheet>", b'<row><c r="XFD1"><v>1</v></c></row>' * 1000, b"</worksheet>"], "cells"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_workbook_limits(tmp_path, chunks, words):
    with pytest.raises(InputError, match=words):
        import_sheet(rewritten(tmp_path, chunks))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-16-le"])
def test_a_project_that_notepad_saved(tmp_path, encoding):
    text = AXIS.decode().replace("Lift", "Emelő λ").replace("\n", "\r\n")
    (path := tmp_path / "árvíztűrő mappa.msil").write_bytes(text.encode(encoding))
    project = engine.load_project(path)
    assert project.functions[0].name == "Emelő λ" and project.stages == case("single-axis").stages


JSON_VALUES = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.text(max_size=8)
    | st.sampled_from([0, 1, 0.5, 1e-300, 1e4, "cpu", "2oo3"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=4), inner, max_size=2),
    max_leaves=3,
)
PROJECTS = [project_to_data(example(name)) for name in ("three-missions", "hidden-faults")] + [
    case_data("every-option")
]


@given(st.sampled_from(PROJECTS), st.integers(0, 10**6), JSON_VALUES)
def test_any_change_to_a_project_gives_a_result_or_our_error(source, seed, value):
    data, rng = copy.deepcopy(source), random.Random(seed)
    node, key = data, rng.choice(sorted(data))
    while isinstance(node[key], dict | list) and node[key] and rng.random() < 0.9:
        node = node[key]
        key = rng.choice(sorted(node) if isinstance(node, dict) else range(len(node)))
    node[key] = value
    try:
        analysis = engine.analyse(project_from_data(data))
    except InputError as error:
        assert error.cause
    else:
        assert 0 <= analysis.continuous.blocked_at_end <= 1 and json.dumps(analysis.to_dict(), allow_nan=False)


@given(
    st.sampled_from(["rows.xlsx", "german.csv", "worksheet-classes.xlsx", "../cases/single-axis.msil"]),
    st.integers(0, 10**6),
)
def test_damaged_bytes_give_a_result_or_our_error(tmp_path, name, seed):
    data, rng = bytearray((FIXTURES / "sheets" / name).read_bytes()), random.Random(seed)
    for _ in range(rng.randint(1, 4)):
        data[rng.randrange(len(data))] = rng.randrange(256)
    (path := tmp_path / "damaged").write_bytes(data[: rng.choice([len(data), rng.randrange(len(data))])])
    try:
        assert engine.load_project(path) if name.endswith("msil") else import_sheet(path).components
    except InputError as error:
        assert error.file == str(path)


WORDS = [
    "Device",
    "λSD",
    "λSU [FIT]",
    "DD",
    "λDU 1/h",
    "Safe",
    "λD",
    "Total",
    "FIT",
    "SFF",
    "Class",
    "Share",
    "Rate [FIT]",
    "Qty",
    "Mode",
    "DC %",
    "Safe %",
    "Fail high",
    "Detected",
    "Unit",
    "Component ID",
    "x10^-6",
    "No effect",
    "A",
    " ",
    "-",
    "5 %",
    "1,234",
    "<3",
]
CELLS = (
    st.sampled_from([*WORDS, None, None, True, UNCALCULATED, 0.0, 1.0, 0.5, 30.0])
    | st.floats()
    | st.text(min_size=1, max_size=5)
)


@given(st.lists(st.lists(CELLS, max_size=6), max_size=7), st.integers(0, 10**6))
def test_any_grid_gives_components_or_errors(rows, seed):
    rng = random.Random(seed)
    rows = [rng.sample(WORDS[:23], 5), *rows]
    rows = [row[: max((i + 1 for i, cell in enumerate(row) if cell is not None), default=0)] for row in rows]
    for _ in range(8):
        choices = Choices(
            layout=rng.choice([None, None, "rows", "columns", "worksheet"]),
            header=rng.choice([None, None, 0, 1]),
            unit=rng.choice([None, "fit"]),
            split=rng.choice([None, Split()]),
            trip="low",
            detects="both",
        )
        result = interpret(Spreadsheet("x", [Sheet("S", rows)]), choices)
        assert result.components or result.errors


@given(
    st.integers(1, 10**6),
    st.integers(-15, 3),
    st.sampled_from(["{m}e{e}", "{m} E{e:+03d}", "{m} x 10^{e}", "{m}·10^({e})", "{m} × 10^{e} *"]),
    st.sampled_from(".,"),
)
def test_a_number_reads_back_however_it_is_spelt(digits, exponent, form, mark):
    mantissa = f"{digits / 100:.2f}"
    assert read_number(form.format(m=mantissa.replace(".", mark), e=exponent)).value == float(f"{mantissa}e{exponent}")
    assert parse_number(f"{mantissa.replace('.', mark)}e{exponent}") == float(f"{mantissa}e{exponent}")


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 610", 1610),
        ("1\u00a0610,5", 1610.5),
        ("1'610", 1610),
        ("1.234.567", 1234567),
        ("1,234.5", 1234.5),
        ("12¹⁾", 12),
        ("597 FIT 2)", 597),
        ("1,1×10⁻⁷", 1.1e-7),
        ("10⁻⁹", 1e-9),
        ("114 x 10-9", 1.14e-7),
        (",5", 0.5),
        ("99 %", 0.99),
    ],
)
def test_spellings(text, value):
    assert read_number(text).value == near(value)


@pytest.mark.parametrize(
    "text", ["10-20", "1 2", "1,2,3", "5972)", "1e", "1e999", "inf", "1_000", "0x10", "3 x 4", "12/2024", "½", "10³"]
)
def test_what_is_not_a_number(text):
    for parse in (read_number, parse_number):
        with pytest.raises(InputError):
            parse(text)


@given(st.text(st.sampled_from("0123456789.,eEx^-+ %<*)(⁻²/hFIT") | st.characters(), min_size=1, max_size=12))
def test_any_text_is_a_finite_number_or_our_error(text):
    with contextlib.suppress(InputError):
        assert abs(read_number(text).value) < float("inf")
    with contextlib.suppress(InputError):
        assert abs(parse_number(text)) < float("inf")
