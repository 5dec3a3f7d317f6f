"""Names as the workbook shows them, and as a colleague types them."""

from collections import Counter
from collections.abc import Iterable, Sequence

from engine.model import Component
from engine.sheets.grid import loose


def component_labels(components: Sequence[Component]) -> dict[str, str]:
    """By id: the name, followed by the id where two components share it."""
    counts = Counter(loose(component.name) for component in components)
    return {c.id: c.name if counts[loose(c.name)] == 1 else f"{c.name} [{c.id}]" for c in components}


class Names:
    """Finds what a text refers to. Each argument pairs names with what they mean; an earlier one wins."""

    def __init__(self, *ranks: Iterable[tuple[str, str]]) -> None:
        self._exact: list[dict[str, list[str]]] = [{} for _ in ranks]
        self._loose: list[dict[str, list[str]]] = [{} for _ in ranks]
        for pairs, exact, loosened in zip(ranks, self._exact, self._loose, strict=True):
            for name, meaning in pairs:
                exact.setdefault(name, []).append(meaning)
                loosened.setdefault(loose(name), []).append(meaning)

    def find(self, text: str) -> list[str]:
        """Several, where the text is ambiguous."""
        for key, ranks in ((text, self._exact), (loose(text), self._loose)):
            for rank in ranks:
                if key in rank:
                    return rank[key]
        return []
