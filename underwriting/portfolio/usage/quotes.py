"""What one quote shows of the tariff's use."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.db.models import QuerySet
from django.db.models.functions import Coalesce, TruncDate

from office.faults import Blocked, Refused
from office.text import round_half_up
from tariffs.rating.evidence import Evidence, exact_evidence
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from underwriting.quotes.models import Quote, QuoteEvent, Status
from underwriting.quotes.models.quotes import CONTRACTS

_COUNTED_EVENTS = (QuoteEvent.Kind.REFERRED, QuoteEvent.Kind.APPROVED, QuoteEvent.Kind.DECLINED)


def dated_quotes() -> QuerySet[Any]:
    """Give each quote its `day`: that of its issue, or else of its offer, or else when it was made."""
    return Quote.objects.annotate(day=TruncDate(Coalesce("issued_at", "offered_at", "created_at")))


@dataclass(slots=True)
class QuoteUse:
    day: date
    author: str
    marks: list[str]  # what is counted of it: "issued", "referred", "offered", "won" and the like
    premiums: tuple[Decimal, Decimal] | None = None  # in roubles: as charged, and with no choices made
    choices: list[tuple[str, Fraction, int]] = field(default_factory=list)  # −1 at the lower bound, 1 at the upper
    applied: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)


def use_of(quote: Any) -> QuoteUse:
    """Describe one of `dated_quotes` as it was first issued, without its endorsements."""
    events = set(quote.events.filter(kind__in=_COUNTED_EVENTS).values_list("kind", flat=True))
    use = QuoteUse(quote.day, str(quote.author), [*sorted(events), *_marks_of_offer(quote)])
    if quote.status not in CONTRACTS:
        return use
    try:
        evidence = exact_evidence(quote.evidence, quote.tariff, quote.request)
    except Blocked:
        use.marks.append("unread")
        return use
    use.marks.append("issued")
    charged, neutral = (
        round_half_up(Fraction(amount) * Fraction(quote.exchange_rate), 2)
        for amount in (evidence.premium, _with_no_choices(quote, evidence))
    )
    use.premiums = charged, neutral
    use.choices = list(dict.fromkeys(_choices(evidence)))
    use.applied = sorted({step.code for step in evidence.steps})
    use.left_out = sorted({left.code for trace in evidence.traces for left in trace.left_out} - set(use.applied))
    return use


def _marks_of_offer(quote: Quote) -> Iterator[str]:
    if quote.offered_at:
        yield "offered"
        if quote.status in CONTRACTS:
            yield "won"
        elif quote.status == Status.LOST:
            yield "lost"


def _choices(evidence: Evidence) -> Iterator[tuple[str, Fraction, int]]:
    for step in evidence.steps:
        if step.allowed is not None:
            value = Fraction(step.value)
            yield step.code, value, (value == step.allowed.highest) - (value == step.allowed.lowest)


def _with_no_choices(quote: Quote, evidence: Evidence) -> Decimal | Fraction:
    """Price the quote with no chosen value and the standard load.

    Where the tariff insists on a choice, each chosen value is divided out instead, as it is for authority.
    """
    if not any(step.neutral is not None for step in evidence.steps):
        return evidence.premium
    with suppress(Refused):
        return price(quote.tariff, read_request(quote.tariff, _without_choices(quote.request))).premium
    covers = sum(
        (Fraction(cover.premium) * 100 / (100 - cover.trace.discount) for cover in evidence.covers), Fraction()
    )
    return max(covers, Fraction(evidence.premium) if evidence.minimum_top_up else Fraction())


def _without_choices(scope: Mapping[str, Any]) -> dict[str, Any]:
    kept = {key: value for key, value in scope.items() if key not in ("coefficients", "load")}
    for key in kept.keys() & {"objects", "lines", "covers"}:
        kept[key] = list(map(_without_choices, kept[key]))
    return kept
