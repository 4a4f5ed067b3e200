"""Making, changing and deleting a quote that is not yet issued."""

import json
from hashlib import sha256

from django.db import IntegrityError, transaction

from office.text import Message
from tariffs.rating.evidence import differences
from underwriting.accounts.models import User
from underwriting.quotes.exchange import conversion_of
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.transitions import blocked_by_status, lock_quote, record_event, require_revision, set_status
from underwriting.quotes.validation import DEAL_KEYS, ValidatedQuote


def create_quote(validated: ValidatedQuote, author: User, key: str = "", renews: Quote | None = None) -> Quote:
    """Save a new draft. The same data sent again with the same `key` gives the quote that it made the first time."""
    # What is blank is left out, so that a request which release 1.0.0 answered is still known as a repeat.
    entered = {
        name: value
        for name, value in validated.as_entered().items()
        if name not in DEAL_KEYS or value not in (None, "")
    }
    sent = json.dumps([author.pk, key, entered], sort_keys=True, default=str)
    submission = sha256(sent.encode()).hexdigest() if key else None
    columns = validated.as_columns()
    try:
        with transaction.atomic():
            quote = Quote.objects.create(author=author, submission=submission, renews=renews, **columns)
            record_event(
                quote,
                QuoteEvent.Kind.CREATED,
                author,
                Message("Premium: {premium}.", premium=quote.premium_with_currency),
            )
    except IntegrityError:
        if submission is None:
            raise
        return Quote.objects.get(submission=submission)
    return quote


def is_unchanged(quote: Quote, validated: ValidatedQuote) -> bool:
    """Tell whether saving would leave a quote with the same data, exchange rate and figures."""
    for column, value in validated.as_entered().items():
        if getattr(quote, column) != value:
            return False
    if conversion_of(quote) != validated.exchange:
        return False
    return not any(differences(quote.stored_evidence, validated.evidence))


def update_quote(quote: Quote, validated: ValidatedQuote, user: User, revision: int | None = None) -> Quote:
    """Replace a quote's data. That withdraws a referral, and makes an offer or a declined quote a draft again."""
    with lock_quote(quote) as quote:
        if quote.number:
            raise blocked_by_status(quote)
        if is_unchanged(quote, validated):
            return quote
        require_revision(quote, revision)
        if quote.status == Status.REFERRED:
            record_event(quote, QuoteEvent.Kind.WITHDRAWN, user)
        if quote.status != Status.DRAFT:
            quote.withdraw_offer()
            set_status(quote, Status.DRAFT)
        before = quote.premium_with_currency
        for column, value in validated.as_columns().items():
            setattr(quote, column, value)
        quote.revision += 1
        quote.submission = None
        quote.save()
        change = Message("Premium: from {old} to {new}.", old=before, new=quote.premium_with_currency)
        record_event(quote, QuoteEvent.Kind.EDITED, user, None if before == quote.premium_with_currency else change)
    return quote


def delete_quote(quote: Quote) -> None:
    """Delete a quote that has never reached a client. An offer stays, to be counted as won or lost."""
    with lock_quote(quote) as quote:
        if quote.number or quote.offered_at:
            raise blocked_by_status(quote)
        quote.delete()
