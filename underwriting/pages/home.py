"""The start page: the user's work in hand, and then the products."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_GET, require_POST

from tariffs.versions.in_force import current_versions
from tariffs.versions.reviewing import awaiting_approval
from underwriting.accounts.access import UserRequest, only_for
from underwriting.quotes.conversation import awaiting_author, awaiting_decision
from underwriting.quotes.models import Quote

_RECENT_SHOWN = 8
_AWAITING_SHOWN = 24
_QUOTES_FOR_ORDER = 100  # the products of a user's latest quotes are listed first


@require_GET
def home(request: UserRequest) -> HttpResponse:
    user = request.user
    own = Quote.objects.visible_to(user).filter(author=user)
    lately_used = list(dict.fromkeys(own.values_list("version__product", flat=True)[:_QUOTES_FOR_ORDER]))
    places = {product: place for place, product in enumerate(lately_used)}
    versions = current_versions()
    versions.sort(key=lambda version: (version.product.closed, places.get(version.product_id, len(places))))
    names = {version.product_id: version.name for version in versions}
    context = {
        "versions": versions,
        "to_decide": awaiting_decision(user).count(),
        "to_approve": awaiting_approval(user),
        "to_answer": awaiting_author(user).for_list()[:_AWAITING_SHOWN],
        "unfinished": [(form, names.get(form.product_id)) for form in user.unfinished_forms.defer("posted")],
        "recent": own.for_list()[:_RECENT_SHOWN],
    }
    return render(request, "pages/home.html", context)


@require_POST
@only_for("makes_quotes")
def discard(request: UserRequest, pk: int) -> HttpResponse:
    get_object_or_404(request.user.unfinished_forms.defer("posted"), pk=pk).delete()
    return redirect("home")
