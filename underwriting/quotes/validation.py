"""A quote as somebody enters it: a priced request, a policyholder, and reasons for the choices made."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from stdnum.exceptions import InvalidChecksum, ValidationError
from stdnum.ru import inn
from tariffs.rating.findings import needs_reason
from tariffs.rating.report import summarise

from office.faults import Code, Fault, Refused
from office.parsing.conventions import API, Conventions
from office.parsing.errors import Unreadable, quoted
from office.text import LANGUAGES, Message, round_half_up
from tariffs.models import Version
from tariffs.rating.calculation import LOAD, Calculation
from tariffs.rating.labels import labelled_fault
from tariffs.rating.parsing import FieldReader, read_text
from tariffs.rating.pricing import price
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import read_dated_request

DETAIL_KEYS = ("policyholder", "inn", "reasons")
MAX_REASON_LENGTH = 2_000
_LONGEST_INN = 30  # with stray spaces


@dataclass(frozen=True, slots=True)
class QuoteDetails:
    policyholder: str
    inn: str
    reasons: dict[str, str]


@dataclass(frozen=True, slots=True)
class ValidatedQuote:
    version: Version
    calculation: Calculation
    details: QuoteDetails

    def as_entered(self) -> dict[str, Any]:
        """The columns of a quote that tell two entries apart."""
        return {
            "version_id": self.version.pk,
            "request": self.calculation.request.as_data(),
            "policyholder": self.details.policyholder,
            "inn": self.details.inn,
            "reasons": self.details.reasons,
        }

    def as_columns(self) -> dict[str, Any]:
        calculation = self.calculation
        return {
            **self.as_entered(),
            "evidence": {language: summarise(calculation, language) for language in LANGUAGES},
            "start": calculation.request.start,
            "end": calculation.request.end,
            "total_sum": round_half_up(calculation.total_sum, 2),
            "premium": calculation.premium,
        }


def validate_quote(data: Mapping[str, Any], conventions: Conventions = API) -> ValidatedQuote:
    """Raises `Refused` with the faults of the request and of the details together."""
    try:
        version, request = read_dated_request(data, conventions, DETAIL_KEYS)
    except Refused as refusal:
        raise Refused([*refusal.faults, *read_details(None, data)[1]]) from None
    details, faults = read_details(tariff_of(version), data)
    request.parse_errors = [*faults, *request.parse_errors]
    return ValidatedQuote(version, price(tariff_of(version), request), details)


def read_details(tariff: Tariff | None, data: Mapping[str, Any]) -> tuple[QuoteDetails, list[Fault]]:
    reader = FieldReader(tariff)
    policyholder = reader.text("policyholder", data.get("policyholder"), required=True)
    taxpayer = reader.read("inn", data.get("inn"), read_inn) or ""
    given = reader.mapping("reasons", data.get("reasons"))
    reasons = {
        code: reason
        for code in (LOAD, *(tariff.factors if tariff else ()))
        if (reason := reader.text(f"reasons.{code}", given.get(code), MAX_REASON_LENGTH))
    }
    return QuoteDetails(" ".join(policyholder.split()), taxpayer, reasons), reader.faults


def read_inn(value: object, conventions: Conventions) -> str:
    """A taxpayer's number: 10 digits for a company, 12 for a person, the last ones a checksum."""
    typed = "".join(read_text(str(value) if isinstance(value, Decimal) else value, _LONGEST_INN).split())
    try:
        return inn.validate(typed)
    except InvalidChecksum:
        raise Unreadable(Message("{value} has a wrong check digit. Look for a typo.", value=quoted(value))) from None
    except ValidationError:
        raise Unreadable(Message("{value} is not 10 or 12 digits.", value=quoted(value))) from None


def missing_reasons(calculation: Calculation, reasons: Mapping[str, str]) -> list[Fault]:
    """A draft may lack these; a quote is not issued without them."""
    why = Message("give the reason for this value.")
    return [
        labelled_fault(calculation.tariff, f"reasons.{step.code}", Code.REQUIRED, why)
        for step in calculation.steps
        if needs_reason(step) and not reasons.get(step.code)
    ]


def require_reasons(calculation: Calculation, reasons: Mapping[str, str]) -> None:
    if faults := missing_reasons(calculation, reasons):
        raise Refused(faults)
