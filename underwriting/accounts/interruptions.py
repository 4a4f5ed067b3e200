"""Nothing typed is lost when a login lapses: the form travels inside the login page, and is offered again.

The server keeps none of it, so a stranger's posts take no room. Only a form sent from one of our own pages
is carried, and only a click of the user's sends it again.
"""

from collections.abc import Callable
from typing import Any, TypedDict

from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.csrf import requires_csrf_token

_TOKEN = "csrfmiddlewaretoken"
_CARRIED = "interrupted"  # the login form's hidden field, and the salt of its signature


class SentForm(TypedDict):
    action: str
    fields: list[tuple[str, str]]


class LoginRequiredKeepingEntries(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if "HX-Request" in request.headers:
            return HttpResponse(status=401)  # the page stays as it is, and says so
        # The CSRF middleware has passed the request by now, unless the view does that check itself.
        if not getattr(view_func, "csrf_exempt", False) and (form := _sent_form(request)):
            return login_page(request, form, status=403)
        return redirect_to_login(request.get_full_path())


@requires_csrf_token
def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Logging in again in another tab makes the token of an open form stale."""
    own_page = request.headers.get("Origin") == f"{request.scheme}://{request.get_host()}"
    form = None
    if own_page and "HX-Request" not in request.headers:
        # A browser that takes no cookies would be shown the login page for ever.
        form = _sent_form(request) or (carried_form(request) if settings.CSRF_COOKIE_NAME in request.COOKIES else None)
    if form is None:
        return render(request, "accounts/stale_form.html", status=403)
    is_open = request.resolver_match and not getattr(request.resolver_match.func, "login_required", True)
    if request.user.is_authenticated or (is_open and _CARRIED not in request.POST):
        return resume_page(request, form, status=403)
    return login_page(request, form, status=403)


def carried_form(request: HttpRequest) -> SentForm | None:
    """The form inside a posted login page."""
    try:
        form: SentForm = signing.loads(request.POST.get(_CARRIED, ""), salt=_CARRIED)
    except signing.BadSignature:
        return None
    return form


def for_carrying(form: SentForm | None) -> dict[str, str]:
    """The login page's context."""
    return {_CARRIED: signing.dumps(form, salt=_CARRIED, compress=True)} if form else {}


@never_cache
def login_page(request: HttpRequest, form: SentForm | None, status: int, **context: Any) -> HttpResponse:
    context |= {"form": AuthenticationForm(request), **for_carrying(form)}
    return render(request, "accounts/login.html", context, status=status)


@never_cache
def resume_page(request: HttpRequest, form: SentForm, status: int = 200) -> HttpResponse:
    return render(request, "accounts/resume.html", form, status=status)


def _sent_form(request: HttpRequest) -> SentForm | None:
    """A password is never put into a page, and a file cannot be."""
    if _TOKEN not in request.POST or request.FILES or any("password" in name for name in request.POST):
        return None
    fields = [(name, value) for name, values in request.POST.lists() if name != _TOKEN for value in values]
    return {"action": request.get_full_path(), "fields": fields}
