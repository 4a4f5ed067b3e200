from io import BytesIO

from django.http import FileResponse, Http404, HttpRequest
from django.views.decorators.http import require_GET

from tariffs.compiling import tariff_of
from tariffs.rating.faults import Refused
from tariffs.reading.writing import XLSX_TYPE
from tariffs.speech import current_language
from tariffs.versions import current_version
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
