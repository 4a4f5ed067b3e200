"""Which quotes, and in what order. The register, its export and the API's list all select through this."""

from datetime import datetime, time, timedelta
from typing import Any

import django_filters
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from office.form_fields import DateField
from office.i18n import localize
from tariffs.rating.parsing import MAX_NAME_LENGTH
from tariffs.versions.in_force import current_versions
from underwriting.accounts.access import user_of
from underwriting.accounts.models import User
from underwriting.quotes.models import Status
from underwriting.quotes.models.quotes import QuoteQuerySet
from underwriting.register.search import search_quotes

DEFAULT_ORDER = "-created"
# `search_text` begins with the folded name, so names sort without regard to case on both databases.
_SORT_COLUMNS = {
    "created": "pk",
    "number": "number",
    "policyholder": "search_text",
    "start": "start",
    "premium": "premium",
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
    author = django_filters.ChoiceFilter("author__username", label=_("Author"), empty_label=_("any author"))
    date = django_filters.ChoiceFilter(
        label=_("Date of"), choices=list(_DATES.items()), empty_label=None, method="keep"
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
            (each.product.code, localize(each.name)) for each in current_versions()
        ]

    def is_valid(self) -> bool:
        if super().is_valid():
            first, last = self.form.cleaned_data["date_from"], self.form.cleaned_data["date_to"]
            if first and last and last < first:
                self.form.add_error("date_to", gettext("The last day is before the first."))
        return bool(super().is_valid())

    @property
    def is_narrowed(self) -> bool:
        return any(self.data.get(name) for name in self.filters if name not in ("date", "ordering"))

    def keep(self, quotes: QuoteQuerySet, name: str, value: str) -> QuoteQuerySet:
        """For a parameter that only tells the others what to do."""
        return quotes

    def narrow_by_words(self, quotes: QuoteQuerySet, name: str, words: str) -> QuoteQuerySet:
        return search_quotes(quotes, words)

    def narrow_by_date(self, quotes: QuoteQuerySet, name: str, day: Any) -> QuoteQuerySet:
        """Both days belong to the range. A moment is counted in the office's time zone."""
        which = self.form.cleaned_data.get("date") or "created"
        lookup, edge = ("gte", day) if name == "date_from" else ("lt", day + timedelta(days=1))
        if which in _MOMENTS:
            which, edge = _MOMENTS[which], timezone.make_aware(datetime.combine(edge, time()))
        return quotes.filter(**{f"{which}__{lookup}": edge})

    def sort(self, quotes: QuoteQuerySet, name: str, order: str) -> QuoteQuerySet:
        """The id breaks ties, so that no quote is on two pages. Quotes without a number come last."""
        column, descending = _SORT_COLUMNS[order.removeprefix("-")], order.startswith("-")
        direction = F(column).desc if descending else F(column).asc
        return quotes.order_by(direction(nulls_last=column == "number" or None), "-pk" if descending else "pk")
