"""Corrections that the user saved for a supplier, to apply to that supplier's next sheet."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import Field

from engine.model import InputError
from engine.model.base import Flag, Name, Record
from engine.model.rates import Detects, RateUnit, Trip
from engine.model.versions import Since, version_of
from engine.sheets.grid import text_of
from engine.storage import json_text
from engine.storage.files import read_bytes, write_readable
from engine.storage.user_data import data_folder, locked, set_aside
from engine.suppliers.choices import Choices, Layout
from engine.suppliers.labels import label_key
from engine.suppliers.numbers import Mark
from engine.suppliers.outcome import Imported
from engine.suppliers.source import Source

_NEWEST_VERSION = 2
_MEANINGS_OF_VERSION_2 = {
    *("mttfd", "mttf", "b10d", "b10", "pfh", "mtbf", "category", "hft", "sil", "useful_life", "condition"),
    *("no_part", "sd_share", "su_share", "dd_share", "du_share"),
}
_SETTINGS = ("layout", "labels", "classes", "unit", "unit_overrides", "trip", "detects", "decimal")


class SupplierMapping(Record):
    """Meanings go by the headers' text, so the columns may move."""

    supplier: Name
    labels: Annotated[dict[str, str], Since(2, _MEANINGS_OF_VERSION_2)]
    classes: Annotated[dict[str, str], Since(2)] = Field(default_factory=dict)
    layout: Layout | None = None
    unit: RateUnit | None = None
    unit_overrides: Flag = False
    trip: Trip | None = None
    detects: Detects | None = None
    decimal: Mark | None = None

    @classmethod
    def of(cls, supplier: str, source: Source, choices: Choices, result: Imported) -> "SupplierMapping":
        labels = dict(choices.labels)
        for table, outline in ((table, table.outline) for table in result.tables if table.outline):
            for index, meaning in choices.meanings.items():
                position = (index, outline.header) if table.layout == "columns" else (outline.header, index)
                if text := text_of(source.sheets[table.sheet].cell(*position)):
                    labels[label_key(text)] = meaning
        settings = {name: getattr(choices, name) for name in _SETTINGS}
        return cls.checked(settings | {"supplier": supplier, "labels": labels})

    def applied_to(self, choices: Choices) -> Choices:
        """A saved unit is for sheets that state none: a later sheet that states its own is believed."""
        saved: dict[str, Any] = {name: getattr(self, name) for name in _SETTINGS} | {"unit_overrides": False}
        return replace(choices, sheet=None, header=None, meanings={}, **saved)


class _MappingsFile(Record):
    mappings: tuple[SupplierMapping, ...]


def _path() -> Path:
    return data_folder() / "supplier-mappings.json"


def load_mappings() -> dict[str, SupplierMapping]:
    if not _path().exists():
        return {}
    text = read_bytes(_path(), may_be_empty=True)  # one that only cannot be read just now is not damaged
    try:
        saved = json_text.parse_stored(text, _MappingsFile, "a list of supplier mappings", _NEWEST_VERSION)
        return {mapping.supplier: mapping for mapping in saved.mappings}
    except json_text.NewerVersionError as error:
        raise error.in_file(_path()) from None
    except InputError as error:
        raise InputError(
            f"the saved mappings are damaged ({error.cause}); they were set aside", file=set_aside(_path())
        ) from None


def save_mapping(mapping: SupplierMapping) -> None:
    with locked(_path()):
        mappings = load_mappings() | {mapping.supplier: mapping}
        saved = _MappingsFile(mappings=tuple(mappings.values()))
        data = {"version": version_of(saved)} | saved.model_dump(mode="json", exclude_defaults=True)
        write_readable(_path(), json_text.to_bytes(data))
