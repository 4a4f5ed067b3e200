from io import BytesIO

from django.http import FileResponse, Http404, HttpRequest
from django.views.decorators.http import require_GET

from office.faults import Refused
from office.i18n import current_language
from office.spreadsheets.writing import XLSX_TYPE
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version
from underwriting.portfolio.pricing.template import write_template


@require_GET
def template(request: HttpRequest) -> FileResponse:
    try:
        tariff = tariff_of(current_version(request.GET.get("product", "")))
    except Refused:
        raise Http404 from None
    file = BytesIO()
    write_template(file, tariff, current_language())
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{tariff.product}.xlsx", content_type=XLSX_TYPE)
