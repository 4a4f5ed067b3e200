"""What the form suggests from the quotes that its user may see."""

from collections import Counter, defaultdict

from office.text import Message
from underwriting.accounts.models import User
from underwriting.quotes.models import Quote, QuoteQuerySet

COPIED_REASON = Message("Copied from the renewed quote. Does it still hold?")
_QUOTES_READ = 200
_MOST_SUGGESTED = 8


def policyholders_among(quotes: QuoteQuerySet) -> list[tuple[str, str]]:
    """Return the names and INNs of the latest policyholders. A name without its INN gives way to one with it."""
    latest = dict.fromkeys(quotes.values_list("policyholder", "inn")[:_QUOTES_READ])
    with_inn = {name for name, inn in latest if inn}
    return [(name, inn) for name, inn in latest if inn or name not in with_inn][:_MOST_SUGGESTED]


def earlier_reasons(user: User, product: str) -> dict[str, list[str]]:
    """Return, by factor, the reasons that the user has lately given most often."""
    given: dict[str, Counter[str]] = defaultdict(Counter)
    own = Quote.objects.filter(author=user, version__product__code=product)
    for reasons in own.values_list("reasons", flat=True)[:_QUOTES_READ]:
        for code, reason in reasons.items():
            given[code][" ".join(reason.split())] += 1
    return {code: [reason for reason, _ in counts.most_common(_MOST_SUGGESTED)] for code, counts in given.items()}


def copied_reasons(reasons: dict[str, str], renewed: Quote | None) -> set[str]:
    """Return the factors whose reason is still that of the quote which is renewed."""
    earlier = renewed.reasons if renewed else {}
    return {code for code, reason in earlier.items() if reasons.get(code, "").split() == reason.split()}
