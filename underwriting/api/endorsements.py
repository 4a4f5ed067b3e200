"""Endorsing, terminating and voiding an issued quote."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.errors import error_responses
from office.api.parsers import request_body
from office.downloads import PDF_SCHEMA, document_language
from office.i18n import localize
from office.printing.fonts import unprintable_warnings
from office.text import plain
from tariffs.rating.endorsements import Kind
from underwriting.accounts.access import user_of
from underwriting.api import endorsement_serializers as serializers
from underwriting.api.quotes import ACTION_ERRORS, QuoteAPIView, idempotency_key
from underwriting.endorsements import endorsing
from underwriting.endorsements.documents import CALCULATION, pdf_response
from underwriting.endorsements.models import Endorsement
from underwriting.endorsements.parsing import read_change
from underwriting.endorsements.state import state_on
from underwriting.quotes.models import Quote

_IDEMPOTENCY_KEY = OpenApiParameter(
    "Idempotency-Key",
    location=OpenApiParameter.HEADER,
    description="Any text of yours. A repeat with the same key and body answers as before, and makes nothing new.",
)


class _EndorsementAPIView(QuoteAPIView):
    def quote(self) -> Quote:
        return self.get_quote(self.kwargs["pk"])

    def endorsement(self) -> Endorsement:
        return get_object_or_404(self.quote().endorsements, number=self.kwargs["number"])

    def endorse(self, kind: Kind | None = None) -> Response:
        quote, request = self.quote(), self.request
        requested = read_change(quote.tariff, request_body(request), kind, currency=quote.currency)
        made = endorsing.endorse_quote(quote, requested, user_of(request), idempotency_key(request))
        return Response(serializers.EndorsementSerializer(made).data, status=201)

    def preview(self, kind: Kind | None = None) -> Response:
        quote = self.quote()
        requested = read_change(quote.tariff, request_body(self.request), kind, currency=quote.currency)
        priced = endorsing.preview_change(quote, requested)
        warnings = endorsing.warnings_of_change(user_of(self.request), quote, priced)
        warnings += unprintable_warnings(request_body(self.request))
        return Response(
            {
                **priced.change.as_data(),
                "after": priced.before.last_number,
                "amount": plain(priced.amount),
                **priced.as_evidence(),
                "warnings": [{"code": warning.code, "message": localize(warning.message)} for warning in warnings],
            }
        )


class EndorsementListView(ListModelMixin, _EndorsementAPIView):
    serializer_class = serializers.EndorsementRowSerializer

    def get_queryset(self) -> Any:
        return self.quote().endorsements.select_related("author").defer("evidence", "parties")

    @extend_schema(
        summary="List a quote's endorsements", responses={200: serializer_class, **error_responses(403, 404)}
    )
    def get(self, request: Request, pk: int) -> Response:
        """In their order. A termination is the last of them."""
        return self.list(request)

    @extend_schema(
        summary="Endorse an issued quote",
        parameters=[_IDEMPOTENCY_KEY],
        request=serializers.ChangeSerializer,
        responses={201: serializers.EndorsementSerializer, **ACTION_ERRORS},
    )
    def post(self, request: Request, pk: int) -> Response:
        """409 on a quote that is not issued, beyond the user's authority, after a stale preview, or for a used key."""
        return self.endorse()


class EndorsementPreviewView(_EndorsementAPIView):
    @extend_schema(
        summary="Preview an endorsement",
        request=serializers.ChangeSerializer,
        responses={200: serializers.PreviewSerializer, **ACTION_ERRORS},
    )
    def post(self, request: Request, pk: int) -> Response:
        """Nothing is stored."""
        return self.preview()


class EndorsementDetailView(_EndorsementAPIView):
    @extend_schema(
        summary="Read an endorsement", responses={200: serializers.EndorsementSerializer, **error_responses(403, 404)}
    )
    def get(self, request: Request, pk: int, number: int) -> Response:
        """With the numbers of its formula."""
        return Response(serializers.EndorsementSerializer(self.endorsement()).data)


class EndorsementPdfView(_EndorsementAPIView):
    @extend_schema(operation_id="quotes_endorsements_pdf", summary="Download an endorsement", **PDF_SCHEMA)
    def get(self, request: Request, pk: int, number: int) -> HttpResponse:
        """The client's agreement. Each language is printed once, and the same bytes are served ever after."""
        return pdf_response(self.endorsement(), document_language(request))


class EndorsementCalculationView(_EndorsementAPIView):
    @extend_schema(operation_id="quotes_endorsements_calculation", summary="Download its calculation", **PDF_SCHEMA)
    def get(self, request: Request, pk: int, number: int) -> HttpResponse:
        """The insurer's own sheet, with the rates, the coefficients and the load."""
        return pdf_response(self.endorsement(), document_language(request), CALCULATION)


class InsuredObjectsView(_EndorsementAPIView):
    serializer_class = serializers.NumberedObjectSerializer

    @extend_schema(
        summary="List what is insured on a day",
        parameters=[OpenApiParameter("on", date, description="By default, the last day: after every change.")],
        responses={200: serializer_class(many=True), **error_responses(400, 403, 404, 409)},
    )
    def get(self, request: Request, pk: int) -> Response:
        """With the numbers that an amendment names them by."""
        state = state_on(self.quote(), request.query_params.get("on"))
        rows: Any = [{"number": number, "object": insured.as_data()} for number, insured in state.objects.items()]
        return self.get_paginated_response(self.paginate_queryset(rows))


class TerminateView(_EndorsementAPIView):
    @extend_schema(
        summary="Terminate a contract early",
        parameters=[_IDEMPOTENCY_KEY],
        request=serializers.TerminationSerializer,
        responses={201: serializers.EndorsementSerializer, **ACTION_ERRORS},
    )
    def post(self, request: Request, pk: int) -> Response:
        """The termination is the quote's last endorsement. Repeating the request gives the same answer."""
        return self.endorse(Kind.TERMINATION)


class TerminationPreviewView(_EndorsementAPIView):
    @extend_schema(
        summary="Preview an early termination",
        request=serializers.TerminationSerializer,
        responses={200: serializers.PreviewSerializer, **ACTION_ERRORS},
    )
    def post(self, request: Request, pk: int) -> Response:
        """Nothing is stored."""
        return self.preview(Kind.TERMINATION)


class VoidView(_EndorsementAPIView):
    @extend_schema(
        summary="Void an issued quote",
        request=serializers.VoidingSerializer,
        responses={200: serializers.VoidedSerializer, **ACTION_ERRORS},
    )
    def post(self, request: Request, pk: int) -> Response:
        """For a quote that was never taken up: 409 after an endorsement. Nothing is deleted."""
        quote = endorsing.void_quote(self.quote(), user_of(request), request_body(request))
        return Response(serializers.VoidedSerializer(quote).data)
