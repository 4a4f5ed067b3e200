"""What the server makes of a form: a premium, or faults at the fields that they belong to."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cached_property

from office.faults import Code, Fault
from office.i18n import typing_conventions
from office.intervals import Ranges
from office.text import Message
from tariffs.models import Version
from tariffs.rating.covers import PricedCover
from tariffs.rating.evidence import Evidence
from tariffs.rating.labels import labelled_fault
from tariffs.rating.pricing import try_price
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.placement import Placement
from underwriting.quotes.form.raw_data import RawFormData
from underwriting.quotes.form.translation import Translation
from underwriting.quotes.validation import ValidatedQuote, faults_of_details, missing_reasons, read_details

_SECTIONS = (
    "effective",
    "policyholder",
    "inn",
    "start",
    "end",
    "currency",
    "exchange_rate",
    "objects",
    "inputs",
    "lists",
)


class FormAction(StrEnum):
    """What the user has last tried. Each asks for more than the one before it."""

    CALCULATE = "calculate"
    SAVE = "save"  # needs a policyholder
    ISSUE = "issue"  # needs the reasons too


class Assessment:
    """A form, priced as far as it can be. A trial is assessed without a quote's details."""

    def __init__(
        self,
        version: Version,
        tariff: Tariff,
        request: QuoteRequest,
        translation: Translation,
        aim: FormAction,
        with_details: bool = True,
    ) -> None:
        self.version = version
        self.tariff = tariff
        self.request = request
        self.translation = translation
        self.raw: RawFormData = translation.raw
        self.aim = aim
        self.with_details = with_details
        self.placement = Placement(tariff, self.raw)
        self.attempt = try_price(tariff, request)
        self._pricing_faults = self.attempt.faults
        if self.raw.is_damaged:
            why = Message("the rows on the other pages could not be read. Open the form again.")
            self._pricing_faults.append(labelled_fault(tariff, "objects", Code.INVALID, why))
        self.calculation = None if self._pricing_faults else self.attempt
        self.details, self._detail_faults = read_details(tariff, translation.own_data(), typing_conventions())
        self._added_faults: list[Fault] = []
        self._priced = ValidatedQuote(version, self.attempt, self.details)

    @property
    def evidence(self) -> Evidence | None:
        return self._priced.evidence if self.calculation else None

    @property
    def validated(self) -> ValidatedQuote | None:
        return None if self.faults else self._priced

    @cached_property
    def faults(self) -> dict[str, Fault]:
        """The faults by the names of the form's fields, from the top of the form down."""
        found: dict[str, Fault] = {}
        for fault in (*self._faults_of_details(), *self._pricing_faults):
            for name, placed in self._places(fault):
                found.setdefault(name, placed)
        for fault in self._added_faults:
            found.setdefault(fault.field, fault)
        return {name: found[name] for name in sorted(found, key=_place_on_page)}

    def add_faults(self, faults: Iterable[Fault]) -> None:
        """Add faults that the page itself has found. They name the form's fields."""
        self._added_faults += faults
        self.__dict__.pop("faults", None)

    def is_reminder(self, fault: Fault) -> bool:
        """Tell a field that the user has not reached yet, which is no mistake."""
        return fault.code is Code.REQUIRED and self.aim is FormAction.CALCULATE

    def covers_of(self, position: int) -> list[PricedCover]:
        """Return a row's covers, with the facts and the steps that are known so far."""
        if not self.request.objects:  # there are too many, and none was read
            return []
        return [cover for at in self.translation.request_positions(position) for cover in self.attempt.objects[at]]

    def range_offered(self, code: str, cover: PricedCover) -> Ranges | None:
        """Return the range in which the underwriter may choose a factor's value for a cover."""
        factor = self.tariff.factors.get(code)
        return factor.offer(cover).allowed if factor else None

    def _faults_of_details(self) -> list[Fault]:
        if not self.with_details:
            return []
        faults = list(self._detail_faults)
        if self.aim is FormAction.CALCULATE:
            faults = [fault for fault in faults if (fault.field, fault.code) != ("policyholder", Code.REQUIRED)]
        if self.calculation:
            faults += faults_of_details(self.calculation, self.details)
            if self.aim is FormAction.ISSUE:
                faults += missing_reasons(self.tariff, self._priced.evidence, self.details.reasons)
        return faults

    def _places(self, fault: Fault) -> list[tuple[str, Fault]]:
        """Name the fields of a fault. A value that only the rows ask for is due in each row that lacks it."""
        name = self.translation.form_name(fault.field)
        section, _, code = name.rpartition(".")
        places = []
        if fault.code is Code.REQUIRED and section == "inputs" and code in self.placement.row_inputs:
            if not self.raw.has(name):
                rows = enumerate(self.raw.objects)
                places = [(f"objects.{position}.{name}", fault) for position, row in rows if not row.has(name)]
        elif fault.code is Code.REQUIRED and section.endswith("coefficients") and code in self.placement.asked_in_rows:
            positions = range(len(self.raw.objects)) if section == "coefficients" else [int(name.split(".")[1])]
            places = [place for position in positions for place in self._missing_values(code, position)]
        return places or [(name, fault)]

    def _missing_values(self, code: str, position: int) -> Iterator[tuple[str, Fault]]:
        risks = [cover.risk for cover in self.raw.objects[position].covers]
        for cover in self.covers_of(position):
            allowed = self.range_offered(code, cover)
            if allowed and code not in cover.chosen and cover.risk_code in risks:
                name = f"objects.{position}.coefficients.{code}"
                if code not in self.placement.row_coefficients:
                    name = f"objects.{position}.covers.{risks.index(cover.risk_code)}.coefficients.{code}"
                why = Message("choose a value in {allowed}.", allowed=allowed)
                yield name, labelled_fault(self.tariff, name, Code.REQUIRED, why)


def _place_on_page(name: str) -> tuple[int, int, bool]:
    match name.split("."):
        case ["objects", position, *rest]:
            return _SECTIONS.index("objects"), int(position), rest[:1] != ["inputs"]
        case [section, *_] if section in _SECTIONS:
            return _SECTIONS.index(section), -1, False
    return len(_SECTIONS), -1, False
