import openpyxl
import pytest

from engine.editing.merging import merged_into
from engine.model import InputError
from engine.suppliers import import_sheet
from tests.support import case, case_path, fill_in_tender

RATES = {"λSD [FIT]": 0, "λSU [FIT]": 300, "λDD [FIT]": 10, "λDU [FIT]": 200}


@pytest.fixture
def tender(msil, tmp_path):
    assert (
        msil("budget", case_path("flood-pump"), "--part=valve", "--part=pump", "-o", tmp_path / "Tender.xlsx")[0] == 0
    )
    return tmp_path / "Tender.xlsx"


def reply(tender, *rows):
    return import_sheet(fill_in_tender(tender, "Acme.xlsx", *rows))


def test_it_has_each_parts_limits_life_duty_and_sil(tender):
    book = openpyxl.load_workbook(tender)
    rows = [row for row in book["Requirements"].values if row[0] == "Motor pump"]
    assert 3500 < rows[0][4] < 4000 and rows[1][1] == 2 and rows[1][2] > 0 and rows[1][3]
    assert [row for row in book["Requirements"].values if row[0] == "HV-6 directional valve"][1][2] == 20
    text = " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    assert "not only its certificate" in text and "Test every 7 days" in text and "a mission of" in text


def test_its_limits_never_come_back_as_data(tender):
    book = openpyxl.load_workbook(tender)
    del book["Components"]
    book.save(limits := tender.with_name("limits.xlsx"))
    with pytest.raises(InputError, match="limits and not data"):
        import_sheet(limits)
    with pytest.raises(InputError):
        import_sheet(tender)


def test_a_reply_gives_offers_and_an_unanswered_part_gives_none(tender):
    more = {"Device": "DV-9", "Price": 410.5, "Failure to start": "1e-5", "Useful life [years]": 12, "Source": "R-1"}
    found = reply(tender, RATES | more)
    (part,) = found.components
    assert (part.name, part.offered_for, part.fit.four) == ("DV-9", "HV-6 directional valve", (0, 300, 10, 200))
    assert (part.cost, part.start_failure, part.useful_life_years, part.source) == (410.5, 1e-5, 12, "R-1")
    assert not found.warnings and not part.is_assumed


def test_an_offer_never_takes_the_name_of_the_part_that_it_is_for(tender):
    found = reply(tender, RATES, RATES | {"Device": "motor pump", "Manufacturer": "Pumpen AG"})
    assert [part.name for part in found.components] == ["HV-6 directional valve (Acme)", "Motor pump (Pumpen AG)"]


def test_a_further_row_and_a_column_of_mttfd(tender):
    found = reply(tender, {}, RATES | {"Device": "P-1", "Price": "1 250,50 €"}, {"Device": "P-2", "MTTFd [years]": 150})
    assert [(p.offered_for, p.cost) for p in found.components] == [("Motor pump", 1250.5), ("Motor pump", 1)]
    assert found.components[1].fit.du == pytest.approx(761.035)
    assert all(words in " ".join(map(str, found.warnings)) for words in ("price is in €", "no part is named"))


@pytest.mark.parametrize(
    ("header", "text", "place"),
    [("Price", "on request", "M2"), ("Price", "1,250", "M2"), ("Failure to start", 2, "L2"), ("Price", -1, "M2")],
)
def test_a_doubtful_price_or_failure_to_start_is_refused(tender, header, text, place):
    with pytest.raises(InputError, match=f"cell {place}"):
        reply(tender, RATES | {header: text})


def test_a_reply_keeps_its_failure_to_start_and_its_part_however_it_was_edited(tender):
    row = RATES | {"Device": "DV-9", "Failure to start": 1e-3, "Part asked for": "HV-6\u00a0directional  valve"}
    assert reply(tender, row).components[0].offered_for == "HV-6 directional valve"
    book = openpyxl.load_workbook(path := tender.with_name("Acme.xlsx"))
    book["Components"].delete_cols(1)
    book.save(path)
    assert [(part.offered_for, part.start_failure) for part in import_sheet(path).components] == [("", 1e-3)]


def test_a_suppliers_later_offer_brings_its_price(tender):
    first, second = (reply(tender, RATES | {"Device": "DV-9", "Price": price}).components for price in (400, 350))
    assert merged_into(merged_into(case("flood-pump"), first, "replace"), second, "replace").components[-1].cost == 350
