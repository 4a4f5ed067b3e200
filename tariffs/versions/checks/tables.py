"""Checks of a table factor: its keys, its headings and its cells."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial

from office.intervals import Interval
from office.text import Message, Wording
from tariffs.models import Factor, TableColumn
from tariffs.models.factors import TableLine
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.limits import MAX_CELLS, MAX_ROW_KEYS
from tariffs.rating.operations import Role
from tariffs.rating.tables import load_heading
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    at,
    check_coefficients,
    first_few,
    is_sound_value,
)
from tariffs.versions.checks.headings import HeadingChecks, Headings
from tariffs.versions.titles import TableTitles


def check_table(factor: Factor, draft: Draft) -> Iterator[Finding]:
    missing = _what_is_missing(factor, draft.facts)
    if missing:
        yield Finding(ErrorCode.INCOMPLETE_TABLE, missing, factor)
        return
    rows, columns = list(factor.rows.all()), list(factor.columns.all())
    if len(rows) * len(columns or [None]) > MAX_CELLS:
        yield Finding(ErrorCode.TOO_LARGE, Message("A table may have at most {limit} cells.", limit=MAX_CELLS), factor)
        return
    yield from _check_lines(factor, draft, factor.row_keys, rows)
    if factor.column_key:
        yield from _check_lines(factor, draft, [factor.column_key], columns)
    yield from first_few(_check_cells(factor, draft))
    yield from first_few(_check_empty_rows(factor, draft))


def _what_is_missing(factor: Factor, facts: Mapping[str, Input]) -> Wording | None:
    keys = [*factor.row_keys, factor.column_key] if factor.column_key else factor.row_keys
    if not factor.row_keys:
        return Message("Say which input picks the table's row.")
    if len(factor.row_keys) > MAX_ROW_KEYS:
        return Message("At most {limit} facts may pick the row.", limit=MAX_ROW_KEYS)
    for code in keys:
        if code not in facts:
            return Message("The table is picked by “{name}”, and there is no such input.", name=code)
    if not factor.column_key and factor.columns.all():
        return Message("The table has columns: say which input picks the column.")
    if factor.column_key in factor.row_keys:
        return Message("The row and the column must be picked by two different inputs.")
    if len(set(keys)) < len(keys):
        return Message("The same fact is named twice among those that pick the row.")
    if not factor.rows.all():
        return Message("The table has no rows.")
    if factor.column_key and not factor.columns.all():
        return Message("An input picks the column, but the table has no columns.")
    return None


def _check_lines(factor: Factor, draft: Draft, codes: Sequence[str], lines: Sequence[TableLine]) -> Iterator[Finding]:
    """Check the rows, or the columns."""
    keys = [draft.facts[code] for code in codes]
    for key in keys:
        if key.type is InputType.DATE:
            why = Message(
                "The date “{name}” cannot pick a row or a column. Add an input with the formula years({code}).",
                name=key.label,
                code=key.code,
            )
            yield Finding(ErrorCode.WRONG_HEADING, why, factor)
            return
    loaders = [cache(partial(load_heading, key)) for key in keys]  # a large table repeats a few
    try:
        headings = [tuple([load(text) for load, text in zip(loaders, line.headings, strict=True)]) for line in lines]
    except ValueError:
        yield from first_few(_wrong_headings(factor, draft, keys, lines))
        return
    if factor.interpolate and codes is factor.row_keys:
        fault = _interpolation_fault(keys, headings)
        if fault:
            yield Finding(ErrorCode.BAD_INTERPOLATION, fault, factor)
        return  # rising numbers cannot overlap, and leave no gap
    checks = HeadingChecks(draft, factor, keys, lines, headings)
    for findings in (checks.bands(), checks.overlaps(), checks.missing_choices(), checks.uncovered_gaps()):
        yield from first_few(findings)


def _wrong_headings(
    factor: Factor, draft: Draft, keys: Sequence[Input], lines: Sequence[TableLine]
) -> Iterator[Finding]:
    titles = TableTitles(factor, draft.facts)
    for line in lines:
        if len(line.headings) != len(keys):
            why = Message("It needs one heading for each fact that picks it.")
            yield Finding(ErrorCode.WRONG_HEADING, at(titles.line(line), why), factor)
            continue
        for key, stored in zip(keys, line.headings, strict=True):
            try:
                load_heading(key, stored)
            except ValueError:
                why = Message("The heading is not a value of the input “{name}”.", name=key.label)
                yield Finding(ErrorCode.WRONG_HEADING, at(titles.line(line), why), factor)


def _interpolation_fault(keys: Sequence[Input], rows: Sequence[Headings]) -> Wording | None:
    if len(keys) > 1 or keys[0].type is InputType.CHOICE:
        return Message("To interpolate, one number must pick the row.")
    last = None
    for (heading,) in rows:
        point = heading.point if isinstance(heading, Interval) else None
        if point is None or (last is not None and point <= last):
            return Message(
                "To interpolate, head each row with one number, above the one before. “{heading}” is not.",
                heading=keys[0].describe_heading(heading),
            )
        last = point
    return None


def _columns_by_id(factor: Factor) -> Mapping[int | None, TableColumn | None]:
    return {column.pk: column for column in factor.columns.all()} or {None: None}


def _check_cells(factor: Factor, draft: Draft) -> Iterator[Finding]:
    titles, columns, role = TableTitles(factor, draft.facts), _columns_by_id(factor), Role(factor.role)
    for row in factor.rows.all():
        for column_id, value in draft.cells.get(row.pk, {}).items():
            if column_id not in columns:
                continue
            if not is_sound_value(value, role):
                yield from check_coefficients([value], titles.cell(row, columns[column_id]), factor, role)
            elif factor.interpolate and value.point is None:
                why = Message("To interpolate, write one number and not a range.")
                yield Finding(ErrorCode.BAD_INTERPOLATION, at(titles.cell(row, columns[column_id]), why), factor)


def _check_empty_rows(factor: Factor, draft: Draft) -> Iterator[Finding]:
    titles, columns = TableTitles(factor, draft.facts), _columns_by_id(factor)
    empty = [row for row in factor.rows.all() if columns.keys().isdisjoint(draft.cells.get(row.pk, ()))]
    if len(empty) == len(factor.rows.all()):
        yield Finding(ErrorCode.INCOMPLETE_TABLE, Message("Every cell of the table is empty."), factor)
        return
    for row in empty:
        why = Message("It has no value, so a quote that falls in it is refused.")
        yield Finding(WarningCode.EMPTY_ROW, at(titles.line(row), why), factor)
