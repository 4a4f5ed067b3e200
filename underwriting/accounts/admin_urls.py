"""These stand before admin's own pages of the same addresses."""

from django.urls import path
from django.views.generic import RedirectView

from underwriting.accounts.views import admin_login

urlpatterns = [
    path("login/", admin_login),
    path("password_change/", RedirectView.as_view(pattern_name="accounts:password_change")),
]
