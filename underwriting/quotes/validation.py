"""Validating a quote as somebody enters it: a request, a policyholder, an exchange rate, and reasons for choices."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from stdnum.exceptions import InvalidChecksum, ValidationError
from stdnum.ru import inn

from office.faults import Code, Fault, Refused
from office.parsing.conventions import API, Conventions
from office.parsing.errors import Unreadable, quoted
from office.parsing.numbers import read_percent
from office.parsing.text import read_text
from office.text import ROUBLES, Message, Money, Percent
from tariffs.models import Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.evidence import Evidence, evidence_of, store_evidence
from tariffs.rating.labels import labelled_fault
from tariffs.rating.limits import MAX_REASON_LENGTH, PREMIUM_CEILING
from tariffs.rating.operations.load import LoadFactor
from tariffs.rating.parsing import FieldReader, field_readers
from tariffs.rating.phrases import not_allowed
from tariffs.rating.pricing import price
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import read_dated_request
from underwriting.quotes.exchange import EXCHANGE_RATE, Conversion, in_roubles, read_conversion

DEAL_KEYS = ("intermediary", "commission", "variant", "note")
DETAIL_KEYS = ("policyholder", "inn", "reasons", EXCHANGE_RATE, *DEAL_KEYS)
_LONGEST_INN = 30  # with stray spaces


@dataclass(frozen=True, slots=True)
class QuoteDetails:
    """What a quote holds besides its request. None of it changes the premium."""

    policyholder: str
    inn: str
    reasons: dict[str, str]
    exchange: Conversion | None  # None only beside a fault
    intermediary: str
    commission: Decimal | None  # in per cent of the premium
    variant: str
    note: str


@dataclass(frozen=True)
class ValidatedQuote:
    """A quote that has no faults, and is ready to be saved."""

    version: Version
    calculation: Calculation
    details: QuoteDetails

    @cached_property
    def evidence(self) -> Evidence:
        return evidence_of(self.calculation)

    @property
    def exchange(self) -> Conversion:
        assert self.details.exchange is not None
        return self.details.exchange

    def as_entered(self) -> dict[str, Any]:
        """Return the columns that hold what the user gave, and so tell two submissions apart."""
        columns = {
            "version_id": self.version.pk,
            "request": self.calculation.request.as_data(),
            "policyholder": self.details.policyholder,
            "inn": self.details.inn,
            "reasons": self.details.reasons,
            **{key: getattr(self.details, key) for key in DEAL_KEYS},
        }
        if self.exchange.is_own:
            columns["exchange_rate"] = self.exchange.rate
        return columns

    def as_columns(self) -> dict[str, Any]:
        """Return every column of a quote that follows from it."""
        evidence, request = self.evidence, self.calculation.request
        converted = None if evidence.currency == ROUBLES else in_roubles(evidence.premium, self.exchange.rate)
        return {
            **self.as_entered(),
            "evidence": store_evidence(evidence),
            "start": request.start,
            "end": request.end,
            "total_sum": evidence.total_sum,
            "premium": evidence.premium,
            "currency": evidence.currency,
            "exchange_rate": self.exchange.rate,
            "own_exchange_rate": self.exchange.is_own,
            "converted_premium": converted,
        }


def validate_quote(data: Mapping[str, Any]) -> ValidatedQuote:
    """Read and price a quote, or raise `Refused` with the faults of the request and of the details together."""
    try:
        version, request = read_dated_request(data, API, DETAIL_KEYS)
    except Refused as refusal:
        _, faults = read_details(None, data)
        raise Refused([*refusal.faults, *faults]) from None
    tariff = tariff_of(version)
    details, faults = read_details(tariff, data)
    request.parse_errors = [*faults, *request.parse_errors]
    calculation = price(tariff, request)
    if faults := faults_of_details(calculation, details):
        raise Refused(faults)
    return ValidatedQuote(version, calculation, details)


def read_details(
    tariff: Tariff | None, data: Mapping[str, Any], conventions: Conventions = API
) -> tuple[QuoteDetails, list[Fault]]:
    """Read the `DETAIL_KEYS` of a quote, and return them with their faults."""
    reader = FieldReader(tariff, conventions)
    policyholder = reader.text("policyholder", data.get("policyholder"), required=True)
    taxpayer = reader.read("inn", data.get("inn"), read_inn) or ""
    given = reader.mapping("reasons", data.get("reasons"))
    reasons = {}
    for code in (LoadFactor.code, *(tariff.factors if tariff else ())):
        if reason := reader.text(f"reasons.{code}", given.get(code), MAX_REASON_LENGTH):
            reasons[code] = reason
    currency = _currency_of(tariff, data) if tariff else None
    exchange = read_conversion(reader, currency, data.get(EXCHANGE_RATE))
    details = QuoteDetails(
        policyholder=" ".join(policyholder.split()),
        inn=taxpayer,
        reasons=reasons,
        exchange=exchange,
        intermediary=" ".join(reader.text("intermediary", data.get("intermediary")).split()),
        commission=reader.read("commission", data.get("commission"), read_percent),
        variant=" ".join(reader.text("variant", data.get("variant")).split()),
        note=reader.text("note", data.get("note"), MAX_REASON_LENGTH).replace("\r\n", "\n"),
    )
    return details, reader.faults


def _currency_of(tariff: Tariff, data: Mapping[str, Any]) -> str | None:
    """Return a request's currency, or None for a faulty one, which the request's own parser reports."""
    reader = FieldReader(tariff)
    currency: str | None = reader.read("currency", data.get("currency"), field_readers(tariff)["currency"])
    return None if reader.faults else currency or tariff.currencies[0]


def read_inn(value: object, conventions: Conventions) -> str:
    """Read a taxpayer's number: 10 digits for a company, 12 for a person, the last ones a checksum."""
    text = str(value) if isinstance(value, Decimal) else value
    typed = "".join(read_text(text, _LONGEST_INN).split())
    try:
        return inn.validate(typed)
    except InvalidChecksum:
        raise Unreadable(Message("{value} has a wrong check digit. Look for a typo.", value=quoted(value))) from None
    except ValidationError:
        raise Unreadable(Message("{value} is not 10 or 12 digits.", value=quoted(value))) from None


def faults_of_details(calculation: Calculation, details: QuoteDetails) -> list[Fault]:
    """Check the details against the price: the commission, and the premium in roubles, which the register adds up."""
    reader = FieldReader(calculation.tariff)
    if details.exchange and in_roubles(calculation.premium, details.exchange.rate) >= PREMIUM_CEILING:
        why = Message("the premium must stay below {limit}.", limit=Money(PREMIUM_CEILING))
        reader.refuse(EXCHANGE_RATE, Code.OUT_OF_RANGE, why)
    ceiling = commission_ceiling(calculation)
    if details.commission is not None and not 0 <= details.commission <= ceiling:
        allowed = Message("from 0 to {limit}", limit=Percent(ceiling))
        reader.refuse("commission", Code.OUT_OF_RANGE, not_allowed(Percent(details.commission), allowed))
    return reader.faults


def commission_ceiling(calculation: Calculation) -> Fraction:
    """Return the most commission, in per cent: what the tariff leaves for it, or else the load, or else everything."""
    load = calculation.load
    if load is None:
        return Fraction(100)
    within_load = calculation.tariff.commission_within(load)
    return Fraction(load) if within_load is None else within_load


def missing_reasons(tariff: Tariff, evidence: Evidence, reasons: Mapping[str, str]) -> list[Fault]:
    """List the chosen values that have no reason. A draft may lack them; a quote is not issued without them."""
    why = Message("give the reason for this value.")
    codes = [code for code in evidence.codes_needing_reason if not reasons.get(code)]
    return [labelled_fault(tariff, f"reasons.{code}", Code.REQUIRED, why) for code in codes]
