from django.urls import path

from tariffs.methodology.api import MethodologyPdf

urlpatterns = [path("products/<str:code>/methodology.pdf", MethodologyPdf.as_view(), name="methodology")]
