from io import BytesIO
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from office.faults import Blocked
from office.form_fields import draft_revision
from office.i18n import current_language, localize
from office.spreadsheets.writing import XLSX_TYPE
from tariffs.base_rates.saving import save_bounds
from tariffs.models import Version
from tariffs.versions.drafts import editing
from underwriting.accounts.access import UserRequest, only_for
from underwriting.portfolio.experience.filling import fill_draft, plan_changes
from underwriting.portfolio.experience.forms import FactorForm, FillingForm, FlatFileForm, SegmentsForm, StudyForm
from underwriting.portfolio.experience.parameters import risks_of
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.template import describe_flat_file, describe_registers, write_template
from underwriting.portfolio.jobs.uploads import limit_upload_size
from underwriting.portfolio.models import Job
from underwriting.portfolio.views import visible_job

editors_only = only_for("edits_tariffs")
get_or_post = require_http_methods(["GET", "HEAD", "POST"])


@limit_upload_size(2)
@editors_only
@get_or_post
def start(request: UserRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(Version, pk=pk)
    risks = risks_of(version)
    forms: dict[str, Any] = {"form": StudyForm(), "flat_form": FlatFileForm()}
    if request.method == "POST":
        name = "flat_form" if "is_flat" in request.POST else "form"
        sent = forms[name] = type(forms[name])(request.POST, request.FILES)
        if risks and sent.is_valid():
            return redirect(sent.start(version, request.user))
    context = {"version": version, "has_risks": bool(risks), "registers": describe_registers(risks), **forms}
    context["flat_columns"] = describe_flat_file(risks)
    return render(request, "experience/start.html", context)


@editors_only
@require_safe
def template(request: UserRequest, pk: int) -> FileResponse:
    version = get_object_or_404(Version, pk=pk)
    file = BytesIO()
    write_template(file, risks_of(version), current_language())
    file.seek(0)
    filename = f"{version.product.code}-registers.xlsx"
    return FileResponse(file, as_attachment=True, filename=filename, content_type=XLSX_TYPE)


@editors_only
@get_or_post
def fill(request: UserRequest, pk: int) -> HttpResponse:
    context = study_context(request, pk)
    if draft := context["draft"]:
        options = FillingForm(request.GET.dict(), draft)
        if not options.is_valid():
            raise Http404
        unit, spread = options.cleaned_data["unit"], options.cleaned_data["spread"]
        plan = plan_changes(draft, context["report"], unit, with_deviation=spread == "known")
        fillable = [change.risk.code for change in plan if change.can_fill]
        chosen = [code for code in fillable if request.method != "POST" or code in request.POST.getlist("risks")]
        context |= {"options": options, "plan": plan, "fillable": fillable, "chosen": chosen}
        if request.method == "POST" and not chosen:
            messages.error(request, _("Tick at least one risk."))
        elif request.method == "POST":
            try:
                fill_draft(draft, draft_revision(request.POST), plan, chosen)
            except Blocked as refusal:
                return _refused(request, "experience/fill.html", context, refusal)
            messages.success(request, _("The draft has the new statistics, with a note of where they came from."))
            return redirect("admin:tariffs_version_change", draft.pk)
    return render(request, "experience/fill.html", context, status=409 if request.POST and not draft else 200)


@editors_only
@get_or_post
def segments(request: UserRequest, pk: int) -> HttpResponse:
    context = study_context(request, pk)
    options = SegmentsForm(request.GET.dict(), context["report"])
    options.is_valid()
    rows = [(segment, segment.is_credible(options.fewest)) for segment in options.segments]
    context |= {"options": options, "rows": rows}
    if (draft := context["draft"]) and options.bounds:
        form = context["form"] = FactorForm(request.POST or None, draft)
        if form.is_valid():
            try:
                with editing(draft, draft_revision(request.POST)):
                    save_bounds(form.cleaned_data["factor"], options.bounds)
            except Blocked as refusal:
                return _refused(request, "experience/segments.html", context, refusal)
            messages.success(request, _("The estimate is saved in the draft, with its derivation."))
            return redirect("admin:tariffs_factor_change", form.cleaned_data["factor"].pk)
    return render(request, "experience/segments.html", context, status=409 if request.POST and not draft else 200)


def study_context(request: UserRequest, pk: int) -> dict[str, Any]:
    """Load the job, its report and its draft, which is None once it has been published or deleted."""
    job = visible_job(request, pk, kind="experience", state=Job.State.DONE)
    report = StudyReport.of(job)
    return {
        "job": job,
        "report": report,
        "draft": Version.objects.drafts().filter(pk=report.parameters.version_id).first(),
    }


def _refused(request: UserRequest, page: str, context: dict[str, Any], refusal: Blocked) -> HttpResponse:
    messages.error(request, localize(refusal.message))
    return render(request, page, context, status=409)
