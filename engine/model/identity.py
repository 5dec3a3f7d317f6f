"""Remembering a result by the identity of immutable data, where comparing that data would cost as much as the work."""

from dataclasses import dataclass
from typing import Generic, TypeVar

_Value = TypeVar("_Value")


@dataclass(frozen=True, eq=False)
class Same(Generic[_Value]):
    """A key for a cache. It equals another only if both hold the very same object."""

    value: _Value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Same) and other.value is self.value
