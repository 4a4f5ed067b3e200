"""Every step from a base rate to a final one, with what it rests on; and what the tariff did not apply."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import (
    Aside,
    Block,
    Bullets,
    Column,
    Content,
    Equation,
    Paragraph,
    Strong,
    Table,
    TableRow,
    lines,
)
from office.printing.notation import EQUALS, as_node, as_text, joined
from office.text import Listed, Message, as_decimal, in_language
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
        Column(heading, weight=2),
        Column(Message("Basis"), weight=6),
        Column(Message("Value"), figures=True),
    ]
    yield Table(columns, [row for code in codes for row in _rows(outline, code, reasons.get(code))])
    facts = outline.tariff.facts
    read = [name for code in codes for shared in outline.steps_by_code[code] for name in shared.first.facts]
    for name in dict.fromkeys(read):
        if facts[name].formula:
            yield Paragraph(how_computed(facts[name], facts), "note")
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
    """Yield an operation's row. One that took several values has a row under it for each."""
    steps, name = outline.steps_by_code[code], outline.symbols[code]
    first = steps[0].first
    description = outline.description_of(first.role, code)
    summary = Aside(description and description.summary)
    conditions = list(map(Aside, description.conditions if description else ()))
    if len(steps) > LISTED_VALUES:
        basis, span = _many_values(outline, steps)
        yield name, lines(first.label, summary), lines(*basis, _reason(reason), *conditions), span
    elif len(steps) == 1:
        scope = Strong(outline.scope_of(steps[0].covers, description))
        basis = [scope, *_basis(outline, steps[0], reason), *conditions]
        yield name, lines(first.label, summary), lines(*basis), _value(outline, steps[0])
    else:
        yield name, first.label, lines(summary, *conditions), ""
        for shared in sorted(steps, key=lambda shared: shared.first.cell or ()):
            scope = Strong(outline.scope_of(shared.covers, description))
            yield "", Aside(scope), Listed(_basis(outline, shared, reason), " "), _value(outline, shared)


def _basis(outline: Outline, shared: SharedStep, reason: str | None) -> list[Content]:
    """Return the sentences on what a step rests on: whose facts, the facts, its own details and the reason."""
    step = shared.first
    sentences = [*map(_sentence, describe_facts(outline, shared.records)), *step.details] or [_sentence(step.basis)]
    if step.member and in_language(step.member, "ru") not in in_language(Listed(step.details), "ru"):
        sentences.insert(0, _sentence(step.member))
    if reason and (step.allowed or step.needs_reason):
        sentences.append(_reason(reason))
    return sentences


def _value(outline: Outline, shared: SharedStep) -> Content:
    if shared.unit is None:
        return shown_value(shared.first.value)
    return shared.unit.describe(shared.first.value, outline.currency)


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
        different = {as_text(form, "en"): form for form in forms}
        yield Equation(joined(EQUALS, (outline.symbols[step.code], *different.values())))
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
        name: Content = in_quotes(item.label)
        if scope := outline.scope_of(covers, outline.description_of(item.role, item.code)):
            name = Listed((name, scope), ", ")
        items.append(Listed((name, item.why), " — "))
    return items
