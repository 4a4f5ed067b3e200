"""What the form opens with: nothing yet, or a stored quote as its reader would have typed it."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from office.form_fields import as_typed
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.tariff import Tariff
from tariffs.rating.terms import MONTHS_IN_YEAR, count_months, term_end
from underwriting.quotes.form.raw_data import Fields, RawCover, RawFormData, RawObject, typed_sum

Data = Mapping[str, Any]


def blank_form(tariff: Tariff, start: date) -> RawFormData:
    """Return a year's period, one row, and as many members as each list needs."""
    raw = RawFormData(_period(start, term_end(start, MONTHS_IN_YEAR)), [blank_row(tariff)])
    for code, members in tariff.lists.items():
        raw.lists[code] = [{} for _ in range(int(members.size.low or 0))]
    return raw


def blank_row(tariff: Tariff) -> RawObject:
    """Return a row with the first risk ticked. A default sum that all risks share is the row's own."""
    row = RawObject(covers=[RawCover(code, ticked=slot == 0) for slot, code in enumerate(tariff.risks)])
    defaults = [risk.default_sum for risk in tariff.risks.values()]
    for cover, default in zip(row.covers, defaults, strict=True):
        if default is not None:
            fields = row.fields if len(set(defaults)) == 1 else cover.fields
            fields["sum_insured"] = typed_sum(default)
    return row


def stored_form(data: Data, tariff: Tariff) -> RawFormData:
    """Fill the form from a quote's `as_data()`. `tariff` is the one that it was stored under."""
    raw = RawFormData(_period(date.fromisoformat(data["start"]), date.fromisoformat(data["end"])))
    raw.fields |= _texts(data, tariff)
    for name in ("policyholder", "inn", "currency", "payment_plan", "intermediary", "variant"):
        raw.fields[name] = data.get(name) or ""
    for name in ("load", "exchange_rate", "commission"):
        raw.fields[name] = as_typed(Decimal(data[name])) if data.get(name) else ""
    raw.fields["note"] = data.get("note") or ""
    for code, reason in data.get("reasons", {}).items():
        raw.fields[f"reasons.{code}"] = " ".join(reason.splitlines())
    for code, members in data.get("lists", {}).items():
        raw.lists[code] = [_facts(member, tariff) for member in members]
    if "lines" in data:
        raw.objects, raw.came_as_lines = _rows_of_lines(data["lines"], tariff), True
    for insured in data.get("objects", ()):
        covers = [RawCover(cover["risk"], fields=_texts(cover, tariff)) for cover in insured["covers"]]
        raw.objects.append(RawObject(_texts(insured, tariff), covers))
    return raw


def _rows_of_lines(lines: Sequence[Data], tariff: Tariff) -> list[RawObject]:
    """Make one row of neighbouring lines that differ only in their risks and sums."""
    rows: list[RawObject] = []
    for line in lines:
        fields = _texts(line, tariff)
        cover = RawCover(line["risk"], fields={"sum_insured": fields.pop("sum_insured", "")})
        if rows and rows[-1].fields == fields and all(other.risk != cover.risk for other in rows[-1].covers):
            rows[-1].covers.append(cover)
        else:
            rows.append(RawObject(fields, [cover]))
    for row in rows:
        if len(row.covers) == 1:
            row.fields["sum_insured"] = row.covers[0].fields.pop("sum_insured")
    return rows


def _period(start: date, end: date) -> Fields:
    months = count_months(start, end)
    term = str(months) if term_end(start, months) == end else ""
    return {"start": as_typed(start), "end": as_typed(end), "term": term}


def _texts(data: Data, tariff: Tariff) -> Fields:
    """Return the fields that a quote, an object and a cover spell alike."""
    fields = {f"inputs.{code}": text for code, text in _facts(data.get("inputs", {}), tariff).items()}
    for code, value in data.get("coefficients", {}).items():
        fields[f"coefficients.{code}"] = as_typed(Decimal(value))
    if data.get("name"):
        fields["name"] = " ".join(data["name"].splitlines())
    if data.get("sum_insured"):
        fields["sum_insured"] = typed_sum(Decimal(data["sum_insured"]))
    if data.get("count", 1) != 1:
        fields["count"] = as_typed(data["count"])
    return fields


def _facts(stored: Data, tariff: Tariff) -> Fields:
    return {code: _fact(tariff.inputs[code], text) for code, text in stored.items()}


def _fact(spec: Input, stored: str) -> str:
    if spec.type is InputType.CHOICE:
        return stored
    if spec.type is InputType.DATE:
        return as_typed(date.fromisoformat(stored))
    return as_typed(Decimal(stored))
