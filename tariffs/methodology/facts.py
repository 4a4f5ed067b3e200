"""The facts that a tariff reads: those that are stated, those that are computed, and the lists."""

from collections.abc import Iterator

from office.printing.blocks import Aside, Column, Content, Paragraph, Section, Subheading, Table, TableRow, lines
from office.text import Listed, Message
from tariffs.documents.formulas import how_computed
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.phrases import abridged, in_quotes
from tariffs.rating.tariff import Tariff

_KINDS = {
    InputType.WHOLE: Message("a whole number"),
    InputType.DECIMAL: Message("a number"),
    InputType.DATE: Message("a date"),
}


def facts(tariff: Tariff) -> Iterator[Section]:
    if not tariff.inputs and not tariff.lists:
        return
    rows: list[TableRow] = list(_rows(tariff, ""))
    sizes = []
    for code, members in tariff.lists.items():
        name = in_quotes(members.name)
        size = Message("The number of members of the list {list}: {size}.", list=name, size=members.size.in_words())
        sizes.append(Paragraph(size))
        if of_members := list(_rows(tariff, code)):
            rows += [Subheading(Message("For each member of the list {list}", list=name)), *of_members]
    columns = [Column(Message("Fact about the contract")), Column(Message("Allowed values"))]
    tables = [Table(columns, rows, Message("Facts about the contract"))] if rows else []
    yield Section(Message("Facts that the rate depends on"), [*tables, *sizes])


def _rows(tariff: Tariff, list_code: str) -> Iterator[TableRow]:
    for spec in tariff.inputs.values():
        if spec.member_of == list_code:
            yield spec.label_with_unit, lines(_allowed(spec), *map(Aside, _remarks(tariff, spec)))


def _allowed(spec: Input) -> Content:
    if spec.type is InputType.CHOICE:
        return abridged(spec.choices.values(), "; ")
    if spec.bounds is None:
        return _KINDS[spec.type]
    return Listed((_KINDS[spec.type], spec.describe_heading(spec.bounds)))


def _remarks(tariff: Tariff, spec: Input) -> Iterator[Content]:
    if spec.formula:
        yield how_computed(spec, tariff.facts)
    if spec.required:
        yield Message("Must be stated.")
    if spec.per_object:
        yield Message("It is stated for each insured person or object.")
    if spec.default is not None:
        yield Message("By default: {value}.", value=spec.describe(spec.default))
