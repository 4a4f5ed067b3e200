"""The steps from a study's files to its report. The job and the command share them."""

from collections.abc import Callable, Iterable, Mapping
from typing import IO, Any

from office.parsing.errors import Unreadable
from office.spreadsheets.mapping import Choices, no_choices
from office.spreadsheets.tables import Column, Layout, SheetRow, SheetTable, read_table
from office.text import Listed, Message
from underwriting.portfolio.experience.columns import (
    CLAIMS,
    CONTRACTS,
    FLAT,
    HARMLESS_HEADINGS,
    claim_columns,
    contract_columns,
    flat_columns,
)
from underwriting.portfolio.experience.flat import FlatReader, quote_if_wordless, study_flat
from underwriting.portfolio.experience.groupings import levels_reader
from underwriting.portfolio.experience.joining import RegisterJoiner
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.rows import RegisterReader, fingerprint

TITLES = {
    CONTRACTS: Message("The register of contracts."),
    CLAIMS: Message("The register of claims."),
    FLAT: Message("The flat file."),
}


def register_columns(register: str, parameters: StudyParameters) -> list[Column]:
    if register == FLAT:
        return flat_columns(len(parameters.risks) > 1)
    if register == CLAIMS:
        return claim_columns(parameters.segment_heading)
    return contract_columns(len(parameters.risks) > 1, parameters.segment_heading)


def read_register(
    register: str, file: IO[bytes], parameters: StudyParameters, choices: Choices = no_choices
) -> SheetTable:
    try:
        harmless = (*HARMLESS_HEADINGS, *(grouping.heading for grouping in parameters.groupings))
        table = read_table(file, register_columns(register, parameters), harmless=harmless, choices=choices)
        if register != CLAIMS:
            levels_reader(table, parameters.groupings)  # a column that is lacking is one fault, and not every row's
        return table
    except Unreadable as error:  # one workbook may hold both, so the file's name does not say which
        error.message = Listed((TITLES[register], error.message), " ")
        raise


def read_entries(
    register: str, layout: Layout, rows: Iterable[SheetRow], parameters: StudyParameters
) -> dict[str, Any]:
    """Read some rows of a file into one of the outcomes that `study_entries` takes."""
    read = _entry_reader(register, layout, parameters)
    entries, faults = [], []
    last_read = None
    for row in rows:
        try:
            entries.append(read(row))
            last_read = row
        except Unreadable as error:
            faults.append(error.message)
    outcome: dict[str, Any] = {"entries": entries, "faults": faults}
    if register == FLAT and last_read:
        outcome["wordless_last_row"] = quote_if_wordless(last_read)
    return outcome


def _entry_reader(register: str, layout: Layout, parameters: StudyParameters) -> Callable[[SheetRow], list[Any]]:
    if register == FLAT:
        return FlatReader(parameters, layout).entry
    reader = RegisterReader(parameters, layout)
    read = reader.claim if register == CLAIMS else reader.cover
    return lambda row: [fingerprint(row), *read(row)]


def study_entries(
    parameters: StudyParameters, layouts: Mapping[str, Layout], outcomes: Callable[[str], Iterable[Any]]
) -> StudyReport:
    """Make the report. `outcomes` yields what `read_entries` gave for the file of that name."""
    if FLAT in layouts:
        return study_flat(parameters, layouts[FLAT], outcomes(FLAT))
    joiner = RegisterJoiner(parameters, layouts[CONTRACTS], layouts[CLAIMS])
    return joiner.join(outcomes(CONTRACTS), outcomes(CLAIMS))
