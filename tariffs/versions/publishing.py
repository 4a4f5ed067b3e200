"""Publishing: the one step from a draft to a version that prices quotes and never changes."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import transaction
from django.utils import timezone

from office.faults import Blocked
from office.text import Listed, Message, Wording
from tariffs.models import Version
from tariffs.rating.phrases import in_quotes
from tariffs.versions.checks import Finding, check_version
from tariffs.versions.drafts import lock_draft, recorded_by
from tariffs.versions.examples import ExampleResult, run_examples
from tariffs.versions.reviewing import lacks_approval

_FINDINGS_SHOWN = 3


class NotPublishable(Blocked):
    """The draft's own content blocks publishing. The message names the first causes, and the attributes hold all."""

    def __init__(
        self,
        code: str,
        message: Wording,
        findings: Sequence[Finding] = (),
        failed_examples: Sequence[ExampleResult] = (),
    ) -> None:
        super().__init__(code, message)
        self.findings = findings
        self.failed_examples = failed_examples


def publish_version(
    version: Version, user: Any, starts_on: date, acknowledged: bool, revision: int | None = None
) -> Version:
    """Check a draft, run its control examples and publish it. Raises `Blocked`, and then changes nothing.

    `revision` is that of the draft whose warnings were acknowledged: an edit since then may have added one.
    """
    with transaction.atomic():
        draft = lock_draft(version, revision)
        _require_publishable(draft, acknowledged)
        if lacks_approval(draft):
            raise Blocked("not_approved", Message("A second person must first approve the draft as it now stands."))
        mark_published(draft, user, starts_on)
    version.refresh_from_db()
    return version


def mark_published(draft: Version, user: Any, starts_on: date | None) -> None:
    """Publish a draft without checking it."""
    draft.starts_on = starts_on
    draft.published_at = timezone.now()
    draft.published_by = user
    with recorded_by(draft, user):
        draft.save(update_fields=["starts_on", "published_at", "published_by"])


def date_cautions(version: Version, starts_on: date) -> list[Wording]:
    """List what whoever publishes from this day might not expect. None of it blocks."""
    cautions: list[Wording] = []
    if starts_on < timezone.localdate():
        why = Message(
            "{day} is in the past, so new quotes that start on or after it get this version. "
            "Issued quotes keep theirs.",
            day=starts_on,
        )
        cautions.append(why)
    published = Version.objects.published().filter(product=version.product_id, withdrawn_at=None).exclude(pk=version.pk)
    same_day = published.filter(starts_on=starts_on).first()
    if same_day:
        cautions.append(Message("Version {number} starts on the same day, and is replaced.", number=same_day.number))
    later = published.filter(starts_on__gt=starts_on).order_by("starts_on", "-published_at").first()
    if later:
        why = Message(
            "Version {number} is in force from {day}, so this one prices only quotes that start before then.",
            number=later.number,
            day=later.starts_on,
        )
        cautions.append(why)
    return cautions


def _require_publishable(draft: Version, acknowledged: bool) -> None:
    findings = check_version(draft)
    errors = [finding for finding in findings if finding.is_error]
    if errors:
        why = Message("Correct the errors before publishing. {errors}", errors=_first_messages(errors))
        raise NotPublishable("check_errors", why, findings=errors)
    failed = [result for result in run_examples(draft) if not result.passed]
    if failed:
        names = Listed(in_quotes(result.example.name) for result in failed)
        why = Message("These control examples fail: {names}. Correct the tariff, or the examples.", names=names)
        raise NotPublishable("examples_failed", why, failed_examples=failed)
    if any(finding.needs_acknowledging for finding in findings) and not acknowledged:
        why = Message("Confirm that you have read the warnings. {warnings}", warnings=_first_messages(findings))
        raise NotPublishable("unacknowledged", why, findings=findings)


def _first_messages(findings: list[Finding]) -> Wording:
    messages: list[object] = [finding.message for finding in findings[:_FINDINGS_SHOWN]]
    if len(findings) > _FINDINGS_SHOWN:
        messages.append("…")
    return Listed(messages, " ")
