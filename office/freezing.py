"""Triggers by which the database itself refuses to change what is published or issued.

Admin and querysets bypass `save()`, so a rule in Python would not hold. A model declares its rule in a `freeze()`
class method. The triggers are written anew from those rules by every `migrate` rather than kept in migrations:
SQLite drops a table's triggers whenever a migration rebuilds it, and a new column must not escape them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db import connection, models, transaction

from office import triggers
from office.triggers import Trigger

Model = type[models.Model]


@dataclass(frozen=True)
class Freeze:
    """Which rows of a model are frozen. A refused statement raises IntegrityError."""

    when: str = "1 = 1"  # SQL that is true of a frozen `{row}`
    owner: str = ""  # in place of `when`: the lookup that leads to the record with which a row is frozen
    inserts: bool = False  # whether new rows are refused too
    spare: tuple[str, ...] = ()  # columns that may still change
    final: str = "1 = 0"  # SQL that is true of a `{row}` whose spare columns are frozen too
    sealed: bool = True  # whether each frozen row has a digest: see `office.seals`


@transaction.atomic
def freeze(state: Apps = installed_apps) -> None:
    """Write every trigger anew. `state` is the models as migrated, where that may be behind the code."""
    thaw()
    triggers.create(_triggers_of(state))


def thaw() -> None:
    """Drop every trigger. Outside tests, this belongs in a transaction that ends with `freeze`."""
    triggers.drop_all()


def find_faulty_triggers() -> list[str]:
    """Describe each trigger that is missing, switched off, or not as this release writes it."""
    return list(triggers.find_faults(_triggers_of(installed_apps)))


def frozen_models(state: Apps = installed_apps) -> Iterator[tuple[Model, Freeze]]:
    """Yield each model that declares a rule, with the rule."""
    for model in state.get_models():
        rule = rule_of(model)
        if rule is not None:
            yield model, rule


def rule_of(model: Model) -> Freeze | None:
    """Return a model's rule. The models of a migration's state have no methods, so the installed one is asked."""
    installed = installed_apps.all_models[model._meta.app_label].get(str(model._meta.model_name))
    declare = getattr(installed, "freeze", None)
    return declare() if declare else None


def owner_model(model: Model, rule: Freeze) -> Model:
    """Return the model with whose rows this one's are frozen. With no `owner`, that is itself."""
    if not rule.owner:
        return model
    return _joins(model, rule)[-1].model


def frozen_condition(model: Model, rule: Freeze, row: str, lock: str = "") -> str:
    """Return SQL that is true if `row` is frozen. `lock` is the clause that locks each row on the way to its owner."""
    if not rule.owner:
        return rule.when.format(row=row)
    joins = _joins(model, rule)
    owner = joins[-1]
    owner_rule = rule_of(owner.model)
    assert owner_rule is not None
    key = f'{row}."{joins[0].from_column}"'
    for join, following in pairwise(joins):
        key = f'(SELECT "{following.from_column}" FROM {join.table} WHERE "{join.to_column}" = {key}{lock})'
    # The owner's state is selected rather than filtered by, since a draft must be locked too.
    is_frozen = f"CASE WHEN {frozen_condition(owner.model, owner_rule, owner.table, lock)} THEN 1 ELSE 0 END"
    owners = f'SELECT {is_frozen} AS frozen FROM {owner.table} WHERE "{owner.to_column}" = {key}{lock}'
    return f"(SELECT SUM(frozen) FROM ({owners}) AS owners) > 0"


@dataclass(frozen=True)
class _Join:
    """One step of an `owner` lookup. Only the last may lead to several rows."""

    from_column: str
    model: Model
    to_column: str

    @property
    def table(self) -> str:
        return f'"{self.model._meta.db_table}"'


def _joins(model: Model, rule: Freeze) -> list[_Join]:
    joins = []
    for name in rule.owner.split("__"):
        relation = model._meta.get_field(name)
        assert isinstance(relation, models.ForeignKey | models.ManyToOneRel)
        ((from_field, to_field),) = relation.get_joining_fields()
        model = to_field.model
        joins.append(_Join(str(from_field.column), model, str(to_field.column)))
    return joins


def _triggers_of(state: Apps) -> Iterator[Trigger]:
    for model, rule in frozen_models(state):
        yield from _triggers_of_model(model, rule)


def _triggers_of_model(model: Model, rule: Freeze) -> Iterator[Trigger]:
    # On PostgreSQL a writer holds the owner until it commits. Else its uncommitted change of a draft's row would
    # be unseen by a publication, and land in the published version. SQLite has one writer at a time.
    on_postgresql = connection.vendor == "postgresql"
    lock = " FOR SHARE" if on_postgresql else ""
    table = model._meta.db_table
    was_frozen = frozen_condition(model, rule, "OLD", lock)
    will_be_frozen = frozen_condition(model, rule, "NEW", lock)

    refuses_update = was_frozen
    if rule.inserts:
        refuses_update = f"({was_frozen}) OR ({will_be_frozen})"
        yield Trigger(table, "INSERT", will_be_frozen)
    if any(field.column in rule.spare for field in model._meta.fields):  # an earlier state may have none of them
        refuses_update = f"({_changes_more_than_spare(model, rule)}) AND ({refuses_update})"
    yield Trigger(table, "UPDATE", refuses_update)
    yield Trigger(table, "DELETE", was_frozen)
    if on_postgresql:
        is_frozen = frozen_condition(model, rule, "kept", lock)
        yield Trigger(table, "TRUNCATE", f'EXISTS (SELECT 1 FROM "{table}" AS kept WHERE {is_frozen})')


def _changes_more_than_spare(model: Model, rule: Freeze) -> str:
    differs = "IS DISTINCT FROM" if connection.vendor == "postgresql" else "IS NOT"
    conditions = [f"({rule.final.format(row='OLD')})"]
    for column in sorted(str(field.column) for field in model._meta.fields):
        if column not in rule.spare:
            conditions.append(f'OLD."{column}" {differs} NEW."{column}"')
    return " OR ".join(conditions)
