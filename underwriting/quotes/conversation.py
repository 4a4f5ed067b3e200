"""Comments and files on a quote. Whoever may see the quote may add to them."""

from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.db.models import OuterRef, Q, Subquery
from django.http import HttpResponse
from django.utils import timezone

from office.downloads import file_response
from office.faults import Code, Refused
from office.i18n import localize
from office.parsing.text import replace_unprintable
from office.spreadsheets.limits import MEGABYTE
from office.text import Message
from tariffs.rating.labels import labelled_fault
from tariffs.rating.parsing import read_comment
from underwriting.accounts.models import User
from underwriting.quotes.mail import announce
from underwriting.quotes.models import Attachment, Quote, QuoteEvent, QuoteQuerySet, Status
from underwriting.quotes.models.papers import MAX_FILE_NAME_LENGTH
from underwriting.quotes.transitions import blocked_by_status, lock_quote, record_event

MAX_ATTACHMENT_MEGABYTES = 10
MAX_ATTACHMENTS = 30


def add_comment(quote: Quote, user: User, comment: object) -> QuoteEvent:
    """Add a comment to the timeline. The same one sent twice in a row is kept once."""
    words = read_comment(comment, required=True)
    with lock_quote(quote) as quote:
        last = quote.events.last()
        if last and (last.kind, last.user_id, last.comment) == (QuoteEvent.Kind.COMMENTED, user.pk, words):
            return last
        event = record_event(quote, QuoteEvent.Kind.COMMENTED, user, comment=words)
        if quote.status == Status.REFERRED:
            announce(event)
    return event


def attach_file(quote: Quote, user: User, file: UploadedFile | None) -> Attachment:
    if file is None or not file.size:
        raise _refusal(Code.REQUIRED, Message("choose a file that is not empty."))
    if file.size > MAX_ATTACHMENT_MEGABYTES * MEGABYTE:
        raise _refusal(Code.OUT_OF_RANGE, Message("it may be up to {limit} MB.", limit=MAX_ATTACHMENT_MEGABYTES))
    name, content = replace_unprintable(file.name or "file")[-MAX_FILE_NAME_LENGTH:], file.read()
    with lock_quote(quote) as quote:
        if twin := quote.attachments.filter(name=name, size=len(content), content=content).defer("content").first():
            return twin
        if quote.attachments.count() >= MAX_ATTACHMENTS:
            raise _refusal(Code.OUT_OF_RANGE, Message("a quote holds up to {limit} files.", limit=MAX_ATTACHMENTS))
        record_event(quote, QuoteEvent.Kind.ATTACHED, user, comment=name)
        return quote.attachments.create(name=name, size=len(content), content=content, user=user)


def remove_attachment(attachment: Attachment, user: User) -> None:
    """Remove one's own file, until the quote is issued."""
    if attachment.user_id != user.pk:
        raise PermissionDenied(localize(Message("A file is removed by the one who attached it.")))
    with lock_quote(attachment.quote) as quote:
        if quote.number:
            raise blocked_by_status(quote)
        record_event(quote, QuoteEvent.Kind.DETACHED, user, comment=attachment.name)
        attachment.delete()


def attachment_response(attachment: Attachment) -> HttpResponse:
    """Answer with a file as a download. A browser never shows it, so a script in it cannot run on this site."""
    return file_response(bytes(attachment.content), attachment.name, "application/octet-stream")


def last_step(quote: Quote) -> QuoteEvent | None:
    """Return the event that gave a referred, declined or lost quote its status."""
    return quote.events.filter(kind=quote.status).select_related("user").last()


def awaiting_decision(user: User) -> QuoteQuerySet:
    """Return the referrals that a user may decide."""
    quotes = Quote.objects.visible_to(user)
    return quotes.filter(status=Status.REFERRED).exclude(author=user) if user.oversees_quotes else quotes.none()


def awaiting_author(user: User) -> QuoteQuerySet:
    """Return a user's own quotes on which a senior has had the last word, and their offers that have lapsed."""
    last_user = QuoteEvent.objects.filter(quote=OuterRef("pk")).order_by("-pk").values("user")[:1]
    own = Quote.objects.visible_to(user).filter(author=user)
    open_quotes = own.filter(status__in=(Status.REFERRED, Status.DECLINED, Status.OFFERED))
    is_answered = ~Q(last_user=user.pk)
    has_lapsed = Q(status=Status.OFFERED, valid_until__lt=timezone.localdate())
    return open_quotes.alias(last_user=Subquery(last_user)).filter(is_answered | has_lapsed)


def _refusal(code: Code, why: Message) -> Refused:
    return Refused([labelled_fault(None, "file", code, why)])
