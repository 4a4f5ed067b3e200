"""Likely slips in a quote. A page asks about them before it issues or offers; the API takes its caller's word."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils import timezone

from office.faults import Caution
from office.parsing.choices import normalize
from office.text import Listed, Message, Wording
from tariffs.rating.inputs import Input
from tariffs.rating.labels import field_label
from tariffs.rating.terms import whole_years
from tariffs.rating.units import RateUnit
from underwriting.quotes.documents import printing_warnings
from underwriting.quotes.entered import values_of_input
from underwriting.quotes.models import Quote
from underwriting.quotes.models.quotes import CONTRACTS

_YEARS_AHEAD = 2
_CALENDAR_YEARS = (1900, 2100)
_WORDS_FOR_AGE = {"лет", "возраст", "стаж", "years", "age"}
_SHORTEST_REASON = 3  # letters and digits
_MANY = 100


def questions_about(quote: Quote) -> list[Caution]:
    """Return what the user should look at once more."""
    checks = {
        "second_renewal": _other_renewals,
        "premium_above_sum": _premium_above_sum,
        "year_as_age": _years_as_ages,
        "distant_start": _distant_start,
        "empty_reason": _empty_reasons,
        "forgotten_count": _forgotten_counts,
    }
    found = [Caution(code, message) for code, check in checks.items() for message in check(quote)]
    return [*found, *printing_warnings(quote)]


def _other_renewals(quote: Quote) -> Iterator[Wording]:
    if quote.renews is None:
        return
    issued = quote.renews.renewals.filter(status__in=CONTRACTS)
    if numbers := list(issued.order_by("pk").values_list("number", flat=True)):
        yield Message(
            "Quote No. {old} has already been renewed by No. {new}. Is a second renewal meant?",
            old=quote.renews.number,
            new=Listed(numbers),
        )


def _premium_above_sum(quote: Quote) -> Iterator[Wording]:
    evidence = quote.stored_evidence
    in_percent = all(trace.unit is RateUnit.PERCENT for trace in evidence.traces)
    is_above = any(cover.sum_insured and cover.premium > cover.sum_insured * cover.count for cover in evidence.covers)
    if is_above or (in_percent and evidence.premium > evidence.total_sum):
        yield Message("A premium is higher than its sum insured. Are the sums and the coefficients right?")


def _years_as_ages(quote: Quote) -> Iterator[Wording]:
    first, last = _CALENDAR_YEARS
    for spec in quote.tariff.inputs.values():
        for value in values_of_input(quote.stored_request, spec) if _is_an_age(spec) else ():
            if isinstance(value, int | Decimal) and first <= value <= last:
                yield Message(
                    "“{fact}” is {value}. Is that a year, and not a number of years?", fact=spec.label, value=str(value)
                )
                break


def _is_an_age(spec: Input) -> bool:
    words = normalize(" ".join(spec.label_with_unit.in_language(language) for language in ("ru", "en")))
    return spec.is_typed and not _WORDS_FOR_AGE.isdisjoint(words.replace(",", " ").split())


def _distant_start(quote: Quote) -> Iterator[Wording]:
    if whole_years(timezone.localdate(), quote.start) >= _YEARS_AHEAD:
        yield Message("The cover starts on {day}, years from now. Is the year right?", day=quote.start)


def _empty_reasons(quote: Quote) -> Iterator[Wording]:
    for code in quote.stored_evidence.codes_needing_reason:
        reason = quote.reasons.get(code, "")
        if reason and sum(character.isalnum() for character in reason) < _SHORTEST_REASON:
            label = field_label(quote.tariff, f"reasons.{code}")
            yield Message("The reason for “{factor}” is “{reason}”. Does that justify it?", factor=label, reason=reason)


def _forgotten_counts(quote: Quote) -> Iterator[Wording]:
    """Find a risk that is insured only once, beside another that is insured many times over."""
    counts: dict[Wording | str, int] = {}
    for cover in quote.stored_evidence.covers:
        name = quote.tariff.risks[cover.risk].name
        counts[name] = max(counts.get(name, 0), cover.count)
    most = max(counts.values())
    single = [name for name, count in counts.items() if count == 1]
    if most >= _MANY and single:
        yield Message(
            "“{label}” is {many} for one risk, and 1 for: {risks}. Was it left out?",
            label=field_label(quote.tariff, "count"),
            many=most,
            risks=Listed(single, "; "),
        )
