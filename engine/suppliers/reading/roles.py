"""What each field of a table means: the reading with the most points, unless the user has said otherwise."""

from engine.suppliers.choices import Choices, Layout
from engine.suppliers.labels import Labels, label_key
from engine.suppliers.reading.clues import Evidence, ranking_of
from engine.suppliers.reading.entries import Question
from engine.suppliers.reading.unknown_numbers import among_rates, in_a_worksheet
from engine.suppliers.remarks import Remark, warning
from engine.suppliers.scoring import NOTHING, Ranking
from engine.suppliers.tables import Field, Table
from engine.suppliers.vocabulary import CLASSES, FOUR, KIND_MEANINGS, MACHINERY_MEANINGS, MEANINGS, SIDES, short_name
from engine.suppliers.words import is_one_of

_OF_A_PART = ("rate", "total", "mode_rate")


class Roles:
    def __init__(self, table: Table, choices: Choices) -> None:
        self._table, labels = table, Labels(choices.labels)
        self.terms = {
            field: labels.of_stack((at.cell for at in field.labels), (at.cell for at in field.bands))
            for field in table.fields
        }
        self._given = {field for field in table.fields if field.index in choices.meanings}
        # What the user has left out is known, and so has a meaning.
        self._known = self._given | {field for field, term in self.terms.items() if term.has("given")}
        self.meanings: dict[Field, str] = {}
        self.questions: list[Question] = []
        self.remarks: list[Remark] = []
        all_labels = {term.meaning for term in self.terms.values()}
        evidence = {field: Evidence(table, field, term, all_labels) for field, term in self.terms.items()}
        rankings = {field: self._rank(its, choices) for field, its in evidence.items()}
        self.layout: Layout = "columns" if table.on_its_side else choices.layout or self._layout()
        self._weigh_doubtful(evidence, rankings)
        self._settle()

    def _rank(self, of: Evidence, choices: Choices) -> Ranking:
        """Gives a field the meaning with the most points."""
        field = of.field
        ranking = Ranking({choices.meanings[field.index or 0]: 1}) if field in self._given else ranking_of(of)
        if ranking.best != NOTHING or field in self._known:
            self.meanings[field] = ranking.best
        return ranking

    def _weigh_doubtful(self, evidence: dict[Field, Evidence], rankings: dict[Field, Ranking]) -> None:
        """The fields with a near tie, and those that the arithmetic has something to say of."""
        weigh = in_a_worksheet if self.layout == "worksheet" else among_rates
        for field, ranking in (rankings | weigh(self._table, evidence, self.meanings)).items():
            is_open = ranking is not rankings[field] or any(map(self._lacks, ranking.rivals))
            if field.labels and field not in self._known and is_open:
                self._take(field, ranking)

    def fields(self, *meanings: str) -> list[Field]:
        return [field for meaning in meanings for field, found in self.meanings.items() if found == meaning]

    def _lacks(self, meaning: str) -> bool:
        """A field that may be a coverage is not worth a question beside one that is."""
        return meaning not in self.meanings.values()

    def _take(self, field: Field, ranking: Ranking) -> None:
        """Of level readings the first is the cautious one, which holds until the user answers."""
        label, best = field.labels[0], ranking.best
        self.meanings[field] = best
        taken = (
            "was not understood, so its numbers were not read" if best == NOTHING else f"was taken as {_named(best)}"
        )
        if ranking.rivals:
            others = " or ".join(_named(rival) for rival in ranking.rivals if rival != NOTHING)
            cause = f"'{label.text}' {taken}. {f'It may be {others}' if others else 'It may be something else'}"
            options = dict.fromkeys((*ranking.in_order, *(m for m in MEANINGS if m in CLASSES and best == NOTHING)))
            self.questions.append(Question(label.text, label_key(label.text), label.position, tuple(options)))
            self.remarks.append(warning(cause, label.position))
        else:
            self.remarks.append(
                warning(f"'{label.text}' {taken}, since the stated figures then add up", label.position)
            )

    def _layout(self) -> Layout:
        present = {meaning for field, meaning in self.meanings.items() if not field.shared}
        says_what_fails = any(self._is_failure_mode(field) for field in self.fields("mode") if not field.shared)
        if present & MACHINERY_MEANINGS - {"pfh"} and not present & KIND_MEANINGS:
            return "rows"
        if present & FOUR or (present >= SIDES.keys() and not present & {"rate", "total"}):
            return "worksheet" if says_what_fails else "rows"
        return "worksheet" if self._sorts_rates(present) or (says_what_fails and present & KIND_MEANINGS) else "rows"

    def _sorts_rates(self, present: set[str]) -> bool:
        """Whether each row has a rate, and something that says where it goes."""
        has_side_rates = any(self.terms[field].has("rate", "has_unit") for field in self.fields(*SIDES))
        sorts = present & {"class", "safe_share", "dangerous_share", "mode"} or ("dc" in present and not has_side_rates)
        return bool(sorts and present.intersection(_OF_A_PART))

    def _is_failure_mode(self, field: Field) -> bool:
        """A column "Mode" beside a device's rates is its mode of operation."""
        says_so = field in self._given or self.terms[field].has("failure", "given", *SIDES)
        return says_so or bool(self.fields("part", "share", "quantity", "class"))

    def _holds_ticks(self, field: Field) -> bool:
        """Whether a column such as "DU" marks the modes of that class, rather than giving their rates."""
        texts = [placed.text for placed in self._table.sample(field, 500)]
        are_ticks = all(text in ("0", "1", "-", "–") or text.endswith("%") or is_one_of(text, "yes") for text in texts)
        return are_ticks and not self.terms[field].has("has_unit")

    def _settle(self) -> None:
        """The meanings that depend on the layout."""
        if self.layout == "columns" and len(self.fields("du")) == 1 and self.fields("high", "low"):
            for field in self.fields("dd")[1:2]:  # the part of λDD that the device itself detects
                self.meanings[field] = "detected"
        for field in self._not_given("mode"):
            if (self.layout != "worksheet" or field.shared) and not self.terms[field].has("failure"):
                self.meanings[field] = "condition"
        if self.layout == "worksheet" and self.fields(*_OF_A_PART):
            self.meanings |= {field: f"{self.meanings[field]}_share" for field in self._columns_of_shares()}

    def _columns_of_shares(self) -> list[Field]:
        """Beside a part's rate, "DU" may head ticks, and "Safe" heads percentages."""
        kinds = self._not_given(*FOUR)
        sides = self._not_given(*SIDES) if self.fields("rate", "total") else []
        sides = [of for of in sides if not (of.shared or self.terms[of].has("rate", "has_unit", "given"))]
        return sides + kinds if all(map(self._holds_ticks, kinds)) else sides

    def _not_given(self, *meanings: str) -> list[Field]:
        return [field for field in self.fields(*meanings) if field not in self._given]


def _named(meaning: str) -> str:
    name = short_name(meaning)
    return name if name[0] == "λ" else f"the {name[0].lower()}{name[1:]}"
