"""The life of a draft version: made, copied, edited by one person at a time, deleted."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from graphlib import TopologicalSorter

from django.apps import apps
from django.contrib.auth.base_user import AbstractBaseUser
from django.db import models, transaction

from office.faults import Blocked
from office.text import Message
from tariffs.models import Part, Product, Version
from tariffs.versions.bulk import copy_rows, create_rows, delete_rows


def _part_models() -> tuple[type[Part], ...]:
    """List every model whose rows belong to a version, each after those that it refers to."""
    parts = [model for model in apps.get_app_config("tariffs").get_models() if issubclass(model, Part)]
    order: TopologicalSorter[type[Part]] = TopologicalSorter()
    for model in parts:
        targets = [field.related_model for field in model._meta.fields]
        order.add(model, *(part for part in parts if part in targets))
    return tuple(order.static_order())


PART_MODELS = _part_models()
# A copy is yet to be approved by an order of its own, and published.
NOT_COPIED = (
    "starts_on",
    "published_at",
    "published_by",
    "revision",
    "order_number",
    "order_date",
    *Version.WITHDRAWAL,
)
COPY_REASON = "copy of version "  # in the history, followed by its number


def parts_of(version: Version, model: type[Part]) -> models.QuerySet[Part]:
    return model._default_manager.filter(**{model.version_path: version})


@transaction.atomic
def copy_to_draft(version: Version, user: AbstractBaseUser | None = None, **changes: object) -> Version:
    """Copy a version with all its parts to a new draft. `changes` to its fields may make it another product's."""
    source = lock_version(version)  # a draft is not copied halfway through somebody's edit
    draft = copy(source)
    draft.pk, draft._state.adding = None, True
    for name in NOT_COPIED:
        setattr(draft, name, Version._meta.get_field(name).get_default())  # type: ignore[union-attr]
    for name, value in changes.items():
        setattr(draft, name, value)
    origin = "" if draft.product_id == source.product_id else f" ({source.product.code})"
    reason = f"{COPY_REASON}{source.number}{origin}"
    save_draft(draft, (), user, reason)
    new_ids: dict[object, dict[int, int]] = {Version: {source.pk: draft.pk}}
    for model in PART_MODELS:
        new_ids[model] = copy_rows(parts_of(source, model), parts_of(draft, model), new_ids, user, reason)
    return draft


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
    for rows in by_model.values():
        create_rows(rows, user, reason)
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
    for model in reversed(PART_MODELS):
        delete_rows(model, list(parts_of(draft, model).values_list("pk", flat=True)), user)
    with recorded_by(draft, user):
        draft.delete()


def lock_draft(version: Version, revision: int | None) -> Version:
    """Lock a draft to the end of the transaction and return it afresh. Blocks a published or changed one."""
    draft = lock_version(version)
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


def lock_version(version: Version) -> Version:
    locked = Version.objects.select_for_update().filter(pk=version.pk).order_by("pk").first()
    if locked is None:
        raise Blocked("deleted", Message("This draft has been deleted."))
    return locked
