"""The routes for products and calculations."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.utils import timezone
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.generics import ListAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from office.api.errors import error_responses
from office.api.parsers import request_body
from office.faults import Refused
from office.i18n import current_language, localize
from office.parsing.dates import read_date
from office.parsing.money import read_money
from tariffs.api.calculations import (
    CalculationSerializer,
    PricingSerializer,
    SolutionSerializer,
    TargetSerializer,
    objects_example,
    pricing_example,
)
from tariffs.api.products import ProductRowSerializer, ProductSerializer, TariffSerializer
from tariffs.models import Version
from tariffs.rating.evidence import evidence_of, report
from tariffs.rating.parsing import FieldReader, read_exchange_rate
from tariffs.rating.pricing import price
from tariffs.rating.request import QuoteRequest
from tariffs.rating.solving import solve
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_versions, nearest, published_versions, read_dated_request

START_PARAMETER = OpenApiParameter("start", date, description="The day that cover starts. Today by default.")


@extend_schema(summary="List the products", responses={200: ProductRowSerializer, **error_responses(404)})
class ProductListView(ListAPIView[Version]):
    """Each with its version in force today, or else the first that will be."""

    serializer_class = ProductRowSerializer

    def get_queryset(self) -> Any:
        return current_versions()


class ProductDetailView(APIView):
    @extend_schema(
        summary="Describe a product",
        parameters=[START_PARAMETER],
        responses={200: ProductSerializer, **error_responses(400, 404)},
    )
    def get(self, request: Request, code: str) -> Response:
        """The risks, inputs, factors, tables and rules of the version in force on `start`, or else of the first."""
        version = requested_version(request, code)
        return Response({**ProductRowSerializer(version).data, **TariffSerializer(tariff_of(version)).data})


class CalculationView(APIView):
    @extend_schema(
        summary="Price a request",
        request=PricingSerializer,
        examples=[pricing_example(), objects_example()],
        responses={200: CalculationSerializer, **error_responses(400, 415)},
    )
    def post(self, request: Request) -> Response:
        """Nothing is stored."""
        version, quote_request = _read_calculation(request_body(request), FieldReader(None))
        calculation = price(tariff_of(version), quote_request)
        return Response(report(evidence_of(calculation), current_language()))


class SolveView(APIView):
    @extend_schema(
        summary="Reach a target premium",
        request=TargetSerializer,
        examples=[pricing_example(target="5000", vary="sum_insured")],
        responses={200: SolutionSerializer, **error_responses(400, 415)},
    )
    def post(self, request: Request) -> Response:
        """The calculation that comes closest to `target` without passing it. Nothing is stored."""
        body, reader = request_body(request), FieldReader(None)
        target = reader.read("target", body.get("target"), read_money, required=True)
        vary = reader.text("vary", body.get("vary"), required=True)
        version, quote_request = _read_calculation(body, reader, "target", "vary")
        calculation = solve(tariff_of(version), quote_request, target, vary)
        adjusted = {"product": calculation.tariff.product, **calculation.request.as_data()}
        return Response({**report(evidence_of(calculation), current_language()), "request": adjusted})


def _read_calculation(body: Mapping[str, Any], reader: FieldReader, *other_keys: str) -> tuple[Version, QuoteRequest]:
    """Read a request, and add the reader's faults to its own. An exchange rate is checked as it would be in a quote."""
    version, request = read_dated_request(body, other_keys=["exchange_rate", *other_keys])
    reader.read("exchange_rate", body.get("exchange_rate"), read_exchange_rate)
    request.parse_errors = [*request.parse_errors, *reader.faults]
    return version, request


def requested_version(request: Request, code: str) -> Version:
    """Find the version in force on the day that `?start=` names, or today."""
    try:
        versions = published_versions(code)
    except Refused as refusal:
        raise NotFound(localize(refusal.faults[0].message)) from refusal
    reader = FieldReader(None)
    start = reader.read("start", request.query_params.get("start"), read_date)
    reader.raise_faults()
    return Version.objects.select_related("product").get(pk=nearest(versions, start or timezone.localdate()).pk)
