"""Who may open a page or call a route."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, ParamSpec

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django_htmx.middleware import HtmxDetails
from rest_framework.permissions import IsAuthenticated
from rest_framework.request import Request

from underwriting.accounts.models import User

_Arguments = ParamSpec("_Arguments")


class UserRequest(HttpRequest):
    """A request behind the login, for type checking."""

    user: User
    htmx: HtmxDetails


_View = Callable[Concatenate[UserRequest, _Arguments], HttpResponseBase]


def only_for(right: str) -> Callable[[_View[_Arguments]], _View[_Arguments]]:
    """Refuse a page with 403 unless the user has the right: `makes_quotes`, `oversees_quotes` or `edits_tariffs`."""

    def guard(view: _View[_Arguments]) -> _View[_Arguments]:
        @wraps(view)
        def guarded(request: UserRequest, /, *args: _Arguments.args, **kwargs: _Arguments.kwargs) -> HttpResponseBase:
            if not getattr(request.user, right):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        return guarded

    return guard


class MakesQuotes(IsAuthenticated):
    """Admits to an API route only those who make quotes."""

    def has_permission(self, request: Request, view: Any) -> bool:
        return super().has_permission(request, view) and user_of(request).makes_quotes


def user_of(request: HttpRequest | Request) -> User:
    """Return the user of a request that is known to be logged in."""
    assert isinstance(request.user, User)
    return request.user
