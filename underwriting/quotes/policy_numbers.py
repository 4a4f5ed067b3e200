"""The number that an issued contract has in the insurer's own system."""

from office.parsing.choices import searchable
from tariffs.rating.parsing import FieldReader
from underwriting.accounts.models import User
from underwriting.quotes.models import PolicyNumber, Quote, QuoteEvent
from underwriting.quotes.models.papers import MAX_POLICY_NUMBER_LENGTH
from underwriting.quotes.transitions import blocked_by_status, lock_quote, record_event


def policy_number_of(quote: Quote) -> str:
    return quote.policy.number if hasattr(quote, "policy") else ""


def set_policy_number(quote: Quote, user: User, typed: object) -> Quote:
    """Set or correct the number. Documents that are already made keep the one that they were made with."""
    reader = FieldReader(None)
    number = " ".join(reader.text("policy_number", typed, MAX_POLICY_NUMBER_LENGTH, required=True).split())
    with lock_quote(quote) as quote:
        if quote.number is None:
            raise blocked_by_status(quote)
        reader.raise_faults()
        if number != policy_number_of(quote):
            values = {"number": number, "search_text": searchable(number)}
            quote.policy, _ = PolicyNumber.objects.update_or_create(quote=quote, defaults=values)
            record_event(quote, QuoteEvent.Kind.NUMBERED, user, comment=number)
    return quote
