from underwriting.quotes.models.limits import AuthorityLimit
from underwriting.quotes.models.quotes import NumberSeries, Quote, Status
from underwriting.quotes.models.records import Document, QuoteEvent

__all__ = ["AuthorityLimit", "Document", "NumberSeries", "Quote", "QuoteEvent", "Status"]
