"""Importing a large workbook, refusing input past the limits, and the report."""

import json
import random
import zipfile

import openpyxl

from engine.suppliers import import_sheet
from engine.workbook.writing import export_workbook
from tests.benchmarks.measure import in_child, race, report, timed
from tests.support import case, case_data, case_path, write_xlsx

HEADER = ["Device", "λSD [FIT]", "λSU [FIT]", "λDD [FIT]", "λDU [FIT]"]
COMMAND = "import main, sys; status = main.main(sys.argv[2:]); assert status == int(sys.argv[1]), status"


def large_workbook(scratch):
    rng = random.Random(1)
    rows = [[f"Device {number}", *(rng.randint(1, 3000) for _ in range(4))] for number in range(20_000)]
    path = write_xlsx(scratch / "large.xlsx", [HEADER, *rows])

    def merely_read():
        return list(openpyxl.load_workbook(path, read_only=True, data_only=True).active.values)

    (ours, result), (theirs, _) = race(lambda: import_sheet(path), merely_read, 5)
    assert [[c.name, *c.fit.four] for c in result.components] == rows
    report("20,000 rows, against openpyxl's read-only pass", ours / theirs, "×", most=1.5, detail=f"{ours:.2f} s")
    report("the same, by msil import --json", in_child(COMMAND, 0, "import", path, "--json")[1], "MB", most=300)
    project = case("crane").replace(components=[*case("crane").components, *result.components])
    report("a workbook with them all", timed(lambda: export_workbook(project, scratch / "all.xlsx"), 2)[0], "s", most=6)


def with_sheet(scratch, name, chunks):
    with (
        zipfile.ZipFile(scratch / "large.xlsx") as old,
        zipfile.ZipFile(scratch / name, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for part in old.namelist():
            with new.open(part, "w") as stream:
                stream.writelines(chunks if "worksheets/" in part else [old.read(part)])
    return scratch / name


def refusals(scratch):
    def written(name, text):
        (scratch / name).write_text(text, encoding="utf-8")
        return scratch / name

    def project(field, count):
        data = case_data("crane")
        return written(
            f"{field}.msil", json.dumps(data | {field: [data[field][0] | {"id": str(i)} for i in range(count)]})
        )

    def text(value):
        return f'<c t="inlineStr"><is><t>{value}</t></is></c>'

    def sheet(rows):
        row = f"<row>{text('A')}{'<c><v>1</v></c>' * 4}</row>"
        return [f"<worksheet><row>{''.join(map(text, HEADER))}</row>{row * rows}</worksheet>".encode()]

    cases = {
        "2,001 stages": ["analyse", project("stages", 2001)],
        "50,001 components": ["analyse", project("components", 50_001)],
        "a 51 MB project": ["analyse", written("big.msil", " " * 51_000_000)],
        "49 MB of empty lists": ["analyse", written("lists.msil", '{"a": [' + "[]," * 16_000_000 + "0]}")],
        "2,000,001 scenarios": ["sweep", case_path("crane"), "--vary", "coverage=0:1:2000001", "-o", scratch / "a.csv"],
        "501 MB unpacked": ["import", with_sheet(scratch, "bomb.xlsx", [b" " * 10**6] * 501)],
        "200,001 rows of .xlsx": ["import", with_sheet(scratch, "rows.xlsx", sheet(200_001))],
        "50,001 devices in .xlsx": ["import", with_sheet(scratch, "devices.xlsx", sheet(50_001))],
        "190,000 devices in .xlsx": ["import", with_sheet(scratch, "more.xlsx", sheet(190_000))],
        "200,001 rows of CSV": ["import", written("rows.csv", ",".join(HEADER) + "\nA,1,2,3,4" * 200_001)],
        "50,001 devices in CSV": ["import", written("devices.csv", ",".join(HEADER) + "\nA,1,2,3,4" * 50_001)],
        "190,000 devices in CSV": ["import", written("more.csv", ",".join(HEADER) + "\nA,1,2,3,4" * 190_000)],
        "49 MB of empty lines": ["import", written("lines.csv", "x" + "\n" * 49_000_000)],
    }
    measured = {name: in_child(COMMAND, 2, *arguments, repeats=2) for name, arguments in cases.items()}
    for name, (seconds, megabytes) in measured.items():
        report(f"refusing {name}", seconds, "s", most=2, detail=f"{megabytes:.0f} MB")
    report("the most memory of those", max(megabytes for _, megabytes in measured.values()), "MB", most=500)


def run(scratch):
    large_workbook(scratch)
    refusals(scratch)
    seconds, _ = in_child(COMMAND, 0, "report", case_path("crane"), "-o", scratch / "crane.pdf", repeats=3)
    report("msil report on the crane, start to end", seconds, "s", most=3)
    report("the size of that report", (scratch / "crane.pdf").stat().st_size / 1e6, "MB", most=2)
