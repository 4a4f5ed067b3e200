"""Every step from a base rate to a final one, with what it rests on; and what the tariff did not apply."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Aside, Block, Bullets, Column, Content, Equation, Paragraph, Table, TableRow, lines
from office.printing.notation import EQUALS, as_node, joined
from office.text import Listed, Message, as_decimal
from tariffs.documents.formulas import how_computed, legend_of, letters_of, typeset
from tariffs.rating.evidence import CoverRecord, LeftOut, StepRecord
from tariffs.rating.inputs import Fact, Input
from tariffs.rating.operations import Role
from tariffs.rating.phrases import abridged, in_quotes
from tariffs.rating.trace import Action
from underwriting.quotes.justification.outline import LISTED_VALUES, Outline, SharedStep

BASE_ROLES = (Role.BASE, Role.ADDITION)

_WORKED_FORMULAS = 5  # of one factor
_NAMED_CHOICES = 5
_LONGEST_FIGURE = 12  # characters of a fraction or a decimal in a table


def coefficients(outline: Outline, reasons: Mapping[str, str]) -> Iterator[Block]:
    """Tell every step that follows the base rate and its additions."""
    codes = []
    for code, (shared, *_) in outline.steps_by_code.items():
        if shared.first.role not in BASE_ROLES and shared.first.action is not Action.ROUND:
            codes.append(code)
    if codes:
        yield from explained_steps(outline, codes, reasons, Message("Coefficient"))
    else:
        yield Paragraph(Message("No coefficient is applied to the base rates."))
    yield from not_applied(outline, set(Role) - {*BASE_ROLES, Role.RULE})
    if untried := _left_out(outline, [Role.RULE]):
        yield Paragraph(Message("These rules of the tariff could not be checked:"), "lead")
        yield Bullets(untried)


def explained_steps(
    outline: Outline, codes: Sequence[str], reasons: Mapping[str, str], heading: Content
) -> Iterator[Block]:
    """Yield a table of these operations' steps, then their formulas with the facts put in."""
    columns = [
        Column("", figures=True),
        Column(heading, weight=4),
        Column(Message("Basis"), weight=6),
        Column(Message("Value"), figures=True),
    ]
    yield Table(columns, [row for code in codes for row in _rows(outline, code, reasons.get(code))])
    facts = outline.tariff.facts
    read = [name for code in codes for shared in outline.steps_by_code[code] for name in shared.first.facts]
    for name in dict.fromkeys(read):
        if facts[name].formula:
            yield Paragraph(Listed((in_quotes(facts[name].label), how_computed(facts[name], facts)), ". "), "note")
    for code in codes:
        yield from _worked_formulas(outline, outline.steps_by_code[code])


def not_applied(outline: Outline, roles: Collection[Role]) -> Iterator[Block]:
    """Name the tables and formulas that made no step, since omitting a fact avoids its surcharge."""
    if items := _left_out(outline, roles):
        yield Paragraph(Message("These tables and formulas of the tariff were not applied:"), "lead")
        yield Bullets(items)


def describe_facts(outline: Outline, records: Sequence[StepRecord]) -> list[Content]:
    """Return each fact that some steps read, with its label. The risk is named by where a step applies."""
    values: dict[str, dict[Fact, None]] = {}
    for record in records:
        for code, fact in record.facts.items():
            values.setdefault(code, {})[fact] = None
    values.pop("risk", None)
    return [_describe_values(outline.tariff.facts[code], list(found)) for code, found in values.items()]


def shown_value(value: Decimal | Fraction) -> Content:
    """Return a step's value for a table: exact while that is short, and else rounded and marked so."""
    if isinstance(value, Decimal) or as_decimal(value) == value or len(str(value)) <= _LONGEST_FIGURE:
        return value
    return Listed(("≈", as_decimal(value)), "")


def _rows(outline: Outline, code: str, reason: str | None) -> Iterator[TableRow]:
    """Yield a row for each value of an operation. The first also has all that they share."""
    steps = outline.steps_by_code[code]
    first = steps[0].first
    description = outline.description_of(first.role, code)
    about: list[Content] = [first.label]
    if description:
        about += map(Aside, (description.summary, *description.conditions))
    if len(steps) > LISTED_VALUES:
        basis, value = _many_values(outline, steps)
        yield outline.symbols[code], lines(*about), lines(*basis, _reason(reason)), value
        return
    for shared in steps:
        facts = map(_sentence, describe_facts(outline, shared.records))
        basis = [_member(shared.first), *facts, *shared.first.details]
        if not any(basis):
            basis = [_sentence(shared.first.basis)]
        if shared.first.allowed or shared.first.needs_reason:
            basis.append(_reason(reason))
        scope = outline.scope_of(shared.covers, description.risks if description else frozenset())
        if scope:
            basis.insert(0, Message("For: {covers}.", covers=scope))
        value = shown_value(shared.first.value)
        if shared.unit:
            value = shared.unit.describe(shared.first.value, outline.currency)
        yield outline.symbols[code], lines(*about), lines(*basis), value
        about = [Aside(first.label)]


def _many_values(outline: Outline, steps: Sequence[SharedStep]) -> tuple[list[Content], Content]:
    """Return the basis and the span of an operation that took too many values to list."""
    records = [record for shared in steps for record in shared.records]
    basis: list[Content] = list(map(_sentence, describe_facts(outline, records)))
    allowed = {record.allowed for record in records}
    if len(allowed) == 1 and records[0].allowed:
        basis.append(Message("Allowed values: {allowed}.", allowed=records[0].allowed))
    basis.append(Message("Each value is given with the calculation of its rate."))
    values = [record.value for record in records]
    return basis, lines(Listed((shown_value(min(values)), "–"), ""), shown_value(max(values)))


def _member(step: StepRecord) -> Content:
    return step.member and _sentence(step.member)


def _reason(reason: str | None) -> Content:
    return reason and Message("Underwriter's reason: {reason}", reason=reason)


def _sentence(words: Content) -> Content:
    return Listed((words, "."), "")


def _describe_values(spec: Input, values: list[Fact]) -> Content:
    if len(values) == 1:
        return spec.describe_with_label(values[0])
    if isinstance(values[0], str):
        return Listed((spec.label, abridged(map(spec.describe, values), limit=_NAMED_CHOICES)), ": ")
    span = Message("from {low} to {high}", low=spec.describe(min(values)), high=spec.describe(max(values)))
    return Listed((spec.label, span), ": ")


def _worked_formulas(outline: Outline, steps: Sequence[SharedStep]) -> Iterator[Block]:
    first = steps[0].first
    description = outline.description_of(first.role, first.code)
    if description is None or description.formula is None or not description.formula.names:
        return
    formula = description.formula
    for shared in steps[:_WORKED_FORMULAS]:
        step = shared.first
        forms = (typeset(formula, letters_of(formula)), typeset(formula, step.facts), as_node(step.value))
        yield Equation(joined(EQUALS, (outline.symbols[step.code], *dict.fromkeys(forms))))
    notes = [Message("Here {legend}.", legend=Listed(legend_of(formula, outline.tariff.facts), "; "))]
    if len(steps) > _WORKED_FORMULAS:
        notes.append(Message("Its other values are found alike."))
    yield Paragraph(Listed(notes, " "), "note")


def _left_out(outline: Outline, roles: Collection[Role]) -> list[Content]:
    covers_of: dict[LeftOut, list[CoverRecord]] = {}
    for cover in outline.covers:
        for item in cover.trace.left_out:
            if item.role in roles:
                covers_of.setdefault(item, []).append(cover)
    items: list[Content] = []
    for item, covers in covers_of.items():
        description = outline.description_of(item.role, item.code)
        words: list[Content] = [Listed((in_quotes(item.label), item.why), " — ")]
        if scope := outline.scope_of(covers, description.risks if description else frozenset()):
            words.append(Message("For: {covers}.", covers=scope))
        items.append(Listed(words, " "))
    return items
