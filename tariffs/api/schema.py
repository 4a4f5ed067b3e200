"""The OpenAPI schema, and the page on which to browse and try it."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView


class TokenScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = "tariffs.api.authentication.TokenAuthentication"
    name = "token"


class Schema(APIView):
    """JSON, or YAML with `?format=yaml`. The library's own view puts unchecked parameters into a header."""

    renderer_classes = (OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer)

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        return Response(SchemaGenerator().get_schema(public=True))  # type: ignore[no-untyped-call]


def docs(request: HttpRequest) -> HttpResponse:
    """An ordinary page, so a stranger is sent to log in."""
    return render(request, "api/docs.html")
