"""The page of a version: every part, what the checks find, and what to do next."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from office.faults import Blocked
from office.form_fields import whole_or_none
from office.i18n import localize
from tariffs.admin.base import add_url, change_url, render_page, version_or_404
from tariffs.admin.summaries import summarise_parts
from tariffs.admin.version_settings import SECTIONS, section_with
from tariffs.models import Risk, Version
from tariffs.versions.checks import ErrorCode, Finding
from tariffs.versions.drafts import editing
from tariffs.versions.inputs import order_inputs
from tariffs.versions.parts import reorder
from tariffs.versions.published import order_of
from tariffs.versions.readiness import assess_readiness
from tariffs.versions.reviewing import lacks_approval, review_state
from tariffs.versions.status import version_statuses

_ORDERED_PARTS = ("risks", "lists", "inputs", "factors", "rules", "payment_plans", "sections")


def url_to_mend(finding: Finding, version: Version) -> str:
    """Return the address of the page on which a finding is mended."""
    if finding.part is not None:
        return change_url(finding.part)
    if finding.code == ErrorCode.NO_RISKS:
        return add_url(Risk, version)
    return reverse("admin:tariffs_version_section", args=[version.pk, section_with(finding.field)])


def overview(request: HttpRequest, version: Version) -> HttpResponse:
    statuses = {status.version: status for status in version_statuses(version.product.versions.all())}
    return render_page(
        request,
        "version",
        str(version),
        version=version,
        is_overview=True,
        status=statuses.pop(version),
        others=list(statuses.values()),
        readiness=assess_readiness(version),
        review=review_state(version),
        lacks_approval=lacks_approval(version),
        has_order=all(order_of(version)),
        parts=summarise_parts(version),
        sections=[(name, section.title, list(section.summary(version))) for name, section in SECTIONS.items()],
    )


@require_POST
def move(request: HttpRequest, pk: int) -> HttpResponse:
    """Put the parts of one `kind` in the posted `order`. Any answer but 204 makes the page reload."""
    version, kind = version_or_404(pk), request.POST.get("kind", "")
    if kind not in _ORDERED_PARTS:
        raise Http404
    parts, order = getattr(version, kind), list(map(whole_or_none, request.POST.getlist("order")))
    try:
        with editing(version, None):
            reorder(parts.all(), order)
            order_inputs(version)
    except Blocked as blocked:
        messages.error(request, localize(blocked.message))
        return HttpResponse(status=409)
    if [part.pk for part in parts.all() if part.pk in order] == order:
        return HttpResponse(status=204)
    if kind == "inputs":
        messages.info(request, _("A computed input stands after the inputs that it reads."))
    return HttpResponse(status=409)
