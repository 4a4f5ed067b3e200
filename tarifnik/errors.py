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

MAX_BODY_SIZE = 2 * MAX_FILE_SIZE + MEGABYTE  # the largest form uploads two files
_RETRY_SECONDS = 5


class BodySizeLimitMiddleware:
    """Refuses a huge request unread. Django would copy an upload of any size to the disk before a view saw it."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        length = request.headers.get("Content-Length", "")
        if length.isdecimal() and int(length) > MAX_BODY_SIZE:
            explanation = gettext("A file may be up to %(limit)s MB.") % {"limit": MAX_FILE_SIZE // MEGABYTE}
            return _error_response(request, 413, "too_large", gettext("Too much was sent"), explanation)
        return self.get_response(request)


@requires_csrf_token
def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, DisallowedHost):
        logger.warning("Refused the host %.100r, which TARIFNIK_HOSTS does not list.", request.headers.get("Host"))
        explanation = gettext(
            "The server does not answer to this name. Its administrator can add the name to TARIFNIK_HOSTS."
        )
        return _error_response(request, 400, "unknown_host", gettext("Unknown server name"), explanation)
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        explanation = gettext("The form is larger than the server takes. Go back and shorten it: nothing was changed.")
        return _error_response(request, 400, "too_large", gettext("Too much was sent"), explanation)
    explanation = gettext("Nothing was changed. Go back, reload the page and try again.")
    return _error_response(request, 400, "invalid", gettext("The request could not be read"), explanation)


@requires_csrf_token
def permission_denied(request: HttpRequest, exception: Exception) -> HttpResponse:
    explanation = str(exception) or gettext("Your role does not allow this. Your administrator can change the role.")
    return _error_response(request, 403, "permission_denied", gettext("No access"), explanation)


@requires_csrf_token
def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    explanation = gettext("There is nothing at this address, or it belongs to somebody else. Check the link.")
    return _error_response(request, 404, "not_found", gettext("Page not found"), explanation)


@requires_csrf_token
def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), OperationalError | InterfaceError):
        explanation = gettext("Reload this page in a minute. If it goes on, tell your administrator.")
        response = _error_response(request, 503, "unavailable", gettext("The database is not answering"), explanation)
        response["Retry-After"] = _RETRY_SECONDS
        return response
    explanation = gettext("The fault is in the server's log. Tell your administrator what you were doing, and when.")
    return _error_response(request, 500, "server_error", gettext("Something went wrong on the server"), explanation)


def _error_response(request: HttpRequest, status: int, code: str, title: str, explanation: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse(error_body(code, f"{title}. {explanation}"), status=status)
    context: dict[str, Any] = {"status": status, "title": title, "words": explanation}
    if status < 500:
        return HttpResponse(render_to_string("error.html", context, request), status=status)
    # The context processors would look the user up in a database that may be the trouble.
    context |= {"request": request, "LANGUAGE_CODE": get_language(), "csrf_token": get_token(request)}
    return HttpResponse(render_to_string("error.html", context), status=status)
