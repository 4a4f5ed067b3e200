from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from office.form_fields import whole_or_none
from office.i18n import localize
from office.parsing.text import replace_unprintable
from office.spreadsheets.writing import XLSX_TYPE
from tariffs.documents.frame import with_inn
from tariffs.rating.limits import MAX_NAME_LENGTH
from underwriting.accounts.access import UserRequest, only_for
from underwriting.quotes.models import Quote, Status
from underwriting.quotes.offer_document import MAX_VARIANTS
from underwriting.quotes.shortcuts import refusals_as_messages, visible_quote
from underwriting.quotes.suggestions import policyholders_among
from underwriting.register.comparison import compare_quotes
from underwriting.register.export import export_quotes
from underwriting.register.filters import QuoteFilterSet
from underwriting.register.pagination import page_of
from underwriting.register.search import search_quotes
from underwriting.register.totals import totals_of

_OFFERED_VARIANTS = 10


@require_safe
@only_for("makes_quotes")
def quote_list(request: UserRequest) -> HttpResponse:
    """Show a page of the register. A faulty filter shows none: a wider selection would pass for the answer."""
    selection = _selection(request)
    number = whole_or_none(request.GET.get("page", "")) or 1
    page = page_of(selection.qs, number) if selection.is_valid() else None
    return render(
        request,
        "register/list.html",
        {"selection": selection, "page": page, "currencies": selection.offer_currencies()},
    )


@require_safe
@only_for("makes_quotes")
def totals(request: UserRequest) -> HttpResponse:
    """Show the totals of a whole selection. They read all of it, so a page of the register asks for them afterwards."""
    selection = _selection(request)
    if not selection.is_valid():
        return _back_to_list(request)
    template = "register/totals.html" if request.htmx else "register/totals_page.html"
    return render(request, template, {"totals": totals_of(selection.qs)})


@require_safe
@only_for("makes_quotes")
def export(request: UserRequest) -> HttpResponseBase:
    selection = _selection(request)
    if selection.is_valid():
        with refusals_as_messages(request):
            name = f"quotes-{timezone.localdate()}.xlsx"
            return FileResponse(export_quotes(selection.qs), as_attachment=True, filename=name, content_type=XLSX_TYPE)
    return _back_to_list(request)


@require_safe
@only_for("makes_quotes")
def compare(request: UserRequest) -> HttpResponse:
    """Show quotes side by side, and offer the policyholder's others to add."""
    ids = list(dict.fromkeys(whole_or_none(given) or 0 for given in request.GET.getlist("quote")))
    if not 1 <= len(ids) <= MAX_VARIANTS:
        messages.error(request, gettext("Tick two to four quotes to compare them."))
        return redirect("register:list")
    quotes = [visible_quote(request, pk) for pk in ids]
    name = quotes[0].policyholder
    others = search_quotes(Quote.objects.visible_to(request.user), name).filter(policyholder=name).exclude(pk__in=ids)
    context = {
        "quotes": quotes,
        "sections": compare_quotes(quotes),
        "others": others.for_list()[:_OFFERED_VARIANTS],
        "other_ids": ",".join(str(quote.pk) for quote in quotes[1:]),
        "has_drafts": any(quote.status == Status.DRAFT for quote in quotes),
        "has_room": len(quotes) < MAX_VARIANTS,
    }
    return render(request, "register/compare.html", context)


@require_safe
@only_for("makes_quotes")
def policyholders(request: UserRequest) -> HttpResponse:
    """Suggest earlier policyholders for `?q=`, as the form's search of choices expects them."""
    typed, quotes = request.GET.get("q", "")[:MAX_NAME_LENGTH], Quote.objects.visible_to(request.user)
    found = policyholders_among(search_quotes(quotes, replace_unprintable(typed))) if typed.strip() else []
    choices = [{"label": localize(with_inn(name, inn)), "text": name, "also": {"inn": inn}} for name, inn in found]
    return JsonResponse({"choices": choices, "note": "", "is_optional": True})


def _selection(request: UserRequest) -> QuoteFilterSet:
    return QuoteFilterSet(request.GET, Quote.objects.visible_to(request.user), request=request)


def _back_to_list(request: UserRequest) -> HttpResponse:
    return redirect(reverse("register:list", query=request.GET))
