"""Loads the records that the rows of a version keep of themselves, as rows before and after each change."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import models
from django.db.models import Count, Max, Min, OuterRef, QuerySet, Subquery

from tariffs.models import Version
from tariffs.versions.bulk import BATCH_SIZE
from tariffs.versions.drafts import PART_MODELS

_MAX_LISTED_SINGLY = 200  # of the rows that one statement has changed


@dataclass(frozen=True, slots=True)
class RowChange:
    """One row that was added (`+`), changed (`~`) or removed (`-`); or the first of `count` that were at once."""

    moment: datetime
    user: object
    kind: str
    reason: str
    row: models.Model
    before: models.Model | None
    count: int = 1

    @property
    def after(self) -> models.Model | None:
        return None if self.kind == "-" else self.row


def load_changes(version: Version, since: datetime | None = None) -> list[RowChange]:
    """List the changes in the order in which they were made. Parts that came with a copy or a file are left out."""
    records = []
    for model, found in records_of(version).items():
        if model is not Version:
            found = found.exclude(history_type="+", history_change_reason__gt="")
        if since:
            found = found.filter(history_date__gt=since)
        records += _load(found)
    records.sort(key=lambda record: (record.history_date, record.history_id))
    rows = _Rows([*records, *(record.previous for record in records if record.previous)])
    changes = []
    for record in records:
        earlier = record if record.history_type == "-" else record.previous
        change = RowChange(
            moment=record.history_date,
            user=record.history_user,
            kind=record.history_type,
            reason=record.history_change_reason or "",
            row=rows.as_in(record),
            before=rows.as_in(earlier) if earlier else None,
            count=record.count,
        )
        changes.append(change)
    return changes


def editors_of(version: Version) -> set[int]:
    """Return the ids of the users who made a version, or changed anything in it."""
    editors: set[int] = set()
    for found in records_of(version).values():
        editors.update(found.exclude(history_user=None).order_by().values_list("history_user", flat=True).distinct())
    return editors


def records_of(version: Version) -> dict[Any, QuerySet[Any]]:
    """Query each model's records. A deleted row is found through those of its parent, which may be deleted too."""
    found: dict[Any, QuerySet[Any]] = {Version: Version.history.filter(id=version.pk)}
    for model in PART_MODELS:
        link = model._meta.get_field(model.version_path.partition("__")[0])
        parents = found[link.related_model].order_by().values("id")
        found[model] = model.history.filter(**{f"{link.name}_id__in": parents})
    return found


def _load(found: QuerySet[Any]) -> list[Any]:
    """Load records of one model, each with its `previous` one and a `count`. Of a bulk edit, load only the first."""
    every = found.model._default_manager.order_by()
    bulk_edits = found.order_by().values("history_date").annotate(count=Count("pk"), first=Min("pk"))
    bulk_edits = list(bulk_edits.filter(count__gt=_MAX_LISTED_SINGLY))
    counts = {edit["first"]: edit["count"] for edit in bulk_edits}
    singles = found.order_by().exclude(history_date__in=[edit["history_date"] for edit in bulk_edits])
    earlier = every.filter(id=OuterRef("id"), pk__lt=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    records = []
    for query in (singles, every.filter(pk__in=counts)):
        records += query.annotate(previous_id=Subquery(earlier)).prefetch_related("history_user")
    changed = {record.pk: record.previous_id for record in records if record.history_type == "~"}
    previous = every.in_bulk(list(filter(None, changed.values())))
    for record in records:
        record.previous = previous.get(changed.get(record.pk))
        record.count = counts.get(record.pk, 1)
    return records


class _Rows:
    """Rows as their records hold them, linked to each other and not to the database, where some are gone."""

    def __init__(self, records: list[Any]) -> None:
        wanted: dict[Any, set[int]] = defaultdict(set)
        latest: dict[Any, list[Any]] = {}
        for record in records:
            _note_links(record, wanted)
        for model in reversed(PART_MODELS):
            latest[model] = list(_latest_records(model, wanted[model]))
            for record in latest[model]:
                _note_links(record, wanted)
        self._linked: dict[tuple[object, int], models.Model] = {}
        for model in PART_MODELS:
            for record in latest[model]:
                self._linked[model, record.id] = self.as_in(record)

    def as_in(self, record: Any) -> models.Model:
        fields = [field for field in record.instance_type._meta.fields if hasattr(record, field.attname)]
        row: models.Model = record.instance_type(**{field.attname: getattr(record, field.attname) for field in fields})
        for field in fields:
            key = (field.related_model, getattr(record, field.attname))
            if field.is_relation and key in self._linked:
                setattr(row, field.name, self._linked[key])
        return row


def _note_links(record: Any, wanted: dict[Any, set[int]]) -> None:
    for field in record.instance_type._meta.fields:
        if field.is_relation and getattr(record, field.attname) is not None:
            wanted[field.related_model].add(getattr(record, field.attname))


def _latest_records(model: Any, ids: Collection[int]) -> Iterator[Any]:
    ordered = sorted(ids)
    for start in range(0, len(ordered), BATCH_SIZE):
        of_rows = model.history.filter(id__in=ordered[start : start + BATCH_SIZE]).order_by()
        yield from model.history.filter(pk__in=of_rows.values("id").annotate(last=Max("pk")).values("last"))
