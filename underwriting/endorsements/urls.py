from django.urls import path

from underwriting.endorsements import views
from underwriting.endorsements.amending.page import AmendmentPage
from underwriting.endorsements.documents import CALCULATION

app_name = "endorsements"
urlpatterns = [
    path("<int:pk>/endorsements/new/<slug:kind>/", views.new, name="new"),
    path("<int:pk>/endorsements/<int:number>/", views.detail, name="detail"),
    path("<int:pk>/endorsements/<int:number>.pdf", views.pdf, name="pdf"),
    path("<int:pk>/endorsements/<int:number>/calculation.pdf", views.pdf, {"which": CALCULATION}, name="calculation"),
    path("<int:pk>/amend/", AmendmentPage.as_view(), name="amend"),
    path("<int:pk>/insured.xlsx", views.list_on_day, name="list_on_day"),
    path("<int:pk>/lines/", views.lines, name="lines"),
    path("<int:pk>/void/", views.void, name="void"),
]
