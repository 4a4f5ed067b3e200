"""The notation, the formulas that this version uses, and its table of quantiles."""

from collections.abc import Iterable, Iterator

from office.printing.blocks import Block, Column, Paragraph, Section, Strong, Table
from office.printing.notation import symbol, symbols
from office.text import Message
from tariffs.actuarial.method import QUANTILE_TABLES
from tariffs.documents import derivation as formulas
from tariffs.documents.derivation import DerivedRisk, derived_risks, equals, is_pooled
from tariffs.methodology.texts import numbered
from tariffs.models import Version
from tariffs.rating.tariff import Tariff

_NOTATION = {
    "q": Message("probability of a claim under one contract"),
    "S": Message("mean sum insured under one contract"),
    "Sb": Message("mean payout on one claim"),
    "r": Message("ratio of the mean payout to the mean sum insured"),
    "R": Message("standard deviation of a payout"),
    "n": Message("expected number of contracts or of people insured"),
    "gamma": Message("safety guarantee: the probability that the net premiums cover the payouts"),
    "alpha": Message("coefficient that depends on the safety guarantee"),
    "v": Message("variance of the payouts on one peril, in squared sums insured"),
    "mu": Message("coefficient of variation of the total payout"),
    "To": Message("basic part of the net rate, per cent of the sum insured"),
    "Tr": Message("risk loading, per cent of the sum insured"),
    "Tn": Message("net rate, per cent of the sum insured"),
    "f": Message("load, per cent of the gross rate"),
    "Tb": Message("gross rate, per cent of the sum insured"),
}


def method(version: Version, tariff: Tariff) -> Iterator[Block]:
    risks = derived_risks(tariff).values()
    pooled = [risk for risk in risks if is_pooled(risk)]
    single = [risk for risk in risks if not is_pooled(risk)]
    unused = set() if pooled else {"v", "mu"}
    if not _some_spread_is_known(risks):
        unused.add("R")
    rows = [(symbol(name), meaning) for name, meaning in _NOTATION.items() if name not in unused]
    columns = [Column(Message("Symbol"), weight=0), Column(Message("Meaning"))]
    yield Section(Message("Notation"), [Table(columns, rows, Message("Notation"))])
    yield Section(Message("Formulas"), [*_single(single), *_pooled(pooled), *_net_and_gross()])
    yield Section(Message("Safety guarantee"), list(_quantiles(version)))


def _some_spread_is_known(risks: Iterable[DerivedRisk]) -> bool:
    return any(peril.spread is not None for risk in risks for peril in risk.statistics.perils)


def _some_spread_is_unknown(risks: Iterable[DerivedRisk]) -> bool:
    return any(peril.spread is None for risk in risks for peril in risk.statistics.perils)


def _single(risks: list[DerivedRisk]) -> Iterator[Block]:
    if not risks:
        return
    yield Paragraph(Message("The basic part of the net rate is the payout expected per 100 roubles insured:"), "lead")
    yield numbered(f"To == {formulas.BASIC.format(r='r')} == {formulas.BASIC.format(r='(Sb / S)')}")
    purpose = Message("The risk loading provides for payouts above the expected ones.")
    yield Paragraph(purpose, "lead")
    if _some_spread_is_unknown(risks):
        yield Paragraph(Message("Where the spread of payouts is unknown, it is:"), "lead")
        yield numbered(f"Tr == {formulas.LOADING}")
    if _some_spread_is_known(risks):
        yield Paragraph(Message("Where the standard deviation of a payout is known, it is:"), "lead")
        yield numbered(f"Tr == {formulas.LOADING_WITH_SPREAD.format(payout='Sb')}")


def _pooled(risks: list[DerivedRisk]) -> Iterator[Block]:
    if not risks:
        return
    yield Paragraph(
        Message("Where a risk pools several perils, the basic part of its net rate is summed over them:"), "lead"
    )
    yield numbered(f"To == {formulas.POOLED_BASIC}")
    yield Paragraph(Message("Its risk loading is found for all the perils together:"), "lead")
    yield numbered(f"Tr == {formulas.POOLED_LOADING}")
    yield numbered(f"mu == {formulas.POOLED_VARIATION}")
    if _some_spread_is_unknown(risks):
        yield Paragraph(Message("For a peril whose spread of payouts is unknown:"), "lead")
        yield numbered(f"v == {formulas.VARIANCE}")
    if _some_spread_is_known(risks):
        yield Paragraph(Message("For a peril whose standard deviation of a payout is known:"), "lead")
        yield numbered(f"v == {formulas.VARIANCE_WITH_SPREAD}")


def _net_and_gross() -> Iterator[Block]:
    yield Paragraph(Message("The net rate is the sum of its basic part and the risk loading:"), "lead")
    yield numbered(f"Tn == {formulas.NET}")
    yield Paragraph(Message("The gross rate adds the load:"), "lead")
    yield numbered(f"Tb == {formulas.GROSS}")


def _quantiles(version: Version) -> Iterator[Block]:
    assert version.guarantee is not None
    table = QUANTILE_TABLES[version.quantile_table]
    source = (
        Message("The coefficient {alpha} is the quantile of the standard normal distribution.", **symbols("alpha"))
        if version.quantile_table == Version.QuantileTable.NORMAL
        else Message("The coefficient {alpha} is taken from the method's classic table.", **symbols("alpha"))
    )
    yield Paragraph(source, "lead")
    columns = [Column(Message("Safety guarantee {gamma}", **symbols("gamma"))), *(Column(g, True) for g in table)]
    values = [Strong(alpha) if gamma == version.guarantee else alpha for gamma, alpha in table.items()]
    row = (Message("Coefficient {alpha}", **symbols("alpha")), *values)
    yield Table(columns, [row], Message("Values of {alpha}", **symbols("alpha")))
    chosen = {"gamma": equals("gamma", version.guarantee), "alpha": equals("alpha", table[version.guarantee])}
    yield Paragraph(Message("The calculation takes {gamma}, and so {alpha}.", **chosen))
