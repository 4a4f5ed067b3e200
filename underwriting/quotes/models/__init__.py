from underwriting.quotes.models.exchange_rates import ExchangeRate
from underwriting.quotes.models.limits import AuthorityLimit
from underwriting.quotes.models.papers import Attachment, PolicyNumber
from underwriting.quotes.models.quotes import NumberSeries, Quote, QuoteQuerySet, Status
from underwriting.quotes.models.records import Document, QuoteEvent
from underwriting.quotes.models.unfinished import UnfinishedForm, UploadedList

__all__ = [
    "Attachment",
    "AuthorityLimit",
    "Document",
    "ExchangeRate",
    "NumberSeries",
    "PolicyNumber",
    "Quote",
    "QuoteEvent",
    "QuoteQuerySet",
    "Status",
    "UnfinishedForm",
    "UploadedList",
]
