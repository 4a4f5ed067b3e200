"""Who changed what in a version, from what and to what, out of the records that each of its rows keeps."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from django.db import models

from office.i18n import Translated
from office.text import Listed, Message, Money, Wording
from tariffs.models import Cell, Choice, ControlExample, FactorRisk, Peril, TermRow, Version
from tariffs.models.factors import TableLine
from tariffs.rating.phrases import months_in_words
from tariffs.versions.differences import Difference, value_of
from tariffs.versions.drafts import PART_MODELS
from tariffs.versions.titles import label_of, title_of

_Key = tuple[type[models.Model], int]

_ONE_SAVE = timedelta(seconds=2)  # records that follow each other so closely are shown as one edit
# Where a row belongs and stands is no value of it, and publishing has a line of its own.
_UNTOLD = ("id", "product", "version", "risk", "input", "position", "number", "revision", "published_at", "request")


@dataclass(frozen=True, slots=True)
class HistoryEntry:
    moment: datetime
    user: object
    edit: datetime  # shared by the entries of one save
    section: str
    change: Difference


def history_of(version: Version) -> list[HistoryEntry]:
    """The latest edit first."""
    records = sorted(_records_of(version), key=lambda record: (record.history_date, record.history_id))
    rows = _Rows(records)
    previous: dict[_Key, models.Model] = {}
    edits: list[list[HistoryEntry]] = []
    for record in records:
        row = rows.as_in(record)
        before, previous[_key(record)] = previous.get(_key(record)), row
        for change in _changes(record, before, row):
            last = edits[-1][-1] if edits else None
            if last is None or last.user != record.history_user or record.history_date - last.moment > _ONE_SAVE:
                edits.append([])
            edit = edits[-1][0].edit if edits[-1] else record.history_date
            edits[-1].append(HistoryEntry(record.history_date, record.history_user, edit, _section_key(change), change))
    return [entry for edit in reversed(edits) for entry in edit]


def _section_key(change: Difference) -> str:
    return change.section.in_language("ru")


def _records_of(version: Version) -> Iterator[Any]:
    """A deleted row is found through the records of its parent, which may be deleted too."""
    found = {Version: Version.history.filter(id=version.pk)}
    for model in PART_MODELS:
        link = model._meta.get_field(model.version_path.partition("__")[0])
        parents = found[link.related_model].order_by().values("id")  # type: ignore[index]
        found[model] = model.history.filter(**{f"{link.name}_id__in": parents})  # type: ignore[index]
    for records in found.values():
        yield from records.prefetch_related("history_user")


def _key(record: Any) -> _Key:
    return record.instance_type, record.id


class _Rows:
    """Rows as their records hold them, linked to each other and not to the database, where some are gone."""

    def __init__(self, records: list[Any]) -> None:
        self._latest = {_key(record): record for record in records}
        self._linked: dict[_Key, models.Model] = {}

    def as_in(self, record: Any) -> models.Model:
        fields = [field for field in record.instance_type._meta.fields if field.name != "revision"]
        row: models.Model = record.instance_type(**{field.attname: getattr(record, field.attname) for field in fields})
        for link in (field for field in fields if field.is_relation):
            if (key := (link.related_model, getattr(record, link.attname))) in self._latest:
                if key not in self._linked:
                    self._linked[key] = self.as_in(self._latest[key])
                setattr(row, link.name, self._linked[key])
        return row


def _changes(record: Any, before: models.Model | None, row: models.Model) -> Iterator[Difference]:
    made, deleted = record.history_type == "+", record.history_type == "-"
    if isinstance(row, Version):
        yield from _version_changes(record, before, row)
    elif made and record.history_change_reason:
        return  # it came with the copy or the file, which is told once
    elif _sole_value(row) is not None:
        section, label = _place(row)
        old, new = _sole_value(row if deleted else before), None if deleted else _sole_value(row)
        if _differs(old, new):
            yield Difference(section, label or section, old, new)
    else:
        yield from _field_changes(*_place(row), row if deleted else before, None if deleted else row)


def _version_changes(record: Any, before: models.Model | None, version: Version) -> Iterator[Difference]:
    section = Message("Version {number}", number=version.number)
    if record.history_type == "+":
        yield Difference(section, _origin(record.history_change_reason or ""), None, None)
    if version.is_published and not (isinstance(before, Version) and before.is_published):
        yield Difference(section, Message("Published, in force from {day}", day=version.starts_on), None, None)
    elif before is not None or not record.history_change_reason:
        yield from _field_changes(Message("General settings"), None, before, version)


def _origin(reason: str) -> Wording:
    if (number := reason.removeprefix("copy of version ")) != reason:
        return Message("Made as a copy of version {number}", number=number)
    return Message("Made from a product file") if reason else Message("Made as a new draft")


def _field_changes(
    section: Wording, within: Wording | None, before: models.Model | None, after: models.Model | None
) -> Iterator[Difference]:
    row = after or before
    assert row is not None
    for field in row._meta.fields:
        if field.name in _UNTOLD or (getattr(row, field.attname) is False and not (before and after)):
            continue
        old, new = _value(before, field), _value(after, field)
        if _differs(old, new):
            label = label_of(row, field.name)
            yield Difference(section, Listed((within, label), ". ") if within else label, old, new)


def _differs(old: Wording | None, new: Wording | None) -> bool:
    return (old and old.in_language("ru")) != (new and new.in_language("ru"))


def _value(row: models.Model | None, field: "models.Field[Any, Any]") -> Wording | None:
    value = value_of(row, field)
    if isinstance(row, ControlExample) and field.name == "premium":
        return Money(row.premium)
    return None if value is None else Listed([value])


def _sole_value(row: models.Model | None) -> Wording | None:
    """Of the rows that hold one value, and are known by their place."""
    if isinstance(row, Cell):
        return row.value
    if isinstance(row, TableLine):
        return Listed([str(row)])
    if isinstance(row, FactorRisk):
        return row.risk.name
    return Listed([row.factor]) if isinstance(row, TermRow) else None


def _place(row: Any) -> tuple[Wording, Wording | None]:
    """The part of the version, and the place within it."""
    kind = Translated(row._meta.verbose_name, capital=True)
    match row:
        case Cell():
            return title_of(row.row.factor), Listed([str(row.row)])
        case TableLine() | FactorRisk():
            return title_of(row.factor), kind  # type: ignore[union-attr]
        case Peril():
            return title_of(row.risk), title_of(row) if row.name else None
        case Choice():
            return title_of(row.input), title_of(row)
        case TermRow():
            return Message("Term table"), months_in_words(row.months)
        case ControlExample():
            return Message("Control examples"), Message("“{name}”", name=row.name)
    return title_of(row), None
