"""Finding quotes by any part of the policyholder's name, the INN or the number."""

from tariffs.reading.choices import fold
from underwriting.quotes.models.quotes import QuoteQuerySet


def search_quotes(quotes: QuoteQuerySet, words: str) -> QuoteQuerySet:
    for word in fold(words).split():
        quotes = quotes.filter(search_text__contains=word)
    return quotes
