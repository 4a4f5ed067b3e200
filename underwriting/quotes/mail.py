"""Mail about a referral. A worker sends it, so a mail server that is down never holds up the step."""

import logging
from datetime import timedelta
from smtplib import SMTPException

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import QuerySet
from django.utils import timezone
from django_tasks import task

from office.text import Listed, Message
from underwriting.accounts.models import Role, User
from underwriting.quotes.models import QuoteEvent

_RETRY_AFTER = (timedelta(minutes=5), timedelta(hours=1))
_SUBJECTS: dict[str, Message] = {
    QuoteEvent.Kind.REFERRED: Message("A quote is waiting for your decision"),
    QuoteEvent.Kind.APPROVED: Message("Your quote is approved"),
    QuoteEvent.Kind.DECLINED: Message("Your quote is declined"),
    QuoteEvent.Kind.COMMENTED: Message("A comment on a referred quote"),
}

logger = logging.getLogger(__name__)


def announce(event: QuoteEvent) -> None:
    """Queue a mail about an event, if a mail server is configured. It is queued with the event, or not at all."""
    if settings.SENDS_MAIL:
        send_referral_mail.enqueue(event.pk, 0)


@task
def send_referral_mail(event_id: int, failures: int) -> None:
    event = QuoteEvent.objects.filter(pk=event_id).select_related("quote", "user").first()
    if event is None or not settings.SENDS_MAIL:  # the draft has been deleted since, or mail turned off
        return
    addresses = list(_readers(event).filter(is_active=True).exclude(email="").values_list("email", flat=True))
    try:
        _letter(event, addresses).send()
    except (SMTPException, OSError, ValueError) as error:
        logger.warning("A mail about quote %s was not sent: %s", event.quote_id, type(error).__name__)
        if failures < len(_RETRY_AFTER):
            later = timezone.now() + _RETRY_AFTER[failures]
            send_referral_mail.using(run_after=later).enqueue(event_id, failures + 1)


def _readers(event: QuoteEvent) -> QuerySet[User]:
    """Return the other side: the seniors for what the author does, and the author for what anybody else does."""
    author = event.quote.author_id
    if event.user_id == author or event.kind == QuoteEvent.Kind.REFERRED:
        return User.objects.filter(role=Role.SENIOR).exclude(pk__in=(author, event.user_id))
    return User.objects.filter(pk=author)


def _letter(event: QuoteEvent, addresses: list[str]) -> EmailMessage:
    """Write the mail in the installation's language. A user's words are in its body, never in a header."""
    quote, language = event.quote, settings.LANGUAGE_CODE
    summary = Listed((quote.policyholder, quote.tariff.name, quote.premium_with_currency), " · ")
    words = Listed(filter(None, (event.detail, event.comment)), "\n")
    link = settings.SITE_URL and settings.SITE_URL + quote.get_absolute_url()
    body = Listed(filter(None, (summary, Listed((str(event.user), words), "\n"), link)), "\n\n")
    subject = Message("{subject} (No. {id})", subject=_SUBJECTS[event.kind], id=str(quote.pk))
    return EmailMessage(subject.in_language(language), body.in_language(language), to=addresses)
