"""Suppliers' offers in one table."""

from engine.model import Project
from engine.studies.assessment import Assessment
from engine.studies.offers import JudgedOffer, Offers
from engine.wording.assessment import left_out_sentence, outcome
from engine.wording.labels import PFM, START_FAILURE
from engine.wording.notation import counted, format_cost, named
from engine.wording.table import Column, Outcome, Table, Value

NO_OFFERS = "No offers yet. Save a tender sheet under Budgets, and import each supplier's reply here."


def _passes(row: JudgedOffer) -> bool:
    return (row.together or row.alone).verdict.meets_target and not (row.lowers_a_sil or row.silences_a_method)


def offers_headline(found: Offers) -> str:
    if not (offers := [row for row in found.rows if row.offer is not row.part]):
        return NO_OFFERS
    passing = [row for row in offers if _passes(row)]
    if not passing:
        return f"None of the {len(offers)} offers passes." if offers[1:] else "The offer does not pass."
    text = f"{len(passing)} of {counted(len(offers), 'offer')} {'reach' if passing[1:] else 'reaches'} the target"
    text += (
        ", with the best offers for the other parts"
        if any(not row.alone.verdict.meets_target for row in passing)
        else ""
    )
    priced = [row.offer for row in passing if row.offer.has_price]
    if len({row.part.id for row in offers}) > 1 or not priced or not passing[1:]:
        return f"{text}."
    cheapest = min(priced, key=lambda offer: offer.cost)
    return f"{text}. The cheapest of them is '{cheapest.name[:60]}', at {format_cost(cheapest.cost)}."


def _verdict(row: JudgedOffer, found: Assessment) -> Outcome:
    said = outcome(found, 1)
    if row.silences_a_method:
        return Outcome("not vouched for: the published method stops applying", "missed")
    if row.lowers_a_sil:
        return Outcome(f"{said}, and a SIL falls", "missed" if said.state == "missed" else "conditional")
    return said


def offer_doubts(project: Project, row: JudgedOffer) -> list[str]:
    """What an offer leaves unsaid, and what is taken in its place."""
    part, offer = row.part, row.offer
    used = row.alone.project.components_by_id()[offer.id]
    own = [(s.beta, d.storage_factor, d.environment_factor, d.quality_factor) for s, d in project.uses_of(part.id)]
    new = [
        (s.beta, d.storage_factor, d.environment_factor, d.quality_factor)
        for s, d in row.alone.project.uses_of(offer.id)
    ]
    doubts = (
        "It does not get the own factors or the β score of the part in use." if set(own) - set(new) else "",
        "It states no failure to start, so it is judged with that of the part asked for."
        if used.start_failure != offer.start_failure
        else "",
        "It states no useful life." if part.useful_life_years and not offer.useful_life_years else "",
        "It states no price." if not offer.has_price else "",
    )
    return list(filter(None, doubts)) if offer is not part else []


def offers_table(found: Offers) -> Table:
    rows: list[list[Value]] = [
        [
            f"{row.part.name} (in use)" if row.offer is row.part else f"    {row.offer.name}",
            row.offer.manufacturer or (row.offer.origin.file if row.offer.origin and row.offer.offered_for else ""),
            row.offer.cost if row.offer.has_price else None,
            row.offer.fit.total,
            row.offer.start_failure or ("not stated" if row.part.start_failure else None),
            row.alone.verdict.pfm_avg,
            _verdict(row, row.alone),
            _verdict(row, row.together) if row.together else None,
        ]
        for row in found.rows
    ]
    columns = [
        Column("Part and its offers"),
        Column("From"),
        Column("Price", "number"),
        Column("Total [FIT]", "number"),
    ]
    columns += [Column(START_FAILURE.words, "figure"), Column(PFM, "rated"), Column("Target")]
    columns.append(Column("With the best for the other parts"))
    orphans = named(f"'{offer.name[:60]}' (for '{offer.offered_for[:60]}')" for offer in found.orphans)
    notes = (
        left_out_sentence(found.rows[0].alone) if found.rows else "",
        orphans and f"The chain has no part of the name that these are offered for: {orphans}.",
    )
    return Table("Offers", columns, rows, " ".join(filter(None, notes))).without_empty_columns()
