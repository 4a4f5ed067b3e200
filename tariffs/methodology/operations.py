"""The descriptions of a tariff's operations as sections, by role. The document and the tariff page share them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from office.printing.blocks import (
    Aside,
    Block,
    Column,
    Content,
    Equation,
    Paragraph,
    Section,
    Strong,
    Table,
    lines,
)
from office.printing.notation import EQUALS, joined, symbol
from office.text import Listed, Message
from tariffs.documents.formulas import legend_of, letters_of, typeset
from tariffs.documents.units import unit_sign, with_unit
from tariffs.methodology.tables import factor_table, scale_table
from tariffs.methodology.texts import numbered, paragraphs, where
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import Formula
from tariffs.rating.operations import Description, Role
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tariff import Tariff

_RATE_HEADINGS = {Role.BASE: Message("Base rate"), Role.ADDITION: Message("Addition")}  # the rest are multipliers


@dataclass(frozen=True, slots=True)
class OperationSections:
    """Describes a tariff's operations. `brief` leaves out derivations, and gives formulas in words."""

    tariff: Tariff
    brief: bool = False

    def base_rates(self) -> Iterator[Section]:
        """Yield a section for each factor that gives a base rate, and each that adds to one."""
        for item in self._with_role(Role.BASE):
            if item.has_value:
                yield Section(item.name, list(self._blocks_of(item)))
        for item in self._with_role(Role.ADDITION):
            added = Paragraph(Message("It is added to the base rate before any coefficient is applied."))
            yield Section(item.name, [*self._blocks_of(item), added])

    def base_rate_rules(self) -> Iterator[Block]:
        for item in self._with_role(Role.BASE):
            if not item.has_value:
                yield from self._blocks_of(item)

    def coefficients(self) -> Iterator[Section]:
        """Yield one section for the plain ranges, and one for each other coefficient."""
        items = self._with_role(Role.COEFFICIENT)
        ranges = [item for item in items if item.allowed and not (item.sentences or item.equations)]
        if ranges:
            yield Section(Message("Coefficients chosen within a range"), list(self._ranges(ranges)))
        for item in items:
            if item not in ranges:
                yield Section(item.name, list(self._blocks_of(item)))

    def term(self) -> Section:
        return Section(Message("Term of insurance"), list(self._together(self._with_role(Role.TERM))))

    def limits(self) -> Section:
        blocks = list(self._together(self._with_role(Role.BOUND, Role.ROUNDING)))
        none = Paragraph(Message("The tariff sets no upper limit on the final rate."))
        return Section(Message("Limits on the rate"), blocks or [none])

    def load(self) -> Iterator[Section]:
        if items := self._with_role(Role.LOAD):
            yield Section(Message("Lowering the load"), list(self._together(items)))

    def rules(self) -> Iterator[Section]:
        items = self._with_role(Role.RULE)
        if not items:
            return
        columns = [Column(Message("Rule")), Column(Message("When and how it applies"))]
        rows = [(item.name, lines(*item.sentences, *map(Aside, item.conditions))) for item in items]
        title = Message("Rules of acceptance")
        unknown = Paragraph(Message("A rule is not applied while a fact that it depends on is not stated."), "note")
        yield Section(title, [Table(columns, rows, title), unknown])

    def how_tables_are_read(self) -> Iterator[Section]:
        tables = [item.table for item in self.tariff.descriptions if item.table]
        if not tables:
            return
        sentences = [
            Message(
                "A table is applied when a fact that picks its row is known. "
                "A fact that falls in no row is not accepted."
            )
        ]
        if any(table.has_ranges for table in tables):
            sentences.append(Message("Where a cell is a range, the insurer sets a value within it, ends included."))
        if any(None in row for table in tables for row in table.cells):
            sentences.append(Message("A dash means that the table has no value for the case."))
        yield Section(Message("How the tables are read"), [Paragraph(Listed(sentences, " "))])

    def _with_role(self, *roles: Role) -> list[Description]:
        return [item for item in self.tariff.descriptions if item.role in roles]

    def _together(self, items: Sequence[Description]) -> Iterator[Block]:
        """Describe several operations in one section: first the general rules, then those with their own values."""
        for item in sorted(items, key=lambda item: item.has_value):
            if len(items) > 1:
                yield Paragraph(Strong(item.name), "lead")
            yield from self._blocks_of(item)

    def _blocks_of(self, item: Description) -> Iterator[Block]:
        """Yield all that a description holds but its name."""
        if sentences := [words for words in (item.summary, _clause(item), *item.conditions, *item.sentences) if words]:
            yield Paragraph(Listed(sentences, " "), "lead" if item.has_value or item.scale else "body")
        if item.allowed:
            allowed = self._with_sign(item, item.allowed)
            yield Paragraph(Message("The insurer sets the value within {allowed}, ends included.", allowed=allowed))
        if item.table:
            yield self._table(item)
        if item.formula:
            yield from self._formula(item, item.formula)
        if not self.brief:
            for equation in item.equations:
                yield Paragraph(equation.lead, "lead")
                yield numbered(equation.template)
        if item.scale:
            yield scale_table(item.scale)
            if item.scale.note:
                yield Paragraph(item.scale.note, "note")
        if not self.brief:
            yield from paragraphs(item.derivation)

    def _table(self, item: Description) -> Table:
        assert item.table is not None
        if item.role not in _RATE_HEADINGS:
            caption = Message("Coefficient {name}", name=in_quotes(item.name))
            return factor_table(item.table, caption, Message("Coefficient"))
        sign = self._sign(item)
        return factor_table(item.table, with_unit(item.name, sign), with_unit(_RATE_HEADINGS[item.role], sign))

    def _formula(self, item: Description, formula: Formula) -> Iterator[Block]:
        facts = self.tariff.facts
        if not formula.names:
            value = self._with_sign(item, describe_formula(facts, formula))
            yield Paragraph(Message("The value is {value}.", value=Strong(value)))
            return
        if self.brief:
            yield Paragraph(Message("Formula: {formula}", formula=describe_formula(facts, formula)))
        else:
            name = symbol(next(iter(item.legend), "K"))
            yield Equation(joined(EQUALS, (name, typeset(formula, letters_of(formula)))), numbered=True)
            yield where(legend_of(formula, facts))
        if item.role in _RATE_HEADINGS:
            yield Paragraph(Message("The result is a rate ({unit}).", unit=self._sign(item)))

    def _ranges(self, items: Sequence[Description]) -> Iterator[Block]:
        lead = Message(
            "The insurer applies each of these within its range, both ends included, and records the reason. "
            "A coefficient that is left out, or is exactly 1, leaves the rate as it is."
        )
        yield Paragraph(lead, "lead")
        columns = [
            Column(Message("Coefficient"), weight=2),
            Column(Message("What it depends on; conditions"), weight=5),
            Column(Message("Allowed values"), figures=True),
        ]
        rows = [
            (
                item.name,
                lines(item.summary, Aside(_clause(item)), *map(Aside, item.conditions)),
                Listed(item.allowed or (), ";\n"),
            )
            for item in items
        ]
        yield Table(columns, rows, Message("Ranges of the coefficients"))
        for item in items:
            if item.derivation and not self.brief:
                title = Message("How the range of {name} was derived", name=in_quotes(item.name))
                yield Paragraph(Strong(title), "lead")
                yield from paragraphs(item.derivation)

    def _sign(self, item: Description) -> Content:
        """Return the unit of a base rate or an addition, which is that of its risks."""
        risks = [risk for risk in self.tariff.risks.values() if not item.risks or risk.code in item.risks]
        units = dict.fromkeys(risk.rate_unit for risk in risks)
        return Listed((unit_sign(unit, self.tariff.currencies) for unit in units), Message(" or "))

    def _with_sign(self, item: Description, value: Content) -> Content:
        return Listed((value, self._sign(item)), "\u00a0") if item.role in _RATE_HEADINGS else value


def _clause(item: Description) -> Content:
    return item.clause and Message("Rules of insurance: clause {clause}.", clause=item.clause)
