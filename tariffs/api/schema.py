"""The OpenAPI schema, and the page on which to browse and try it."""

from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.shortcuts import render
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.utils import extend_schema
from rest_framework.exceptions import NotAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView


class TokenScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = "office.api.authentication.TokenAuthentication"
    name = "token"


class SchemaView(APIView):
    """Serves the schema as JSON, or as YAML with `?format=yaml`.

    The library's own view puts unchecked parameters into a header.
    """

    renderer_classes = (OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer)

    @extend_schema(exclude=True)
    def get(self, request: Request) -> Response:
        return Response(SchemaGenerator().get_schema(public=True))  # type: ignore[no-untyped-call]


class DocsView(APIView):
    @extend_schema(exclude=True)
    def get(self, request: Request) -> HttpResponse:
        return render(request, "api/docs.html")

    def handle_exception(self, exc: Exception) -> Any:
        """Send a stranger in a browser to log in. A program gets its 401."""
        if isinstance(exc, NotAuthenticated) and "text/html" in self.request.headers.get("Accept", ""):
            return redirect_to_login(self.request.get_full_path())
        return super().handle_exception(exc)
