"""What the underwriter entered, for the quote's page: the facts, and the choices with their reasons."""

from collections.abc import Iterator
from dataclasses import dataclass

from office.text import Listed, Percent
from tariffs.rating.labels import field_label
from tariffs.rating.operations.load import LoadFactor
from tariffs.rating.phrases import abridged
from underwriting.quotes.entered import chosen_values, values_of_input
from underwriting.quotes.models import Quote
from underwriting.quotes.suggestions import copied_reasons

_VALUES_SHOWN = 6


@dataclass(frozen=True, slots=True)
class Choice:
    label: object
    value: object
    basis: object
    reason: str
    is_copied: bool  # from the quote that it renews


def facts_of(quote: Quote) -> Iterator[tuple[object, object]]:
    """Yield each given fact with its values among the objects, and then each member of a list with its facts."""
    tariff, request = quote.tariff, quote.stored_request
    given = {*request.inputs, *(code for insured in request.objects for code in insured.inputs)}
    for code, spec in tariff.inputs.items():
        if code in given:
            yield spec.label, abridged(map(spec.describe, values_of_input(request, spec)), "; ", _VALUES_SHOWN)
    for list_code, members in request.lists.items():
        for position, member in enumerate(members):
            facts = [spec.describe_with_label(member[code]) for code, spec in tariff.inputs.items() if code in member]
            yield tariff.lists[list_code].describe_member(position), Listed(facts, "; ")
    if request.payment_plan and request.payment_plan in tariff.payment_plans:
        yield field_label(tariff, "payment_plan"), tariff.payment_plans[request.payment_plan].name


def choices_of(quote: Quote) -> Iterator[Choice]:
    """Yield each factor that was given a value, and a lowered load."""
    bases: dict[str, list[object]] = {}
    for step in quote.stored_evidence.steps:
        if step.basis not in bases.setdefault(step.code, []):
            bases[step.code].append(step.basis)

    copied = copied_reasons(quote.reasons, quote.renews)

    def choice(code: str, label: object, value: object) -> Choice:
        return Choice(label, value, abridged(bases.get(code, ()), "; ", 2), quote.reasons.get(code, ""), code in copied)

    request = quote.stored_request
    values = chosen_values(request)
    for code, factor in quote.tariff.factors.items():
        if code in values:
            yield choice(code, factor.name, abridged(values[code], "; ", _VALUES_SHOWN))
    if request.load is not None and LoadFactor.code in bases:
        yield choice(LoadFactor.code, field_label(None, "load"), Percent(request.load))
