"""Wrong passwords lock one name at one address, since a whole office may share the address."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_ipv46_address
from django.http import HttpRequest, HttpResponse

from underwriting.accounts.interruptions import carried_form, login_page


class ThrottlingBackend(AxesStandaloneBackend):
    def authenticate(self, request: HttpRequest | None, **credentials: Any) -> None:
        if request is not None:  # a script on the server has no address to lock
            super().authenticate(request, **credentials)


def client_address(request: HttpRequest) -> str | None:
    """Return the client's address. Behind the proxy it is the last forwarded one: a client can forge those before."""
    if settings.BEHIND_PROXY:
        forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
        try:
            validate_ipv46_address(forwarded)
        except ValidationError:
            pass
        else:
            return forwarded.partition("%")[0]
    return request.META.get("REMOTE_ADDR")


def lockout_page(request: HttpRequest, *details: Any) -> HttpResponse:
    """Show the login page with how long the lock lasts, still carrying any interrupted form."""
    seconds = int(settings.AXES_COOLOFF_TIME.total_seconds())
    context = {"locked_minutes": seconds // 60, "next": request.POST.get("next", "")}
    response = login_page(request, carried_form(request), status=429, **context)
    response["Retry-After"] = seconds
    return response
