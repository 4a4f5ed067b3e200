"""Every error of the API has one shape: `{"errors": [{"field", "code", "message"}]}`."""

from collections.abc import Iterator
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse, UnreadablePostError
from django.shortcuts import redirect
from django.urls import resolve
from django.utils.translation import gettext
from django.views.decorators.csrf import csrf_exempt
from drf_spectacular.utils import OpenApiResponse
from rest_framework import serializers
from rest_framework.exceptions import NotFound, ParseError, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from office.api.parsers import body_too_large
from office.faults import Blocked, Code, Refused
from office.i18n import localize
from office.printing import PrintingUnavailable

_MEANINGS = {
    400: "Refused. Every fault is listed.",
    401: "No token, or an invalid one.",
    403: "The user's role does not allow this.",
    404: "There is no such thing, or it is somebody else's.",
    409: "The request is sound, but the state of what it addresses forbids the step.",
    415: "The body is not `application/json`.",
    503: "The server cannot print, or cannot reach its database.",
}


class FaultSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(
        allow_blank=True, help_text="Such as `lines.0.sum_insured`; empty for the whole request."
    )
    code = serializers.CharField()
    message = serializers.CharField()


class ErrorsSerializer(serializers.Serializer[Any]):
    errors = FaultSerializer(many=True)  # type: ignore[assignment]


def error_responses(*statuses: int) -> dict[Any, OpenApiResponse]:
    """Describe errors for the schema: `responses={200: …, **error_responses(400, 404)}`. Any route may answer 401."""
    responses = {}
    for status in sorted({401, *statuses}):
        responses[status, "application/json"] = OpenApiResponse(ErrorsSerializer, _MEANINGS[status])
    return responses


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Turn an exception into an error of the API's one shape, or return None for a fault of the server."""
    if isinstance(error, RequestDataTooBig):
        error = body_too_large()
    elif isinstance(error, SuspiciousOperation | UnreadablePostError):
        error = ParseError()
    elif isinstance(error, Http404):  # its own words name a model, and only in English
        error = NotFound(gettext("There is no such record, or it is somebody else's."))

    if isinstance(error, Refused):
        faults = [_error(fault.field, fault.code, localize(fault.message)) for fault in error.faults]
        return Response({"errors": faults}, status=400)
    if isinstance(error, Blocked):
        return Response(error_body(error.code, localize(error.message)), status=409)
    if isinstance(error, PrintingUnavailable):
        return Response(error_body("printing_unavailable", localize(error.message)), status=503)
    response = exception_handler(error, context)
    if response is None:
        return None
    if isinstance(error, ValidationError):
        response.data = {"errors": list(_flatten_errors("", error.detail))}
    else:
        detail = response.data["detail"]
        response.data = error_body(detail.code, str(detail))
    return response


@csrf_exempt
@login_not_required
def unknown_address(request: HttpRequest) -> HttpResponse:
    """Answer an address that no route of the API matches.

    Django would redirect a POST that lacks its slash, and so turn it into a GET.
    """
    if resolve(f"{request.path_info}/").func is unknown_address:
        raise Http404
    if request.method == "GET":
        return redirect(request.get_full_path(force_append_slash=True))
    message = gettext("The API has no such address. Add a slash at its end.")
    return JsonResponse(error_body("not_found", message), status=404, json_dumps_params={"ensure_ascii": False})


def error_body(code: str, message: str) -> dict[str, Any]:
    """Build the body for an error of the whole request."""
    return {"errors": [_error("", code, message)]}


def _error(field: str, code: str, message: str) -> dict[str, str]:
    return {"field": field, "code": code, "message": message}


def _flatten_errors(field: str, detail: Any) -> Iterator[dict[str, str]]:
    """List a serializer's nested errors, with dotted fields and the API's own codes."""
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flatten_errors(f"{field}.{key}".lstrip("."), inner)
    elif isinstance(detail, list):
        for inner in detail:
            yield from _flatten_errors(field, inner)
    elif detail.code == "invalid_choice":
        yield _error(field, Code.UNKNOWN, str(detail))
    elif detail.code in tuple(Code):
        yield _error(field, detail.code, str(detail))
    else:
        yield _error(field, Code.INVALID, str(detail))
