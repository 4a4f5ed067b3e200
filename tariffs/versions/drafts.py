"""The life of a draft version: made, copied, edited by one person at a time, deleted."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from typing import TypeVar

from django.contrib.auth.base_user import AbstractBaseUser
from django.db import models, transaction
from simple_history.utils import bulk_create_with_history

from office.faults import Blocked
from office.text import Message
from tariffs.models import (
    Cell,
    Choice,
    ControlExample,
    Factor,
    FactorRisk,
    Input,
    InputList,
    Part,
    PaymentPlan,
    Peril,
    Product,
    Risk,
    Rule,
    RuleRisk,
    TableColumn,
    TableRow,
    TermRow,
    Version,
)

# Each model comes after those that it refers to.
PART_MODELS: tuple[type[Part], ...] = (
    Risk,
    Peril,
    InputList,
    Input,
    Choice,
    Factor,
    FactorRisk,
    TableRow,
    TableColumn,
    Cell,
    Rule,
    RuleRisk,
    PaymentPlan,
    TermRow,
    ControlExample,
)
# A copy is yet to be approved by an order of its own, and published.
NOT_COPIED = ("starts_on", "published_at", "published_by", "revision", "order_number", "order_date")

_Row = TypeVar("_Row", bound=models.Model)


@transaction.atomic
def copy_to_draft(version: Version, user: AbstractBaseUser | None = None) -> Version:
    """Copy a version with all its parts to a new draft of the same product."""
    source = _locked(version)  # a draft is not copied halfway through somebody's edit
    draft = _unsaved(source)
    for name in NOT_COPIED:
        setattr(draft, name, Version._meta.get_field(name).get_default())  # type: ignore[union-attr]
    copies: dict[tuple[object, int], models.Model] = {(Version, source.pk): draft}
    for model in PART_MODELS:
        links = [field for field in model._meta.fields if field.is_relation]
        for part in model._default_manager.filter(**{model.version_path: source}).order_by("pk"):
            part_copy = _unsaved(part)
            copies[model, part.pk] = part_copy
            for link in links:
                target_id = getattr(part, link.attname)
                setattr(part_copy, link.name, copies.get((link.related_model, target_id)))
    parts = [row for row in copies.values() if isinstance(row, Part)]
    return save_draft(draft, parts, user, reason=f"copy of version {source.number}")


@transaction.atomic
def save_draft(
    draft: Version, parts: Iterable[Part], user: AbstractBaseUser | None = None, reason: str = ""
) -> Version:
    """Give an unsaved version its product's next number, and store it with its unsaved parts."""
    product = Product.objects.select_for_update(no_key=True).get(pk=draft.product_id)
    last_number = product.versions.aggregate(last=models.Max("number", default=0))["last"]
    draft.number = last_number + 1
    with recorded_by(draft, user, reason):
        draft.save()
    by_model: dict[type[Part], list[Part]] = {model: [] for model in PART_MODELS}
    for part in parts:
        by_model[type(part)].append(part)
    for model, rows in by_model.items():
        if rows:
            bulk_create_with_history(rows, model, default_user=user, default_change_reason=reason)
    return draft


@contextmanager
def editing(version: Version, revision: int | None) -> Iterator[Version]:
    """Open a transaction in which nobody else edits or publishes the draft.

    `revision` is the one that the editor saw. None is for an edit that rests on nothing seen before.
    """
    seen = version.revision
    try:
        with transaction.atomic():
            version.revision = lock_draft(version, revision).revision + 1
            Version.objects.filter(pk=version.pk).update(revision=version.revision)
            yield version
    except BaseException:
        version.revision = seen
        raise


@transaction.atomic
def delete_draft(version: Version, revision: int | None = None, user: AbstractBaseUser | None = None) -> None:
    draft = lock_draft(version, revision)
    with recorded_by(draft, user):
        draft.delete()


def lock_draft(version: Version, revision: int | None) -> Version:
    """Lock a draft to the end of the transaction and return it afresh. Blocks a published or changed one."""
    draft = _locked(version)
    if draft.is_published:
        why = Message(
            "Version {number} is already published, and never changes. Copy it to a new draft.", number=draft.number
        )
        raise Blocked("published", why)
    if revision is not None and revision != draft.revision:
        why = Message("This draft was changed after you opened the page. Look at what changed, and try again.")
        raise Blocked("stale", why)
    return draft


@contextmanager
def recorded_by(row: models.Model, user: AbstractBaseUser | None, reason: str = "") -> Iterator[None]:
    """Tell the history who saves a row, and why. With no user it takes the one of the current request."""
    marks: dict[str, object] = {}
    if user:
        marks["_history_user"] = user
    if reason:
        marks["_change_reason"] = reason
    vars(row).update(marks)
    try:
        yield
    finally:
        for name in marks:
            delattr(row, name)


def _locked(version: Version) -> Version:
    locked = Version.objects.select_for_update().filter(pk=version.pk).order_by("pk").first()
    if locked is None:
        raise Blocked("deleted", Message("This draft has been deleted."))
    return locked


def _unsaved(row: _Row) -> _Row:
    """Return a copy of a row that will be saved as a new one."""
    new_row = copy(row)
    new_row.pk = None
    new_row._state.adding = True
    return new_row
