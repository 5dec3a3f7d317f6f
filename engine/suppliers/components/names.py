"""Names each entry: the product, then what tells its variants apart."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter
from pathlib import PurePath

from engine.suppliers.reading import Entry, Reading
from engine.suppliers.titles import (
    Title,
    has_a_designation,
    names_a_model,
    names_a_product,
    profile_in,
    read_title,
    without_marks,
)
from engine.suppliers.vocabulary import term_of

_LONGEST_CONDITION, _LEVELS_OF_HEADINGS, _WORDS_OF_A_VARIANT = 60, 3, 5


@dataclass(slots=True, eq=False)
class Named:
    reading: Reading
    entry: Entry
    name: str


def _joined(*parts: str) -> str:
    """Without a part that another holds."""
    if len(kept := list(dict.fromkeys(filter(None, parts)))) < 2:
        return "".join(kept)
    spaced = {part: f" {part} ".replace(",", " ,") for part in kept}
    return ", ".join(part for part in kept if not any(spaced[part] in spaced[other] for other in kept if other != part))


def named(readings: list[Reading], file_name: str, of_all: str) -> list[Named]:
    """In the order of the file. Some may still be namesakes. `of_all` is the product on a PDF's first page."""
    stem = PurePath(file_name).stem
    products = ((_in_a_document(r, of_all), True) for r in readings) if of_all else _in_sheets(readings, stem)
    return [
        Named(reading, entry, entry.name or _under(_lead(reading, of_all), _name(entry, product, is_titled)) or stem)
        for reading, (product, is_titled) in zip(readings, products, strict=True)
        for entry in reading.entries
    ]


def _lead(reading: Reading, of_all: str) -> str:
    """A list of one device in a datasheet is of its product, whatever a row such as "Order number" says."""
    return of_all if reading.layout == "columns" and len(reading.entries) == 1 else ""


def _in_a_document(reading: Reading, product: str) -> str:
    """The product of the first page, and a heading over the table that names a model or a variant of it."""
    variant = _caption(
        reading, lambda words: term_of(words).has("variant") and len(words.split()) <= _WORDS_OF_A_VARIANT
    )
    variant = variant or next(filter(None, map(profile_in, reading.titles)), "")
    return _joined(_under(product, _caption(reading, names_a_model)), variant)


def _in_sheets(readings: list[Reading], stem: str) -> Iterator[tuple[str, bool]]:
    """For each table, its product, and whether a title gives it. One with no title of its own goes on from the last."""
    for _, of_sheet in groupby(readings, lambda reading: reading.sheet):
        tables = list(of_sheet)
        outer, last = _of_the_file(tables[0].sheet_name, stem), ""
        known = outer if names_a_product(outer) else ""
        first_model = _model_and_plain_title(tables[0])[0]
        over_all = first_model if first_model and first_model != read_title(tables[0].titles[0]).words else ""
        for reading in tables:
            last = _by_titles(reading, known, over_all, outer) or last
            untitled = _under(known, _caption(reading, names_a_model)) or outer or _caption(reading, bool)
            yield last or untitled, bool(last)


def _by_titles(reading: Reading, known: str, over_all: str, outer: str) -> str:
    """`over_all` is a model above the first table's own title, and `known` a file's name that is surely a product's."""
    model, plain = _model_and_plain_title(reading)
    if model:
        return _joined(model if has_a_designation(model) else _under(known, model), plain)
    return plain and _joined(over_all or (outer if term_of(plain).has("variant") else known), plain)


def _model_and_plain_title(reading: Reading) -> tuple[str, str]:
    """The nearest title that names a model, and one that is nearer still."""
    titles = [title for title in map(read_title, reading.titles) if title.could_be_product]
    model = next((title for title in titles if names_a_model(title.words)), Title(""))
    nearer = titles[: titles.index(model)] if model.words else titles
    return model.words, max(nearer, key=lambda title: title.is_whole, default=Title("")).words


def _of_the_file(sheet_name: str, stem: str) -> str:
    """The sheet's name or the file's, whichever says more."""
    tab = sheet_name if read_title(sheet_name.rstrip("0123456789 ")).words else ""
    file = stem if read_title(stem.replace("_", " ")).words else ""
    return max((tab, file), key=lambda text: (names_a_product(text), bool(text)))


def _caption(reading: Reading, says_enough: Callable[[str], bool]) -> str:
    """A caption is no name, but it may hold what the file's name lacks."""
    titles = (title._replace(is_numbered=False) for title in map(read_title, reading.titles))
    return next((title.words for title in titles if title.could_be_product and says_enough(title.words)), "")


def _share_a_model(product: str, words: str) -> bool:
    models = (word for word in re.split(r"[\s_(),]+", product.casefold()) if any(map(str.isdigit, word)))
    return product in words or any(len(model) > 2 and model in words.casefold() for model in models)


def _under(product: str, words: str) -> str:
    """Both, or the one that says more where they name the same model."""
    if not (product and (_share_a_model(product, words) or _is_of_its_family(product, words))):
        return _joined(product, words)
    return product if set(words.split()) <= set(product.split()) else words


def _name(entry: Entry, product: str, is_titled: bool) -> str:
    own = [without_marks(text) for text in (entry.product, *entry.variant) if text]
    if not own:
        return product
    model, _, variant = product.partition(", ")
    if _is_of_its_family(model, own[0]):
        return _joined(*own, variant)
    if not entry.product:  # a heading such as "AC-15" may look like a model and be a variant
        stands_alone = names_a_model(own[0]) and not (is_titled or names_a_product(product))
        return _joined("" if stands_alone or _share_a_model(product, own[0]) else product, *own)
    is_a_model = has_a_designation if is_titled and names_a_model(product) else names_a_model
    return _joined("" if is_a_model(own[0]) else _product_of_variant(entry, own[0], product, is_titled), *own)


def _is_of_its_family(product: str, words: str) -> bool:
    """As "XC-PLC 510" is of the family "XC-PLC 500"."""
    family = re.search(r"\b([A-Z][A-Z-]+) ?\d", product)
    return bool(family and re.search(rf"\b{family[1]} ?\d", words))


def _product_of_variant(entry: Entry, name: str, product: str, is_titled: bool) -> str:
    """A column of devices may hold only their variants, such as "Full stroke". Empty where it holds a device."""
    outer = entry.group if names_a_model(entry.group) else product
    is_titled = is_titled or outer != product
    is_variant = outer and ((is_titled and names_a_model(outer)) or term_of(name).has("variant"))
    return outer if is_variant else ""


def tell_apart(entries: list[Named]) -> None:
    """Adds to namesakes the heading that each stands under, a title of its table, or its sheet."""
    for alike in namesakes(entries):
        groups = [each.entry.group for each in alike]
        if len(set(groups)) > 1:
            for each, group in zip(alike, groups, strict=True):
                each.name = _joined(group, each.name)
    # Headings have several levels, and each round adds the nearest that differs.
    for lines in (*[attrgetter("titles")] * _LEVELS_OF_HEADINGS, attrgetter("captions")):
        for alike in namesakes(entries):
            for each, words in zip(alike, _differences([each.reading for each in alike], lines), strict=True):
                each.name = _joined(each.name, words)
    for alike in namesakes(entries):
        if len({each.reading.sheet_name for each in alike}) > 1:
            for each in alike:
                each.name = _joined(each.reading.sheet_name, each.name)


def tell_apart_by_conditions(entries: list[Named]) -> None:
    """The last resort, since two tables about one device often state different conditions."""
    for alike in namesakes(entries):
        conditions = [each.entry.details.get("conditions", "").splitlines() for each in alike]
        for each, condition in zip(alike, _not_in_all(conditions), strict=True):
            each.name = _joined(each.name, condition[:_LONGEST_CONDITION].strip())


def namesakes(entries: list[Named]) -> list[list[Named]]:
    by_name = defaultdict(list)
    for each in entries:
        by_name[each.name].append(each)
    return [alike for alike in by_name.values() if len(alike) > 1]


def _differences(readings: list[Reading], lines: Callable[[Reading], list[str]]) -> list[str]:
    """For each table, its nearest title that not all have, less the clauses that those titles share."""
    titles = [[title.words for title in map(read_title, lines(reading)) if title.words] for reading in readings]
    clauses = [_clauses(words) for words in _not_in_all(titles)]
    shared = set(clauses[0]).intersection(*clauses)
    return [" ".join(clause for clause in each if clause not in shared).strip(" -–—") for each in clauses]


def _not_in_all(lists: list[list[str]]) -> list[str]:
    """Of each list, the first text that some other lacks."""
    common = set(lists[0]).intersection(*lists)
    return [next((text for text in each if text not in common), "") for each in lists]


def _clauses(text: str) -> list[str]:
    return [clause.strip() for clause in re.split(r"(?=\()|\s(?=[-–—]\s)", text) if clause.strip()]
