"""An endorsement's two PDFs. Each is printed once in each language, and kept."""

from django.http import HttpResponse
from django_tasks import task

from office.downloads import document_response
from office.printing.pdf import pdf_of
from underwriting.endorsements.agreement import agreement_document
from underwriting.endorsements.calculation_sheet import calculation_document
from underwriting.endorsements.history import priced_change_of
from underwriting.endorsements.models import Endorsement
from underwriting.quotes.documents import kept_document, render_or_enqueue

AGREEMENT, CALCULATION = "endorsement", "calculation"
_DOCUMENTS = {AGREEMENT: agreement_document, CALCULATION: calculation_document}


def endorsement_pdf(endorsement: Endorsement, language: str, which: str = AGREEMENT) -> bytes:
    """Return the stored PDF, printing it if there is none. May raise `PrintingUnavailable` or `Blocked`."""

    def render() -> bytes:
        return pdf_of(_DOCUMENTS[which](endorsement, priced_change_of(endorsement)), language)

    return kept_document(endorsement.quote, f"{which}-{endorsement.number}", language, render)


@task
def print_endorsement(pk: int, language: str) -> None:
    endorsement_pdf(Endorsement.objects.get(pk=pk), language)


def keep_endorsement(endorsement: Endorsement) -> None:
    rows = len(endorsement.request.get("changes", ()))
    render_or_enqueue(endorsement.quote, print_endorsement, endorsement.pk, rows)


def pdf_response(endorsement: Endorsement, language: str, which: str = AGREEMENT) -> HttpResponse:
    name = f"{endorsement.quote.number}-{which}-{endorsement.number}-{language}.pdf"
    return document_response(endorsement_pdf(endorsement, language, which), name)
