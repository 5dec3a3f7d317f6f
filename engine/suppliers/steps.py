"""Runs the steps from a file that has been read to components."""

from dataclasses import replace

from engine.model.errors import Progress, no_progress, part_of
from engine.model.limits import MAX_COMPONENTS
from engine.storage.files import collector_paused
from engine.suppliers.choices import Choices
from engine.suppliers.components import Offer, make_components
from engine.suppliers.outcome import Imported
from engine.suppliers.own_sheet import own_components
from engine.suppliers.picking import with_picks
from engine.suppliers.remarks import Remark, error, warning
from engine.suppliers.source import NEEDED, Source

TOO_MANY = f"the file has rows for more than the limit of {MAX_COMPONENTS:,} components"


@collector_paused()
def interpret(source: Source, choices: Choices, progress: Progress = no_progress) -> Imported:
    """All that can be read, with every error and warning. Nothing is raised for what the file holds."""
    readings, offers = own_components(source.chosen_sheets(choices), choices)
    remarks: list[Remark] = []
    if not readings:  # in a workbook of ours, the other sheets hold results
        readings, remarks = source.read(choices, part_of(progress, 0, 0.6))
        readings = with_picks(readings, source, choices)
        for reading in readings:
            for entry in reading.entries:
                entry.remarks += source.warnings_on(entry, reading.places)
    if max(len(offers), sum(len(reading.entries) for reading in readings)) > MAX_COMPONENTS:
        return Imported(errors=[error(TOO_MANY)])
    offers = offers or make_components(readings, source.name, choices, part_of(progress, 0.6, 1), source.product)
    source.complete(offers, choices)
    for offer in offers if source.has_independent_entries else ():
        _leave_out_if_faulty(offer, choices)
    result = Imported.of(readings, offers, choices)
    result.add(*remarks)
    if not (result.components or result.errors or choices.left_out or choices.unticked or choices.unticked_tables):
        _refuse(result, source)
    return result


def _leave_out_if_faulty(offer: Offer, choices: Choices) -> None:
    is_unanswered = "operations_per_hour" in offer.asks and not choices.operations_per_hour
    if not is_unanswered and (fault := next((remark for remark in offer.remarks if remark.level == "error"), None)):
        offer.lacks = fault.cause
        offer.remarks = [warning(f"'{offer.name}' was left out: {fault.cause}", fault.position, fault.cause)]


def _refuse(result: Imported, source: Source) -> None:
    """Says why a file gives no component."""
    result.gives_nothing = True
    causes = {offer.lacks if offer.is_ticked else offer.held_back for offer in result.skipped}
    if lacking := [remark for remark in result.warnings if remark.kind in causes]:
        result.warnings = [remark for remark in result.warnings if remark not in lacking]
        result.add(*(replace(remark, level="error") for remark in lacking))
    elif result.tables:
        result.add(error(f"the headers were found, but no device with rates under them. {NEEDED}"))
    else:
        result.add(error(source.why_nothing()))
