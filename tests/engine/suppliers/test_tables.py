"""Where each table begins and ends, and what stands around it."""

import pytest

from engine.sheets.grid import address
from engine.suppliers import Choices
from engine.suppliers.tables import find_tables
from tests.engine.suppliers.sheets import FOUR, listed, sheet_of


def split(text):
    return find_tables(sheet_of(text), Choices())


def extent(table):
    return f"{address(table.corner)}:{address((table.rows[-1], table.columns[-1]))}"


@pytest.mark.parametrize(
    ("text", "extents"),
    [
        (f"Device|{FOUR}\nA|1|2|3|4\nDevice|{FOUR}\nB|1|2|3|4", ["A1:E2", "A3:E4"]),
        (f"Device|{FOUR}||Device|{FOUR}\nA|1|2|3|4||B|1|2|3|4\nC|1|2|3|4", ["A1:E3", "G1:K2"]),
        (f"Device|{FOUR}|Device|{FOUR}\nA|1|2|3|4|B|1|2|3|4", ["A1:E2", "F1:J2"]),
        (f"Device|{FOUR}||Issue|Changes|Pages\nA|1|2|3|4||B|new|3\n||||||C|more|5", ["A1:E2"]),
        ("Part|Rate [FIT]||Failure mode|Share|Class\nR1|10||open|1|DU", ["A1:F2"]),
        (f"{FOUR}\n1|2|3|4\n\nT[proof]|1 year|2 years\nPFDavg|1e-4|2e-4", ["A1:D2"]),
        (f"Device|{FOUR}\nA|1|2|3|4\n\nTest|Hidden afterwards|Found\nWet|9|92 %", ["A1:E2"]),
        (f"Device|{FOUR}\nA|1|2|3|4\n\n{listed(1, 2, 3, 4)}", ["A1:E2", "A4:B7"]),
        (f"{listed(1, 2, 3, 4)}\n{listed(5, 6, 7, 8)}", ["A1:B4", "A5:B8"]),
        ("λsd|1 FIT\nλsu|2 FIT\n\nDangerous\nλdd|3 FIT\n\nλdu|4 FIT", ["A1:B7"]),
        ("Valve V-1\nMTTFd|150 years\nSwitch S-2\nB10d|2e6", ["A2:B2", "A4:B4"]),
        ("For ISO 13849\nMTTFd|150 years\nFor IEC 61508\nPFH|2e-9\nSFF|95 %", ["A2:B5"]),
        ("λsd|1 FIT|λdd|3 FIT\nλsu|2 FIT|λdu|4 FIT", ["A1:D2"]),
        ("Key switch|B10d = 10,000\nButton|B10d = 30,000", ["A1:B2"]),
        ("Size|Weight\n6|1.4\n10|3.9", []),
    ],
)
def test_extents(text, extents):
    assert list(map(extent, split(text))) == extents


def test_each_table_has_its_own_titles_and_footnotes():
    first, second = split(
        f"Series 9\nTable 1: dry\n{listed(1, 2, 3, 4)}\n1) At 40 °C.\nTable 2: wet\n{listed(5, 6, 7, 8)}\n"
        "1) At 60 °C.\n*|By calculation."
    )
    assert [[line.text for line in table.above] for table in (first, second)] == [
        ["Table 1: dry", "Series 9"],
        ["Table 2: wet"],
    ]
    assert (
        first.footnotes == {"1": "1) At 40 °C.", "*": "* By calculation."} and second.footnotes["1"] == "1) At 60 °C."
    )


def test_tables_side_by_side_keep_their_titles():
    lines = (f"{line}||{line}" for line in listed(1, 2, 3, 4).splitlines())
    assert [table.above[0].text for table in split("\n".join(["Left|||Right", "", *lines]))] == ["Left", "Right"]


def test_a_header_of_several_lines_and_the_facts_above_it():
    (table,) = split("Revision|C\nDevice|Dangerous||Safe\n|detected|undetected|all\n|FIT|FIT|FIT\nA|1|2|3")
    undetected, revision = table.fields[2], table.fields[-1]
    assert [at.text for at in (*undetected.labels, *undetected.bands)] == ["FIT", "undetected", "Dangerous"]
    assert (table.records, revision.label, revision.shared.text) == ([4], "Revision", "C")
