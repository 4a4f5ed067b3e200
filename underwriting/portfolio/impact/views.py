from django.core.exceptions import PermissionDenied
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from tariffs.models import Version
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.reviewing import may_read
from underwriting.accounts.access import UserRequest
from underwriting.portfolio.impact.forms import FileForm, QuotesForm
from underwriting.portfolio.impact.repricing import issued_quotes
from underwriting.portfolio.jobs.uploads import limit_upload_size
from underwriting.portfolio.models import Job
from underwriting.portfolio.pricing.views import template_response

_EARLIER_RUNS = 5


@limit_upload_size()
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: UserRequest, pk: int) -> HttpResponse:
    version = _version_to_analyse(request, pk)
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


@require_safe
def template(request: UserRequest, pk: int) -> FileResponse:
    """Download the draft's batch template, which may have more columns than the published version's."""
    version = _version_to_analyse(request, pk)
    if pricing_errors(version):
        raise Http404
    return template_response(tariff_of(version))


def _version_to_analyse(request: UserRequest, pk: int) -> Version:
    """Get the version, if the user may analyse it: a methodologist any, and a senior a submitted draft."""
    version = get_object_or_404(Version, pk=pk)
    if not request.user.edits_tariffs and (version.is_published or not may_read(version, request.user)):
        raise PermissionDenied
    return version
