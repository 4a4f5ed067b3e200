"""What is insured, for which sums, and in which currencies."""

from collections.abc import Iterator

from office.printing.blocks import Block, Column, Content, Paragraph, lines
from office.text import ROUBLES, Listed, Message, Text
from tariffs.documents.units import unit_sign, with_unit
from tariffs.methodology.texts import without_empty_columns
from tariffs.rating.phrases import in_quotes
from tariffs.rating.tariff import Risk, Tariff
from tariffs.rating.units import RateUnit


def insured_risks(tariff: Tariff) -> Iterator[Block]:
    columns = [
        Column(Message("Insured risk"), weight=2),
        Column(Message("What is covered"), weight=5),
        Column(Message("Clause of the rules"), weight=0),
        sums_column(tariff),
    ]
    rows = [(risk.name, risk.covers or None, risk.clause or None, allowed_sums(risk)) for risk in tariff.risks.values()]
    yield without_empty_columns(columns, rows, Message("Insured risks"))
    yield from risk_rules(tariff)


def risk_rules(tariff: Tariff) -> Iterator[Paragraph]:
    """Say which risks exclude each other, and which currencies a contract may have."""
    alternatives: dict[str, list[Text]] = {}
    for risk in tariff.risks.values():
        alternatives.setdefault(risk.exclusive_group, []).append(risk.name)
    for group, names in alternatives.items():
        if group and len(names) > 1:
            risks = Listed(map(in_quotes, names))
            yield Paragraph(Message("A person or an object is insured against only one of: {risks}.", risks=risks))
    if len(tariff.currencies) > 1:
        words = Message(
            "A contract is made in one of these currencies: {currencies}. The amounts in this tariff are read in "
            "the contract's currency, with no conversion.",
            currencies=Listed(tariff.currencies),
        )
        yield Paragraph(words)
    elif tariff.currencies[0] != ROUBLES:
        yield Paragraph(Message("A contract is made in {currency}.", currency=tariff.currencies[0]))


def sums_column(tariff: Tariff) -> Column:
    return Column(with_unit(Message("Allowed sums insured"), unit_sign(RateUnit.MONEY, tariff.currencies)), True)


def allowed_sums(risk: Risk) -> Content:
    return lines(*risk.sums) if risk.sums else None
