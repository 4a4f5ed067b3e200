"""The PDFs of an issued quote are printed once and kept, so that later changes of wording cannot touch them."""

import logging
from collections.abc import Callable
from datetime import timedelta
from hashlib import sha256

from django.http import HttpResponse
from django.utils import timezone
from django_tasks import task
from django_tasks.base import Task

from office.downloads import document_response
from office.faults import Caution
from office.i18n import current_language
from office.printing.engine import PRINTING_LOCK
from office.printing.fonts import unprintable_warnings
from underwriting.quotes.justification import justification_pdf
from underwriting.quotes.models import Document, Quote

JUSTIFICATION = "justification"
_ROWS_PRINTED_AT_ONCE = 200
_WAIT_FOR_DOWNLOAD = timedelta(minutes=1)  # most are downloaded by then, and need not be printed twice

logger = logging.getLogger(__name__)


def kept_document(quote: Quote, subject: str, language: str, render: Callable[[], bytes]) -> bytes:
    """Return the stored document, printing and storing it first if need be.

    Of two who print it at once, both get the copy that was stored first. No lock is held while printing.
    """
    key = {"quote": quote, "subject": subject, "language": language}
    document = Document.objects.filter(**key).first()
    if document is None:
        content = render()
        defaults = {"content": content, "sha256": sha256(content).hexdigest()}
        document, _ = Document.objects.get_or_create(**key, defaults=defaults)
    return bytes(document.content)


def render_or_enqueue(quote: Quote, printing: "Task[[int, str], None]", pk: int, added_rows: int = 0) -> None:
    """Print a document right after its step, or leave it to a worker if that would keep the user waiting.

    The step stands even if this fails: the first download prints the document then.
    """
    arguments = (pk, current_language())
    try:
        is_short = len(quote.stored_evidence.covers) + added_rows <= _ROWS_PRINTED_AT_ONCE
        if is_short and PRINTING_LOCK.acquire(blocking=False):
            try:
                printing.call(*arguments)
            finally:
                PRINTING_LOCK.release()
        else:
            printing.using(run_after=timezone.now() + _WAIT_FOR_DOWNLOAD).enqueue(*arguments)
    except Exception as error:
        logger.warning("A document is left to be printed on its first download: %s", type(error).__name__)


def printing_warnings(quote: Quote) -> list[Caution]:
    """Name the characters that the quote's documents cannot show, while the quote can still be changed."""
    if quote.number is not None:
        return []
    own_words = [quote.tariff.name, *(item.summary for item in quote.tariff.descriptions)]
    return unprintable_warnings(quote.as_data(), quote.present_parties(), quote.evidence, own_words)


def justification_of(quote: Quote, language: str) -> bytes:
    if quote.number is None:
        return justification_pdf(quote, language)
    return kept_document(quote, JUSTIFICATION, language, lambda: justification_pdf(quote, language))


def justification_response(quote: Quote, language: str) -> HttpResponse:
    name = quote.number or f"draft-{quote.pk}"
    return document_response(justification_of(quote, language), f"justification-{name}-{language}.pdf")


@task
def print_justification(pk: int, language: str) -> None:
    justification_of(Quote.objects.get(pk=pk), language)


def keep_justification(quote: Quote) -> None:
    render_or_enqueue(quote, print_justification, quote.pk)
