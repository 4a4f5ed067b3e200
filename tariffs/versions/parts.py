"""Edits of a draft's parts that are more than saving one row. Call them inside `drafts.editing`."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from django.db.models import Max, QuerySet

from tariffs.models import Factor, FactorRisk, Risk, TermRow, Version


def next_position(siblings: QuerySet[Any]) -> int:
    """Return the position after the last of the siblings."""
    last: int | None = siblings.aggregate(last=Max("position"))["last"]
    return 0 if last is None else last + 1


def move_up(siblings: QuerySet[Any], pk: int | None) -> None:
    """Swap a part with the one above it. The quote form and the documents keep this order."""
    parts = list(siblings)
    for place in range(1, len(parts)):
        if parts[place].pk == pk:
            parts[place - 1], parts[place] = parts[place], parts[place - 1]
    for position, part in enumerate(parts):
        if part.position != position:
            part.position = position
            part.save(update_fields=["position"])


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


def limit_to_risks(factor: Factor, risks: Collection[Risk]) -> None:
    """Make a factor apply to these risks only, or with none to every risk."""
    factor.risk_links.exclude(risk__in=risks).delete()
    for risk in risks:
        FactorRisk.objects.get_or_create(factor=factor, risk=risk)
