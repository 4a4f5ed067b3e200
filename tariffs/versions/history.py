"""Who changed what in a version, from what and to what, out of the records that each of its rows keeps."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db import models

from office.i18n import Translated
from office.text import Listed, Message, Wording
from tariffs.models import Cell, Choice, ControlExample, FactorRisk, Peril, RuleRisk, TermRow, Version
from tariffs.models.factors import TableLine
from tariffs.rating.inputs import Input
from tariffs.rating.phrases import in_quotes, months_in_words
from tariffs.versions.compiling import facts_of
from tariffs.versions.differences import Difference, value_of
from tariffs.versions.drafts import COPY_REASON
from tariffs.versions.records import RowChange, load_changes
from tariffs.versions.titles import TableTitles, label_of, title_of

_Facts = Mapping[str, Input]

_ONE_SAVE = timedelta(seconds=2)  # records that follow each other so closely are shown as one edit
# Where a row belongs and stands is no value of it, and publishing has a line of its own.
_NOT_LISTED = (
    "id",
    "product",
    "version",
    "risk",
    "input",
    "position",
    "number",
    "revision",
    "published_at",
    "request",
    "withdrawn_at",
    "withdrawn_by",
)


@dataclass(frozen=True, slots=True)
class HistoryEntry:
    moment: datetime
    user: object
    edit: datetime  # shared by the entries of one save
    section: str
    change: Difference


def history_of(version: Version, since: datetime | None = None) -> list[HistoryEntry]:
    """List the changes of a version, the latest edit first."""
    facts = facts_of(version)
    edits: list[list[HistoryEntry]] = []
    for change in load_changes(version, since):
        for difference in _differences(change, facts):
            if not edits or not _is_same_save(edits[-1][-1], change):
                edits.append([])
            edit = edits[-1][0].edit if edits[-1] else change.moment
            section = difference.section.in_language("ru")
            edits[-1].append(HistoryEntry(change.moment, change.user, edit, section, difference))
    return [entry for edit in reversed(edits) for entry in edit]


def _is_same_save(last: HistoryEntry, change: RowChange) -> bool:
    return last.user == change.user and change.moment - last.moment <= _ONE_SAVE


def _differences(change: RowChange, facts: _Facts) -> Iterator[Difference]:
    if isinstance(change.row, Version):
        yield from _version_differences(change, change.row)
        return
    section, within = _place(change.row, facts)
    if change.count > 1:
        rows = Translated(change.row._meta.verbose_name_plural or "", capital=True)
        yield Difference(section, _in_bulk(change.kind, rows, change.count), None, None)
    elif _sole_value(change.row, facts) is not None:
        old, new = _sole_value(change.before, facts), _sole_value(change.after, facts)
        if _differs(old, new):
            yield Difference(section, within or section, old, new)
        elif isinstance(change.row, TableLine) and change.before and change.after:
            yield from _move(section, new, change.before, change.after)
    else:
        yield from _field_differences(section, within, change, facts)


def _in_bulk(kind: str, rows: Wording, count: int) -> Wording:
    if kind == "+":
        return Message("{rows}: {count} added", rows=rows, count=count)
    if kind == "-":
        return Message("{rows}: {count} removed", rows=rows, count=count)
    return Message("{rows}: {count} changed", rows=rows, count=count)


def _version_differences(change: RowChange, version: Version) -> Iterator[Difference]:
    section = Message("Version {number}", number=version.number)
    if change.kind == "+":
        yield Difference(section, _origin(change.reason), None, None)
    was_published = isinstance(change.before, Version) and change.before.is_published
    if version.is_published and not was_published:
        yield Difference(section, Message("Published, in force from {day}", day=version.starts_on), None, None)
    elif version.is_withdrawn:
        yield Difference(section, Message("Withdrawn: {reason}", reason=version.withdrawal_reason), None, None)
    elif change.before is not None or not change.reason:
        yield from _field_differences(Message("General settings"), None, change, {})


def _origin(reason: str) -> Wording:
    if reason.startswith(COPY_REASON):
        return Message("Made as a copy of version {number}", number=reason.removeprefix(COPY_REASON))
    if reason:
        return Message("Made from a product file")
    return Message("Made as a new draft")


def _field_differences(
    section: Wording, within: Wording | None, change: RowChange, facts: _Facts
) -> Iterator[Difference]:
    """Yield the fields that changed. Of a row that came or went, those that were not left at their defaults."""
    for field in change.row._meta.fields:
        if field.name in _NOT_LISTED:
            continue
        if change.kind != "~" and field.has_default() and getattr(change.row, field.attname) == field.get_default():
            continue
        old, new = _value(change.before, field, facts), _value(change.after, field, facts)
        if _differs(old, new):
            label = label_of(change.row, field.name)
            yield Difference(section, Listed((within, label), ". ") if within else label, old, new)
    if hasattr(change.before, "position") and hasattr(change.after, "position"):
        yield from _move(section, within, change.before, change.after)


def _move(section: Wording, within: Wording | None, before: Any, after: Any) -> Iterator[Difference]:
    """Tell of a part that changed its place: of two base rates, the first that applies is taken."""
    if before.position != after.position:
        old, new = Listed([before.position]), Listed([after.position])
        yield Difference(section, Listed(filter(None, (within, label_of(after, "position"))), ". "), old, new)


def _differs(old: Wording | None, new: Wording | None) -> bool:
    return (old and old.in_language("ru")) != (new and new.in_language("ru"))


def _value(row: models.Model | None, field: "models.Field[Any, Any]", facts: _Facts) -> Wording | None:
    value = value_of(row, field, facts)
    return None if value is None else Listed([value])


def _sole_value(row: models.Model | None, facts: _Facts) -> Wording | None:
    """Return the value of a row that holds only one, and is known by its place. None for any other row."""
    match row:
        case Cell():
            return row.value
        case TableLine():
            return TableTitles(row.factor, facts).name(row)  # type: ignore[attr-defined]
        case FactorRisk() | RuleRisk():
            return row.risk.name
        case TermRow():
            return Listed([row.factor])
    return None


def _place(row: Any, facts: _Facts) -> tuple[Wording, Wording | None]:
    """Return the part of the version that a row is in, and its place within that part."""
    kind = Translated(row._meta.verbose_name, capital=True)
    match row:
        case Cell():
            return title_of(row.row.factor), TableTitles(row.row.factor, facts).cell(row.row, row.column)
        case TableLine() | FactorRisk():
            return title_of(row.factor), kind  # type: ignore[union-attr]
        case RuleRisk():
            return title_of(row.rule), kind
        case Peril():
            return title_of(row.risk), title_of(row) if row.name else None
        case Choice():
            return title_of(row.input), title_of(row)
        case TermRow():
            return Message("Term table"), months_in_words(row.months)
        case ControlExample():
            return Message("Control examples"), in_quotes(row.name)
    return title_of(row), None
