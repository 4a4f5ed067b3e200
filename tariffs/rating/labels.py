"""What the fields of a request are called in messages."""

from office.text import Message, Wording
from tariffs.rating.tariff import Tariff

_LABELS = {
    "product": Message("Product"),
    "start": Message("Start date"),
    "end": Message("End date"),
    "load": Message("Load"),
    "lines": Message("Risks"),
    "risk": Message("Risk"),
    "name": Message("Line name"),
    "sum_insured": Message("Sum insured"),
    "count": Message("Count"),
    "inputs": Message("Facts"),
    "coefficients": Message("Coefficients"),
    "policyholder": Message("Policyholder"),
    "inn": Message("INN"),
    "reasons": Message("Reasons"),
    "example": Message("Name of the control example"),
    "comment": Message("Comment"),
}


def field_label(tariff: Tariff | None, field: str) -> Wording | str:
    """The label of `end`, `lines.0.count`, `inputs.mileage`… An unknown field is called by its code."""
    section, _, code = field.partition(".")
    if section == "lines" and code:
        code = code.partition(".")[2] or section
        return tariff.count_label if tariff and code == "count" and tariff.count_label else _LABELS.get(code, code)
    if tariff and section == "inputs" and code in tariff.inputs:
        return tariff.inputs[code].label
    if tariff and section in ("coefficients", "reasons") and code in tariff.factors:
        return tariff.factors[code].name
    return _LABELS.get(code if field == "reasons.load" else field, code or field)
