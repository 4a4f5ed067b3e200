"""The request for a contract's next period."""

from datetime import timedelta
from typing import Any

from tariffs.rating.terms import count_months, term_end
from underwriting.endorsements.history import contract_of
from underwriting.quotes.exchange import EXCHANGE_RATE
from underwriting.quotes.models import Quote

_NOT_CARRIED = ("lines", "objects", "lists", "variant", "note", EXCHANGE_RATE)


def renewal_of(quote: Quote) -> dict[str, Any]:
    """Return the request for the next period: as many whole months as this one, or else as many days.

    The objects are as the endorsements have left them. An exchange rate of the user's own is not carried over.
    """
    start, months = quote.end + timedelta(days=1), count_months(quote.start, quote.end)
    in_months = term_end(quote.start, months) == quote.end
    end = term_end(start, months) if in_months else start + (quote.end - quote.start)
    data = {key: value for key, value in quote.as_data().items() if key not in _NOT_CARRIED}
    data |= contract_of(quote).request_in_force.as_data()
    return {**data, "start": start.isoformat(), "end": end.isoformat()}
