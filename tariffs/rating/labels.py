"""What the fields of a request are called in messages."""

import re
from typing import TYPE_CHECKING

from office.faults import Code, Fault
from office.text import Message, Wording
from tariffs.rating.phrases import about

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff

_LABELS = {
    "product": Message("Product"),
    "start": Message("Start date"),
    "end": Message("End date"),
    "load": Message("Load"),
    "currency": Message("Currency"),
    "exchange_rate": Message("Exchange rate"),
    "payment_plan": Message("Payment plan"),
    "lines": Message("Risks"),
    "objects": Message("Insured objects"),
    "covers": Message("Risks"),
    "lists": Message("Lists"),
    "risk": Message("Risk"),
    "name": Message("Name"),
    "sum_insured": Message("Sum insured"),
    "count": Message("Count"),
    "inputs": Message("Facts"),
    "coefficients": Message("Coefficients"),
    "rules": Message("Not accepted"),
    "policyholder": Message("Policyholder"),
    "inn": Message("INN"),
    "reasons": Message("Reasons"),
    "example": Message("Name of the control example"),
    "comment": Message("Comment"),
    "target": Message("Target premium"),
    "vary": Message("What gives way"),
    "intermediary": Message("Intermediary"),
    "commission": Message("Commission"),
    "note": Message("Note for the client"),
    "valid_until": Message("Valid until"),
    "reason": Message("Reason"),
    "policy_number": Message("Number of the contract"),
    "effective": Message("Effective date"),
    "due": Message("To be paid by"),
    "variant": Message("Name of the variant"),
    "on": Message("Day"),
    "with": Message("Variants"),
    "file": Message("File"),
}
_OBJECT_OR_COVER = re.compile(r"(?:(?:lines|objects)\.\d+|changes\.\d+\.(?:add|set))\.(?:covers\.\d+\.)?")
_NUMBERED = re.compile(r"(lines|objects|covers)\.\d+")


def field_label(tariff: "Tariff | None", field: str) -> Wording | str:
    """Return the label of `end`, `objects.0.count`, `inputs.mileage`… An unknown field is called by its code."""
    if re.fullmatch(r"lines\.\d+\.name", field):
        return Message("Line name")
    if within := _OBJECT_OR_COVER.match(field):
        field = field[within.end() :]
    section, _, code = field.partition(".")
    if tariff and (label := _own_label(tariff, section, code)):
        return label
    if section == "rules" or _NUMBERED.fullmatch(field):
        return _LABELS[section]
    return _LABELS.get(code if field == "reasons.load" else field, code or field)


def _own_label(tariff: "Tariff", section: str, code: str) -> Wording | None:
    if section == "count":
        return tariff.count_label
    if section == "inputs" and code in tariff.inputs:
        return tariff.inputs[code].label
    if section in ("coefficients", "reasons") and code in tariff.factors:
        return tariff.factors[code].name
    if section == "lists":
        list_code, *member = code.split(".", 2)
        if len(member) == 2 and member[1] in tariff.inputs:
            return tariff.inputs[member[1]].label
        if list_code in tariff.lists:
            return tariff.lists[list_code].name
    return None


def labelled_fault(tariff: "Tariff | None", field: str, code: Code, why: Wording) -> Fault:
    """Return a fault whose message begins with its field's label."""
    return Fault(field, code, about(field_label(tariff, field), why), why)


def object_title(tariff: "Tariff", position: int, name: str) -> Wording | str:
    """Return what an object is called: its name, or else "Building No. 2"."""
    return name or Message(
        "{object} No. {number}", object=tariff.object_label or Message("Object"), number=position + 1
    )
