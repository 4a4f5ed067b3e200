"""The base rates that are charged: derived ones beside what they are compared with, and stated ones as stated."""

from collections.abc import Iterator

from office.printing.blocks import Aside, Block, Column, Content, Paragraph, Strong, Table, lines
from office.text import Counted, Listed, Message, round_half_up
from tariffs.actuarial.reconciliation import reconcile, typed_decimals
from tariffs.documents.derivation import equals
from tariffs.documents.units import rate_units, unit_sign, with_unit
from tariffs.methodology.operations import OperationSections
from tariffs.methodology.texts import without_empty_columns
from tariffs.rating.operations import Role
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tariff import Risk, Tariff
from tariffs.rating.terms import TermRule


def base_rates(tariff: Tariff, with_verdicts: bool) -> Iterator[Block]:
    risks = tariff.risks.values()
    yield Paragraph(rate_basis(tariff), "lead")
    if derived := [risk for risk in risks if risk.basis]:
        yield from _derived_rates(derived, with_verdicts)
    if stated := [risk for risk in risks if not risk.basis]:
        yield Paragraph(Message("These base rates are stated by the insurer:"), "lead")
        columns = [Column(Message("Insured risk")), base_rate_column(tariff)]
        rows = [(risk.name, base_rate_cell(tariff, risk)) for risk in stated]
        yield Table(columns, rows, Message("Stated base rates"))
    yield from (Paragraph(lines(Strong(risk.name), risk.rate_note), "note") for risk in risks if risk.rate_note)
    sections = OperationSections(tariff)
    yield from sections.base_rate_rules()
    yield from sections.base_rates()


def rate_basis(tariff: Tariff) -> Content:
    """Say what the base rates are measured in, and for what term."""
    sentences = list(rate_units({risk.rate_unit for risk in tariff.risks.values()}, tariff.currencies))
    if tariff.term_rule is not TermRule.NONE:
        sentences.append(Message("They are for one year of cover."))
    return Listed(sentences, " ")


def base_rate_column(tariff: Tariff) -> Column:
    """Head the base rates with their unit, if they all have the same."""
    heading: Content = Message("Base rate")
    if _has_one_unit(tariff):
        heading = with_unit(heading, unit_sign(next(iter(tariff.risks.values())).rate_unit, tariff.currencies))
    return Column(heading, figures=not any(_base_factors(tariff, risk) for risk in tariff.risks.values()))


def base_rate_cell(tariff: Tariff, risk: Risk) -> Content:
    """Name the factors that give a risk its base rate, and then give its own rate."""
    sources: list[Content] = [Message("see {name}", name=in_quotes(name)) for name in _base_factors(tariff, risk)]
    if risk.base_rate is None:
        return lines(*sources)
    own: Content = Strong(risk.base_rate)
    if not _has_one_unit(tariff):
        own = Listed((own, unit_sign(risk.rate_unit, tariff.currencies)), "\u00a0")
    return lines(*sources, Message("otherwise {rate}", rate=own)) if sources else own


def _has_one_unit(tariff: Tariff) -> bool:
    return len({risk.rate_unit for risk in tariff.risks.values()}) == 1


def _base_factors(tariff: Tariff, risk: Risk) -> list[Content]:
    names: list[Content] = []
    for item in tariff.descriptions:
        if item.role is Role.BASE and item.has_value and (not item.risks or risk.code in item.risks):
            names.append(item.name)
    return names


def _derived_rates(risks: list[Risk], with_verdicts: bool) -> Iterator[Block]:
    assert risks[0].computed_rate is not None
    decimals = typed_decimals(risks[0].computed_rate)
    places = Counted("{count} decimal place", "{count} decimal places", decimals)
    sentences = [Message("The computed rate is the gross rate rounded half up to {places}.", places=places)]
    if any(risk.approved_rate is not None for risk in risks):
        sentences.append(Message("Where a rate has been approved, the approved rate is the base rate."))
    else:
        sentences.append(Message("It is the base rate."))
    yield Paragraph(Listed(sentences, " "), "lead")
    columns = [
        Column(Message("Insured risk"), weight=3),
        Column(Message("Computed rate, %"), figures=True),
        Column(Message("Approved rate, %"), figures=True),
        Column(Message("Reference rate, %"), figures=True),
        Column(Message("Reconciliation"), weight=3),
        Column(Message("Base rate, %"), figures=True),
    ]
    verdicts = [_verdicts(risk, decimals) for risk in risks]
    rows = [
        (
            risk.name,
            risk.computed_rate if any(verdicts) else None,
            risk.approved_rate,
            risk.reference_rate,
            lines(*verdict) if verdict and with_verdicts else None,
            Strong(risk.base_rate),
        )
        for risk, verdict in zip(risks, verdicts, strict=True)
    ]
    yield without_empty_columns(columns, rows, Message("Base insurance rates"))
    if any(risk.reference_rate is not None for risk in risks):
        words = Message("A reference rate is a gross rate printed in another document. It is not applied.")
        yield Paragraph(words, "note")


def _verdicts(risk: Risk, decimals: int) -> list[Content]:
    """Judge each printed rate. That is done at its own decimals, so Tb is given at those where they are others."""
    assert risk.basis is not None
    assert risk.rates is not None
    printed = [rate for rate in (risk.approved_rate, risk.reference_rate) if rate is not None]
    verdicts: list[Content] = []
    for rate in printed:
        verdict = reconcile(risk.basis, rate)
        verdicts.append(Listed((rate, verdict), " ") if len(printed) > 1 else verdict)
        if typed_decimals(rate) != decimals:
            verdicts.append(Aside(equals("Tb", round_half_up(risk.rates.gross, typed_decimals(rate)))))
    return verdicts
