"""Listing, making, reading, changing and deleting quotes."""

from collections.abc import Collection, Mapping
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema, extend_schema_view
from rest_framework.generics import GenericAPIView, ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.errors import error_responses
from office.api.parsers import request_body
from office.downloads import PDF_SCHEMA, document_language
from office.parsing.numbers import read_whole
from tariffs.api.calculations import pricing_example
from tariffs.rating.parsing import FieldReader
from underwriting.accounts.access import MakesQuotes, user_of
from underwriting.api.quote_serializers import (
    EditSerializer,
    EventSerializer,
    QuoteRequestSerializer,
    QuoteRowSerializer,
    QuoteSerializer,
)
from underwriting.endorsements.models import with_total_premium
from underwriting.quotes.documents import justification_response
from underwriting.quotes.drafting import create_quote, delete_quote, update_quote
from underwriting.quotes.exchange import EXCHANGE_RATE
from underwriting.quotes.models import Quote, QuoteQuerySet, Status
from underwriting.quotes.transitions import blocked_by_status, lock_quote
from underwriting.quotes.validation import validate_quote
from underwriting.register.filters import QuoteFilterSet

IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    location=OpenApiParameter.HEADER,
    description="The same request sent again with the same key gives the quote that it made the first time.",
)
ACTION_ERRORS = error_responses(400, 403, 404, 409, 415)
QUOTE_RESPONSES = {200: QuoteSerializer, **ACTION_ERRORS}
REFERRABLE_RESPONSES = {
    **QUOTE_RESPONSES,
    202: OpenApiResponse(QuoteSerializer, "Beyond your authority: referred to a senior."),
}


class QuoteAPIView(GenericAPIView[Any]):
    permission_classes = (MakesQuotes,)
    queryset = Quote.objects.none()  # tells the schema the model

    def visible_quotes(self) -> QuoteQuerySet:
        return Quote.objects.visible_to(user_of(self.request))

    def get_quote(self, pk: int) -> Quote:
        return get_object_or_404(self.visible_quotes().select_related("version__product"), pk=pk)

    def quote_response(self, pk: int, status: int = 200) -> Response:
        """Answer with the quote as the database has it, so that a repeated request gets the very same answer."""
        quotes = with_total_premium(self.visible_quotes().select_related("version__product", "author", "approved_by"))
        return Response(QuoteSerializer(get_object_or_404(quotes, pk=pk)).data, status=status)

    def referrable_response(self, quote: Quote) -> Response:
        """Answer an attempt to issue or offer a quote: 202 if it went to a senior instead."""
        return self.quote_response(quote.pk, 202 if quote.status == Status.REFERRED else 200)


@extend_schema_view(
    get=extend_schema(
        summary="List quotes",
        description="Your own; for a senior, everyone's. The newest first. `date_from` and `date_to` bound the `date`, "
        "which is `created` by default.",
        responses={200: QuoteRowSerializer, **error_responses(400, 403, 404)},
    )
)
class QuoteListView(QuoteAPIView, ListAPIView[Any]):
    serializer_class = QuoteRowSerializer
    filter_backends = (DjangoFilterBackend,)
    filterset_class = QuoteFilterSet

    def get_queryset(self) -> QuoteQuerySet:
        return with_total_premium(self.visible_quotes().for_list())

    @extend_schema(
        summary="Save a draft",
        request=QuoteRequestSerializer,
        parameters=[IDEMPOTENCY_KEY],
        examples=[pricing_example(policyholder="ООО «Ромашка»", reasons={})],
        responses={201: QuoteSerializer, **error_responses(400, 403, 415)},
    )
    def post(self, request: Request) -> Response:
        quote = create_quote(validate_quote(request_body(request)), user_of(request), idempotency_key(request))
        return self.quote_response(quote.pk, 201)


class QuoteDetailView(QuoteAPIView):
    @extend_schema(summary="Read a quote", responses={200: QuoteSerializer, **error_responses(403, 404)})
    def get(self, request: Request, pk: int) -> Response:
        return self.quote_response(pk)

    @extend_schema(summary="Change a quote", request=EditSerializer, responses=QUOTE_RESPONSES)
    def patch(self, request: Request, pk: int) -> Response:
        """Replaces the top-level keys that are named, and prices the quote anew. It withdraws a referral."""
        quote, changes = self.get_quote(pk), dict(request_body(request))
        # The merge is under the lock, or one of two edits of different keys would be lost.
        with lock_quote(quote) as quote:
            if quote.number:
                raise blocked_by_status(quote)
            revision = read_revision({"revision": changes.pop("revision", None)})
            update_quote(quote, validate_quote(with_changes(quote.as_data(), changes)), user_of(request), revision)
            return self.quote_response(pk)

    @extend_schema(summary="Delete a quote that is not issued", responses={204: None, **error_responses(403, 404, 409)})
    def delete(self, request: Request, pk: int) -> Response:
        delete_quote(self.get_quote(pk))
        return Response(status=204)


@extend_schema(summary="Who did what to a quote", responses={200: EventSerializer, **error_responses(403, 404)})
class TimelineView(QuoteAPIView, ListAPIView[Any]):
    """The earliest event first."""

    serializer_class = EventSerializer

    def get_queryset(self) -> Any:
        return self.get_quote(self.kwargs["pk"]).events.select_related("user")


class JustificationView(QuoteAPIView):
    @extend_schema(summary="Print the tariff justification", **PDF_SCHEMA)
    def get(self, request: Request, pk: int) -> HttpResponse:
        """An issued quote's is the same file every time. Any other is marked as a draft."""
        return justification_response(self.get_quote(pk), document_language(request))


def with_changes(data: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Replace the top-level keys that are named. `lines` and `objects` replace each other, and a currency its rate."""
    outdated = set()
    if changes.get("lines") is not None or changes.get("objects") is not None:
        outdated |= {"lines", "objects"}
    if changes.get("currency", data.get("currency")) != data.get("currency"):
        outdated.add(EXCHANGE_RATE)
    return {**{key: value for key, value in data.items() if key not in outdated}, **changes}


def idempotency_key(request: Request) -> str:
    return request.headers.get("Idempotency-Key", "")


def only_value(request: Request, key: str) -> object:
    """Return the value of the one key that a body may have, and refuse any other key."""
    reader, body = FieldReader(None), request_body(request)
    reader.refuse_unknown("", body, {key})
    reader.raise_faults()
    return body.get(key)


def read_revision(body: Mapping[str, Any], other_keys: Collection[str] = ()) -> int | None:
    """Read a body's `revision`. An unknown key is refused, since a misspelt `revision` would guard nothing."""
    reader = FieldReader(None)
    reader.refuse_unknown("", body, {"revision", *other_keys})
    revision = reader.read("revision", body.get("revision"), read_whole)
    reader.raise_faults()
    return revision
