"""The PDFs of an issued quote are printed once and kept, so that later changes of wording cannot touch them."""

import logging
from collections.abc import Callable
from hashlib import sha256

from django.http import HttpResponse

from tariffs.documents.responses import document_response
from tariffs.speech import current_language
from underwriting.quotes.justification import justification_pdf
from underwriting.quotes.models import Document, Quote

JUSTIFICATION = "justification"

logger = logging.getLogger(__name__)


def kept_document(quote: Quote, subject: str, language: str, render: Callable[[], bytes]) -> bytes:
    """Of two who print it at once, both get the copy that was stored first. No lock is held while printing."""
    key = {"quote": quote, "subject": subject, "language": language}
    document = Document.objects.filter(**key).first()
    if document is None:
        content = render()
        defaults = {"content": content, "sha256": sha256(content).hexdigest()}
        document, _ = Document.objects.get_or_create(**key, defaults=defaults)
    return bytes(document.content)


def keep_ahead(fetch: Callable[[], bytes]) -> None:
    """Print a document right after its step. The step stands even if this fails: the first download prints it then."""
    try:
        fetch()
    except Exception as error:
        logger.warning("A document is left to be printed on its first download: %r", error)


def justification_of(quote: Quote, language: str) -> bytes:
    if quote.number is None:
        return justification_pdf(quote, language)
    return kept_document(quote, JUSTIFICATION, language, lambda: justification_pdf(quote, language))


def justification_response(quote: Quote, language: str) -> HttpResponse:
    name = quote.number or f"draft-{quote.pk}"
    return document_response(justification_of(quote, language), f"justification-{name}-{language}.pdf")


def keep_justification(quote: Quote) -> None:
    keep_ahead(lambda: justification_of(quote, current_language()))
