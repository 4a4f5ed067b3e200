"""Making, changing and deleting a quote that is not yet issued."""

import json
from hashlib import sha256

from django.db import IntegrityError, transaction

from office.text import Message, Money
from underwriting.accounts.models import User
from underwriting.quotes.entries import Entry
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.steps import blocked_by_status, locked, move, record, require_revision


def create_quote(entry: Entry, author: User, key: str = "", renews: Quote | None = None) -> Quote:
    """The same entry sent again with the same `key` gives the quote that it made the first time."""
    sent = json.dumps([author.pk, key, entry.as_entered()], sort_keys=True)
    submission = sha256(sent.encode()).hexdigest() if key else None
    columns = entry.as_columns()
    try:
        with transaction.atomic():
            quote = Quote.objects.create(author=author, submission=submission, renews=renews, **columns)
            record(quote, QuoteEvent.Kind.CREATED, author, Message("Premium: {premium}.", premium=Money(quote.premium)))
    except IntegrityError:
        if submission is None:
            raise
        return Quote.objects.get(submission=submission)
    return quote


def holds(quote: Quote, entry: Entry) -> bool:
    return all(getattr(quote, column) == value for column, value in entry.as_entered().items())


def update_quote(quote: Quote, entry: Entry, user: User, revision: int | None = None) -> Quote:
    """An edit withdraws a referral, and makes a declined quote a draft again."""
    with locked(quote) as quote:
        if quote.number:
            raise blocked_by_status(quote)
        if holds(quote, entry):
            return quote
        require_revision(quote, revision)
        if quote.status == Status.REFERRED:
            record(quote, QuoteEvent.Kind.WITHDRAWN, user)
        if quote.status != Status.DRAFT:
            move(quote, Status.DRAFT)
        before = quote.premium
        for column, value in entry.as_columns().items():
            setattr(quote, column, value)
        quote.revision += 1
        quote.submission = None
        quote.save()
        change = Message("Premium: from {old} to {new}.", old=Money(before), new=Money(quote.premium))
        record(quote, QuoteEvent.Kind.EDITED, user, None if before == quote.premium else change)
    return quote


def delete_quote(quote: Quote) -> None:
    with locked(quote) as quote:
        if quote.number:
            raise blocked_by_status(quote)
        quote.delete()
