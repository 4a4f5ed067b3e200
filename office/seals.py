"""A digest of each frozen row, by which `verify` sees a change that was made with the triggers off.

A row is sealed by the `save()` that freezes it, together with the rows that it owns, and in the same transaction.
A model needs nothing but its `freeze()` rule for this.

A migration may rewrite frozen rows. So `migrate` first checks every seal and removes the intact ones, and seals the
rows again as it leaves them. A broken seal stays as it was: an upgrade never vouches for a damaged row.
"""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import sha256
from itertools import islice
from typing import Any, Literal, NamedTuple

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db import models
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.db.models.expressions import RawSQL

from office.freezing import Freeze, Model, frozen_condition, frozen_models, owner_model, rule_of
from office.stored_rows import Field, plain_value, read_rows, stored_fields

_ROWS_AT_ONCE = 900  # an old SQLite takes 999 parameters


@dataclass(frozen=True)
class Damage:
    """A row that is not as it was frozen."""

    table: str
    row_id: int
    kind: Literal["changed", "deleted", "added"]
    digest: str = ""  # in its seal

    def __str__(self) -> str:
        if self.kind == "added":
            return f"row {self.row_id} of {self.table} has no digest, so Tarifnik did not write it"
        return f"row {self.row_id} of {self.table} was {self.kind} after it was frozen"


class SealingRule(NamedTuple):
    """A `Freeze` as it bears on one table's seals, and as `SealedTable` records it."""

    condition: str = "1 = 0"
    spare: tuple[str, ...] = ()


def sealed_models(state: Apps = installed_apps) -> Iterator[tuple[Model, Freeze]]:
    for model, rule in frozen_models(state):
        if rule.sealed:
            yield model, rule


def seal_if_frozen(sender: Model, instance: models.Model, **kwargs: Any) -> None:
    """Seal a row that has just been saved and the rows that it owns, if this save froze it. Receives `post_save`."""
    saved = _unsealed_rows(sender, installed_apps).filter(pk=instance.pk)
    if not _seal(saved, installed_apps):
        return
    for model, rule in sealed_models():
        if rule.owner and owner_model(model, rule) is sender:
            # The keys come first, so that the way to the owner is joined once and not for each page.
            keys = model._base_manager.filter(**{rule.owner: instance}).order_by("pk").values_list("pk", flat=True)
            for batch in _in_batches(keys):
                _seal(model._base_manager.filter(pk__in=batch), installed_apps)


def find_damage(state: Apps = installed_apps, rules: dict[str, SealingRule] | None = None) -> Iterator[Damage]:
    """Compare each frozen row with its seal. `rules` are by table, and are this release's unless given."""
    if rules is None:
        rules = _current_rules(state)
    seals = _seals(state)
    stored = {model._meta.db_table: model for model in state.get_models()}
    for table in sorted({*rules, *seals.values_list("table", flat=True).distinct()}):
        orphans = seals.filter(table=table)
        if table in stored:
            yield from _find_changed_rows(stored[table], rules.get(table, SealingRule()), state)
            orphans = orphans.exclude(Exists(stored[table]._base_manager.filter(pk=OuterRef("row_id"))))
        for row_id, digest in orphans.order_by("row_id").values_list("row_id", "digest"):
            yield Damage(table, row_id, "deleted", digest)


def rules_have_changed(state: Apps) -> bool:
    """Tell whether this release freezes other rows than the one that last migrated the database."""
    return _has_seals(state) and _recorded_rules(state) != _current_rules(state)


def remove_intact_seals(state: Apps) -> list[Damage]:
    """Clear the way for migrations, and return the damage found. The triggers must be off."""
    if not _has_seals(state):
        return []
    damaged = list(find_damage(state, _recorded_rules(state)))
    seals = _seals(state)
    seals.delete()
    seals.bulk_create(seals.model(table=row.table, row_id=row.row_id, digest=row.digest) for row in damaged)
    _sealed_tables(state).delete()
    return damaged


def seal_open_tables(state: Apps) -> None:
    """Seal the frozen rows of each table that `remove_intact_seals` has opened, or that never had seals."""
    if not _has_seals(state):
        return
    recorded = _recorded_rules(state)
    for model, _ in sealed_models(state):
        if model._meta.db_table not in recorded:
            _seal(_unsealed_rows(model, state), state)
            _sealed_tables(state).create(name=model._meta.db_table, **_sealing_rule(model)._asdict())


class _Digester:
    """Takes the digests of one model's rows, which are the same on either engine.

    A column that holds its default is left out, so a new column changes no digest. A damaged row that is put right
    after such an upgrade then matches its seal again.
    """

    def __init__(self, model: Model, rule: SealingRule) -> None:
        self.fields = {column: field for column, field in stored_fields(model).items() if column not in rule.spare}
        self.defaults = {column: _stored_default(field) for column, field in self.fields.items()}
        self.json_columns = [column for column, field in self.fields.items() if isinstance(field, models.JSONField)]

    def digest(self, values: Iterable[Any]) -> str:
        row = dict(zip(self.fields, values, strict=True))
        for column in self.json_columns:
            row[column] = _canonical_json(row[column])
        content = {column: value for column, value in row.items() if value != self.defaults[column]}
        return sha256(json.dumps(content).encode()).hexdigest()


def _stored_default(field: Field) -> Any:
    if callable(field.default) and field.default not in (dict, list):
        return None  # the time of day, say
    default = field.get_default()
    if default is None:
        return None
    if isinstance(field, models.JSONField):
        return _canonical_json(json.dumps(default))
    return plain_value(field.get_prep_value(default))


def _canonical_json(text: str | None) -> str | None:
    """Respell JSON, since PostgreSQL orders its keys and writes its numbers in a way of its own."""
    if text is None:
        return None
    try:
        return json.dumps(json.loads(text, parse_float=_read_json_number), sort_keys=True)
    except ValueError:
        return text


def _read_json_number(text: str) -> float | int:
    number = float(text)
    return int(number) if number.is_integer() else number


def _seal(rows: QuerySet[Any], state: Apps) -> int:
    """Store these rows' digests, and return how many rows there were. A row that has a seal keeps it."""
    digester = _Digester(rows.model, _sealing_rule(rows.model))
    seals, table, count = _seals(state), rows.model._meta.db_table, 0
    values = read_rows(rows.annotate(row_key=models.F("pk")), digester.fields.values(), "row_key")
    fresh = (seals.model(table=table, row_id=row[-1], digest=digester.digest(row[:-1])) for row in values)
    for batch in _in_batches(fresh):
        seals.bulk_create(batch, ignore_conflicts=True)
        count += len(batch)
    return count


def _find_changed_rows(model: Model, rule: SealingRule, state: Apps) -> Iterator[Damage]:
    """Check the rows that are there. One query reads a row and its seal, so one frozen meanwhile has both or none."""
    table, digester = model._meta.db_table, _Digester(model, rule)
    seal = _seal_of_row(model, state)
    rows = model._base_manager.filter(Q(Exists(seal)) | Q(_is_frozen(rule)))
    rows = rows.annotate(row_key=models.F("pk"), sealed_digest=Subquery(seal.values("digest")))
    for *values, row_id, digest in read_rows(rows, digester.fields.values(), "row_key", "sealed_digest"):
        if not digest:
            yield Damage(table, row_id, "added")
        elif digest != digester.digest(values):
            yield Damage(table, row_id, "changed", digest)


def _unsealed_rows(model: Model, state: Apps) -> QuerySet[Any]:
    return model._base_manager.filter(_is_frozen(_sealing_rule(model)), ~Exists(_seal_of_row(model, state)))


def _seal_of_row(model: Model, state: Apps) -> QuerySet[Any]:
    return _seals(state).filter(table=model._meta.db_table, row_id=OuterRef("pk"))


def _is_frozen(rule: SealingRule) -> RawSQL:
    return RawSQL(rule.condition.replace("%", "%%"), [], output_field=models.BooleanField())


def _sealing_rule(model: Model) -> SealingRule:
    rule = rule_of(model)
    assert rule is not None
    return SealingRule(frozen_condition(model, rule, f'"{model._meta.db_table}"'), rule.spare)


def _current_rules(state: Apps) -> dict[str, SealingRule]:
    return {model._meta.db_table: _sealing_rule(model) for model, _ in sealed_models(state)}


def _recorded_rules(state: Apps) -> dict[str, SealingRule]:
    return {table.name: SealingRule(table.condition, tuple(table.spare)) for table in _sealed_tables(state)}


def _has_seals(state: Apps) -> bool:
    """Tell whether the database has a table of seals. One of release 1.0.0 has none."""
    return "seal" in state.all_models.get("office", {})


def _seals(state: Apps) -> QuerySet[Any]:
    return QuerySet(state.get_model("office", "Seal"))


def _sealed_tables(state: Apps) -> QuerySet[Any]:
    return QuerySet(state.get_model("office", "SealedTable"))


def _in_batches(items: Iterable[Any]) -> Iterator[list[Any]]:
    remaining = iter(items)
    while batch := list(islice(remaining, _ROWS_AT_ONCE)):
        yield batch
