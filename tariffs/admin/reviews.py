"""The page on which a draft is submitted, approved or returned. It stands outside admin, since seniors use it too."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from office.faults import Blocked, Refused
from office.form_fields import draft_revision
from office.i18n import localize
from tariffs.admin.base import render_page, version_or_404
from tariffs.admin.version_views import readiness_context
from tariffs.models import Version
from tariffs.versions import reviewing


def review(request: HttpRequest, pk: int) -> HttpResponse:
    if not reviewing.reviews_tariffs(request.user):
        raise PermissionDenied
    version, fault = version_or_404(pk), ""
    if not reviewing.may_read(version, request.user):
        raise PermissionDenied
    if request.method == "POST":
        try:
            messages.success(request, _take_step(request, version))
            return redirect(request.path)
        except Refused as refusal:
            fault = localize(refusal.faults[0].message)
        except Blocked as blocked:
            fault = localize(blocked.message)
    return render_page(
        request,
        "review",
        _("Approval of version %(number)s") % {"number": version.number},
        state=reviewing.review_state(version),
        steps=version.review_steps.select_related("user"),
        may_decide=reviewing.may_decide(version, request.user),
        fault=fault,
        **readiness_context(version),
    )


def _take_step(request: HttpRequest, version: Version) -> str:
    """Take the step of the button that was pressed, and return the words that confirm it."""
    step, comment, revision = request.POST.get("step"), request.POST.get("comment"), draft_revision(request.POST)
    if step == "approve":
        reviewing.decide_version(version, request.user, True, comment, revision)
        return _("The version is approved.")
    if step == "return":
        reviewing.decide_version(version, request.user, False, comment, revision)
        return _("The version is returned to its author.")
    if not request.user.has_perm("tariffs.change_version"):
        raise PermissionDenied
    reviewing.submit_version(version, request.user, comment, revision)
    return _("The version is submitted. Those who may approve it see it on their home page.")
