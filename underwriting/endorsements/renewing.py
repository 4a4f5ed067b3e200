"""The request for a contract's next period."""

from datetime import timedelta
from typing import Any

from tariffs.rating.terms import count_months, term_end
from underwriting.endorsements.history import contract_of
from underwriting.quotes.models import Quote


def renewal_of(quote: Quote) -> dict[str, Any]:
    """The next period: as many whole months as this one, or else as many days.

    The lines are as the endorsements have left them.
    """
    start, months = quote.end + timedelta(days=1), count_months(quote.start, quote.end)
    in_months = term_end(quote.start, months) == quote.end
    end = term_end(start, months) if in_months else start + (quote.end - quote.start)
    lines = [line.as_data() for line in contract_of(quote).lines if line.count]
    return {**quote.as_data(), "lines": lines, "start": start.isoformat(), "end": end.isoformat()}
