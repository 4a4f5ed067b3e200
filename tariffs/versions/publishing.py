"""Publishing: the one step from a draft to a version that prices quotes and never changes."""

from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from office.faults import Blocked
from office.text import Listed, Message, Wording
from tariffs.models import Version
from tariffs.versions.checks import Finding, check_version
from tariffs.versions.drafts import lock_draft, signed
from tariffs.versions.examples import run_examples


def publish_version(
    version: Version, user: Any, starts_on: date, acknowledged: bool, revision: int | None = None
) -> Version:
    """Raises `Blocked`, and then changes nothing.

    `revision` is that of the draft whose warnings were acknowledged: an edit since then may have added one.
    """
    with transaction.atomic():
        draft = lock_draft(version, revision)
        _refuse_unfit(draft, acknowledged)
        mark_published(draft, user, starts_on)
    version.refresh_from_db()
    return version


def mark_published(draft: Version, user: Any, starts_on: date | None) -> None:
    """Freeze a draft that is known to be fit."""
    draft.starts_on, draft.published_at, draft.published_by = starts_on, timezone.now(), user
    with signed(draft, user):
        draft.save(update_fields=["starts_on", "published_at", "published_by"])


def date_cautions(version: Version, starts_on: date) -> list[Wording]:
    """What whoever publishes from this day might not expect. None of it blocks."""
    cautions: list[Wording] = []
    if starts_on < timezone.localdate():
        why = Message(
            "{day} is in the past, so new quotes that start on or after it get this version. "
            "Issued quotes keep theirs.",
            day=starts_on,
        )
        cautions.append(why)
    published = Version.objects.published().filter(product=version.product_id).exclude(pk=version.pk)
    if same_day := published.filter(starts_on=starts_on).first():
        cautions.append(Message("Version {number} starts on the same day, and is replaced.", number=same_day.number))
    if later := published.filter(starts_on__gt=starts_on).order_by("starts_on", "-published_at").first():
        why = Message(
            "Version {number} is in force from {day}, so this one prices only quotes that start before then.",
            number=later.number,
            day=later.starts_on,
        )
        cautions.append(why)
    return cautions


def _refuse_unfit(draft: Version, acknowledged: bool) -> None:
    findings = check_version(draft)
    if errors := [finding for finding in findings if finding.is_error]:
        raise Blocked("check_errors", Message("Correct the errors before publishing. {errors}", errors=_list(errors)))
    if failed := [outcome for outcome in run_examples(draft) if not outcome.passed]:
        names = Listed(Message("“{name}”", name=outcome.example.name) for outcome in failed)
        why = Message("These control examples fail: {names}. Correct the tariff, or the examples.", names=names)
        raise Blocked("examples_failed", why)
    if findings and not acknowledged:
        why = Message("Confirm that you have read the warnings. {warnings}", warnings=_list(findings))
        raise Blocked("unacknowledged", why)


def _list(findings: list[Finding], shown: int = 3) -> Wording:
    return Listed([*(finding.message for finding in findings[:shown]), *["…"] * (len(findings) > shown)], " ")
