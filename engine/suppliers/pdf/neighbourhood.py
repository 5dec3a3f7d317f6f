"""What stands around some figures on a page: their headings, caption and footnotes, and any sign of an example."""

from collections.abc import Iterator
from itertools import islice, takewhile

from engine.suppliers.box import Box
from engine.suppliers.pdf.excerpt import Excerpt
from engine.suppliers.pdf.pages import Area, is_a_footnote, paragraphs
from engine.suppliers.pdf.phrases import Phrase, TextLine
from engine.suppliers.titles import NUMBERED, caption_number, has_a_designation
from engine.suppliers.vocabulary import term_of
from engine.suppliers.words import mentions

_FURTHEST_HEADING = 700
"""In points."""
_MOST_TITLES, _MOST_LINES_OF_TEXT, _MOST_LINES_OF_A_LEAD = 3, 7, 14


def is_a_heading(line: TextLine, area: Area) -> bool:
    is_marked = line.size > 1.1 * area.usual_size or NUMBERED.match(line.text) or caption_number(line.text)
    is_short = len(line.text.split()) < 14 and not line.text.endswith(".")
    return len(line.phrases) == 1 and bool(is_marked) and is_short and not line.values


class Neighbourhood:
    """Of the figures in a box, from the line of the phrase `first` to that of `last`. `in_grids` are no titles."""

    def __init__(self, area: Area, box: Box, first: Phrase, last: Phrase, in_grids: set[Phrase]) -> None:
        self._area, self._box, self._first, self._last, self._in_grids = area, box, first, last, in_grids

    def lines(self, step: int) -> Iterator[TextLine]:
        """Under it (1) or above it (−1), the nearest first, as far as they reach into its width."""
        for line in self._area.lines_from(self._area.line_of[self._last if step > 0 else self._first], step):
            if own := [phrase for phrase in line.phrases if phrase.box.is_in_column_of(self._box)]:
                yield TextLine(own)

    def text(self, step: int) -> list[Phrase]:
        """The paragraphs right under or above it, the nearest first. Not those that belong to the next table."""
        lines, gaps, last = list[Phrase](), list[int](), self._box
        for line in islice(self.lines(step), _MOST_LINES_OF_TEXT):
            gaps.append(round(max(line.box.top - last.bottom, last.top - line.box.bottom)))
            if line.phrases[0] in self._in_grids or (len(line.phrases) > 1 and step > 0):
                widest = [at for at, gap in enumerate(gaps) if gap == max(gaps)]
                del lines[widest[0] if step > 0 else widest[-1] :]
                break
            if len(line.phrases) > 1 or gaps[-1] > 4 * line.size or self._starts_another_subject(line, step):
                break
            lines, last = [*lines, line.phrases[0]], line.box
        return paragraphs(lines[::step])[::step][:_MOST_TITLES]

    def _starts_another_subject(self, line: TextLine, step: int) -> bool:
        return is_a_footnote(line) or (step > 0 and is_a_heading(line, self._area) and not caption_number(line.text))

    def excerpt(self, above: list[Phrase], below: list[Phrase]) -> Excerpt:
        """One that has the titles, and is ready for the figures. `above` and `below` are the texts next to those."""
        titles = list(dict.fromkeys((*above, *islice(self._headings(above), _MOST_TITLES))))
        caption = next(filter(None, (caption_number(phrase.text) for phrase in (*titles, *below[:1]))), "")
        running = (phrase for phrase in self._area.running if phrase.page == self._first.page)
        signs = (*(phrase.text for phrase in (*titles, *below[:1], *running)), *self._starts_of_its_lead())
        excerpt = Excerpt("", caption=caption, is_an_example=any(mentions(text, "example") for text in signs))
        excerpt.add_lines(reversed(titles))
        for line in islice(self._lines_that_name_it(), 1):
            excerpt.add_row([(phrase.text, phrase) for phrase in line.phrases])
        return excerpt

    def footnotes(self) -> list[Phrase]:
        """Those that come after its start, on its pages."""
        start = self._first.page, self._first.shown.top
        return [note for note in self._area.footnotes if start < (note.page, note.shown.top) < (self._last.page, 2)]

    def _headings(self, known: list[Phrase]) -> Iterator[Phrase]:
        """The nearest, and those that rank over it. A caption is its own table's."""
        size, words = 0.0, {word for phrase in known for word in phrase.words}
        for line in takewhile(lambda line: self._box.top - line.box.y < _FURTHEST_HEADING, self.lines(-1)):
            if is_a_heading(line, self._area) and line.size > size and not caption_number(line.text):
                size, heading = 1.02 * line.size, line.phrases[0]
                yield from [] if heading in self._in_grids or heading.words[0] in words else [heading]

    def _lines_that_name_it(self) -> Iterator[TextLine]:
        """Such as "Product | PX-210"."""
        for line in takewhile(lambda line: line.phrases[0] not in self._in_grids, islice(self.lines(-1), 12)):
            term = term_of(line.phrases[0].text)
            if len(line.phrases) == 2 and term.exact and term.concepts == {"name"} and has_a_designation(line.text):
                yield line

    def _starts_of_its_lead(self) -> Iterator[str]:
        """The first words of the lines of text since the last heading, which may announce an example."""
        lines = takewhile(
            lambda line: not is_a_heading(line, self._area), islice(self.lines(-1), _MOST_LINES_OF_A_LEAD)
        )
        return (" ".join(line.text.split()[:3]) for line in lines if len(line.phrases) == 1)
