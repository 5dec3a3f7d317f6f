"""The styles of an .ods file, as far as they change what a cell means."""

from xml.etree.ElementTree import Element

from engine.sheets.archive import attributes, local
from engine.sheets.formats import NumberFormat

STYLE_TAGS = {"style", "number-style", "percentage-style", "currency-style"}
_DIGITS = ("number", "scientific-number", "fraction")


def _code(style: Element) -> str:
    """A number style as Excel would write it, without the styles that it hands some numbers on to."""
    code = ""
    for part in style:
        fields, text = attributes(part), (part.text or "").replace('"', "")
        if local(part.tag) in _DIGITS:
            thousands = fields.get("display-factor", "1").partition(".")[0].count("0") // 3
            code += "0." + "0" * min(int(fields.get("decimal-places", 0)), 20) + "," * thousands
        elif local(part.tag) in ("text", "currency-symbol"):
            code += '"' + (text.replace("%", '"%"') if local(style.tag) == "percentage-style" else text) + '"'
    return code


class Styles:
    def __init__(self) -> None:
        self._properties: dict[str, dict[str, str]] = {}
        self._number_styles: dict[str, Element] = {}
        self._formats: dict[tuple[str, str], NumberFormat | None] = {}

    def add(self, element: Element) -> None:
        fields = attributes(element)
        if local(element.tag) != "style":
            self._number_styles[fields.get("name", "")] = element
            return
        properties = self._properties.get(fields.get("parent-style-name", ""), {}) | fields
        for part in element:
            properties |= attributes(part)
        self._properties[fields.get("name", "")] = properties

    def _property(self, style: str, name: str) -> str | None:
        return self._properties.get(style, {}).get(name)

    def is_struck(self, style: str) -> bool | None:
        """None where the style does not say."""
        lines = {self._property(style, f"text-line-through-{part}") for part in ("style", "type")} - {None}
        return "none" not in lines if lines else None

    def is_raised(self, style: str) -> bool:
        return not (self._property(style, "text-position") or "0").startswith(("0", "-", "sub"))

    def is_hidden(self, style: str) -> bool:
        return self._property(style, "display") == "false"

    def number_format(self, style: str, value_type: str) -> NumberFormat | None:
        if (style, value_type) not in self._formats:
            own = self._number_styles.get(self._property(style, "data-style-name") or "")
            code = ("0%" if value_type == "percentage" else "") if own is None else self._full_code(own)
            self._formats[style, value_type] = NumberFormat.parse(code)
        return self._formats[style, value_type]

    def _full_code(self, style: Element) -> str:
        sections = []
        for fields in (attributes(part) for part in style if local(part.tag) == "map"):
            if (other := self._number_styles.get(fields.get("apply-style-name", ""))) is not None:
                condition = fields.get("condition", "").removeprefix("value()").replace("!=", "<>")
                sections.append(f"[{condition}]{_code(other)}")
        return ";".join([*sections, _code(style)])
