"""One page of a selection. Nothing here counts or reads the rest, so its cost does not grow with the register."""

from dataclasses import dataclass

from underwriting.endorsements.models import with_total_premium
from underwriting.quotes.models import Quote, QuoteQuerySet
from underwriting.register.totals import Totals, totals_of

PAGE_SIZE = 50
_LAST_PAGE = 10**9  # a later one's offset would overflow in the database


@dataclass(frozen=True, slots=True)
class RegisterPage:
    number: int
    quotes: list[Quote]
    totals: Totals  # of this page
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


def page_of(quotes: QuoteQuerySet, number: int) -> RegisterPage:
    """Return one page of the quotes. The ids are picked first, so that only what is shown is joined and added up."""
    number = min(number, _LAST_PAGE)
    first = (number - 1) * PAGE_SIZE
    ids = list(quotes.values_list("pk", flat=True)[first : first + PAGE_SIZE + 1])  # one more tells of a next page
    shown = Quote.objects.filter(pk__in=ids[:PAGE_SIZE])
    rows = sorted(with_total_premium(shown.for_list()), key=lambda quote: ids.index(quote.pk))
    return RegisterPage(number, rows, totals_of(shown), has_next=len(ids) > PAGE_SIZE)
