"""Edits of a draft's parts that are more than saving one row. Call them inside `drafts.editing`."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from itertools import count
from typing import Any

from django.db.models import Max, QuerySet

from tariffs.models import Cell, Choice, Factor, Input, Part, Risk, Rule, TableColumn, TableRow, TermRow, Version
from tariffs.rating.operations import Role
from tariffs.versions.bulk import delete_rows


def next_position(siblings: QuerySet[Any]) -> int:
    """Return the position after the last of the siblings."""
    last: int | None = siblings.aggregate(last=Max("position"))["last"]
    return (last or 0) + 1


def reorder(siblings: QuerySet[Any], ids: Sequence[int | None]) -> None:
    """Put some of the siblings in a given order, within the places that they hold. The others stay where they are.

    The quote form, the documents and pricing keep this order.
    """
    parts = list(siblings.all())
    stored = {part.pk: part for part in parts}
    wanted = [stored[pk] for pk in dict.fromkeys(ids) if pk in stored]
    moving, positions = set(wanted), [part.position for part in parts]
    ordered = [wanted.pop(0) if part in moving else part for part in parts]
    if ordered != parts:
        store_order(ordered, positions if len(set(positions)) == len(parts) else None)


def store_order(parts: Iterable[Any], positions: Iterable[int] | None = None) -> None:
    """Number the parts as they stand, from 1 unless the `positions` are given."""
    for position, part in zip(positions or count(1), parts, strict=False):
        if part.position != position:
            part.position = position
            part.save(update_fields=["position"])


def makes_base_rate(part: Part) -> bool:
    """Tell whether a part is a factor that gives a base rate, or adds to one."""
    return isinstance(part, Factor) and part.role in (Role.BASE, Role.ADDITION)


def set_term_table(version: Version, factors: Mapping[int, Decimal]) -> None:
    """Make the term table hold just these factors, by the number of months. Unchanged rows leave no history."""
    stored = {row.months: row for row in version.term_rows.all()}
    for months, row in stored.items():
        if months not in factors:
            row.delete()
    for months, factor in factors.items():
        row = stored.get(months) or TermRow(version=version, months=months)
        if str(row.factor) != str(factor):  # typed digits count: 0.40 is a change from 0.4
            row.factor = factor
            row.save()


def limit_to_risks(part: Factor | Rule, risks: Collection[Risk]) -> None:
    """Make a factor or a rule apply to these risks only, or with none to every risk."""
    part.risk_links.exclude(risk__in=risks).delete()
    for risk in risks:
        part.risk_links.get_or_create(risk=risk)


def delete_contents(part: Part) -> None:
    """Delete the table of a factor, or the choices of an input. Either may be too large for a cascade."""
    if isinstance(part, Factor):
        _delete_all(Cell.objects.filter(row__factor=part))
        _delete_all(TableRow.objects.filter(factor=part))
        _delete_all(TableColumn.objects.filter(factor=part))
    elif isinstance(part, Input):
        _delete_all(Choice.objects.filter(input=part))


def delete_part(part: Part) -> None:
    """Delete a part with all that it holds. `references.uses_of` tells whether it may be."""
    delete_contents(part)
    part.delete()


def _delete_all(rows: QuerySet[Any]) -> None:
    delete_rows(rows.model, list(rows.values_list("pk", flat=True)))
