"""The page of a version: every part, what the checks find, and what to do next."""

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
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
from tariffs.versions.parts import move_up
from tariffs.versions.readiness import assess_readiness
from tariffs.versions.status import version_statuses

_ORDERED_PARTS = ("risks", "lists", "inputs", "factors", "rules", "payment_plans")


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
        parts=summarise_parts(version),
        sections=[(name, section.title, list(section.summary(version))) for name, section in SECTIONS.items()],
    )


@require_POST
def move(request: HttpRequest, pk: int) -> HttpResponse:
    """Move a part one place up. The button's value names it, as in `risks-12`."""
    version = version_or_404(pk)
    kind, _, part_id = request.POST.get("up", "").partition("-")
    if kind not in _ORDERED_PARTS:
        raise Http404
    try:
        with editing(version, None):
            move_up(getattr(version, kind).all(), whole_or_none(part_id))
            order_inputs(version)
    except Blocked as blocked:
        messages.error(request, localize(blocked.message))
    return redirect(f"{change_url(version)}#{kind}")
