"""The error pages. Under the API's address the same errors come in the API's shape."""

import logging
import sys
from collections.abc import Callable
from typing import Any

from django.core.exceptions import DisallowedHost, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.template.loader import render_to_string
from django.utils.translation import get_language, gettext
from django.views.decorators.csrf import requires_csrf_token

from office.api.errors import error_body
from office.spreadsheets.limits import MAX_FILE_SIZE, MEGABYTE

logger = logging.getLogger(__name__)

MAX_BODY = 2 * MAX_FILE_SIZE + MEGABYTE  # the largest form uploads two files
_RETRY_SECONDS = 5

_Next = Callable[[HttpRequest], HttpResponse]


def refuse_huge_bodies(get_response: _Next) -> _Next:
    """Django would copy an upload of any size to the disk before a view could refuse it."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > MAX_BODY:
            words = gettext("A file may be up to %(limit)s MB.") % {"limit": MAX_FILE_SIZE // MEGABYTE}
            return _answer(request, 413, "too_large", gettext("Too much was sent"), words)
        return get_response(request)

    return middleware


@requires_csrf_token
def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        logger.warning("Refused the host %.100r, which TARIFNIK_HOSTS does not list.", request.headers.get("Host"))
        words = gettext(
            "The server does not answer to this name. Its administrator can add the name to TARIFNIK_HOSTS."
        )
        return _answer(request, 400, "unknown_host", gettext("Unknown server name"), words)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        words = gettext("The form is larger than the server takes. Go back and shorten it: nothing was changed.")
        return _answer(request, 400, "too_large", gettext("Too much was sent"), words)
    words = gettext("Nothing was changed. Go back, reload the page and try again.")
    return _answer(request, 400, "invalid", gettext("The request could not be read"), words)


@requires_csrf_token
def permission_denied(request: HttpRequest, exception: Exception) -> HttpResponse:
    words = str(exception) or gettext("Your role does not allow this. Your administrator can change the role.")
    return _answer(request, 403, "permission_denied", gettext("No access"), words)


@requires_csrf_token
def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    words = gettext("There is nothing at this address, or it belongs to somebody else. Check the link.")
    return _answer(request, 404, "not_found", gettext("Page not found"), words)


@requires_csrf_token
def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), OperationalError | InterfaceError):
        words = gettext("Reload this page in a minute. If it goes on, tell your administrator.")
        response = _answer(request, 503, "unavailable", gettext("The database is not answering"), words)
        response["Retry-After"] = _RETRY_SECONDS
        return response
    words = gettext("The fault is in the server's log. Tell your administrator what you were doing, and when.")
    return _answer(request, 500, "server_error", gettext("Something went wrong on the server"), words)


def _answer(request: HttpRequest, status: int, code: str, title: str, words: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, f"{title}. {words}"), status=status)
    context: dict[str, Any] = {"status": status, "title": title, "words": words}
    if status < 500:
        return HttpResponse(render_to_string("error.html", context, request), status=status)
    # The context processors would look the user up in a database that may be the trouble.
    context |= {"request": request, "LANGUAGE_CODE": get_language(), "csrf_token": get_token(request)}
    return HttpResponse(render_to_string("error.html", context), status=status)
