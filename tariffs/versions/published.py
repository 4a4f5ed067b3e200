"""The two things that can still happen to a published version: it is withdrawn, or it is given its order."""

from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from office.faults import Blocked
from office.text import Message
from tariffs.models import LateOrder, Version
from tariffs.rating.parsing import read_comment
from tariffs.versions.drafts import lock_version, recorded_by


def withdraw_version(version: Version, user: Any, reason: object) -> Version:
    """Stop a version from pricing new quotes, for good. What it replaced is in force again, and issued quotes stay."""
    words = read_comment(reason, required=True, field="reason")
    with transaction.atomic():
        locked = _lock_published(version)
        if locked.is_withdrawn and locked.withdrawal_reason != words:
            raise Blocked("withdrawn", Message("Version {number} is already withdrawn.", number=locked.number))
        if not locked.is_withdrawn:
            locked.withdrawn_at, locked.withdrawn_by, locked.withdrawal_reason = timezone.now(), user, words
            with recorded_by(locked, user):
                locked.save(update_fields=Version.WITHDRAWAL)
    version.refresh_from_db()
    return version


def add_order(version: Version, user: Any, number: str, day: date) -> None:
    """Record the order's number and date, once. What the version was published with stays."""
    with transaction.atomic():
        locked = _lock_published(version)
        stated = order_of(locked)
        if stated == (number, day):
            return
        if all(stated) or stated[0] not in ("", number) or stated[1] not in (None, day):
            raise Blocked("order_stated", Message("The version already has its order, which cannot be changed."))
        LateOrder.objects.create(version=locked, number=number, date=day, user=user)


def order_of(version: Version) -> tuple[str, date | None]:
    """Return the number and the date of a version's order, as far as they are known."""
    late = LateOrder.objects.filter(version=version.pk).first() if version.is_published else None
    return (late.number, late.date) if late else (version.order_number, version.order_date)


def _lock_published(version: Version) -> Version:
    locked = lock_version(version)
    if not locked.is_published:
        raise Blocked(
            "draft", Message("Version {number} is a draft, and has not been published.", number=locked.number)
        )
    return locked
