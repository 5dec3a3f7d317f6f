"""The columns in which our own workbooks hold components, so that they read back with no loss."""

from collections.abc import Iterable, Mapping
from typing import Any

from engine.model import Component
from engine.wording.table import Column, Table

ID_HEADER = "Component ID"

TEMPLATE_HEADERS = {
    "Device": "name",
    "λSD [FIT]": "fit.sd",
    "λSU [FIT]": "fit.su",
    "λDD [FIT]": "fit.dd",
    "λDU [FIT]": "fit.du",
    "No effect [FIT]": "fit.no_effect",
    "Annunciation [FIT]": "fit.annunciation",
    "Manufacturer": "manufacturer",
    "Type (A/B)": "device_type",
    "Source": "source",
    "Notes": "notes",
}
"""These are read as on any supplier's sheet."""

DETAIL_HEADERS = {
    ID_HEADER: "id",
    "Library group": "group",
    "Diagram symbol": "symbol",
    "Error factor": "error_factor",
    "Assumption": "assumption",
    "Assumed dangerous share": "assumed_split.dangerous_share",
    "Assumed detected share": "assumed_split.detected_share",
    "Included fail high [FIT]": "fail_high_low.high",
    "Included fail low [FIT]": "fail_high_low.low",
    "Side that trips": "fail_high_low.trip",
    "Sides that the PLC watches": "fail_high_low.detects",
    "Field failures": "field_data.failures",
    "Field time [h]": "field_data.hours",
    "Field confidence": "field_data.confidence",
    "Benign environment [FIT]": "environments.benign",
    "Fixed environment [FIT]": "environments.fixed",
    "Mobile environment [FIT]": "environments.mobile",
    "Dormant environment [FIT]": "environments.dormant",
    "Origin file": "origin.file",
    "Origin sheet": "origin.sheet",
    "Origin cell": "origin.cell",
    "Origin page": "origin.page",
    "Origin table": "origin.table",
    "Library ID": "library_id",
    "Stated conditions": "conditions",
    "Useful life [years]": "useful_life_years",
    "Stated MTTFd [years]": "machinery.mttfd_years",
    "Stated MTTF [years]": "machinery.mttf_years",
    "Stated B10d": "machinery.b10d",
    "Stated B10": "machinery.b10",
    "Operations per hour": "machinery.operations_per_hour",
    "Stated PFH [1/h]": "machinery.pfh",
    "Stated MTBF [years]": "machinery.mtbf_years",
    "Stated dangerous share": "machinery.dangerous_share",
    "Stated DC": "machinery.dc",
    "Stated SFF": "machinery.sff",
    "Stated for one of two channels": "machinery.two_channels",
    "Stated SIL": "machinery.sil",
    "Start failure": "start_failure",
    "Cost": "cost",
    "Revised λSD [FIT]": "revised.fit.sd",
    "Revised λSU [FIT]": "revised.fit.su",
    "Revised λDD [FIT]": "revised.fit.dd",
    "Revised λDU [FIT]": "revised.fit.du",
    "Revised no effect [FIT]": "revised.fit.no_effect",
    "Revised annunciation [FIT]": "revised.fit.annunciation",
    "Revised start failure": "revised.start_failure",
    "Revised rates are assumed": "revised.assumed",
    "Source of the revised rates": "revised.source",
    "Why the revised rates were not taken": "revised.reason",
    "Rates are from": "rates_from",
    "Offered for": "offered_for",
    "λSD before the service record [FIT]": "before_record.fit.sd",
    "λSU before the service record [FIT]": "before_record.fit.su",
    "λDD before the service record [FIT]": "before_record.fit.dd",
    "λDU before the service record [FIT]": "before_record.fit.du",
    "No effect before the service record [FIT]": "before_record.fit.no_effect",
    "Annunciation before the service record [FIT]": "before_record.fit.annunciation",
    "Start failure before the service record": "before_record.start_failure",
    "Factor from the service record": "before_record.factor",
    "Service record taken on": "before_record.date",
    "Faults found in service": "before_record.found",
    "Faults expected in service": "before_record.expected",
}
"""These are known by their exact text. Both sets are part of the workbook format, so never reword one."""

ASKED_FOR_HEADER = "Part asked for"
TENDER_HEADERS = {
    ASKED_FOR_HEADER: "offered_for",
    "Useful life [years]": "useful_life_years",
    "Failure to start": "start_failure",
    "Price": "cost",
}
"""What a tender sheet has beside the template's columns."""

_NUMERIC = (
    "fit.",
    "revised.fit.",
    "revised.start_failure",
    *(f"before_record.{name}" for name in ("fit.", "start_failure", "factor", "found", "expected")),
    "field_data.",
    "assumed_split.",
    "environments.",
    "machinery.",
    "origin.page",
    "error_factor",
    "useful_life_years",
    "start_failure",
    "cost",
    "fail_high_low.high",
    "fail_high_low.low",
)


def is_numeric_field(path: str) -> bool:
    return path.startswith(_NUMERIC)


def value_at(record: object, path: str) -> Any:
    while path and record is not None:
        name, _, path = path.partition(".")
        record = getattr(record, name, None)
    return record


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """Dotted paths as nested dictionaries."""
    data: dict[str, Any] = {}
    for path, value in values.items():
        *parents, name = path.split(".")
        node = data
        for parent in parents:
            node = node.setdefault(parent, {})
        node[name] = value
    return data


def components_table(components: Iterable[Component], *, details: bool = True) -> Table:
    headers = TEMPLATE_HEADERS | DETAIL_HEADERS if details else TEMPLATE_HEADERS
    columns = [Column(header, "number" if is_numeric_field(path) else "text") for header, path in headers.items()]
    return Table("Components", columns, [[value_at(c, path) for path in headers.values()] for c in components])
