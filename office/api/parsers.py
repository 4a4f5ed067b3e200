import json
from collections.abc import Mapping
from decimal import Decimal
from typing import IO, Any

from rest_framework.parsers import JSONParser
from rest_framework.request import Request

from office.faults import Code, Fault, Refused
from office.text import Message

MAX_BODY_MEGABYTES = 2
_MAX_BODY = MAX_BODY_MEGABYTES * 1024 * 1024


class ExactJSONParser(JSONParser):
    """Parses a JSON object with every number as a `Decimal`, so that no float touches them."""

    def parse(
        self, stream: IO[Any], media_type: str | None = None, parser_context: Mapping[str, Any] | None = None
    ) -> dict[str, Any]:
        body = stream.read(_MAX_BODY + 1)
        if len(body) > _MAX_BODY:
            raise body_too_large()
        try:
            data = json.loads(
                body or b"{}",
                parse_float=Decimal,
                parse_int=Decimal,
                parse_constant=str,
                object_pairs_hook=_object_with_unique_keys,
            )
        except (ValueError, RecursionError, ArithmeticError) as error:
            raise _refusal(Code.INVALID, Message("The body is not valid JSON: {cause}", cause=str(error))) from error
        if not isinstance(data, dict):
            raise _refusal(Code.INVALID, Message("The body must be a JSON object."))
        return data


def request_body(request: Request) -> Mapping[str, Any]:
    """Return the parsed body, also of a request sent in chunks, which Django takes for an empty one."""
    return ExactJSONParser().parse(request.META["wsgi.input"]) if _is_chunked(request) else request.data


def raw_body(request: Request, most_bytes: int) -> bytes:
    """Return the start of a body that is a file, whatever type it claims."""
    stream = request.META["wsgi.input"] if _is_chunked(request) else request.stream
    return bytes(stream.read(most_bytes)) if stream else b""


def _is_chunked(request: Request) -> bool:
    return "chunked" in request.headers.get("Transfer-Encoding", "") and bool(request.META.get("wsgi.input_terminated"))


def body_too_large() -> Refused:
    return _refusal(Code.OUT_OF_RANGE, Message("The body is over the limit of {limit} MB.", limit=MAX_BODY_MEGABYTES))


def _object_with_unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Build a JSON object, refusing a repeated key: one of its values would be dropped in silence."""
    data: dict[str, Any] = {}
    for key, value in pairs:
        if key in data:
            raise ValueError(f"the key {key[:50]!a} is repeated")
        data[key] = value
    return data


def _refusal(code: Code, message: Message) -> Refused:
    return Refused([Fault("", code, message)])
