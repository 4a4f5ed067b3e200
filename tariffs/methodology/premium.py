"""How the final rate and the premium are computed and paid, and what the gross rate is made of."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Block, Column, Content, Paragraph, Section, Strong, Table, TableRow, Total, lines
from office.text import Listed, Message, Percent
from tariffs.documents.units import PREMIUM, premium_rounding, unit_sign
from tariffs.methodology.changes import changes_during_term
from tariffs.methodology.operations import OperationSections
from tariffs.methodology.texts import legend, numbered, without_empty_columns
from tariffs.models import Version
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.operations import Role
from tariffs.rating.phrases import months_in_words
from tariffs.rating.tariff import PaymentPlan, Tariff
from tariffs.rating.units import RateUnit

_LOAD_PARTS = {
    "commission": Message("of which commission"),
    "running_costs": Message("of which running costs"),
    "prevention_reserve": Message("of which the reserve for preventive measures"),
    "profit": Message("of which profit"),
}


def premium(tariff: Tariff) -> Iterator[Block]:
    yield Section(Message("The final rate and the premium"), [*_final_rate(tariff), *_premium(tariff)])
    yield from OperationSections(tariff).load()
    yield from payment_plans(tariff)
    yield from changes_during_term(tariff.changes)


def _final_rate(tariff: Tariff) -> Iterator[Block]:
    """Yield the rate's formula, which each operation extends in its turn."""
    rate, last = "", ""
    meanings: dict[str, Content] = {}
    for item in tariff.descriptions:
        if item.in_rate and item.in_rate != last:
            rate, last = item.in_rate.format(rate=f"({rate})"), item.in_rate
        meanings.update(item.legend)
    yield Paragraph(Message("The final rate of a risk is:"), "lead")
    yield numbered(f"T == {rate}")
    yield legend(meanings)
    if any(item.role in (Role.BOUND, Role.ROUNDING) and not item.in_rate for item in tariff.descriptions):
        yield Paragraph(Message("The limits on the rate that are set out above apply to it too."))


def _premium(tariff: Tariff) -> Iterator[Block]:
    units = {risk.rate_unit for risk in tariff.risks.values()}
    meanings: dict[str, Content] = {}
    if RateUnit.PERCENT in units:
        yield Paragraph(Message("The premium is computed for each risk of each insured person or object:"), "lead")
        yield numbered(f"P == {PREMIUM[RateUnit.PERCENT]}")
        meanings["C"] = Message("the sum insured per person or object")
    if RateUnit.MONEY in units:
        yield Paragraph(Message("The premium of a risk whose rate is a price in money is:"), "lead")
        yield numbered(f"P == {PREMIUM[RateUnit.MONEY]}")
    meanings["N"] = Message("the number of persons or objects that are insured alike")
    if tariff.count_label:
        meanings["N"] = Message("{count} (“{label}”)", count=meanings["N"], label=tariff.count_label)
    yield legend(meanings)
    sentences = [
        premium_rounding(tariff.premium_decimals, tariff.currencies),
        Message("The premium of the contract is the sum of these premiums."),
    ]
    if not any(item.role is Role.ROUNDING for item in tariff.descriptions):
        sentences.append(Message("Neither the final rate nor the coefficients are rounded."))
    yield Paragraph(Listed(sentences, " "))
    yield from minimum_premium(tariff)


def minimum_premium(tariff: Tariff) -> Iterator[Paragraph]:
    if tariff.minimum_premium is not None:
        amount = Listed((tariff.minimum_premium, unit_sign(RateUnit.MONEY, tariff.currencies)), "\u00a0")
        words = Message(
            "The minimum premium of a contract is {amount}. A lower one is raised to it.", amount=Strong(amount)
        )
        yield Paragraph(words)


def payment_plans(tariff: Tariff) -> Iterator[Section]:
    if not tariff.payment_plans:
        return
    columns = [
        Column(Message("Payment plan"), weight=0),
        Column(Message("Instalments"), weight=3),
        Column(Message("Allowed when")),
    ]
    rows = []
    for plan in tariff.payment_plans.values():
        condition = plan.allowed_when and describe_formula(tariff.facts, plan.allowed_when)
        rows.append((plan.name, lines(*_instalments(plan)), condition))
    title = Message("Payment of the premium")
    lead = Paragraph(Message("The premium is paid at once, or by one of these plans:"), "lead")
    yield Section(title, [lead, without_empty_columns(columns, rows, title)])


def _instalments(plan: PaymentPlan) -> Iterator[Message]:
    for share, months in zip(plan.shares, plan.due_months, strict=True):
        if months:
            yield Message("{share} {months} after the start", share=Percent(share), months=months_in_words(months))
        else:
            yield Message("{share} at the start", share=Percent(share))


def structure(version: Version, stated_load: Decimal) -> Iterator[Block]:
    """Yield the net rate and the load, with only those of the load's parts that were stated."""
    load = Fraction(stated_load)
    rows: list[TableRow] = [(Message("Net rate, for payouts"), 100 - load), (Message("Load"), load)]
    for name, words in _LOAD_PARTS.items():
        if (share := getattr(version, name)) is not None:
            rows.append((Listed(("\u00a0" * 4, words), ""), Fraction(share)))
    columns = [Column(Message("Part of the gross rate")), Column(Message("Share, %"), figures=True)]
    yield Table(columns, [*rows, Total((Message("Gross rate"), 100))], Message("Structure of the gross rate"))
    if version.commission is not None and version.allowed_loads:
        yield Paragraph(Message("When the load is lowered, the commission is lowered first."))
