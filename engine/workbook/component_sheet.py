"""Reads the Components sheet by our own headers. Unlike an import it has no preview, so any doubt is an error."""

from engine.model import Component, InputError, Rates
from engine.model.errors import Progress, watched
from engine.model.project import IdMaker
from engine.model.rates import KINDS
from engine.model.versions import unused_fields_after
from engine.sheets.grid import Sheet, loose
from engine.storage.component_columns import DETAIL_HEADERS, ID_HEADER, TEMPLATE_HEADERS, nested
from engine.wording.notation import named
from engine.workbook import layout
from engine.workbook.names import Names, component_labels
from engine.workbook.row_checksum import RowChecksum, checked_against, digest_of, parse_checksum
from engine.workbook.rows import Row, SheetTable

HEADERS = TEMPLATE_HEADERS | DETAIL_HEADERS
_PROVENANCE = (
    "revised",
    "before_record",
    "assumed_split",
    "fail_high_low",
    "field_data",
    "environments",
    "origin",
    "library_id",
    "machinery",
)
PROVENANCE_HEADERS = {header: path for header, path in HEADERS.items() if path.partition(".")[0] in _PROVENANCE}
_HEADER_OF = {path: header for header, path in HEADERS.items()}
_RATE_HEADERS = [_HEADER_OF[f"fit.{kind}"] for kind in KINDS]
_NAME_HEADER = _HEADER_OF["name"]


class ComponentSheet:
    def __init__(self, sheet: Sheet, progress: Progress, *, first_layout: bool) -> None:
        required, optional = [_NAME_HEADER, *_RATE_HEADERS], [*HEADERS, layout.CHECKSUM_HEADER]
        if first_layout:  # there, a column such as "Cost" is a colleague's own
            later = unused_fields_after(1, Component(id="-", name="-", fit=Rates()))
            optional = [header for header, path in HEADERS.items() if path.partition(".")[0] not in later]
        else:
            required.append(_HEADER_OF["start_failure"])
        table = SheetTable(sheet, required, optional)
        alternatives = [] if first_layout else table.series(layout.ALTERNATIVE_STEM)
        self.has_checksums = layout.CHECKSUM_HEADER in table.columns
        self.rows = [row for row in table.rows(lambda row: row.text(ID_HEADER)) if not _is_total(row)]
        ids = IdMaker(row.reference(ID_HEADER) for row in self.rows)
        checksums = [parse_checksum(row.text(layout.CHECKSUM_HEADER)) for row in self.rows]
        rows = watched(zip(self.rows, checksums, strict=True), len(checksums), progress)
        components = [_component(row, checksum, ids) for row, checksum in rows]

        self._labels = component_labels(components)
        by_id, by_name = [(c.id, c.id) for c in components], [(c.name, c.id) for c in components]
        by_label = [(label, key) for key, label in self._labels.items()]
        self._current = Names(by_id, by_label, by_name) if first_layout else Names(by_label, by_name, by_id)
        self._exported = Names(
            (checksum.label, c.id) for checksum, c in zip(checksums, components, strict=True) if checksum
        )
        self.components = []
        for row, component in zip(self.rows, components, strict=True):
            others = [self.id_in(row, header) for header in alternatives if row.text(header)]
            self.components.append(component.replace(alternatives=others) if others else component)

    def find(self, text: str) -> list[str]:
        """The ids that a text can mean. A renamed component is still known by the name it was exported with."""
        found = self._current.find(text)
        return found if len(found) == 1 else self._exported.find(digest_of(text)) or found

    def id_in(self, row: Row, header: str) -> str:
        found = list(dict.fromkeys(self.find(row.reference(header))))
        if not found:
            raise row.refusal(header, f"there is no component '{row.text(header)}' on the sheet '{layout.COMPONENTS}'")
        if len(found) > 1:
            choices = named(f"'{self._labels[key]}'" for key in found)
            raise row.refusal(header, f"'{row.text(header)}' fits several components; write one of {choices}")
        return found[0]


def _is_total(row: Row) -> bool:
    return loose(row.text(_NAME_HEADER)).rstrip(":") in ("total", "totals", "sum") and not row.text(ID_HEADER)


def _component(row: Row, checksum: RowChecksum | None, ids: IdMaker) -> Component:
    fields = row.fields(Component, HEADERS)
    for header in _RATE_HEADERS:
        if HEADERS[header] not in fields:
            raise row.refusal(header, "the rate is empty; type 0 if it is 0")
    if not row.text(ID_HEADER):
        fields["id"] = ids.make(fields.get("name", ""))
    try:
        component = Component.checked(nested(fields))
        return checked_against(component, checksum) if checksum else component
    except InputError as error:
        header = _HEADER_OF.get(error.place.partition(" (")[0], "")
        raise row.refusal(header, error.cause.partition("\n")[0]) from None
