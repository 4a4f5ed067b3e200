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

_CSRF_FIELD = "csrfmiddlewaretoken"
_CARRIED_FIELD = "interrupted"  # the login form's hidden field, and the salt of its signature


class SentForm(TypedDict):
    action: str
    fields: list[tuple[str, str]]


class FormKeepingLoginMiddleware(LoginRequiredMiddleware):
    """Requires a login, and carries a form that was sent without one into the login page."""

    def handle_no_permission(self, request: HttpRequest, view_func: Callable[..., Any]) -> Any:
        if "HX-Request" in request.headers:
            return HttpResponse(status=401)  # the page stays as it is, and says so
        # The CSRF middleware has passed the request by now, unless the view does that check itself.
        if not getattr(view_func, "csrf_exempt", False):
            form = _sent_form(request)
            if form:
                return login_page(request, form, status=403)
        return redirect_to_login(request.get_full_path())


@requires_csrf_token
def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Offer again a form whose token is stale, as it is after logging in again in another tab."""
    form = _form_to_offer_again(request)
    if form is None:
        return render(request, "accounts/stale_form.html", status=403)
    needs_no_login = request.resolver_match and not getattr(request.resolver_match.func, "login_required", True)
    if request.user.is_authenticated or (needs_no_login and _CARRIED_FIELD not in request.POST):
        return resume_page(request, form, status=403)
    return login_page(request, form, status=403)


def carried_form(request: HttpRequest) -> SentForm | None:
    """Return the form that a posted login page carries, if its signature is ours."""
    try:
        form: SentForm = signing.loads(request.POST.get(_CARRIED_FIELD, ""), salt=_CARRIED_FIELD)
    except signing.BadSignature:
        return None
    return form


def carried_form_context(form: SentForm | None) -> dict[str, str]:
    """Sign a form for the login page's hidden field."""
    if form is None:
        return {}
    return {_CARRIED_FIELD: signing.dumps(form, salt=_CARRIED_FIELD, compress=True)}


@never_cache
def login_page(request: HttpRequest, form: SentForm | None, status: int, **context: Any) -> HttpResponse:
    context |= {"form": AuthenticationForm(request), **carried_form_context(form)}
    return render(request, "accounts/login.html", context, status=status)


@never_cache
def resume_page(request: HttpRequest, form: SentForm, status: int = 200) -> HttpResponse:
    return render(request, "accounts/resume.html", form, status=status)


def _form_to_offer_again(request: HttpRequest) -> SentForm | None:
    from_own_page = request.headers.get("Origin") == f"{request.scheme}://{request.get_host()}"
    if not from_own_page or "HX-Request" in request.headers:
        return None
    form = _sent_form(request)
    # A browser that takes no cookies would be shown the login page for ever.
    if form is None and settings.CSRF_COOKIE_NAME in request.COOKIES:
        return carried_form(request)
    return form


def _sent_form(request: HttpRequest) -> SentForm | None:
    """Return the posted form, unless it holds a password, which is never put into a page, or a file."""
    if _CSRF_FIELD not in request.POST or request.FILES or any("password" in name for name in request.POST):
        return None
    fields: list[tuple[str, str]] = []
    for name, values in request.POST.lists():
        if name != _CSRF_FIELD:
            fields += [(name, value) for value in values]
    return {"action": request.get_full_path(), "fields": fields}
