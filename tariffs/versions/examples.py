"""Control examples: saved requests that a version must still price to the same kopeck."""

from dataclasses import dataclass
from decimal import Decimal

from office.faults import Refused
from office.text import Message, Money, Wording
from tariffs.models import ControlExample, Version
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.rating.tariff import Tariff
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of


@dataclass(frozen=True, slots=True)
class ExampleResult:
    example: ControlExample
    premium: Decimal | None  # None where the request was not priced
    message: Wording

    @property
    def passed(self) -> bool:
        return self.premium == self.example.premium


def run_examples(version: Version) -> list[ExampleResult]:
    """Price each control example by this version, whichever is in force on the example's dates."""
    examples = list(ControlExample.objects.filter(version=version))
    if not examples:
        return []
    if pricing_errors(version):
        why = Message("Not run: the version has errors that stop it from pricing.")
        return [ExampleResult(example, None, why) for example in examples]
    tariff = tariff_of(version)
    return [_run(tariff, example) for example in examples]


def _run(tariff: Tariff, example: ControlExample) -> ExampleResult:
    data = example.request if isinstance(example.request, dict) else {}
    try:
        calculation = price(tariff, read_request(tariff, data))
    except Refused as refusal:
        return ExampleResult(example, None, Message("The request is refused. {faults}", faults=refusal.message))
    premium, expected = Money(calculation.premium, calculation.currency), Money(example.premium, calculation.currency)
    why = Message("The premium is {premium}, and {expected} is expected.", premium=premium, expected=expected)
    if calculation.premium == example.premium:
        why = Message("The premium is {premium}, as expected.", premium=premium)
    return ExampleResult(example, calculation.premium, why)
