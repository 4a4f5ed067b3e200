"""What was entered for a quote, gathered from every scope of its request."""

from collections.abc import Iterator
from decimal import Decimal

from tariffs.rating.inputs import Fact, Input
from tariffs.rating.request import QuoteRequest


def values_of_input(request: QuoteRequest, spec: Input) -> list[Fact]:
    """Return each different value that an input has among the objects, or among its list's members."""
    if spec.member_of:
        values = [member.get(spec.code, spec.default) for member in request.lists.get(spec.member_of, ())]
    else:
        shared = request.inputs.get(spec.code, spec.default)
        values = [insured.inputs.get(spec.code, shared) for insured in request.objects]
    return [value for value in dict.fromkeys(values) if value is not None]


def chosen_values(request: QuoteRequest) -> dict[str, list[Decimal]]:
    """Return, by factor, each different value that the covers were given, in rising order."""
    found: dict[str, set[Decimal]] = {}
    for code, value in _choices(request):
        found.setdefault(code, set()).add(value)
    return {code: sorted(values) for code, values in found.items()}


def _choices(request: QuoteRequest) -> Iterator[tuple[str, Decimal]]:
    for insured in request.objects:
        for cover in insured.covers:
            yield from {**request.coefficients, **insured.coefficients, **cover.coefficients}.items()
