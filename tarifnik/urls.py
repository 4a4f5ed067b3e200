from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.i18n import set_language

from office.api.errors import unknown_address
from tariffs.admin.reviews import review
from tarifnik import errors
from underwriting.pages.home import home

api: list[URLPattern | URLResolver] = [
    path("", include("tariffs.api.urls")),
    path("", include("tariffs.base_rates.api_urls")),
    path("", include("tariffs.methodology.api_urls")),
    path("", include("underwriting.api.urls")),
    re_path("", unknown_address, name="unknown"),
]

urlpatterns = [
    path("", home, name="home"),
    path("language/", login_not_required(set_language), name="set_language"),
    path("accounts/", include("underwriting.accounts.urls")),
    path("quotes/", include("underwriting.register.urls")),
    path("quotes/", include("underwriting.pages.urls")),
    path("quotes/", include("underwriting.endorsements.urls")),
    path("portfolio/", include("underwriting.portfolio.urls")),
    path("impact/", include("underwriting.portfolio.impact.urls")),
    path("experience/", include("underwriting.portfolio.experience.urls")),
    path("usage/", include("underwriting.portfolio.usage.urls")),
    path("tariffs/", include("tariffs.methodology.urls")),
    path("tariffs/<int:pk>/review/", review, name="review"),
    path("base-rates/", include("tariffs.base_rates.urls")),
    path("admin/", admin.site.urls),
    path("api/v1/", include((api, "api"))),
]

handler400 = errors.bad_request
handler403 = errors.permission_denied
handler404 = errors.not_found
handler500 = errors.server_error
