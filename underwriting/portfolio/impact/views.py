from io import BytesIO

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from office.i18n import current_language
from office.spreadsheets.writing import XLSX_TYPE
from tariffs.models import Version
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of
from underwriting.accounts.access import UserRequest, only_for
from underwriting.portfolio.impact.forms import FileForm, QuotesForm
from underwriting.portfolio.impact.repricing import issued_quotes
from underwriting.portfolio.jobs.uploads import limit_upload_size
from underwriting.portfolio.models import Job
from underwriting.portfolio.pricing.template import write_template

_EARLIER_RUNS = 5


@limit_upload_size()
@only_for("edits_tariffs")
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: UserRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(Version, pk=pk)
    errors, source = pricing_errors(version), request.POST.get("source")
    forms = {}
    for name, form_class in (("quotes", QuotesForm), ("file", FileForm)):
        forms[name] = form_class(version, request.POST, request.FILES) if name == source else form_class(version)
    for form in forms.values():
        if not errors and form.is_valid():
            return redirect(form.start(request.user))
    earlier = Job.objects.visible_to(request.user).filter(kind="impact", parameters__version=pk)
    context = {
        "version": version,
        "errors": errors,
        "forms": forms,
        "quote_count": issued_quotes(version.product_id).count(),
        "earlier": earlier.defer("packed_report")[:_EARLIER_RUNS],
    }
    return render(request, "impact/start.html", context)


@only_for("edits_tariffs")
@require_safe
def template(request: UserRequest, pk: int) -> FileResponse:
    """Download the draft's batch template, which may have more columns than the published version's."""
    version = get_object_or_404(Version, pk=pk)
    if pricing_errors(version):
        raise Http404
    file = BytesIO()
    write_template(file, tariff_of(version), current_language())
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename=f"{version.product.code}.xlsx", content_type=XLSX_TYPE)
