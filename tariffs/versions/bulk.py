"""Creates, updates and deletes many parts at once, with their history. Call these inside `drafts.editing`.

A table may have 200 000 cells. The ORM would send signals for each, and make an object for each record of history.
"""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import connection, models
from django.utils import timezone

from tariffs.models import Part

BATCH_SIZE = 900  # older SQLite takes at most 999 parameters


def create_rows(rows: Sequence[Part], user: AbstractBaseUser | None = None, reason: str = "") -> None:
    """Insert unsaved parts of one model, and give them their ids."""
    if rows:
        model = type(rows[0])
        model._default_manager.bulk_create(rows, batch_size=BATCH_SIZE)
        _record_history(model, [row.pk for row in rows], "+", user, reason)


def copy_rows(
    rows: models.QuerySet[Part],
    copies: models.QuerySet[Part],
    new_ids: Mapping[object, Mapping[int, int]],
    user: AbstractBaseUser | None,
    reason: str,
) -> dict[int, int]:
    """Copy parts of one model as they are stored, and map the id of each to that of its copy.

    `copies` is the query that will find them. `new_ids` holds such a map for each model that they refer to.
    """
    fields = [field for field in rows.model._meta.fields if not field.primary_key]
    links = {place: new_ids[field.related_model] for place, field in enumerate(fields) if field.is_relation}
    stored = rows.order_by("pk").values_list("pk", *(field.attname for field in fields))
    columns = ", ".join(_quoted(str(field.column)) for field in fields)
    insert = f"INSERT INTO {_quoted(rows.model._meta.db_table)} ({columns}) VALUES ({', '.join(['%s'] * len(fields))})"
    old_ids, copied = [], []
    with connection.cursor() as cursor:
        cursor.execute(*stored.query.sql_with_params())
        for pk, *values in cursor.fetchall():
            for place, ids in links.items():
                values[place] = ids.get(values[place])
            old_ids.append(pk)
            copied.append(values)
        if not copied:
            return {}
        cursor.executemany(insert, copied)
    copy_ids = list(copies.order_by("pk").values_list("pk", flat=True))
    _record_history(rows.model, copy_ids, "+", user, reason)
    return dict(zip(old_ids, copy_ids, strict=True))


def update_rows(rows: Sequence[Part], *names: str) -> None:
    """Store some fields of parts of one model."""
    if not rows:
        return
    model = type(rows[0])
    fields: list[Any] = [model._meta.get_field(name) for name in names]
    values = [
        [*(field.get_db_prep_save(getattr(row, field.attname), connection) for field in fields), row.pk] for row in rows
    ]
    settings = ", ".join(f"{_quoted(field.column)} = %s" for field in fields)
    with connection.cursor() as cursor:
        cursor.executemany(f"UPDATE {_quoted(model._meta.db_table)} SET {settings} WHERE id = %s", values)
    _record_history(model, [row.pk for row in rows], "~")


def delete_rows(model: type[Part], ids: Sequence[int], user: AbstractBaseUser | None = None) -> None:
    """Delete parts by their ids. Nothing cascades, so whatever refers to them must be deleted first."""
    _record_history(model, ids, "-", user)
    with connection.cursor() as cursor:
        for batch, marks in _batches(ids):
            cursor.execute(f"DELETE FROM {_quoted(model._meta.db_table)} WHERE id IN ({marks})", batch)


def _record_history(
    model: type[Part], ids: Sequence[int], history_type: str, user: AbstractBaseUser | None = None, reason: str = ""
) -> None:
    """Copy rows into their history. The records share one moment, by which `history` knows them for one edit.

    With no user it takes the one of the current request.
    """
    records: type[models.Model] = model.history.model
    user = user or records.get_default_history_user(model())  # type: ignore[attr-defined]
    moment: datetime | str | None = connection.ops.adapt_datetimefield_value(timezone.now())
    columns = ", ".join(_quoted(str(field.column)) for field in model._meta.fields)
    copy = (
        f"INSERT INTO {_quoted(records._meta.db_table)} "
        f"({columns}, history_date, history_type, history_user_id, history_change_reason) "
        f"SELECT {columns}, %s, %s, %s, %s FROM {_quoted(model._meta.db_table)}"
    )
    with connection.cursor() as cursor:
        for batch, marks in _batches(ids):
            parameters = [moment, history_type, user.pk if user else None, reason or None, *batch]
            cursor.execute(f"{copy} WHERE id IN ({marks}) ORDER BY id", parameters)


def _batches(ids: Sequence[int]) -> Iterator[tuple[Sequence[int], str]]:
    """Yield each batch of ids with its placeholders."""
    for start in range(0, len(ids), BATCH_SIZE):
        batch = ids[start : start + BATCH_SIZE]
        yield batch, ", ".join(["%s"] * len(batch))


def _quoted(name: str) -> str:
    return connection.ops.quote_name(name)
