"""Offering a quote, losing the offer, and printing it."""

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from office.api.errors import error_responses
from office.api.parsers import request_body
from office.downloads import DOCX, PDF_SCHEMA, document_language
from underwriting.accounts.access import user_of
from underwriting.api.quote_serializers import LossSerializer, OfferSerializer
from underwriting.api.quotes import QUOTE_RESPONSES, REFERRABLE_RESPONSES, QuoteAPIView, only_value, read_revision
from underwriting.quotes.offer_document import offer_response, variants_of
from underwriting.quotes.offering import lose_offer, offer_quote

_PARAMETERS = [
    *PDF_SCHEMA["parameters"],
    OpenApiParameter("with", description="Up to three more quotes of the same policyholder, as `ID,ID`."),
]


class OfferView(QuoteAPIView):
    @extend_schema(summary="Offer a quote to the client", request=OfferSerializer, responses=REFERRABLE_RESPONSES)
    def post(self, request: Request, pk: int) -> Response:
        """It needs what issuing needs. Until `valid_until` it can then be issued at this premium."""
        quote, body = self.get_quote(pk), request_body(request)
        quote = offer_quote(quote, user_of(request), body.get("valid_until"), read_revision(body, ["valid_until"]))
        return self.referrable_response(quote)


class LoseView(QuoteAPIView):
    @extend_schema(summary="Mark an offer as lost", request=LossSerializer, responses=QUOTE_RESPONSES)
    def post(self, request: Request, pk: int) -> Response:
        lose_offer(self.get_quote(pk), user_of(request), only_value(request, "reason"))
        return self.quote_response(pk)


class OfferPdfView(QuoteAPIView):
    extension = "pdf"

    @extend_schema(summary="Print the commercial offer", parameters=_PARAMETERS, responses=PDF_SCHEMA["responses"])
    def get(self, request: Request, pk: int) -> HttpResponse:
        """It is marked as preliminary unless every variant is offered or issued."""
        variants = variants_of(self.get_quote(pk), request.query_params.get("with", ""), self.visible_quotes())
        return offer_response(variants, self.extension, document_language(request))


@extend_schema(responses={(200, DOCX): OpenApiTypes.BINARY, **error_responses(400, 403, 404)})
class OfferDocxView(OfferPdfView):
    extension = "docx"
