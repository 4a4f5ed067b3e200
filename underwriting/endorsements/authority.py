"""An endorsement is no way round the limits that a quote is issued within."""

from django.utils import timezone

from office.faults import Blocked
from office.text import Listed, Message, Money
from tariffs.rating.endorsements import PricedChange
from tariffs.rating.phrases import days_in_words
from underwriting.accounts.models import User
from underwriting.quotes.authority import authority_of

BEYOND_AUTHORITY = "beyond_authority"


def obstacle_to_endorse(user: User, priced: PricedChange) -> Blocked | None:
    """A sum that a senior has approved may stay or fall, even where it is still above the user's limit."""
    authority, found = authority_of(user, priced.before.tariff.product), []
    total = priced.after.total_sum
    if authority.total_sum is not None and total > max(authority.total_sum, priced.before.total_sum):
        sums = {"value": Money(total), "limit": Money(authority.total_sum)}
        found.append(Message("The total sum insured would be {value}, and the limit is {limit}.", **sums))
    days = (timezone.localdate() - priced.change.effective).days
    if authority.backdating is not None and days > authority.backdating:
        periods = {"value": days_in_words(days), "limit": days_in_words(authority.backdating)}
        found.append(Message("The change is backdated by {value}, and the limit is {limit}.", **periods))
    if not found:
        return None
    why = Message(
        "This is beyond your authority. {breaches} A senior underwriter with a wider limit can make this change.",
        breaches=Listed(found, " "),
    )
    return Blocked(BEYOND_AUTHORITY, why)
