from django.urls import path
from rest_framework.decorators import api_view
from rest_framework.request import Request
from rest_framework.response import Response

from tarifnik import urls


@api_view(["POST"])
def empty(request: Request) -> Response:
    return Response({})


urlpatterns = [path("api/v1/empty/", empty), *urls.urlpatterns]
