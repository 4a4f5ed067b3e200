"""What the server makes of a form: a premium, or faults at the boxes that they belong to."""

from dataclasses import dataclass
from enum import StrEnum

from office.faults import Code, Fault, Refused
from tariffs.models import Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.pricing import price
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.raw_data import RawFormData
from underwriting.quotes.validation import QuoteDetails, ValidatedQuote, missing_reasons, read_details


class FormAction(StrEnum):
    """What the user has last tried. Each aim asks for more than the one before it."""

    CALCULATE = "calculate"
    SAVE = "save"  # needs a policyholder
    ISSUE = "issue"  # needs the reasons too


@dataclass(frozen=True, slots=True)
class Assessment:
    version: Version
    tariff: Tariff
    typed: RawFormData
    aim: FormAction
    request: QuoteRequest
    details: QuoteDetails
    calculation: Calculation | None
    faults: dict[str, Fault]  # by the name of the box

    @property
    def entry(self) -> ValidatedQuote | None:
        if self.calculation is None or self.faults:
            return None
        return ValidatedQuote(self.version, self.calculation, self.details)

    def is_reminder(self, fault: Fault) -> bool:
        """A box that the user has not reached yet is no mistake."""
        return fault.code is Code.REQUIRED and self.aim is FormAction.CALCULATE


def assess(version: Version, tariff: Tariff, request: QuoteRequest, typed: RawFormData, aim: FormAction) -> Assessment:
    details, faults = read_details(tariff, typed.as_data())
    if aim is FormAction.CALCULATE:
        faults = [fault for fault in faults if fault.code is not Code.REQUIRED]
    calculation = None
    try:
        calculation = price(tariff, request)
    except Refused as refusal:
        faults += refusal.faults
    if calculation and aim is FormAction.ISSUE:
        faults += missing_reasons(calculation, details.reasons)
    rows = typed.line_boxes()
    at_boxes: dict[str, Fault] = {}
    for fault in faults:
        line, _, part = fault.field.rpartition(".")
        at_boxes.setdefault(f"{rows[line]}.{part}" if line in rows else fault.field, fault)
    return Assessment(version, tariff, typed, aim, request, details, calculation, at_boxes)
