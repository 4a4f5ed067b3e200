"""Checks of a table factor: its headings, how they cover their input, and its cells."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal

from office.coverage import common_part, gaps, overlaps
from office.intervals import Interval
from office.text import Message, Wording
from tariffs.models import Factor, Input, TableColumn
from tariffs.models.factors import Heading
from tariffs.models.parts import NamedPart
from tariffs.rating.inputs import InputType
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    at,
    check_coefficients,
    is_reversed,
    reversed_range,
)
from tariffs.versions.titles import cell_title, heading_title


def check_table(factor: Factor, inputs: Mapping[int, Input]) -> Iterator[Finding]:
    """`inputs` are the version's, by their ids."""
    row_input, column_input = (inputs.get(pk or 0) for pk in (factor.row_input_id, factor.column_input_id))
    if why := _what_is_missing(factor, row_input, column_input):
        yield Finding(ErrorCode.INCOMPLETE_TABLE, why, factor)
        return
    for picked_by, headings in ((row_input, factor.rows.all()), (column_input, factor.columns.all())):
        if picked_by:
            yield from _check_axis(factor, picked_by, list(headings))
    yield from _check_cells(factor)


def _what_is_missing(factor: Factor, row_input: Input | None, column_input: Input | None) -> Wording | None:
    if row_input is None:
        return Message("Say which input picks the table's row.")
    if column_input is None and (factor.columns.all() or factor.column_input_id):
        return Message("The table has columns: say which input picks the column.")
    if row_input == column_input:
        return Message("The row and the column must be picked by two different inputs.")
    if not factor.rows.all():
        return Message("The table has no rows.")
    if column_input and not factor.columns.all():
        return Message("An input picks the column, but the table has no columns.")
    return None


def _check_axis(factor: Factor, picked_by: Input, headings: Sequence[Heading]) -> Iterator[Finding]:
    is_list = picked_by.type == InputType.CHOICE
    strays = [
        heading
        for heading in headings
        if (heading.choice.input_id if heading.choice else None) != (picked_by.pk if is_list else None)
    ]
    for heading in strays:
        why = Message("The heading is not a value of the input “{name}”.", name=picked_by.name)
        yield Finding(ErrorCode.WRONG_HEADING, at(heading_title(heading), why), factor)
    if not strays:
        yield from (_check_choices if is_list else _check_bands)(factor, picked_by, headings)


def _check_choices(factor: Factor, picked_by: Input, headings: Sequence[Heading]) -> Iterator[Finding]:
    uses = Counter(heading.choice_id for heading in headings)
    for choice in picked_by.choices.all():
        if uses[choice.pk] > 1:
            yield Finding(
                ErrorCode.OVERLAP, Message("The table has “{name}” more than once.", name=choice.name), factor
            )
        elif not uses[choice.pk] and choice.code != picked_by.none_value:
            why = Message("The table lacks the choice “{name}”, so a quote with it is refused.", name=choice.name)
            yield Finding(WarningCode.MISSING_CHOICE, why, factor)


def _check_bands(factor: Factor, picked_by: Input, headings: Sequence[Heading]) -> Iterator[Finding]:
    whole, bounds = picked_by.type == InputType.WHOLE, picked_by.bounds or Interval()
    if not common_part([bounds], whole):
        bounds = Interval()  # the input is told of that
    bands = [heading.band for heading in headings if heading.band is not None]
    for heading, band in zip(headings, bands, strict=True):
        yield from check_band(band, picked_by, heading_title(heading), factor)
        if common_part([band], whole) and not common_part([band, bounds], whole):
            why = Message("It lies outside what the input allows: {allowed}.", allowed=bounds.in_words())
            yield Finding(WarningCode.UNREACHABLE_BAND, at(heading_title(heading), why), factor)
    for first, second, shared in overlaps(bands, whole):
        words = {"first": first.in_words(), "second": second.in_words(), "shared": shared.in_words()}
        yield Finding(
            ErrorCode.OVERLAP,
            Message("The bands “{first}” and “{second}” overlap. Both hold: {shared}.", **words),
            factor,
        )
    for gap in gaps(bands, whole):
        allowed = common_part([gap, bounds], whole)
        if allowed and not _means_none(allowed.point, picked_by):
            why = Message(
                "No band holds these values of “{name}”: {values}. A quote with one is refused.",
                name=picked_by.name,
                values=allowed.in_words(),
            )
            yield Finding(WarningCode.GAP, why, factor)


def _means_none(value: Decimal | None, picked_by: Input) -> bool:
    try:
        return value == Decimal(picked_by.none_value)
    except ArithmeticError:
        return False


def check_band(band: Interval, of_input: Input, place: object, part: NamedPart) -> Iterator[Finding]:
    if is_reversed(band):
        yield Finding(ErrorCode.REVERSED_RANGE, at(place, reversed_range(band)), part)
    elif not common_part([band], of_input.type == InputType.WHOLE):
        yield Finding(
            ErrorCode.REVERSED_RANGE, at(place, Message("No value of the input lies between its edges.")), part
        )


def _check_cells(factor: Factor) -> Iterator[Finding]:
    columns: dict[int | None, TableColumn | None] = {column.pk: column for column in factor.columns.all()}
    columns = columns or {None: None}
    cells = [(row, cell) for row in factor.rows.all() for cell in row.cells.all() if cell.column_id in columns]
    for row, cell in cells:
        yield from check_coefficients([cell.value], cell_title(row, columns[cell.column_id]), factor)
    filled = {row.pk for row, _ in cells}
    if not cells:
        yield Finding(ErrorCode.INCOMPLETE_TABLE, Message("Every cell of the table is empty."), factor)
        return
    for row in factor.rows.all():
        if row.pk not in filled:
            why = Message("It has no coefficient, so a quote that falls in it is refused.")
            yield Finding(WarningCode.EMPTY_ROW, at(heading_title(row), why), factor)
