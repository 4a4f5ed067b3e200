from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from office.downloads import document_language, document_response, not_printed
from office.faults import Refused
from office.parsing.choices import read_choice
from office.printing import PrintingUnavailable
from office.printing.blocks import Document
from office.printing.pdf import pdf_of
from office.printing.word import docx_of
from tariffs.methodology.document import methodology_document
from tariffs.methodology.editions import Edition
from tariffs.methodology.page import panels
from tariffs.models import Version
from tariffs.rating.parsing import FieldReader
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import in_force
from tariffs.versions.reviewing import may_read

FORMATS: dict[str, Callable[[Document, str], bytes]] = {"pdf": pdf_of, "docx": docx_of}
_EDITIONS = {edition.value: edition.value for edition in Edition}


def methodology_response(request: HttpRequest, version: Version, extension: str) -> HttpResponse:
    """Print the edition that `?edition=` names, in the request's language. Raises `Refused` for an unknown one."""
    reader, language = FieldReader(None), document_language(request)
    named = reader.read("edition", request.GET.get("edition"), lambda typed, _: read_choice(typed, _EDITIONS))
    reader.raise_faults()
    edition = Edition(named or Edition.FILING)
    content = FORMATS[extension](methodology_document(version, language, edition), language)
    marks = ("" if version.is_published else "-draft") + ("" if edition is Edition.FILING else f"-{edition}")
    return document_response(
        content, f"methodology-{version.product.code}-v{version.number}{marks}-{language}.{extension}"
    )


@require_safe
def methodology(request: HttpRequest, pk: int, extension: str) -> HttpResponse:
    version = _readable_version(request, pk)
    if faulty := _faulty_draft(request, version):
        return faulty
    try:
        return methodology_response(request, version, extension)
    except Refused:
        raise Http404 from None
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
    """Get the version, or raise Http404. To those who may not read it, a draft does not exist."""
    version = get_object_or_404(Version.objects.select_related("product"), pk=pk)
    if not may_read(version, request.user):
        raise Http404
    return version


def _faulty_draft(request: HttpRequest, version: Version) -> HttpResponse | None:
    if version.is_published or not (errors := pricing_errors(version)):
        return None
    return render(request, "methodology/faulty_draft.html", {"version": version, "errors": errors}, status=409)
