"""What a batch template says of each column that there is reason to fill."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from office.spreadsheets.sheet_rows import DATE_FORMAT, MONEY_FORMAT
from office.text import Listed, Message, Percent, Wording
from tariffs.batches import BatchColumn, columns_of
from tariffs.rating import limits
from tariffs.rating.built_ins import SINGLE_PAYMENT
from tariffs.rating.inputs import Input, InputList, InputType
from tariffs.rating.operations import Description
from tariffs.rating.phrases import abridged
from tariffs.rating.tariff import Tariff

_SHOWN_MEMBERS = 5  # of a list, unless it needs more


@dataclass(frozen=True)
class ColumnGuide:
    sentences: Sequence[object]
    title: Wording | None = None  # where it says more than the column's label
    required: bool = False
    number_format: str | None = None
    choices: Mapping[str, Wording] = field(default_factory=dict)


def column_guides(tariff: Tariff) -> Iterator[tuple[BatchColumn, ColumnGuide]]:
    """Yield the template's columns in their order: the request's own fields, the inputs, the chosen values."""
    columns = columns_of(tariff).values()
    by_field = {column.field: column for column in columns}
    for name, guide in _own_guides(tariff, by_field["sum_insured"].required):
        if name in by_field:
            yield by_field[name], guide
    for column in columns:
        if column.section != "inputs" or not tariff.inputs[column.key].is_typed:
            continue
        if not column.member or column.member <= _shown_members(tariff.lists[column.list_code]):
            yield column, _input_guide(tariff, column)
    for description in tariff.descriptions:
        chosen = by_field.get(f"coefficients.{description.code}")
        if description.is_chosen and chosen:
            yield chosen, ColumnGuide([_what_to_choose(description), *description.conditions])


def general_notes(tariff: Tariff) -> Iterator[Wording]:
    """Yield the lines above the explanation of the columns."""
    yield Message("{name}, version {number}", name=tariff.name, number=tariff.version)
    yield Message("Each row is priced on its own. Columns with * must be filled; any other may be left empty.")
    yield Message("Add columns of your own, such as a contract's number: they pass through to the result.")
    for members in tariff.lists.values():
        yield Message(
            "“{list}”: each member has its own columns, and one whose cells are empty is left out. How many: {size}.",
            list=members.name,
            size=members.size.in_words(),
        )
        shown = _shown_members(members)
        if members.size.holds(shown + 1):
            codes = [f"{code}.{shown + 1}" for code in tariff.input_groups[members.code].typed]
            yield Message("For more members, add columns such as: {codes}.", codes=Listed(codes))


def _shown_members(members: InputList) -> int:
    shown = max(_SHOWN_MEMBERS, int(members.size.low or 0))
    return shown if members.size.high is None else min(shown, int(members.size.high))


def _own_guides(tariff: Tariff, is_sum_required: bool) -> Iterator[tuple[str, ColumnGuide]]:
    day = Message("A date, such as 01.02.2027. Both the first and the last day belong to the period.")
    for name in ("start", "end"):
        yield name, ColumnGuide([day], required=True, number_format=DATE_FORMAT)
    risks = {code: risk.name for code, risk in tariff.risks.items()}
    sentences = [_allowed(abridged(risks.values(), "; "))]
    if len(risks) > 1:
        sentences.insert(0, Message("One risk, or several with + between them, which then share the sum insured."))
    yield "risk", ColumnGuide(sentences, required=True, choices=risks)
    if any(map(tariff.may_need_sum, tariff.risks.values())):
        yield (
            "sum_insured",
            ColumnGuide([*_sum_sentences(tariff)], required=is_sum_required, number_format=MONEY_FORMAT),
        )
    if len(tariff.currencies) > 1:
        yield "currency", _choice_guide(tariff.facts["currency"].choices, tariff.currencies[0])
    yield "count", ColumnGuide([Message("A whole number."), _if_empty(1)])
    if tariff.allowed_loads and tariff.load is not None:
        load = [Message("In per cent."), _allowed(tariff.allowed_loads), _if_empty(Percent(tariff.load))]
        yield "load", ColumnGuide(load)
    if tariff.payment_plans and "payment_plan" not in tariff.inputs:
        yield "payment_plan", _choice_guide(tariff.facts["payment_plan"].choices, SINGLE_PAYMENT)


def _sum_sentences(tariff: Tariff) -> Iterator[Wording]:
    currency = Message("the row's currency") if len(tariff.currencies) > 1 else tariff.currencies[0]
    yield Message(
        "For one person or object, up to {limit}. Currency: {currency}.",
        currency=currency,
        limit=limits.MAX_SUM_INSURED,
    )
    for risk in tariff.risks.values():
        if risk.sums:
            yield Message("For “{risk}”: {sums}.", risk=risk.name, sums=risk.sums)
        elif not tariff.may_need_sum(risk):
            yield Message("“{risk}” needs no sum.", risk=risk.name)


def _choice_guide(choices: Mapping[str, Wording], default: str) -> ColumnGuide:
    return ColumnGuide([_allowed(Listed(choices.values(), "; ")), _if_empty(choices[default])], choices=choices)


def _input_guide(tariff: Tariff, column: BatchColumn) -> ColumnGuide:
    spec = tariff.inputs[column.key]
    sentences = list(_input_sentences(spec))
    number_format = DATE_FORMAT if spec.type is InputType.DATE else None
    is_required = spec.required and spec.default is None
    if not column.member:
        return ColumnGuide(sentences, spec.label_with_unit, is_required, number_format, spec.choices)
    if is_required:
        sentences.append(Message("Each member needs it."))
    is_always_there = column.member <= (tariff.lists[column.list_code].size.low or 0)
    return ColumnGuide(sentences, None, is_required and is_always_there, number_format, spec.choices)


def _input_sentences(spec: Input) -> Iterator[object]:
    if spec.choices:
        yield _allowed(abridged(spec.choices.values(), "; "))
    elif spec.type is InputType.DATE:
        yield Message("A date with all four digits of its year, such as 01.02.1985.")
    elif spec.bounds:
        yield _allowed(spec.bounds.in_words())
    if spec.default is not None:
        yield _if_empty(spec.describe(spec.default))
    if spec.help:
        yield spec.help


def _what_to_choose(description: Description) -> Wording:
    if description.table:
        return Message("Needed where the table “{table}” gives a range: see its sheet.", table=description.name)
    if description.allowed:
        return _allowed(description.allowed)
    return Listed(description.sentences, " ")


def _allowed(what: object) -> Message:
    return Message("Allowed: {allowed}.", allowed=what)


def _if_empty(value: object) -> Message:
    return Message("If empty: {value}.", value=value)
