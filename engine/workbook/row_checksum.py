"""A row's record of how it was exported, by which a later change to its rates is known.

It is text, so that a spreadsheet that saves the workbook again leaves it as it is.
"""

import hashlib
import math
from typing import NamedTuple

from engine.editing.rate_entry import with_entries
from engine.model import Component, InputError, Rates

_BASES = ("assumed_split", "fail_high_low", "field_data", "machinery")
"""What a component's rates may have been worked out from."""


class RowChecksum(NamedTuple):
    label: str
    basis: str
    """Both are digests."""
    fit: Rates


def digest_of(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]


def _basis_digest(component: Component) -> str:
    """Empty where there is no basis. Spreadsheets keep 15 digits, so fewer than that enter it."""
    bases = (basis.model_dump(exclude_defaults=True) for name in _BASES if (basis := getattr(component, name)))
    figures = [{n: f"{v:.9g}" if isinstance(v, float) else v for n, v in basis.items()} for basis in bases]
    return digest_of(repr(figures)) if figures else ""


def checksum_of(component: Component, label: str) -> str:
    rates = (repr(rate).removesuffix(".0") for rate in component.fit.model_dump().values())
    return "|".join(("id" + digest_of(label), _basis_digest(component), *rates))


def parse_checksum(text: str) -> RowChecksum | None:
    try:
        label, basis, *rates = text.removeprefix("id").split("|")
        return RowChecksum(label, basis, Rates.checked(dict(zip(Rates.model_fields, map(float, rates), strict=True))))
    except ValueError:
        return None


def same_rates(one: Rates, other: Rates) -> bool:
    return all(map(math.isclose, one.model_dump().values(), other.model_dump().values()))


def retyped(component: Component, before: Rates) -> Component:
    """As if its rates had been typed over `before` in the window."""
    if same_rates(component.fit, before):
        return component
    return with_entries(component.replace(fit=before), "four", component.fit.model_dump())


def checked_against(component: Component, checksum: RowChecksum) -> Component:
    if same_rates(component.fit, checksum.fit) and _basis_digest(component) not in ("", checksum.basis):
        raise InputError(
            "a figure that the rates were worked out from has changed, but the rates have not. "
            "Type the new rates too, or make this change in the program"
        )
    return retyped(component, checksum.fit)
