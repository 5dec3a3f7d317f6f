"""The base of every model class: frozen, strict about names and types, with errors in plain words."""

import difflib
import re
from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError
from pydantic_core import ErrorDetails

from engine.model.errors import InputError
from engine.model.limits import MAX_FACTOR, MAX_TEXT_LENGTH

_MOST_ERRORS_SHOWN = 5
# Neither XML nor UTF-8 can hold these, so a workbook or a saved project could not keep them.
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _storable(text: str) -> str:
    if found := _UNSTORABLE.search(text):
        raise ValueError(f"holds the control character U+{ord(found.group()):04X}")
    return text


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be empty")
    return text


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def storable_text(text: str) -> str:
    """`text` with a space in place of each character that the model refuses."""
    return _UNSTORABLE.sub(" ", text)


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Share = Annotated[Number, Field(ge=0, le=1)]
Factor = Annotated[Number, Field(ge=0, le=MAX_FACTOR)]
PositiveFactor = Annotated[Number, Field(gt=0, le=MAX_FACTOR)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
Flag = Annotated[bool, Field(strict=True)]
Text = Annotated[str, Field(strict=True, max_length=MAX_TEXT_LENGTH), AfterValidator(_storable)]
Name = Annotated[Text, AfterValidator(_not_blank)]


class FieldError(ValueError):
    """Raised by a rule that spans fields, to name the field (relative to its model) that breaks it."""

    def __init__(self, location: Sequence[str | int], cause: str) -> None:
        super().__init__(cause)
        self.location = tuple(location)


class Record(BaseModel):
    """Immutable data. `checked` and `replace` raise `InputError`; the constructor raises pydantic's error."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @classmethod
    def checked(cls, data: object) -> Self:
        """Build from plain data, such as parsed JSON."""
        try:
            return cls.model_validate(data)
        except ValidationError as error:
            raise _input_error(error, data) from None

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return self.checked({**{name: getattr(self, name) for name in type(self).model_fields}, **changes})


def _input_error(error: ValidationError, data: object) -> InputError:
    details = error.errors(include_url=False)
    # A misspelt name also makes the right one go missing; the misspelling is the better clue.
    details.sort(key=lambda detail: detail["type"] != "extra_forbidden")
    found = [(_place(detail, data), _cause(detail)) for detail in details[:_MOST_ERRORS_SHOWN]]
    place, cause = found[0]
    cause += "".join(f"\n{other}: {why}" for other, why in found[1:])
    if len(details) > len(found):
        cause += f"\n… and {len(details) - len(found)} more"
    return InputError(cause, place)


def _place(detail: ErrorDetails, data: object) -> str:
    """A path such as `stages[2].beta (CPU)`, with the name of the innermost item that has one."""
    location = detail["loc"] + getattr(detail.get("ctx", {}).get("error"), "location", ())
    path, label, node = "", "", data
    for step in location:
        path += f"[{step}]" if isinstance(step, int) else f".{step}"
        node = _child(node, step)
        if isinstance(step, int):
            names = (_child(node, key) for key in ("tag", "id", "name"))
            label = next((name for name in names if isinstance(name, str) and name), label)
    return storable_text(path.lstrip(".") + (f" ({label[:60]})" if label else ""))


def _child(node: object, step: str | int) -> object:
    if isinstance(step, int):
        return node[step] if isinstance(node, list | tuple) and step < len(node) else None
    return node.get(step) if isinstance(node, dict) else getattr(node, step, None)


_CAUSES = {
    "missing": "this field is required",
    "greater_than": "must be more than {gt:,.12g}, not {given}",
    "greater_than_equal": "must be at least {ge:,.12g}, not {given}",
    "less_than": "must be less than {lt:,.12g}, not {given}",
    "less_than_equal": "must be at most {le:,.12g}, not {given}",
    "finite_number": "must be a finite number, not {given}",
    "float_type": "must be a number, not {given}",
    "int_type": "must be a whole number, not {given}",
    "bool_type": "must be true or false, not {given}",
    "string_type": "must be text, not {given}",
    "string_too_long": "is longer than {max_length:,} characters",
    "tuple_type": "must be a list, not {given}",
    "model_type": "must be an object with named fields, not {given}",
    "literal_error": "must be {expected}, not {given}",
    "too_long": "holds more than the limit of {max_length:,} entries",
    "value_error": "{error}",
}


def _cause(detail: ErrorDetails) -> str:
    if detail["type"] == "extra_forbidden":
        name = str(detail["loc"][-1])
        close = difflib.get_close_matches(name.lower(), set(_field_names(Record)) - {name}, n=1, cutoff=0.7)
        return "no such field here" + (f"; did you mean '{close[0]}'?" if close else "")
    template = _CAUSES.get(detail["type"])
    return template.format(given=_shown(detail["input"]), **detail.get("ctx", {})) if template else detail["msg"]


def _field_names(cls: type[Record]) -> Iterator[str]:
    for subclass in cls.__subclasses__():
        yield from subclass.model_fields
        yield from _field_names(subclass)


def _shown(value: object) -> str:
    if isinstance(value, dict | list | tuple):
        return "an object" if isinstance(value, dict) else "a list"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    text = f"{value:.12g}" if isinstance(value, float) else repr(value)
    return text if len(text) <= 40 else text[:39] + "…"
