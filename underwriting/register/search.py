"""Finding quotes by any part of the policyholder's name, the INN, the quote's number or the contract's.

A quote matches when its `search_text`, or its contract number's, holds every word that was typed.
The index only spares reading the others.
"""

from typing import Any

from django.db.models import Q, QuerySet

from office.parsing.choices import in_one_alphabet, match_key
from underwriting.quotes.models import PolicyNumber, Quote, QuoteQuerySet
from underwriting.register.models import WordEnding

_SHORTEST = 3  # letters: anything shorter is in too many quotes for an index to help
_LONGEST = 16  # bytes of an ending that are kept
_WORDS_LOOKED_UP = 3
_COMMON = 5_000  # with more matches than this, a page is filled sooner by reading the quotes in order
_MARKS = "«»„“”\"',;№"


def search_quotes(quotes: QuoteQuerySet, typed: str) -> QuoteQuerySet:
    words = _words_of(typed)
    for word in words:
        quotes = quotes.filter(Q(search_text__contains=word) | Q(policy__search_text__contains=word))
    for word in words[:_WORDS_LOOKED_UP]:
        if len(word) < _SHORTEST:
            continue
        endings = _endings_starting(word)
        if endings[: _COMMON + 1].count() <= _COMMON:
            quotes = quotes.filter(pk__in=endings.values("quote"))
    return quotes


def endings_of(text: str) -> set[bytes]:
    """Return the keys under which a text is indexed: every ending of its words that is long enough."""
    endings = set()
    for word in in_one_alphabet(text).split():
        for start in range(len(word) - _SHORTEST + 1):
            endings.add(word[start:].encode()[:_LONGEST])
    return endings


def index_quote(instance: Quote, created: bool, raw: bool, using: str, **kwargs: Any) -> None:
    """Bring a saved quote's index up to date. A raw save is a restore, which brings its own index."""
    if raw:
        return
    index = WordEnding.objects.using(using)
    policy_text = "" if created or not hasattr(instance, "policy") else instance.policy.search_text
    wanted = endings_of(f"{instance.search_text} {policy_text}")
    rows = () if created else index.filter(quote=instance).values_list("ending", "pk")
    stored = {bytes(ending): pk for ending, pk in rows}
    index.filter(pk__in=[pk for ending, pk in stored.items() if ending not in wanted]).delete()
    index.bulk_create(WordEnding(quote=instance, ending=ending) for ending in sorted(wanted - stored.keys()))


def index_policy_number(instance: PolicyNumber, raw: bool, using: str, **kwargs: Any) -> None:
    if not raw:
        index_quote(Quote.objects.using(using).only("search_text").get(pk=instance.quote_id), False, raw, using)


def _words_of(typed: str) -> list[str]:
    """Split a query into words, the longest first, without quotation marks, which are typed in many ways."""
    words = match_key(typed).split()
    bare = {word.strip(_MARKS) for word in words} - {""}
    return sorted(bare or set(words), key=lambda word: (-len(word), word))


def _endings_starting(word: str) -> QuerySet[WordEnding]:
    start = word.encode()[:_LONGEST]
    return WordEnding.objects.filter(ending__gte=start, ending__lt=start + b"\xff")  # UTF-8 has no such byte
