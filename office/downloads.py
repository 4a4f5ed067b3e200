"""Handing a document to a browser or to a client of the API."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework.request import Request

from office.api.errors import error_responses
from office.faults import Code, Fault, Refused
from office.i18n import current_language
from office.text import LANGUAGES, Listed, Message, Wording

PDF = "application/pdf"
DOCX = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"

# For `extend_schema(**PDF_SCHEMA)` on a route that answers with a PDF.
PDF_SCHEMA: dict[str, Any] = {
    "parameters": [
        OpenApiParameter("lang", enum=LANGUAGES, description="The document's language. By default, the request's.")
    ],
    "responses": {(200, PDF): OpenApiTypes.BINARY, **error_responses(400, 403, 404, 503)},
}


def document_language(request: HttpRequest | Request) -> str:
    """Return `?lang=`, or else the request's language. The API refuses an unknown one; a page ignores it."""
    asked = request.GET.get("lang", "").strip().lower()
    if asked in LANGUAGES:
        return asked
    if asked and isinstance(request, Request):
        why = Message("Documents are printed in these languages: {languages}.", languages=Listed(LANGUAGES))
        raise Refused([Fault("lang", Code.UNKNOWN, why)])
    return current_language()


def file_response(content: bytes, filename: str, content_type: str) -> HttpResponse:
    """Answer with a file. One of the type `PDF` opens in the browser; any other is saved."""
    disposition = content_disposition_header(as_attachment=content_type != PDF, filename=filename)
    headers = {"Content-Disposition": disposition or "", "Cache-Control": "private, no-cache"}
    return HttpResponse(content, content_type=content_type, headers=headers)


def document_response(content: bytes, filename: str) -> HttpResponse:
    """Answer with a printed document, which is a PDF or a DOCX."""
    return file_response(content, filename, PDF if filename.endswith(".pdf") else DOCX)


def not_printed(request: HttpRequest, why: Wording) -> HttpResponse:
    """Render the page that stands in for a PDF after `PrintingUnavailable`."""
    return render(request, "documents/not_printed.html", {"why": why}, status=503)
