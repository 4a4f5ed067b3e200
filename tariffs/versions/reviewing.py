"""A second pair of eyes: where the insurer asks for it, a draft is published only as somebody else approved it."""

from enum import StrEnum, auto
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F, OuterRef, QuerySet, Subquery

from office.faults import Blocked
from office.i18n import localize
from office.text import Message
from tariffs.models import Insurer, ReviewStep, Version
from tariffs.rating.parsing import read_comment
from tariffs.versions.drafts import lock_draft
from tariffs.versions.readiness import assess_readiness
from tariffs.versions.records import editors_of


class ReviewState(StrEnum):
    NOT_SUBMITTED = auto()
    SUBMITTED = auto()
    APPROVED = auto()
    RETURNED = auto()
    OUTDATED = auto()  # edited since it was submitted or approved


def review_state(version: Version) -> ReviewState:
    last = version.review_steps.last()
    if last is None:
        return ReviewState.NOT_SUBMITTED
    if last.revision != version.revision and last.kind != ReviewStep.Kind.RETURNED:
        return ReviewState.OUTDATED
    return ReviewState(last.kind)


def lacks_approval(draft: Version) -> bool:
    return Insurer.current().requires_approval and review_state(draft) is not ReviewState.APPROVED


def submit_version(version: Version, user: Any, reason: object, revision: int | None = None) -> None:
    """Ask for a draft's approval. Raises `Refused` without a reason, and `Blocked` unless it could be published."""
    words = read_comment(reason, required=True, field="reason")
    with transaction.atomic():
        draft = lock_draft(version, revision)
        if review_state(draft) in (ReviewState.SUBMITTED, ReviewState.APPROVED):
            return
        if not assess_readiness(draft).is_ready:
            raise Blocked("check_errors", Message("Correct the errors and the failing control examples first."))
        draft.review_steps.create(kind=ReviewStep.Kind.SUBMITTED, revision=draft.revision, user=user, comment=words)


def decide_version(version: Version, user: Any, approves: bool, comment: object, revision: int | None = None) -> None:
    """Approve a submitted draft, or return it with a comment."""
    words = read_comment(comment, required=not approves)
    kind = ReviewStep.Kind.APPROVED if approves else ReviewStep.Kind.RETURNED
    with transaction.atomic():
        draft = lock_draft(version, revision)
        if not may_decide(draft, user):
            raise PermissionDenied(localize(Message("A version is approved by somebody who has not worked on it.")))
        state = review_state(draft)
        if state is ReviewState(kind):
            return
        if state is not ReviewState.SUBMITTED:
            raise Blocked("not_submitted", Message("This draft is not waiting for a decision."))
        draft.review_steps.create(kind=kind, revision=draft.revision, user=user, comment=words)


def may_decide(draft: Version, user: Any) -> bool:
    """Tell whether a user may approve a draft: a methodologist or a senior who neither edited nor submitted it."""
    if not reviews_tariffs(user) or user.pk in editors_of(draft):
        return False
    return not draft.review_steps.filter(kind=ReviewStep.Kind.SUBMITTED, user=user).exists()


def reviews_tariffs(user: Any) -> bool:
    return bool(user.edits_tariffs or user.oversees_quotes)


def may_read(version: Version, user: Any) -> bool:
    """Tell whether a user may look at a version. A senior sees a draft once it has been submitted."""
    return bool(version.is_published or user.edits_tariffs or (user.oversees_quotes and version.review_steps.exists()))


def awaiting_approval(user: Any) -> list[Version]:
    """List the submitted drafts that a user may decide."""
    return [draft for draft in _submitted() if may_decide(draft, user)] if reviews_tariffs(user) else []


def _submitted() -> QuerySet[Version]:
    last = ReviewStep.objects.filter(version=OuterRef("pk")).order_by("-pk")[:1]
    drafts = Version.objects.drafts().alias(step=Subquery(last.values("kind")), seen=Subquery(last.values("revision")))
    return drafts.filter(step=ReviewStep.Kind.SUBMITTED, seen=F("revision"))
