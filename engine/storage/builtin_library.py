"""The read-only components that ship with the program."""

import csv
import re
from functools import cache
from typing import Any

import resources
from engine.editing.kinds import UNKNOWN, kind_named
from engine.editing.provenance import FARADIP_TABLE, FMEDA_TABLE, PUBLIC_TABLE
from engine.model import Component, EnvironmentRates, FailHighLow, Rates, Split
from engine.model.project import IdMaker
from engine.model.rates import KINDS, to_fit

_DISSERTATION = "J. Neszveda, PhD dissertation, ZMNE, 2011"
_MANUFACTURERS = ("Rosemount", "Magnetrol", "ABB")
_PUBLIC_SPLIT = Split(dangerous_share=0.5, detected_share=0)
_REPORT = re.compile(r"NUREG|WSRC|WASH-1400|NSWC-11")
_COPIED = {"one": "one second-hand transcription", "two": "two second-hand transcriptions that agree"}
_OF_NUCLEAR_PLANT = "Mostly averages of maintained nuclear plant, without small leaks."
_OF_THE_NAVY = "The US Navy and its Carderock Division neither took part in nor approved this product."
_STORED = {
    "0": "Its devices get a storage factor of 0: the failure to start stands for a wait of up to 92 days.",
    "1": "Its devices get a storage factor of 1: the rate is per calendar hour.",
}


def _rows(name: str) -> list[dict[str, str]]:
    with resources.path("library", name).open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream))


def _faradip(row: dict[str, str]) -> dict[str, Any]:
    columns = {name: row[f"{name}_per_1e6h"] for name in EnvironmentRates.model_fields}
    rates = {name: to_fit(float(text), "per-1e6h") for name, text in columns.items() if text}
    return {
        "fit": Split().of(rates["fixed"]),
        "assumed_split": Split(),
        "environments": rates,
        "source": f"FARADIP.THREE, as printed in appendix M3 of {_DISSERTATION}",
    }


def _fmeda(row: dict[str, str]) -> dict[str, Any]:
    fit = {name: float(row[f"{name}_fit"] or 0) for name in Rates.model_fields}
    fields: dict[str, Any] = {
        "fit": fit,
        "manufacturer": next((maker for maker in _MANUFACTURERS if row["device"].startswith(maker)), ""),
        "source": f"{row['source'][0].upper()}{row['source'][1:]}, in {_DISSERTATION}".replace("Exida", "exida"),
    }
    if row["fail_high_fit"]:
        sides = FailHighLow(
            high=float(row["fail_high_fit"]), low=float(row["fail_low_fit"]), trip="low", detects="both"
        )
        fit |= {kind: fit[kind] + rate for kind, rate in zip(KINDS, sides.rates().four, strict=True)}
        fields["fail_high_low"] = sides
    return fields


def _public(row: dict[str, str]) -> dict[str, Any]:
    total, report = to_fit(float(row["rate_per_hour"]), "per-hour"), _REPORT.findall(row["source"])[0]
    modes, _, note = row["modes"].partition("; note: ")
    conditions = (
        f"It sums these modes: {modes}.",
        note and f"{note[0].upper()}{note[1:]}.",
        _STORED.get(row["storage_factor"]),
        _OF_THE_NAVY if report == "NSWC-11" else _OF_NUCLEAR_PLANT,
        f"Copied from {_COPIED[row['checked']]}. It supports no SIL claim.",
    )
    stored = row["storage_factor"] and {"fixed": total, "dormant": total * float(row["storage_factor"])}
    return {
        "name": f"{_name(row)} ({report})",
        "fit": _PUBLIC_SPLIT.of(total),
        "assumed_split": _PUBLIC_SPLIT,
        "environments": stored or None,
        "start_failure": float(row["start_failure"] or 0),
        "error_factor": float(row["error_factor"]) if row["error_factor"] else None,
        "symbol": "supply" if row["group"] == "supply" else None,
        "source": row["source"],
        "conditions": "\n".join(filter(None, conditions)),
    }


def _name(row: dict[str, str]) -> str:
    return ", ".join(filter(None, (row["device"], row["variant"])))


@cache
def builtin_components() -> tuple[Component, ...]:
    """In the order of their kinds. Ids are stable, since projects remember which entry they copied."""
    components = []
    tables = (("fmeda", FMEDA_TABLE, _fmeda), ("faradip", FARADIP_TABLE, _faradip), ("public", PUBLIC_TABLE, _public))
    for prefix, file, fields_of in tables:
        ids = IdMaker()
        for line, row in enumerate(_rows(file), 2):
            common = {
                "id": f"{prefix}:{ids.make(row['device'])}",
                "name": _name(row),
                "group": row["group"],
                "device_type": row["type"],
                "origin": {"file": file, "cell": f"B{line}"},
            }
            components.append(Component.checked(common | fields_of(row)))
    return tuple(sorted(components, key=lambda component: kind_named(component.name).order))


def faradip_components() -> list[Component]:
    return [component for component in builtin_components() if component.id.startswith("faradip:")]


def same_kind_elsewhere(component: Component) -> list[Component]:
    """The built-in entries of its kind, but for itself. There are none unless one is from another source."""
    kind = kind_named(component.name)
    alike = (entry for entry in builtin_components() if kind_named(entry.name) is kind is not UNKNOWN)
    others = [entry for entry in alike if entry.id not in (component.id, component.library_id)]
    return others if any(entry.source[:8] != component.source[:8] for entry in others) else []
