from django.http import HttpResponse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.views import APIView

from office.downloads import PDF_SCHEMA
from office.faults import Refused
from office.i18n import localize
from tariffs.methodology.editions import Edition
from tariffs.methodology.views import methodology_response
from tariffs.versions.in_force import current_version


class MethodologyPdf(APIView):
    @extend_schema(operation_id="products_methodology", summary="The methodology of the version in force", **PDF_SCHEMA)
    @extend_schema(parameters=[OpenApiParameter("edition", enum=list(map(str, Edition)), default="filing")])
    def get(self, request: Request, code: str) -> HttpResponse:
        try:
            version = current_version(code)
        except Refused as refusal:
            raise NotFound(localize(refusal.faults[0].message)) from None
        return methodology_response(request, version, "pdf")
