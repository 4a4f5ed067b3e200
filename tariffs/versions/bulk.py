"""Creates, updates and deletes many parts at once, with their history. Call these inside `drafts.editing`.

A table may have 200 000 cells. The ORM would send signals for each, and make an object for each record of history.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any

from django.db import connection, models
from django.utils import timezone

from tariffs.models import Part

_BATCH = 900  # older SQLite takes at most 999 parameters


def create_rows(rows: Sequence[Part]) -> None:
    """Insert unsaved parts of one model, and give them their ids."""
    if rows:
        model = type(rows[0])
        model._default_manager.bulk_create(rows, batch_size=_BATCH)
        _record_history(model, [row.pk for row in rows], "+")


def update_rows(rows: Sequence[Part], name: str, with_history: bool = True) -> None:
    """Store one field of parts of one model."""
    if not rows:
        return
    model = type(rows[0])
    field: Any = model._meta.get_field(name)
    values = [(field.get_db_prep_save(getattr(row, name), connection), row.pk) for row in rows]
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {_quoted(model._meta.db_table)} SET {_quoted(field.column)} = %s WHERE id = %s", values
        )
    if with_history:
        _record_history(model, [row.pk for row in rows], "~")


def delete_rows(model: type[Part], ids: Sequence[int]) -> None:
    """Delete parts by their ids. Nothing cascades, so whatever refers to them must be deleted first."""
    _record_history(model, ids, "-")
    with connection.cursor() as cursor:
        for batch, marks in _batches(ids):
            cursor.execute(f"DELETE FROM {_quoted(model._meta.db_table)} WHERE id IN ({marks})", batch)


def _record_history(model: type[Part], ids: Sequence[int], history_type: str) -> None:
    """Copy rows into their history. The records share one moment, by which `history` knows them for one edit."""
    records: type[models.Model] = model.history.model
    user = records.get_default_history_user(model())  # type: ignore[attr-defined]
    moment: datetime | str | None = connection.ops.adapt_datetimefield_value(timezone.now())
    columns = ", ".join(_quoted(str(field.column)) for field in model._meta.fields)
    copy = (
        f"INSERT INTO {_quoted(records._meta.db_table)} ({columns}, history_date, history_type, history_user_id) "
        f"SELECT {columns}, %s, %s, %s FROM {_quoted(model._meta.db_table)}"
    )
    with connection.cursor() as cursor:
        for batch, marks in _batches(ids):
            parameters = [moment, history_type, user.pk if user else None, *batch]
            cursor.execute(f"{copy} WHERE id IN ({marks}) ORDER BY id", parameters)


def _batches(ids: Sequence[int]) -> Iterator[tuple[Sequence[int], str]]:
    """Yield each batch of ids with its placeholders."""
    for start in range(0, len(ids), _BATCH):
        batch = ids[start : start + _BATCH]
        yield batch, ", ".join(["%s"] * len(batch))


def _quoted(name: str) -> str:
    return connection.ops.quote_name(name)
