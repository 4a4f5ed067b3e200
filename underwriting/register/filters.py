"""Which quotes, and in what order. The register, its export and the API's list all select through this."""

from datetime import datetime, time, timedelta
from typing import Any

import django_filters
from django import forms
from django.db.models import F, Func
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from office.form_fields import DateField
from office.i18n import localize
from office.parsing.choices import match_key
from office.text import ROUBLES
from tariffs.rating.limits import MAX_NAME_LENGTH
from tariffs.versions.in_force import current_versions
from underwriting.accounts.access import user_of
from underwriting.accounts.models import User
from underwriting.quotes.models import QuoteQuerySet, Status
from underwriting.quotes.models.quotes import PREMIUM_IN_ROUBLES
from underwriting.register.search import search_quotes

DEFAULT_ORDER = "-created"
# `search_text` begins with the folded name, so names sort without regard to case on both databases.
_SORT_COLUMNS: dict[str, F | Func] = {
    "created": F("pk"),
    "number": F("number"),
    "policyholder": F("search_text"),
    "start": F("start"),
    "premium": PREMIUM_IN_ROUBLES,
}
_DATES = {
    "created": pgettext_lazy("date of", "creation"),
    "issued": pgettext_lazy("date of", "issue"),
    "start": pgettext_lazy("date of", "start of cover"),
    "end": pgettext_lazy("date of", "end of cover"),
}
_MOMENTS = {"created": "created_at", "issued": "issued_at"}


class _DayFilter(django_filters.DateFilter):  # type: ignore[misc]
    field_class = DateField


class QuoteFilterSet(django_filters.FilterSet):  # type: ignore[misc]
    """Narrows the quotes that it is given, which must already be those that the user may see."""

    search = django_filters.CharFilter(
        label=_("Policyholder, INN or number"), method="narrow_by_words", max_length=MAX_NAME_LENGTH
    )
    status = django_filters.ChoiceFilter(label=_("Status"), choices=Status.choices, empty_label=_("any status"))
    product = django_filters.ChoiceFilter("version__product__code", label=_("Product"), empty_label=_("any product"))
    currency = django_filters.CharFilter(label=_("Currency"), max_length=3, widget=forms.Select)
    author = django_filters.ChoiceFilter("author__username", label=_("Author"), empty_label=_("any author"))
    intermediary = django_filters.CharFilter(
        label=_("Intermediary"), method="narrow_by_intermediary", max_length=MAX_NAME_LENGTH
    )
    version_withdrawn = django_filters.BooleanFilter(
        "version__withdrawn_at", "isnull", exclude=True, label=_("Only under a withdrawn tariff")
    )
    date = django_filters.ChoiceFilter(
        label=_("Date of"), choices=list(_DATES.items()), empty_label=None, method="leave_unchanged"
    )
    date_from = _DayFilter(label=pgettext_lazy("dates", "From"), method="narrow_by_date")
    date_to = _DayFilter(label=pgettext_lazy("dates", "To"), method="narrow_by_date")
    ordering = django_filters.ChoiceFilter(
        choices=[(sign + key, sign + key) for key in _SORT_COLUMNS for sign in ("", "-")],
        method="sort",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        user = user_of(self.request)
        authors = User.objects.order_by("last_name", "username") if user.oversees_quotes else [user]
        self.filters["author"].extra["choices"] = [(author.username, str(author)) for author in authors]
        self.filters["product"].extra["choices"] = [
            (version.product.code, localize(version.name)) for version in current_versions()
        ]

    def offer_currencies(self) -> list[str]:
        """Fill the page's list of currencies with those that the user's quotes are in, and return them."""
        # A partial index holds the quotes that are not in roubles, so few rows are read.
        others = self.queryset.exclude(currency=ROUBLES).order_by("currency").values_list("currency", flat=True)
        codes = [ROUBLES, *others.distinct()]
        self.form.fields["currency"].widget.choices = [("", _("any currency")), *zip(codes, codes, strict=True)]
        return codes

    def is_valid(self) -> bool:
        if super().is_valid():
            first, last = self.form.cleaned_data["date_from"], self.form.cleaned_data["date_to"]
            if first and last and last < first:
                self.form.add_error("date_to", gettext("The last day is before the first."))
        return bool(super().is_valid())

    @property
    def is_narrowed(self) -> bool:
        return any(self.data.get(name) for name in self.filters if name not in ("date", "ordering"))

    def leave_unchanged(self, quotes: QuoteQuerySet, name: str, value: str) -> QuoteQuerySet:
        """Filter nothing, for a parameter that only tells the others what to do."""
        return quotes

    def narrow_by_words(self, quotes: QuoteQuerySet, name: str, words: str) -> QuoteQuerySet:
        return search_quotes(quotes, words)

    def narrow_by_intermediary(self, quotes: QuoteQuerySet, name: str, words: str) -> QuoteQuerySet:
        return quotes.filter(intermediary_search_text__contains=match_key(words))

    def narrow_by_date(self, quotes: QuoteQuerySet, name: str, day: Any) -> QuoteQuerySet:
        """Apply one end of the range of dates. Both ends belong to it, in the office's time zone."""
        column = self.form.cleaned_data.get("date") or "created"
        if name == "date_from":
            lookup, edge = "gte", day
        else:
            lookup, edge = "lt", day + timedelta(days=1)
        if column in _MOMENTS:
            column = _MOMENTS[column]
            edge = timezone.make_aware(datetime.combine(edge, time()))
        return quotes.filter(**{f"{column}__{lookup}": edge})

    def sort(self, quotes: QuoteQuerySet, name: str, order: str) -> QuoteQuerySet:
        """Order by a column and then by id, so that no quote is on two pages. Quotes without a number come last."""
        key = order.removeprefix("-")
        column = _SORT_COLUMNS[key]
        nulls_last = True if key == "number" else None
        if order.startswith("-"):
            return quotes.order_by(column.desc(nulls_last=nulls_last), "-pk")
        return quotes.order_by(column.asc(nulls_last=nulls_last), "pk")
