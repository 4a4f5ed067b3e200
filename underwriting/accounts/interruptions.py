"""Nothing typed is lost when a login lapses: the form waits in the session, and is offered again."""

from collections.abc import Callable
from typing import Any

from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

_SESSION_KEY = "interrupted_form"


class LoginRequiredKeepingEntries(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if "HX-Request" in request.headers:
            return HttpResponse(status=401)  # the page stays as it is, and says so
        return redirect_to_login(reverse("accounts:resume") if _keep(request) else request.get_full_path())


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Logging in again in another tab makes the token of an open form stale."""
    own_page = request.headers.get("Origin") == f"{request.scheme}://{request.get_host()}"
    if own_page and "HX-Request" not in request.headers and _keep(request):
        return redirect("accounts:resume")
    return render(request, "accounts/stale_form.html", status=403)


def resume(request: HttpRequest) -> HttpResponse:
    form = request.session.pop(_SESSION_KEY, None)
    return render(request, "accounts/resume.html", form) if form else redirect("home")


def _keep(request: HttpRequest) -> bool:
    fields = [(name, value) for name, values in request.POST.lists() for value in values]
    fields = [(name, value) for name, value in fields if name != "csrfmiddlewaretoken"]
    if not fields or any("password" in name for name, _ in fields):
        return False
    request.session[_SESSION_KEY] = {"action": request.get_full_path(), "fields": fields}
    return True
