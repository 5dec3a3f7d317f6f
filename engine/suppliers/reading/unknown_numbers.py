"""Numbers under a label that is not understood. They must not vanish in silence, so they are weighed or asked about."""

from collections.abc import Iterator, Mapping
from itertools import groupby, takewhile

from engine.suppliers.numbers import numerals_of
from engine.suppliers.reading.arithmetic import SHARES, agreement
from engine.suppliers.reading.clues import Evidence
from engine.suppliers.reading.entries import Figure
from engine.suppliers.scoring import NOTHING, Ranking
from engine.suppliers.tables import Field, Table
from engine.suppliers.units import is_of_something_else, unit_in
from engine.suppliers.vocabulary import KEY_MEANINGS, RATE_MEANINGS

_LEVEL, _ADDS_UP = 5, 10
"""The points of a reading that is as likely as leaving the field unread, and of one that the arithmetic bears out."""
_RIVALS: dict[str | None, list[str]] = {"dangerous": ["du"], "safe": ["su"], "undetected": ["du", "su"]}
"""What a field with such a label may turn out to be. One with no known label may be any rate that is missing."""
_ANY_RATE = ("du", "dd", "su", "sd", "no_effect")
"""The least flattering first."""
_MOST_PIECES, _RECORDS_TRIED = 200, 10


def among_rates(
    table: Table, evidence: Mapping[Field, Evidence], meanings: Mapping[Field, str]
) -> dict[Field, Ranking]:
    """For a table of devices: the fields that may be a rate, or another rate than their label says."""
    suspects, rankings = set(_suspects(table, evidence, meanings)), {}
    for field in (field for field in table.fields if field in suspects or meanings.get(field) in _RIVALS):
        rivals, proven = _rivals(table, field, meanings)
        if proven:
            rankings[field] = Ranking({meanings.get(field) or NOTHING: _LEVEL} | dict.fromkeys(proven, _ADDS_UP))
        elif field in suspects:
            rankings[field] = Ranking(dict.fromkeys((NOTHING, *(rivals or ["no_effect"])), _LEVEL))
    return rankings


def _rivals(table: Table, field: Field, meanings: Mapping[Field, str]) -> tuple[list[str], list[str]]:
    """The missing rates that a field may be, and those of them with which more of the stated figures add up."""
    labelled, others = meanings.get(field), {other: name for other, name in meanings.items() if other is not field}
    rivals = [name for name in _RIVALS.get(labelled, _ANY_RATE) if name not in others.values()]
    if not rivals or (labelled and labelled in others.values()):  # the latter is of another variant
        return rivals, []
    as_it_is = max(_agreement(table, meanings), 0)
    return rivals, [name for name in rivals if _agreement(table, others | {field: name}) > as_it_is]


def _agreement(table: Table, meanings: Mapping[Field, str]) -> int:
    """Of the first devices, with the numbers as they are written. Rates in different units will not add up."""
    kinds = [meaning for meaning in meanings.values() if meaning in KEY_MEANINGS]
    if len(kinds) > len(set(kinds)):  # they are of several variants
        return 0

    def figures(record: int) -> Iterator[tuple[str, Figure]]:
        for field, meaning in meanings.items():
            placed = table.at(record, field)
            for numeral in numerals_of([placed.cell]) if meaning in RATE_MEANINGS or meaning in SHARES else ():
                scale = 0.01 if meaning in SHARES and numeral.value > 1 else 1.0
                yield meaning, Figure(numeral.value * scale, placed.position, scale, numeral.step, numeral.bound)

    return sum(agreement(dict(figures(record))) for record in table.records[:_RECORDS_TRIED])


def _suspects(table: Table, evidence: Mapping[Field, Evidence], meanings: Mapping[Field, str]) -> Iterator[Field]:
    """The unread fields that stand among the rates, or whose label or values speak of a rate."""
    own = [field for field in table.fields if field.index is not None or field.values]
    if not (rates := [at for at, field in enumerate(own) if meanings.get(field) in RATE_MEANINGS]):
        return
    among = own[rates[0] : rates[-1]]
    if table.on_its_side and not any(numeral.unit for numeral in evidence[own[rates[-1]]].numerals):
        among += _under_the_same_heading(table, own[rates[-1] :])
        among += takewhile(lambda field: field not in meanings, reversed(own[1 : rates[0]]))
    unread = (
        field for field in own if meanings.get(field) in (None, "undetected") or _is_no_total(evidence[field], meanings)
    )
    yield from (field for field in unread if _may_be_a_rate(evidence[field], field in among, field is own[0]))


def _is_no_total(of: Evidence, meanings: Mapping[Field, str]) -> bool:
    """Such as "Others [FIT]": only its unit is understood, and the rates do not add up to it."""
    is_vague = meanings.get(of.field) == "rate" and not of.term.exact
    return is_vague and not KEY_MEANINGS.isdisjoint(meanings.values()) and _agreement(of.table, meanings) < 0


def _may_be_a_rate(of: Evidence, stands_among_rates: bool, is_first: bool) -> bool:
    if not (of.field.labels and of.numerals):
        return False
    has_its_unit = any(n.unit for n in of.numerals if n.value) and not is_of_something_else(of.field.label)
    says_rate = has_its_unit or of.term.has("rate", "undetected", "formula")
    return (says_rate and not is_first) or (stands_among_rates and not any(n.percent or n.life for n in of.numerals))


def _under_the_same_heading(table: Table, fields: list[Field]) -> list[Field]:
    """The lines that follow a list's last rate without a gap, where the rates take their unit from a heading."""
    has_own_unit = any(unit_in(label.text) for label in fields[0].labels)
    return [] if has_own_unit else list(takewhile(lambda field: table.sheet.rows[(field.index or 0) - 1], fields[1:]))


def in_a_worksheet(
    table: Table, evidence: Mapping[Field, Evidence], meanings: Mapping[Field, str]
) -> dict[Field, Ranking]:
    """The columns that may be a quantity or a share, either of which would change the sum."""
    parts = next(
        (field for field, meaning in meanings.items() if meaning in ("part", "name") and not field.shared), None
    )
    rankings = {}
    for field in (field for field in table.fields if not field.shared and meanings.get(field) in (None, "index")):
        numbers = [numeral.value for numeral in evidence[field].numerals if not numeral.is_dash]
        if len(numbers) > len(evidence[field].cells) / 2 and not _counts_rows(numbers):
            is_a_count = "quantity" not in meanings.values() and _counts_pieces(table, field, parts)
            # A quantity raises the sum, so it is taken until the user says otherwise.
            rankings[field] = Ranking(
                dict.fromkeys(("quantity", NOTHING) if is_a_count else (NOTHING, "share"), _LEVEL)
            )
    return rankings


def _counts_rows(numbers: list[float]) -> bool:
    distinct = list(dict.fromkeys(numbers))
    return distinct[:3] in ([1, 2, 3], [1, 2]) and len(distinct) > len(numbers) / 3


def _counts_pieces(table: Table, field: Field, parts: Field | None) -> bool:
    """Whether a column holds small whole numbers, and only one for each part."""
    for _, rows in groupby(table.records[:200], lambda row: table.at(row, parts).text if parts else row):
        counts = {numeral.value for numeral in numerals_of(table.at(row, field).cell for row in rows)}
        if len(counts) > 1 or not all(count.is_integer() and 1 <= count <= _MOST_PIECES for count in counts):
            return False
    return True
