"""An empty workbook with both registers, and what each column holds."""

from collections.abc import Mapping, Sequence
from typing import IO

from office.spreadsheets.sheet_rows import DATE_FORMAT, MONEY_FORMAT
from office.spreadsheets.tables import Column
from office.spreadsheets.workbooks import OutputColumn, OutputSheet, write_xlsx
from office.text import Message, Text, in_language
from underwriting.portfolio.experience.columns import claim_columns, contract_columns, flat_columns
from underwriting.portfolio.experience.parameters import NamedRisk

_FORMATS = {
    **dict.fromkeys(("contract", "claim", "segment"), "@"),
    **dict.fromkeys(("start", "end", "terminated", "ceased", "event_date"), DATE_FORMAT),
    **dict.fromkeys(("sum_insured", "payout", "reserve", "premium"), MONEY_FORMAT),
}
_CONTRACT_HINTS = {
    "contract": Message("A contract takes one row for each risk, sum insured and term."),
    "start": Message("The first day of cover."),
    "end": Message("The last day of cover."),
    "risk": Message("The name or the code of a risk of the tariff."),
    "sum_insured": Message("Roubles for one person or object."),
    "count": Message("How many people or objects the row stands for. If empty: 1."),
    "terminated": Message("The last day of cover, if the contract ended early."),
    "ceased": Message("In place of the last day of cover: the next day, as Tarifnik's own terminations state it."),
    "premium": Message("Roubles for the whole row and its agreed term, before any refund. It gives the loss ratio."),
    "segment": Message("Any label to compare by: a region, an age band, an industry."),
}
_CLAIM_HINTS = {
    "claim": Message("Rows with one number are payments of one claim. Without it, each row is a claim."),
    "contract": Message("As in the register of contracts."),
    "event_date": Message("When the event happened, not when it was paid."),
    "risk": Message("Needed where the contract covers several risks."),
    "peril": Message("Needed where the risk pools several perils."),
    "payout": Message("Roubles paid. A negative amount reverses a payment of the same claim."),
    "reserve": Message("Roubles still to be paid. They are added to the amount paid."),
    "segment": Message("Needed only where the contract is in several segments."),
}
_FLAT_HINTS = {
    "exposure": Message("In years: half a year of one object is 0.5."),
    "claims": Message("How many claims the row had."),
    "payout": Message("What they cost, in roubles, with any reserves."),
    "risk": _CONTRACT_HINTS["risk"],
    "sum_insured": Message("For one object. Without this column the rates are in money."),
    "premium": Message("For the row's exposure. It gives the loss ratio."),
    "year": Message("To compare the years."),
}


def describe_flat_file(risks: Mapping[str, NamedRisk]) -> list[tuple[Column, Message]]:
    return [(column, _FLAT_HINTS[column.code]) for column in flat_columns(len(risks) > 1)]


def describe_registers(risks: Mapping[str, NamedRisk]) -> list[tuple[Message, list[tuple[Column, Message]]]]:
    """List each register's title, and its columns with their hints."""
    return [
        (Message("Contracts"), [(column, _CONTRACT_HINTS[column.code]) for column in contract_columns(len(risks) > 1)]),
        (Message("Claims"), [(column, _CLAIM_HINTS[column.code]) for column in claim_columns()]),
    ]


def write_template(target: IO[bytes], risks: Mapping[str, NamedRisk], language: str) -> None:
    pooled: list[Text] = [name for risk in risks.values() if len(risk.perils) > 1 for name in risk.perils.values()]
    choices: dict[str, Sequence[str]] = {
        "risk": [risk.name.in_language(language) for risk in risks.values()],
        "peril": list(dict.fromkeys(name.in_language(language) for name in pooled if name)),
    }

    def heading(column: Column, hint: Message) -> OutputColumn:
        title = in_language(column.label, language) + (" *" if column.required else "")
        listed = choices.get(column.code, ())
        return OutputColumn(title, 34 if listed else 20, _FORMATS.get(column.code), listed, hint.in_language(language))

    registers = describe_registers(risks)
    write_xlsx(
        target,
        [OutputSheet(title.in_language(language), [heading(*pair) for pair in pairs]) for title, pairs in registers],
    )
