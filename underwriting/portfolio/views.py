"""The pages of a job, whatever its kind."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.views.decorators.http import require_GET, require_http_methods, require_POST
from django_htmx.http import HttpResponseClientRefresh

from office.faults import Blocked
from office.i18n import current_language, localize
from underwriting.accounts.access import UserRequest
from underwriting.accounts.column_choices import ColumnChooser
from underwriting.portfolio.jobs import lifecycle
from underwriting.portfolio.jobs.kinds import kind_of
from underwriting.portfolio.jobs.recovery import is_waiting_for_worker
from underwriting.portfolio.jobs.storage import PIECE_SIZE, open_stored
from underwriting.portfolio.jobs.uploads import limit_upload_size
from underwriting.portfolio.models import Job, StoredFile
from underwriting.portfolio.pricing.forms import BatchForm

_JOBS_ON_PAGE = 25


def visible_job(request: UserRequest, pk: int, **filters: Any) -> Job:
    """Get the job, or raise Http404. Somebody else's is not found, unless the user oversees quotes."""
    return get_object_or_404(Job.objects.visible_to(request.user).select_related("owner"), pk=pk, **filters)


@limit_upload_size()
@require_http_methods(["GET", "HEAD", "POST"])
def jobs(request: UserRequest) -> HttpResponse:
    if request.method == "POST":
        form = BatchForm(request.POST, request.FILES)
        if form.is_valid():
            return redirect(form.start(request.user))
    else:
        form = BatchForm(initial={"product": request.GET.get("product")})
    listed = Job.objects.visible_to(request.user).defer("packed_report").select_related("owner")
    page = Paginator(listed.prefetch_related("files"), _JOBS_ON_PAGE).get_page(request.GET.get("page"))
    rows = [(job, kind_of(job).title) for job in page]
    return render(request, "portfolio/jobs.html", {"form": form, "page": page, "rows": rows})


@require_GET
def job(request: UserRequest, pk: int) -> HttpResponse:
    job = visible_job(request, pk)
    kind = kind_of(job)
    context = {
        "job": job,
        "kind": kind,
        "is_waiting_for_worker": is_waiting_for_worker(job),
        "choosers": _choosers(job),
        "is_fixed": job.owner != request.user,
    }
    return render(request, kind.template, context)


@require_GET
def progress(request: UserRequest, pk: int) -> HttpResponse:
    job = visible_job(request, pk)
    if request.htmx and not job.is_in_progress:
        return HttpResponseClientRefresh()
    return render(request, "portfolio/progress.html", {"job": job, "is_waiting_for_worker": is_waiting_for_worker(job)})


@require_POST
def run(request: UserRequest, pk: int) -> HttpResponse:
    """Run a job, unless its columns have just been changed: its owner must first see what that does."""
    job = _own_job(request, pk)
    if any(chooser.is_changed_by(request.POST) for _, chooser in _choosers(job)):
        messages.info(request, gettext("The file is read anew with your columns. Check it, and then run it."))
        return columns(request, pk)
    return redirect(_change(request, job, lifecycle.run_job))


@require_POST
def columns(request: UserRequest, pk: int) -> HttpResponse:
    job = _own_job(request, pk)
    for upload, chooser in _choosers(job):
        if "layout" not in upload.reading or chooser.is_changed_by(request.POST):
            chooser.remember(request.user, request.POST)
    return redirect(_change(request, job, lifecycle.read_again))


@require_POST
def cancel(request: UserRequest, pk: int) -> HttpResponse:
    return redirect(_change(request, visible_job(request, pk), lifecycle.cancel_job))


@require_POST
def delete(request: UserRequest, pk: int) -> HttpResponse:
    _change(request, _own_job(request, pk), lifecycle.delete_job)
    messages.success(request, gettext("The job and its files have been deleted."))
    return redirect("portfolio:jobs")


@require_GET
def upload(request: UserRequest, pk: int, name: str) -> FileResponse:
    files = visible_job(request, pk).files.filter(name=name, is_result=False, pieces__position=0)
    return _download(files.first())


@require_GET
def result(request: UserRequest, pk: int, name: str) -> FileResponse:
    files = visible_job(request, pk, state=Job.State.DONE).files.filter(name=name, is_result=True)
    return _download(files.filter(language__in=("", current_language())).first())


def _choosers(job: Job) -> list[tuple[StoredFile, ColumnChooser]]:
    uploads = job.uploads if lifecycle.can_read_again(job) else ()
    return [(upload, upload.chooser) for upload in uploads if upload.chooser]


def _own_job(request: UserRequest, pk: int) -> Job:
    job = visible_job(request, pk)
    if job.owner != request.user:
        raise PermissionDenied
    return job


def _change(request: UserRequest, job: Job, change: Callable[[Job], None]) -> Job:
    try:
        change(job)
    except Blocked as error:
        messages.error(request, localize(error.message))
    except Job.DoesNotExist:  # deleted by another click
        raise Http404 from None
    return job


def _download(stored: StoredFile | None) -> FileResponse:
    if stored is None:
        raise Http404
    # An upload is whatever its owner sent, so the browser is not told what to make of it.
    content_type = None if stored.is_result else "application/octet-stream"
    response = FileResponse(
        open_stored(stored), as_attachment=True, filename=stored.filename, content_type=content_type
    )
    response.block_size = PIECE_SIZE
    return response
