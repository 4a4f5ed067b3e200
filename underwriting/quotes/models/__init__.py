from underwriting.quotes.models.exchange_rates import ExchangeRate
from underwriting.quotes.models.limits import AuthorityLimit
from underwriting.quotes.models.quotes import NumberSeries, Quote, QuoteQuerySet, Status
from underwriting.quotes.models.records import Document, QuoteEvent

__all__ = [
    "AuthorityLimit",
    "Document",
    "ExchangeRate",
    "NumberSeries",
    "Quote",
    "QuoteEvent",
    "QuoteQuerySet",
    "Status",
]
