"""Every error of the API has one shape: `{"errors": [{"field", "code", "message"}]}`."""

from collections.abc import Iterator
from typing import Any

from rest_framework import serializers
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from tariffs.rating.faults import Blocked, Code, Refused
from tariffs.speech import say


class FaultSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(
        allow_blank=True, help_text="Such as `lines.0.sum_insured`; empty for the whole request."
    )
    code = serializers.CharField()
    message = serializers.CharField()


class ErrorsSerializer(serializers.Serializer[Any]):
    errors = FaultSerializer(many=True)  # type: ignore[assignment]


def answer_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Refused):
        faults = [_fault(fault.field, fault.code, say(fault.message)) for fault in error.faults]
        return Response({"errors": faults}, status=400)
    if isinstance(error, Blocked):
        return Response({"errors": [_fault("", error.code, say(error.message))]}, status=409)
    response = exception_handler(error, context)
    if response is not None:
        if isinstance(error, ValidationError):
            response.data = {"errors": list(_flattened("", error.detail))}
        else:
            detail = response.data["detail"]
            response.data = {"errors": [_fault("", detail.code, str(detail))]}
    return response


def _fault(field: str, code: str, message: str) -> dict[str, str]:
    return {"field": field, "code": code, "message": message}


def _flattened(field: str, detail: Any) -> Iterator[dict[str, str]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            yield from _flattened(f"{field}.{key}".lstrip("."), inner)
    elif isinstance(detail, list):
        for inner in detail:
            yield from _flattened(field, inner)
    else:
        yield _fault(field, detail.code if detail.code in tuple(Code) else Code.INVALID, str(detail))
