"""Sorts a table's fields of figures into sets. Figures that come twice, under different words, are of two variants."""

import re
from collections import Counter
from dataclasses import dataclass, field

from engine.suppliers.reading.roles import Roles
from engine.suppliers.reading.values import Values
from engine.suppliers.reading.withdrawn import is_hidden
from engine.suppliers.remarks import Remark, note, warning
from engine.suppliers.tables import Field, Table
from engine.suppliers.vocabulary import KEY_MEANINGS, MACHINERY_MEANINGS, RATE_MEANINGS, TOTALS, term_of
from engine.suppliers.words import is_one_of

_MAY_REPEAT = ("annunciation", "no_effect", "dangerous_share")
"""The rates may come in parts, such as detected and undetected, and the share for several uses."""
_PREFERENCE = (frozenset({"du", "dangerous"}), frozenset({"mttfd"}), MACHINERY_MEANINGS, TOTALS)
"""What the rates come from: stated λ values first, and then an MTTFd."""
_OF_A_WORKSHEET = ("share", "safe_share", "quantity")


@dataclass
class Variant:
    words: str = ""
    fields: dict[str, list[Field]] = field(default_factory=dict)
    """By meaning. Few have more than one."""

    @property
    def decisive(self) -> frozenset[str]:
        """The meanings that a variant has once, so that their cells tell its entries from those of the others."""
        return KEY_MEANINGS if self.fields.keys() & KEY_MEANINGS else TOTALS


def variants_of(table: Table, roles: Roles, values: Values, remarks: list[Remark]) -> list[Variant]:
    figures = {f: m for f, m in roles.meanings.items() if values.can_read(m) and m not in _OF_A_WORKSHEET}
    for parts in _indented_parts(table, figures, values):
        remarks.append(note("these add up to the rate above them, so they are its parts", parts[0].labels[0].position))
        figures = {f: m for f, m in figures.items() if f not in parts}
    figures = _without_hidden_doubles(table, figures, remarks)
    words = {f: _qualifier(f) for f in figures}
    if len(names := _variant_names(figures, words, remarks)) < 2:
        return [_variant("", figures, values, table, remarks)]
    return [_variant(name, _figures_of(name, names, figures, words), values, table, remarks) for name in names]


def _variant_names(figures: dict[Field, str], words: dict[Field, str], remarks: list[Remark]) -> list[str]:
    """The words of the figures that the rates will come from, where those figures come more than once."""
    counts = Counter(figures.values())
    decisive = next((rank for rank in _PREFERENCE if not rank.isdisjoint(counts)), frozenset())
    repeated = [f for f, meaning in figures.items() if counts[meaning] > 1 and meaning in KEY_MEANINGS | decisive]
    if len(names := dict.fromkeys(words[f] for f in repeated if figures[f] in decisive)) < 2:
        return []
    if "du" in decisive and len({figures[f] for f in repeated}) == 1:
        cause = "this rate is given several times, and each was taken as a variant. If they are parts of one, add them"
        remarks.append(warning(cause, repeated[0].labels[0].position))
    return list(names | dict.fromkeys(filter(None, (words[f] for f in figures if figures[f] in decisive))))


def _figures_of(name: str, names: list[str], figures: dict[Field, str], words: dict[Field, str]) -> dict[Field, str]:
    """A figure whose words name no variant holds for each that lacks its own."""
    own = {f: meaning for f, meaning in figures.items() if words[f] == name}
    return own | {f: m for f, m in figures.items() if not (words[f] and words[f] in names) and m not in own.values()}


def _qualifier(of: Field) -> str:
    """What its labels say besides its meaning and its unit, such as "Low trip" or "with partial stroke test"."""
    labels = sorted((*of.labels, *of.bands), key=lambda label: label.position)
    kept = []
    for text in dict.fromkeys(label.text for label in labels):
        term = term_of(text)
        if term.meaning in RATE_MEANINGS | KEY_MEANINGS | TOTALS:
            pieces = re.findall(r"\([^)]*\)|\[[^\]]*\]|[^\s(\[]+", text)
            is_own = [not _is_of_the_figure(piece.strip("()[]")) for piece in pieces]
            leads_on = [is_one_of(piece, "per") and any(is_own[at + 1 : at + 2]) for at, piece in enumerate(pieces)]
            text = " ".join(piece for piece, *signs in zip(pieces, is_own, leads_on, strict=True) if any(signs))
        elif term.is_generic:
            continue
        kept.append(re.sub(r"^\((.*)\)$", r"\1", text.strip(" -–—,:;")))
    return ", ".join(filter(None, kept))


def _is_of_the_figure(piece: str) -> bool:
    term = term_of(piece)
    return term.is_generic and not term.has("condition", "index") and not is_one_of(piece, "case")


def _variant(words: str, figures: dict[Field, str], values: Values, table: Table, remarks: list[Remark]) -> Variant:
    variant = Variant(words)
    for of, meaning in figures.items():
        same = variant.fields.setdefault(meaning, [])
        if not same or (meaning in _MAY_REPEAT and all(of.label != other.label for other in same)):
            same.append(of)
        elif meaning in KEY_MEANINGS - {"pfh"} and not _agree(table, values, meaning, same[0], of):
            first = values.places.listed([same[0].labels[0].position]) if same[0].labels else "an earlier one"
            position = of.labels[0].position if of.labels else table.corner
            remarks.append(warning(f"this means the same as {first}, which was used in its place", position))
    return variant


def _agree(table: Table, values: Values, meaning: str, one: Field, other: Field) -> bool:
    """As one rate in two units does."""
    pairs = ((values.read(record, one, meaning), values.read(record, other, meaning)) for record in table.records[:50])
    return all(a and b and a.is_sum_of([b]) for a, b in pairs)


def _without_hidden_doubles(table: Table, figures: dict[Field, str], remarks: list[Remark]) -> dict[Field, str]:
    hidden = {f for f in figures if f.labels and is_hidden(table.sheet, f.labels[0].position)}
    visible = {meaning for f, meaning in figures.items() if f not in hidden}
    doubles = [f for f in figures if f in hidden and figures[f] in visible]
    cause = "this is hidden or struck through, so the visible one of the same meaning was read in its place"
    remarks += [warning(cause, f.labels[0].position) for f in doubles]
    return {f: meaning for f, meaning in figures.items() if f not in doubles}


def _indented_parts(table: Table, figures: dict[Field, str], values: Values) -> list[list[Field]]:
    """The runs of rates in a column of their own that add up to the rate above them, in any variant."""
    runs: list[tuple[Field, list[Field]]] = []
    for of in (f for f, meaning in figures.items() if meaning in RATE_MEANINGS):
        if not of.shared:
            runs.append((of, []))
        elif runs:
            runs[-1][1].append(of)

    def adds_up(record: int, whole: Field, parts: list[Field]) -> bool:
        stated, *amounts = (values.read(record, of, "rate") for of in (whole, *parts))
        return bool(stated and stated.is_sum_of([amount for amount in amounts if amount]))

    return [parts for whole, parts in runs if len(parts) > 1 and any(adds_up(r, whole, parts) for r in table.records)]
