"""Variants of a quote side by side. A cell is marked where it differs from the first variant's."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial

from office.i18n import localize
from office.text import Message, Money, Percent, as_decimal
from tariffs.rating.calculation import Calculation, total_sum
from tariffs.rating.labels import field_label
from tariffs.rating.phrases import step_label, term_in_words
from underwriting.quotes.models import Quote

MAX_VARIANTS = 4
_RATE_DECIMALS = 6


@dataclass(frozen=True, slots=True)
class _Item:
    """What one variant has to say in one row. `value` is compared, since 1.1 and 1.10 are the same."""

    key: Hashable
    label: object
    value: object
    shown: object


@dataclass(frozen=True, slots=True)
class Cell:
    shown: object  # None where the variant has no such thing
    differs: bool


@dataclass(frozen=True, slots=True)
class Row:
    label: object
    cells: list[Cell]

    @property
    def differs(self) -> bool:
        return any(cell.differs for cell in self.cells)


@dataclass(frozen=True, slots=True)
class Section:
    title: object
    rows: list[Row]


def compare_quotes(quotes: Sequence[Quote]) -> list[Section]:
    variants = [(quote, quote.calculation()) for quote in quotes]

    def section(title: object, items: Callable[[Quote, Calculation], Iterator[_Item]]) -> Section:
        return Section(title, _rows([list(items(*variant)) for variant in variants]))

    risks = {_risk_key(c, code): c.tariff.risks[code].name for _, c in variants for code in c.by_risk()}
    sections = [
        section(Message("Terms of the contract"), _terms),
        section(field_label(None, "inputs"), _facts),
        section(field_label(None, "coefficients"), _coefficients),
        *(section(name, partial(_risk, key)) for key, name in risks.items()),
    ]
    return [section for section in sections if section.rows]


def _rows(variants: list[list[_Item]]) -> list[Row]:
    labels = {item.key: item.label for items in variants for item in items}
    by_key = [{item.key: item for item in items} for items in variants]
    rows = []
    for key, label in labels.items():
        found = [items.get(key) for items in by_key]
        first = found[0] and found[0].value
        rows.append(Row(label, [Cell(item and item.shown, (item and item.value) != first) for item in found]))
    return rows


def _terms(quote: Quote, calculation: Calculation) -> Iterator[_Item]:
    def plain_item(key: str, label: object, value: object) -> _Item:
        return _Item(key, label, value, value)

    for field, value in (("policyholder", quote.policyholder), ("product", localize(quote.version.name))):
        yield plain_item(field, field_label(None, field), value)
    yield plain_item("version", Message("Tariff version"), quote.version.number)
    for field, day in (("start", quote.start), ("end", quote.end)):
        yield plain_item(field, field_label(None, field), day)
    yield _Item("term", Message("Term of cover"), (calculation.months, calculation.days), term_in_words(calculation))
    yield plain_item("load", field_label(None, "load"), Percent(calculation.load))
    yield plain_item("sum", Message("Total sum insured"), Money(quote.total_sum))
    yield _rate("average", Message("Weighted average rate"), calculation.average_rate)


def _facts(quote: Quote, calculation: Calculation) -> Iterator[_Item]:
    for code, spec in calculation.tariff.inputs.items():
        if (fact := calculation.facts.get(code)) is not None:
            yield _Item((calculation.tariff.product, code), spec.label, fact, spec.describe(fact))


def _coefficients(quote: Quote, calculation: Calculation) -> Iterator[_Item]:
    for step in calculation.steps:
        key = (calculation.tariff.product if step.factor else "", step.code)
        yield _Item(key, step_label(step), Fraction(step.value), step.value)


def _risk(key: tuple[str, str], quote: Quote, calculation: Calculation) -> Iterator[_Item]:
    """The lines of one risk, taken together."""
    for code, lines in calculation.by_risk().items():
        if _risk_key(calculation, code) == key:
            first, count = lines[0], sum(priced.line.count for priced in lines)
            cover, premium = Money(total_sum(lines)), Money(sum(priced.premium for priced in lines))
            yield _Item("count", field_label(calculation.tariff, "lines.0.count"), count, count)
            yield _Item("sum", Message("Total sum insured"), cover, cover)
            yield _Item("base", Message("Base rate"), first.risk.base_rate, Percent(first.risk.base_rate))
            yield _rate("rate", Message("Final rate"), first.rate)
            yield _Item("premium", Message("Premium"), premium, premium)


def _risk_key(calculation: Calculation, code: str) -> tuple[str, str]:
    """Two products may use one code for different things."""
    return calculation.tariff.product, code


def _rate(key: str, label: object, rate: Fraction) -> _Item:
    return _Item(key, label, rate, Percent(as_decimal(rate, _RATE_DECIMALS)))
