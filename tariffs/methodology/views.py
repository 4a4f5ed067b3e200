from collections.abc import Callable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from office.downloads import document_language, document_response, not_printed
from office.printing import PrintingUnavailable
from office.printing.blocks import Document
from office.printing.pdf import pdf_of
from office.printing.word import docx_of
from tariffs.methodology.document import methodology_document
from tariffs.methodology.page import panels
from tariffs.models import Version
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import in_force

FORMATS: dict[str, Callable[[Document, str], bytes]] = {"pdf": pdf_of, "docx": docx_of}


def methodology_response(version: Version, language: str, extension: str) -> HttpResponse:
    content = FORMATS[extension](methodology_document(version), language)
    draft = "" if version.is_published else "-draft"
    name = f"methodology-{version.product.code}-v{version.number}{draft}-{language}.{extension}"
    return document_response(content, name)


@require_safe
def methodology(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    version = _readable_version(request, pk)
    if faulty := _faulty_draft(request, version):
        return faulty
    try:
        return methodology_response(version, document_language(request), extension)
    except PrintingUnavailable as error:
        return not_printed(request, error.message)


@require_safe
def tariff(request: HttpRequest, pk: int) -> HttpResponse:
    version = _readable_version(request, pk)
    if faulty := _faulty_draft(request, version):
        return faulty
    published = list(Version.objects.published().filter(product=version.product))
    today = timezone.localdate()
    context: dict[str, Any] = {
        "version": version,
        "panels": panels(tariff_of(version)),
        "published": published,
        "current": in_force(published, today),
        "today": today,
    }
    return render(request, "methodology/tariff.html", context)


def _readable_version(request: HttpRequest, pk: int) -> Version:
    """To those who do not edit tariffs, a draft does not exist."""
    sees_drafts = request.user.is_authenticated and request.user.edits_tariffs
    versions = Version.objects.all() if sees_drafts else Version.objects.published()
    return get_object_or_404(versions.select_related("product"), pk=pk)


def _faulty_draft(request: HttpRequest, version: Version) -> HttpResponse | None:
    if version.is_published or not (errors := pricing_errors(version)):
        return None
    return render(request, "methodology/faulty_draft.html", {"version": version, "errors": errors}, status=409)
