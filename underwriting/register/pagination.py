"""One page of a selection. Nothing here counts or reads the rest, so its cost does not grow with the register."""

from dataclasses import dataclass

from underwriting.endorsements.models import with_total_premium
from underwriting.quotes.models import Quote
from underwriting.quotes.models.quotes import QuoteQuerySet
from underwriting.register.totals import Total, totals_of

PAGE_SIZE = 50
_LAST_PAGE = 10**9  # a later one's offset would overflow in the database


@dataclass(frozen=True, slots=True)
class Page:
    number: int
    quotes: list[Quote]
    totals: list[Total]  # of this page
    has_next: bool

    @property
    def is_whole(self) -> bool:
        return self.number == 1 and not self.has_next

    @property
    def first_row(self) -> int:
        return (self.number - 1) * PAGE_SIZE + 1

    @property
    def last_row(self) -> int:
        return self.first_row + len(self.quotes) - 1


def page_of(quotes: QuoteQuerySet, number: int) -> Page:
    """The ids are picked first, so that the database joins and adds up only what is shown."""
    number = min(number, _LAST_PAGE)
    ids = list(quotes.values_list("pk", flat=True)[(number - 1) * PAGE_SIZE : number * PAGE_SIZE + 1])
    shown = Quote.objects.filter(pk__in=ids[:PAGE_SIZE])
    rows = sorted(with_total_premium(shown.for_list()), key=lambda quote: ids.index(quote.pk))
    return Page(number, rows, totals_of(shown), has_next=len(ids) > PAGE_SIZE)
