"""Small wordings that pricing shares."""

from collections.abc import Iterable
from decimal import Decimal

from office.text import Counted, Listed, Message, Money, Wording
from tariffs.rating import limits

DECIMALS_IN_TEXT = 6  # of a computed number in a sentence or a printed scale
_LISTED_ITEMS = 50


def months_in_words(months: int) -> Counted:
    return Counted("{count} month", "{count} months", months)


def days_in_words(days: int) -> Counted:
    return Counted("{count} day", "{count} days", days)


def years_in_words(years: int) -> Counted:
    return Counted("{count} year", "{count} years", years)


def term_in_words(months: int, days: int) -> Message:
    return Message("{months} ({days})", months=months_in_words(months), days=days_in_words(days))


def in_quotes(name: object) -> Message:
    return Message("“{name}”", name=name)


def abridged(items: Iterable[object], separator: str = ", ", limit: int = _LISTED_ITEMS) -> Wording:
    """List the items; of very many, the first ones and how many more there are."""
    every = list(items)
    listed = Listed(every[:limit], separator)
    if len(every) <= limit:
        return listed
    return Message("{items} and {count} more", items=listed, count=len(every) - limit)


def not_allowed(value: object, allowed: object) -> Message:
    return Message("{value} is not allowed. Allowed: {allowed}.", value=value, allowed=allowed)


def sum_not_allowed(amount: Decimal, currency: str) -> Message:
    return not_allowed(amount, Message("above 0, up to {limit}", limit=Money(limits.MAX_SUM_INSURED, currency)))


def count_not_allowed(count: int) -> Message:
    return not_allowed(count, Message("from {low} to {high} inclusive", low=1, high=limits.MAX_COUNT))


def size_not_allowed(count: int, allowed: object) -> Message:
    return Message("there are {count}. Allowed: {allowed}.", count=count, allowed=allowed)


def premium_too_high(currency: str) -> Message:
    return Message("the premium must stay below {limit}.", limit=Money(limits.PREMIUM_CEILING, currency))


def not_among(value: object, known: object) -> Message:
    return Message("there is no “{value}”. Choose from: {known}.", value=value, known=known)


def too_many_objects(count: int, as_lines: bool) -> Message:
    values = {"limit": limits.MAX_OBJECTS, "count": count}
    if as_lines:
        return Message("a quote has at most {limit} lines, and this one has {count}.", **values)
    return Message("a quote has at most {limit} objects, and this one has {count}.", **values)


def too_many_covers(count: int) -> Message:
    return Message(
        "a quote has at most {limit} covers, and this one has {count}.", limit=limits.MAX_COVERS, count=count
    )


def about(label: object, why: object) -> Message:
    """Begin a message with what it is about: a field, or an object."""
    return Message("{label}: {why}", label=label, why=why)
