"""The start page: the products, and the user's work in hand."""

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from tariffs.versions.in_force import current_versions
from underwriting.accounts.access import UserRequest
from underwriting.quotes.models import Quote, Status

_RECENT = 8


@require_GET
def home(request: UserRequest) -> HttpResponse:
    user = request.user
    waiting = Quote.objects.filter(status=Status.REFERRED).exclude(author=user)
    context = {
        "versions": sorted(current_versions(), key=lambda version: version.product.closed),
        "recent": Quote.objects.visible_to(user).filter(author=user).for_list()[:_RECENT],
        "waiting": waiting.count() if user.oversees_quotes else 0,
    }
    return render(request, "pages/home.html", context)
