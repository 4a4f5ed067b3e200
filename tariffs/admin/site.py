"""Admin as one more section of the site: the same name and login, and nothing that nobody here needs."""

from importlib import import_module
from typing import Any

from django.apps import apps
from django.contrib import admin
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

# Jobs and tokens have pages of their own on the site.
_HIDDEN_APPS = ("django_tasks_db", "knox")


def log_in(request: HttpRequest, extra_context: dict[str, Any] | None = None) -> HttpResponse:
    """Send a stranger to the site's login. Admin's own form would be a second way in, to guard as well."""
    if not request.user.is_authenticated:
        return redirect_to_login(reverse("admin:index"))
    if not admin.site.has_permission(request):
        raise PermissionDenied
    return redirect("admin:index")


def _hide(app: str) -> None:
    import_module(f"{app}.admin")
    own = (model for model in apps.get_models() if model._meta.app_config.name == app)
    admin.site.unregister([model for model in own if admin.site.is_registered(model)])


admin.site.site_header = admin.site.site_title = _("Tarifnik")
admin.site.index_title = _("Administration")
admin.site.index_template = "admin/tariffs/index.html"
admin.site.enable_nav_sidebar = False
admin.site.login = log_in  # type: ignore[method-assign]
for _app in _HIDDEN_APPS:
    _hide(_app)
