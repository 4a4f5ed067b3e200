from django.urls import path

from underwriting.register import views

app_name = "register"
urlpatterns = [
    path("", views.quote_list, name="list"),
    path("totals/", views.totals, name="totals"),
    path("export.xlsx", views.export, name="export"),
    path("policyholders/", views.policyholders, name="policyholders"),
    path("compare/", views.compare, name="compare"),
]
