"""Variants of a quote side by side. A cell is marked where it differs from the first variant's."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from office.i18n import localize
from office.text import Message, Money, Percent, as_decimal
from tariffs.rating.labels import field_label
from tariffs.rating.operations import Role
from tariffs.rating.phrases import abridged, term_in_words
from tariffs.rating.trace import Action
from underwriting.quotes.entered import values_of_input
from underwriting.quotes.models import Quote

_RATE_DECIMALS = 6
_VALUES_SHOWN = 6


@dataclass(frozen=True, slots=True)
class _Item:
    """What one variant has to say in one row. `value` is compared, since 1.1 and 1.10 are the same."""

    key: Hashable
    label: object
    value: object
    shown: object


@dataclass(frozen=True, slots=True)
class ComparedCell:
    shown: object  # None where the variant has no such thing
    differs: bool


@dataclass(frozen=True, slots=True)
class ComparedRow:
    label: object
    cells: list[ComparedCell]

    @property
    def differs(self) -> bool:
        return any(cell.differs for cell in self.cells)


@dataclass(frozen=True, slots=True)
class Section:
    title: object
    rows: list[ComparedRow]


def compare_quotes(quotes: Sequence[Quote]) -> list[Section]:
    """Set quotes side by side, from their stored requests and evidence."""

    def section(title: object, items: Callable[[Quote], Iterator[_Item]]) -> Section:
        return Section(title, _rows([list(items(quote)) for quote in quotes]))

    risks = {}
    for quote in quotes:
        for trace in quote.stored_evidence.traces:
            risks[quote.tariff.product, trace.risk] = trace.risk_name  # two products may give one code to two things
    sections = [
        section(Message("Terms of the contract"), _terms),
        section(field_label(None, "inputs"), _facts),
        section(field_label(None, "coefficients"), _steps),
        *(section(name, partial(_covers, *key)) for key, name in risks.items()),
    ]
    return [section for section in sections if section.rows]


def _rows(variants: list[list[_Item]]) -> list[ComparedRow]:
    labels = {item.key: item.label for items in variants for item in items}
    by_key = [{item.key: item for item in items} for items in variants]
    rows = []
    for key, label in labels.items():
        found = [items.get(key, _Item(key, label, None, None)) for items in by_key]
        rows.append(ComparedRow(label, [ComparedCell(item.shown, item.value != found[0].value) for item in found]))
    return rows


def _terms(quote: Quote) -> Iterator[_Item]:
    evidence = quote.stored_evidence
    for field, value in (("policyholder", quote.policyholder), ("product", localize(quote.version.name))):
        yield _plain(field, field_label(None, field), value)
    yield _plain("version", Message("Tariff version"), quote.version.number)
    for field, day in (("start", quote.start), ("end", quote.end)):
        yield _plain(field, field_label(None, field), day)
    term = evidence.months, evidence.days
    yield _Item("term", Message("Term of cover"), term, term_in_words(*term))
    if evidence.load is not None:
        yield _plain("load", field_label(None, "load"), Percent(evidence.load))
    if plan := quote.tariff.payment_plans.get(quote.stored_request.payment_plan or ""):
        yield _plain("payment_plan", field_label(None, "payment_plan"), plan.name)
    if quote.commission is not None:
        yield _plain("commission", field_label(None, "commission"), Percent(quote.commission))
    if evidence.average_rate is not None:
        yield _plain("sum", Message("Total sum insured"), Money(quote.total_sum, quote.currency))
        average = Percent(as_decimal(evidence.average_rate, _RATE_DECIMALS))
        yield _plain("average", Message("Weighted average rate"), average)
    if evidence.minimum_top_up:
        yield _plain("top_up", Message("Top-up to the minimum premium"), Money(evidence.minimum_top_up, quote.currency))


def _facts(quote: Quote) -> Iterator[_Item]:
    tariff, request = quote.tariff, quote.stored_request
    for code, spec in tariff.inputs.items():
        if values := values_of_input(request, spec):
            yield _several((tariff.product, code), spec.label, {value: spec.describe(value) for value in values})
    for code, members in tariff.lists.items():
        yield _plain((tariff.product, code), members.name, len(request.lists.get(code, ())))


def _steps(quote: Quote) -> Iterator[_Item]:
    """Yield each operation but the base rate and the rounding, with the values that it took."""
    labels = {}
    values: dict[str, dict[Hashable, object]] = {}
    for step in quote.stored_evidence.steps:
        if step.action not in (Action.START, Action.ROUND):
            labels[step.code] = step.role, step.label
            shown = as_decimal(step.value) if isinstance(step.value, Fraction) else step.value
            values.setdefault(step.code, {})[shown] = shown
    for code, (role, label) in labels.items():
        is_own = role in (Role.ADDITION, Role.COEFFICIENT) or code in quote.tariff.factors
        yield _several((quote.tariff.product if is_own else "", code), label, values[code])


def _covers(product: str, risk: str, quote: Quote) -> Iterator[_Item]:
    """Yield the figures of the covers of one risk, taken together."""
    covers = [cover for cover in quote.stored_evidence.covers if cover.risk == risk]
    if quote.tariff.product != product or not covers:
        return
    yield _plain("count", field_label(quote.tariff, "lines.0.count"), sum(cover.count for cover in covers))
    if insured := sum(Fraction(cover.sum_insured or 0) * cover.count for cover in covers):
        yield _plain("sum", Message("Total sum insured"), Money(insured, quote.currency))
    traces = dict.fromkeys(cover.trace for cover in covers)
    for key, label, rates in (
        ("base", Message("Base rate"), [trace.base_rate for trace in traces]),
        ("rate", Message("Final rate"), [trace.rate for trace in traces]),
    ):
        short = sorted(as_decimal(rate, _RATE_DECIMALS) for rate in rates)
        yield _several(key, label, {rate: covers[0].trace.unit.describe(rate, quote.currency) for rate in short})
    yield _plain("premium", Message("Premium"), Money(sum(cover.premium for cover in covers), quote.currency))


def _plain(key: Hashable, label: object, value: object) -> _Item:
    return _Item(key, label, value, value)


def _several(key: Hashable, label: object, shown: Mapping[Any, object]) -> _Item:
    return _Item(key, label, frozenset(shown), abridged(shown.values(), "; ", _VALUES_SHOWN))
