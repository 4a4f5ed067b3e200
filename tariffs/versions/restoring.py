"""Taking a draft back to how it stood at an earlier moment, from its rows' history. That is itself an edit."""

from datetime import datetime
from typing import Any

from django.db.models import CharField, Max, Model, QuerySet, Value
from django.db.models.functions import Cast, Concat

from office.faults import Blocked
from office.text import Message
from tariffs.models import Part, Version
from tariffs.models.parts import CodedPart
from tariffs.versions.bulk import create_rows, delete_rows, update_rows
from tariffs.versions.drafts import PART_MODELS, editing, parts_of
from tariffs.versions.records import records_of


def restore_draft(draft: Version, moment: datetime) -> None:
    """Undo all that was done to a draft since a moment. Raises `Blocked`."""
    with editing(draft, None):
        records = records_of(draft)
        earlier = _rows_before(records[Version], moment)
        if not earlier or _was_being_made(records, moment):
            raise Blocked("too_early", Message("The draft did not exist yet at that moment."))
        _restore_settings(Version.objects.get(pk=draft.pk), earlier[draft.pk])
        wanted = {model: _rows_before(records[model], moment) for model in PART_MODELS}
        stored = {model: parts_of(draft, model).in_bulk() for model in PART_MODELS}
        for model in reversed(PART_MODELS):
            delete_rows(model, sorted(stored[model].keys() - wanted[model].keys()))
        for model in PART_MODELS:
            _restore_rows(model, stored[model], wanted[model])


def _was_being_made(records: dict[Any, QuerySet[Any]], moment: datetime) -> bool:
    """Tell whether parts that came with a copy or a file were still to come."""
    later = (found.filter(history_date__gte=moment, history_change_reason__gt="") for found in records.values())
    return any(found.exists() for found in later)


def _rows_before(records: QuerySet[Any], moment: datetime) -> dict[int, Any]:
    """Rebuild, by id, the rows that existed just before a moment, each from its latest record."""
    latest = records.filter(history_date__lt=moment).order_by().values("id").annotate(last=Max("pk")).values("last")
    model = records.model.instance_type
    names = [field.attname for field in model._meta.fields if hasattr(records.model, field.attname)]
    alive = records.model._default_manager.filter(pk__in=latest).exclude(history_type="-").order_by("id")
    return {values["id"]: model(**values) for values in alive.values(*names)}


def _differing(stored: Model, wanted: Model) -> list[str]:
    names = [field.attname for field in stored._meta.fields if field.name != "revision"]
    return [name for name in names if repr(getattr(stored, name)) != repr(getattr(wanted, name))]


def _restore_settings(stored: Version, wanted: Version) -> None:
    if names := _differing(stored, wanted):
        for name in names:
            setattr(stored, name, getattr(wanted, name))
        stored.save()


def _restore_rows(model: type[Part], stored: dict[int, Any], wanted: dict[int, Any]) -> None:
    changed = {}  # the names of the fields that differ, by the row's id
    for pk, row in wanted.items():
        if pk in stored and (names := _differing(stored[pk], row)):
            changed[pk] = names
    recoded = [pk for pk, names in changed.items() if "code" in names]
    if issubclass(model, CodedPart) and recoded:  # two rows may have swapped their codes
        model._default_manager.filter(pk__in=recoded).update(code=Concat(Value("~"), Cast("pk", CharField())))
    update_rows([wanted[pk] for pk in changed], *sorted({name for names in changed.values() for name in names}))
    create_rows([row for pk, row in wanted.items() if pk not in stored])
