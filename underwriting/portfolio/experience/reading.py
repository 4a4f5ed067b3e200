"""The steps from a register's file to the entries that `RegisterJoiner` takes. The job and the command share them."""

from collections.abc import Iterable
from typing import IO, Any

from office.parsing.errors import Unreadable
from office.spreadsheets.mapping import Choices, no_choices
from office.spreadsheets.tables import Column, Layout, SheetRow, SheetTable, read_table
from office.text import Listed, Message
from underwriting.portfolio.experience.columns import (
    CLAIMS,
    CONTRACTS,
    HARMLESS_HEADINGS,
    claim_columns,
    contract_columns,
)
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.rows import RegisterReader, fingerprint

TITLES = {CONTRACTS: Message("The register of contracts."), CLAIMS: Message("The register of claims.")}


def register_columns(register: str, parameters: StudyParameters) -> list[Column]:
    if register == CLAIMS:
        return claim_columns(parameters.segment_heading)
    return contract_columns(len(parameters.risks) > 1, parameters.segment_heading)


def read_register(
    register: str, file: IO[bytes], parameters: StudyParameters, choices: Choices = no_choices
) -> SheetTable:
    try:
        return read_table(file, register_columns(register, parameters), harmless=HARMLESS_HEADINGS, choices=choices)
    except Unreadable as error:  # one workbook may hold both, so the file's name does not say which
        error.message = Listed((TITLES[register], error.message), " ")
        raise


def read_entries(
    register: str, layout: Layout, rows: Iterable[SheetRow], parameters: StudyParameters
) -> dict[str, Any]:
    reader = RegisterReader(parameters, layout)
    read = reader.claim if register == CLAIMS else reader.cover
    entries, faults = [], []
    for row in rows:
        try:
            entries.append([fingerprint(row), *read(row)])
        except Unreadable as error:
            faults.append(error.message)
    return {"entries": entries, "faults": faults}
