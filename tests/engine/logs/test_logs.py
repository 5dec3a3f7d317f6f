"""Logs in, and the workbook, the crew's form and the calendar out."""

import json
import shutil
from datetime import date, datetime

import openpyxl
import pytest

import engine
from engine.editing.service_edits import change_unit
from engine.logs.columns import open_log
from engine.logs.dates import AmbiguousDateError, read_date
from engine.logs.mapping import values_in, with_column, with_date_order, with_meaning
from engine.logs.reading import read_log, with_log
from engine.model import InputError
from tests.support import case, case_path, write_xlsx


@pytest.mark.parametrize(
    "text",
    [
        *("2026-03-25", "2026/3/25", "2026. 03. 25.", "20260325", "2026-03-25T14:00:00Z", "25.3.2026", "25/03/2026"),
        *("3/25/26", "3/25/2026 2:05 PM", "25-Mar-26", "March 25th, 2026", "Wed, 25 Mar 2026", "25. März 2026"),
        *("2026. március 25.", " 25th of march 2026 "),
    ],
)
def test_dates_as_people_type_them(text):
    assert read_date(text) == date(2026, 3, 25)


@pytest.mark.parametrize("text", ["03/04/2026", "3.4.2026", "03-04-26", "25.03.26"])
def test_a_date_that_can_be_read_two_ways_is_not_guessed(text):
    with pytest.raises(AmbiguousDateError, match="could be"):
        read_date(text)


@pytest.mark.parametrize(
    "text", ["", "46106", "31/02/2026", "March 2026", "25/3", "2062026", "1026-03-25", "3 Foo 2026"]
)
def test_what_is_no_date(text):
    with pytest.raises(InputError, match="Write it as 2026-01-31"):
        read_date(text)


@pytest.fixture
def fleet(tmp_path):
    return shutil.copyfile(case_path("pump-fleet"), tmp_path / "fleet.msil")


@pytest.fixture
def add(msil, fleet):
    """Gives the new events, and what was said on stderr."""

    def run(log, *flags, status=0):
        if isinstance(log, str):
            (path := fleet.with_name("log.csv")).write_text(log, encoding="utf-8")
        code, _, said = msil("service", fleet, "--add", path if isinstance(log, str) else log, *flags)
        assert code == status, said
        events = engine.load_project(fleet).service.events[231:]
        return [event.model_dump(mode="json", exclude_defaults=True) for event in events], said

    return run


def test_columns_in_any_order_and_case_and_known_rows_are_skipped(add):
    log = (
        "Log of December\n\nNOTE;kind;Checked by;unit;date;hours;device;OPEN;Lost\n"
        ";Test;AB;unit 1 ;8 Dec 2026;1,5;;;\n"
        "=1+1;FAULT;;Unit 2;2026-12-09;;cyl;yes;\n;mission;;Unit 4;2026-12-09;;;no;x\n"
        ";test;;Unit 1;2025-07-28;1;;;\n"
    )
    expected = [
        {"date": "2026-12-08", "unit": "Unit 1", "kind": "test", "hours": 1.5},
        {"date": "2026-12-09", "unit": "Unit 2", "kind": "fault", "device": "CYL", "open": True, "note": "=1+1"},
        {"date": "2026-12-09", "unit": "Unit 4", "kind": "mission", "lost": True},
    ]
    assert add(log)[0] == expected == add(log)[0]
    assert "not read: Checked by" in add(log)[1]
    del expected[1]["open"]
    assert add(log.replace("yes", "no").replace("=1+1", "Mended"))[0] == expected


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("2026-12-08,Unit 7,test", "cell B3 (Unit): there is no unit named 'Unit 7'"),
        ("03/04/2026,Unit 1,test", "cell A3 (Date): '03/04/2026' could be 2026-03-04 or 2026-04-03"),
        ("2026-12-08,Unit 1,wash", "cell C3 (Kind): must be test, mission, fault or overhaul, not 'wash'"),
        ("2020-12-08,Unit 1,test", "before the first day of 'Unit 1'"),
        (",Unit 1,test", "the date is missing"),
        ("2026-12-08,Unit 1,test,-2", "cell D3 (Hours): must be at least 0"),
        ("2026-12-08,Unit 1,test,,yes", "cell E3 (Lost): applies to a mission"),
    ],
)
def test_one_bad_row_is_named_and_nothing_is_added(add, row, words):
    events, said = add(f"Date,Unit,Kind,Hours,Lost\n2026-12-08,Unit 2,test\n{row}\n", status=2)
    assert not events and words in said and "log.csv" in said


def test_the_order_of_dates_is_proved_by_the_log_or_given(add):
    log = "Date,Unit,Kind\n03/04/2026,Unit 1,overhaul\n"
    events, said = add(log + "04/25/2026,Unit 2,overhaul\n")
    assert [event["date"] for event in events] == ["2026-03-04", "2026-04-25"] and "month-first" in said
    assert add(log, "--dates", "day-first")[0][2]["date"] == "2026-04-03"
    assert "could be" in add(log + "04/25/2026,Unit 2,test\n25/04/2026,Unit 2,test\n", status=2)[1]


def test_doubtful_rows_are_added_with_a_warning(add):
    rows = "2126-01-01,Unit 1,test\n2126-01-01,Unit 1,test\n2026-12-08,Unit 1,fault,X9\n2026-12-08,Unit 1,fault\n"
    events, said = add("Date,Unit,Kind,Device\n" + rows)
    assert len(events) == 4 and all(
        w in said for w in ("after today", "more than one test", "X9", "No device is named")
    )


def test_the_crews_form_comes_straight_back(msil, fleet, add):
    form = fleet.with_name("form.xlsx")
    assert msil("service", fleet, "--on", "2026-12-07", "-o", form)[0] == 0
    book = openpyxl.load_workbook(form)
    sheet = book["Log"]
    assert [cell.value for cell in sheet[3]][:4] == ["Unit 2", "2026-11-26", None, "test"]
    sheet["C2"], sheet["C3"], sheet["F3"], sheet["G3"] = datetime(2026, 12, 8), "9 Dec 2026", "P-B", "yes"
    book.save(form)
    events, said = add(form)
    assert [(event["date"][-2:], event["kind"], event.get("device"), event.get("open")) for event in events] == [
        ("08", "test", None, None),
        ("09", "test", None, None),
        ("09", "fault", "P-B", True),
    ]
    assert "no date for 'Unit 3'" in said and engine.load_project(fleet).service.events[230].open
    assert [cell.value for cell in sheet[5]][2:7] == ["2026-12-01", "fault", None, "PT-A", "yes"]
    rules = with_meaning((), "column", ["Device"], "")  # as another system's export may have needed
    assert "device" in open_log(form, rules).columns(rules)
    sheet["G5"] = "no"
    book.save(form)
    assert add(form)[0] == events and not engine.load_project(fleet).service.events[230].open
    assert (
        "Open again: the fault of 2026-12-01 on 'Unit 3'"
        in add("Date,Unit,Kind,Device,Open\n1 Dec 2026,Unit 3,fault,PT-A,x")[1]
    )
    assert "open fault on PT-A already" in add("Date,Unit,Kind,Device,Open\n9 Dec 2026,Unit 3,fault,PT-A,no")[1]
    assert "service log" in msil("import", form)[2]


def test_a_fault_gets_its_device_later_and_is_never_counted_twice(add):
    def log(*devices):
        rows = (f"2026-12-{20 + at},Unit 1,fault,{device},leak\n" for at, device in enumerate(devices))
        return "Date,Unit,Kind,Device,Note\n" + "".join(rows)

    assert [event.get("device") for event in add(log("", "ram", "hose assembly"))[0]] == [None, "ram", "H1"]
    for again in (log("V1", "CYL", "H1"), log("", "ram", "H1")):
        assert [event["device"] for event in add(again)[0]] == ["V1", "CYL", "H1"]


def test_a_column_of_kinds_is_known_by_its_values(tmp_path):
    rows = [("When", "Part", "What", "Machine"), ("2026-01-02", None, "monthly test", "A")]
    log = open_log(write_xlsx(tmp_path / "a.xlsx", rows), ())
    assert log.columns(log.suggested(())) == {"date": 0, "kind": 2, "unit": 3}


def test_the_workbook_holds_the_log_and_can_be_edited(msil, fleet, add):
    path = fleet.with_name("fleet.xlsx")
    assert msil("export", fleet, "-o", path)[0] == 0
    assert engine.load_project(path) == case("pump-fleet") and add(path)[0] == []
    book = openpyxl.load_workbook(path)
    book["Log"].append([datetime(2026, 12, 8), "Unit 1", "Test"])
    book.save(path)
    assert engine.load_project(path).service.events[-1].date == date(2026, 12, 8)
    book["Log"].append(["2026-12-08", "Unit 9", "test"])
    book.save(path)
    with pytest.raises(InputError, match=r"sheet 'Log', cell B234 \(Unit\): there is no unit named 'Unit 9'"):
        engine.load_project(path)


def test_a_maintenance_export_is_mapped_once(fleet, add, tmp_path):
    rows = [
        ("Order", "Start", "Asset", "Type", "Short text"),
        (1, "03/04/2026", "EQ-1", "PM01", "Suction CYLINDER leaking"),
        (2, "05/04/2026", "EQ-7", "PM01", "pump A noisy"),
        (3, "06/04/2026", "EQ-7", "PM01", "pump or cylinder"),
        (4, "07/04/2026", "EQ-1", "PM02", "weekly run of the pump"),
        (5, "08/04/2026", "EQ-1", "PM06", "paint"),
    ]
    project, log = case("pump-fleet"), open_log(path := write_xlsx(tmp_path / "orders.xlsx", rows), ())
    rules = log.suggested(())
    assert log.columns(rules) == {"date": 1, "unit": 2, "kind": 3, "note": 4}
    assert "note" not in log.columns(with_column(rules, log, "note", None))
    assert values_in(log, project, rules, "unit") == [("EQ-1", 3, None), ("EQ-7", 2, None)]
    for about, pairs in {
        "unit": {"EQ-1": "Unit 1", "EQ-7": "Unit 7"},
        "kind": {"PM01": "fault", "pm02": "test", "PM06": ""},
        "device": {"cyl": "CYL", "pump": "P-B", "noisy pump": "P-A"},
    }.items():
        for text, means in pairs.items():
            rules = with_meaning(rules, about, [text], means)
    assert read_log(log, project, rules).has_ambiguous_dates
    reading = read_log(log, project, rules := with_date_order(rules, log, "day-first"))
    assert [event.device for event in reading.events] == ["CYL", "P-A", None, None] and reading.left_out == 1
    added = with_log(project, reading, rules, date(2026, 12, 1)).project
    assert added.service.units[-1].since == date(2026, 4, 5)
    engine.save_project(change_unit(added, 6, "Seventh", date(2026, 1, 1)), fleet)
    events, _ = add(write_xlsx(path, [*rows, (6, "01/05/2026", "EQ-7", "PM01", "cyl. seal")]))
    assert events[4:] == [
        {"date": "2026-05-01", "unit": "Seventh", "kind": "fault", "device": "CYL", "note": "cyl. seal"}
    ]


def test_the_calendar_file(msil, fleet):
    engine.save_project(change_unit(case("pump-fleet"), 0, "Ő; a,b\\" + "é" * 60, date(2025, 7, 19)), fleet)
    path = fleet.with_name("due.ics")
    assert msil("service", fleet, "--on", "2026-12-04", "-o", path)[0] == 0
    assert max(map(len, path.read_bytes().split(b"\r\n"))) <= 75
    text = path.read_bytes().decode().replace("\r\n ", "")
    assert "DTSTART;VALUE=DATE:20261204\r\nDTEND;VALUE=DATE:20261205\r\nSUMMARY:Test Ő\\; a\\,b\\\\éé" in text
    assert "Test Unit 2 (overdue since 2026-11-26)" in text and "20310718" in text
    assert len({line for line in text.splitlines() if line.startswith("UID")}) == text.count("BEGIN:VEVENT") == 18


def test_the_command_says_what_it_lacks_and_leaves_out(msil, fleet):
    assert "no units in service" in msil("service", case_path("flood-pump"))[2]
    assert "--on: '03/04/2026' could be" in msil("service", fleet, "--on", "03/04/2026")[2]
    earlier = json.loads(msil("service", fleet, "--on", "2026-03-01", "--json")[1])
    assert earlier["trend"] is None and "which only the verdict's check counts" in earlier["note"]
    assert earlier["checks"][0]["name"] == "service_record"
