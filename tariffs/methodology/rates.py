"""The rates of every risk that has statistics, and one of them worked in full."""

from collections.abc import Iterable, Iterator, Sequence

from office.printing.blocks import Block, Column, Content, Paragraph, Section, Strong, Subheading, Table
from office.printing.notation import symbol, symbols
from office.text import Listed, Message, round_half_up
from tariffs.actuarial.analysis import RateAnalysis
from tariffs.actuarial.guarantee import FEW_CLAIMS, expected_claims, has_few_claims
from tariffs.actuarial.working import significant
from tariffs.documents.derivation import (
    DerivedRisk,
    conclusion,
    derivation,
    derived_risks,
    is_pooled,
    peril_name,
    shown_q,
    shown_r,
    working_decimals,
)
from tariffs.methodology.statistics import amount_heading
from tariffs.methodology.texts import without_empty_columns
from tariffs.models import Version
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tariff import Tariff


def calculation(version: Version, tariff: Tariff, with_verdicts: bool) -> Iterator[Block]:
    unrounded = Paragraph(Message("Intermediate values are shown rounded, and are used unrounded."), "note")
    yield Section(Message("Rates by risk"), [_rates_table(version, tariff), unrounded])
    risk = next(iter(derived_risks(tariff).values()))
    example = [*derivation(tariff, risk, version.statistics_unit), *conclusion(tariff.risks[risk.code], with_verdicts)]
    yield Section(Message("Worked example: {risk}", risk=in_quotes(risk.name)), example)
    yield Section(Message("Expected claims and the safety guarantee"), list(_guarantee(tariff, with_verdicts)))


def _rates_table(version: Version, tariff: Tariff) -> Table:
    risks = derived_risks(tariff).values()
    decimals, pools = working_decimals(tariff), any(map(is_pooled, risks))
    ratios = any(peril.payout_ratio for risk in risks for peril in risk.statistics.perils)
    rows: list[Subheading | Sequence[Content]] = []
    for risk in risks:
        rows += [Subheading(risk.name), *_risk_rows(risk, decimals, pools, ratios)]
    headings = (
        symbol("q"),
        amount_heading(version, "Sb"),
        amount_heading(version, "S"),
        symbol("r"),
        symbol("n"),
        *(Listed((symbol(name), "%"), ",\u00a0") for name in ("To", "Tr", "Tn", "f", "Tb")),
    )
    columns = [Column(Message("Peril")), *(Column(heading, figures=True) for heading in headings)]
    return without_empty_columns(columns, rows, Message("Net and gross rates"))


def _risk_rows(risk: DerivedRisk, decimals: int, named: bool, with_ratio: bool) -> Iterator[Sequence[Content]]:
    """Yield a risk's rows. A pooled one has a row for each peril's share of To, and then one for the whole."""
    statistics, rates = risk.statistics, risk.rates
    basic, loading, net, gross = (
        round_half_up(rate, decimals) for rate in (rates.basic, rates.risk_loading, rates.net, rates.gross)
    )
    whole = (statistics.contracts, basic, loading, net, statistics.load, Strong(gross))
    for position, peril in enumerate(statistics.perils):
        name = peril_name(risk, position) if named else None
        typed = (name, shown_q(peril), peril.mean_payout, peril.mean_sum, shown_r(peril) if with_ratio else None)
        share = ("", round_half_up(100 * peril.r * peril.q, decimals), "", "", "", "")
        yield (*typed, *(share if is_pooled(risk) else whole))
    if is_pooled(risk):
        # A blank under each column that the perils fill, and None under the others, so that those can be left out.
        stated = zip(*((p.q, p.mean_payout, p.mean_sum, with_ratio) for p in statistics.perils), strict=True)
        yield (Message("All perils"), *("" if any(figures) else None for figures in stated), *whole)


def _verdict_on_approximation(risks: Iterable[DerivedRisk]) -> Paragraph:
    condition = Message(
        "The risk loading rests on the normal approximation, which is reliable when at least {limit} claims "
        "are expected.",
        limit=FEW_CLAIMS,
    )
    if few := [in_quotes(risk.name) for risk in risks if has_few_claims(risk.statistics)]:
        finding = Message(
            "Fewer than {limit} are expected for {risks}, so the risk loading is approximate.",
            limit=FEW_CLAIMS,
            risks=Listed(few),
        )
    else:
        finding = Message("Every risk meets this condition.")
    return Paragraph(Listed((condition, finding), " "), "lead")


def _guarantee(tariff: Tariff, with_verdicts: bool) -> Iterator[Block]:
    risks = derived_risks(tariff).values()
    if with_verdicts:
        yield _verdict_on_approximation(risks)
    rows = [
        (risk.name, significant(expected_claims(risk.statistics), 4), RateAnalysis(risk.statistics).guarantee)
        for risk in risks
    ]
    columns = [
        Column(Message("Insured risk")),
        Column(Message("Expected number of claims"), figures=True),
        Column(Message("Exact safety guarantee"), figures=True),
    ]
    yield without_empty_columns(columns, rows, Message("Expected claims"))
    if not all(map(is_pooled, risks)):
        words = Message(
            "The exact guarantee is the binomial probability that the net premiums cover claims of the mean size. "
            "It is given for a risk of one peril, to be compared with {gamma} = {value}.",
            value=tariff.guarantee,
            **symbols("gamma"),
        )
        yield Paragraph(words, "note")
