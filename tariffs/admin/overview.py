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
from tariffs.models import Risk, Version
from tariffs.versions.changes import rated_risks
from tariffs.versions.checks import ErrorCode, Finding, WarningCode
from tariffs.versions.compiling import with_parts
from tariffs.versions.drafts import editing
from tariffs.versions.parts import move_up
from tariffs.versions.readiness import assess_readiness
from tariffs.versions.status import version_statuses
from tariffs.versions.titles import label_of

# Where a finding about the version's own settings is mended, unless in the general form.
_SECTIONS: dict[str, str] = {
    ErrorCode.TERM_MONTH_MISSING: "term",
    ErrorCode.BAD_ENDORSEMENT: "endorsements",
    WarningCode.TERM_FALLS: "term",
    WarningCode.TERM_YEAR_NOT_ONE: "term",
    WarningCode.UNUSED_SETTING: "term",
}
_ORDERED_PARTS = ("risks", "inputs", "factors")


def url_to_mend(finding: Finding, version: Version) -> str:
    """Return the address of the page on which a finding is mended."""
    if finding.part is not None:
        return change_url(finding.part)
    if finding.code == ErrorCode.NO_RISKS:
        return add_url(Risk, version)
    return reverse("admin:tariffs_version_section", args=[version.pk, _SECTIONS.get(finding.code, "general")])


def overview(request: HttpRequest, version: Version) -> HttpResponse:
    version = with_parts(version.pk)
    statuses = {status.version: status for status in version_statuses(version.product.versions.all())}
    rated = rated_risks(version)
    allowed_changes = list(version.endorsement_kinds)
    if version.allows_termination:
        allowed_changes.append("termination")
    return render_page(
        request,
        "version",
        str(version),
        version=version,
        is_overview=True,
        status=statuses.pop(version),
        others=list(statuses.values()),
        readiness=assess_readiness(version),
        risks=[(risk, rated.get(risk.code)) for risk in version.risks.all()],
        changes=[label_of(version, f"allows_{kind}") for kind in allowed_changes],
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
    except Blocked as blocked:
        messages.error(request, localize(blocked.message))
    return redirect(f"{change_url(version)}#{kind}")
