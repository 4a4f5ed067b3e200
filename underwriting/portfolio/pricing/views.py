from io import BytesIO

from django.http import FileResponse, Http404, HttpRequest
from django.views.decorators.http import require_GET

from office.faults import Refused
from office.i18n import current_language
from office.spreadsheets.writing import XLSX_TYPE
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version
from underwriting.portfolio.pricing.template import write_template


@require_GET
def template(request: HttpRequest) -> FileResponse:
    try:
        tariff = tariff_of(current_version(request.GET.get("product", "")))
    except Refused:
        raise Http404 from None
    return template_response(tariff)


def template_response(tariff: Tariff) -> FileResponse:
    """Answer with the tariff's empty batch file, in the request's language."""
    file = BytesIO()
    write_template(file, tariff, current_language())
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{tariff.product}.xlsx", content_type=XLSX_TYPE)
