"""What stands in the boxes of the form, as text. The boxes are named as the API's fields are."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import Any, Self

from office.form_fields import as_typed
from office.i18n import typing_conventions
from office.parsing.dates import read_date
from office.parsing.errors import Unreadable
from office.text import as_decimal
from tariffs.rating.limits import MAX_LINES
from tariffs.rating.tariff import Risk, Tariff
from tariffs.rating.terms import MONTHS_IN_YEAR, count_months, term_end

_SINGLE_BOXES = ("policyholder", "inn", "start", "end", "load")
_AUXILIARY_BOXES = ("term", "find", "people_risk", "people_sum")  # no part of the quote
_SECTIONS = ("inputs", "coefficients", "reasons")
_SECTION_BOX = re.compile(rf"({'|'.join(_SECTIONS)})\.[a-z0-9_]+")
_ROW_BOX = re.compile(r"lines\.([0-9]{1,5})\.(\w+)")
_SEPARATORS = re.compile(r"[\t\r\n]")


@dataclass(slots=True)
class RawLine:
    risk: str = ""
    name: str = ""
    sum_insured: str = ""
    count: str = ""

    @classmethod
    def for_risk(cls, risk: Risk) -> Self:
        return cls(risk.code, sum_insured=as_typed(risk.default_sum))

    @property
    def is_filled(self) -> bool:
        """A row that only names a risk is an offer, not a line."""
        return bool((self.name + self.sum_insured + self.count).strip())


ROW_PARTS = tuple(part.name for part in fields(RawLine))
_row_texts = attrgetter(*ROW_PARTS)


def pack_rows(rows: Iterable[RawLine]) -> str:
    """The rows that are out of view travel in a hidden box, as tab-separated text."""
    return "\n".join("\t".join(_SEPARATORS.sub(" ", text) for text in _row_texts(row)) for row in rows)


def _unpack_rows(packed: str) -> list[RawLine]:
    lines = packed.replace("\r", "").split("\n", MAX_LINES)
    return [RawLine(*line.split("\t", len(ROW_PARTS) - 1)) for line in lines if line]


@dataclass(slots=True)
class RawFormData:
    boxes: dict[str, str] = field(default_factory=dict)
    rows: list[RawLine] = field(default_factory=list)
    in_view: int = 0  # the position of a row on the page of lines that is shown

    @classmethod
    def blank(cls, tariff: Tariff, start: date) -> Self:
        """A row for each risk. Rows with default sums would all be priced, so then there is only the first."""
        rows = [RawLine.for_risk(risk) for risk in tariff.risks.values()]
        period = _period_boxes(start, term_end(start, MONTHS_IN_YEAR))
        return cls(period, rows[:1] if any(row.is_filled for row in rows) else rows)

    @classmethod
    def from_post(cls, post: Mapping[str, Any]) -> Self:
        boxes: dict[str, str] = {}
        rows: dict[int, RawLine] = {}
        for name, text in post.items():
            if name in _SINGLE_BOXES + _AUXILIARY_BOXES or _SECTION_BOX.fullmatch(name):
                boxes[name] = text
            elif (place := _ROW_BOX.fullmatch(name)) and place[2] in ROW_PARTS:
                setattr(rows.setdefault(int(place[1]), RawLine()), place[2], text)
        before, after = (_unpack_rows(post.get(name, "")) for name in ("lines_before", "lines_after"))
        return cls(boxes, [*before, *(rows[position] for position in sorted(rows)), *after], len(before))

    @classmethod
    def from_data(cls, data: Mapping[str, Any], tariff: Tariff) -> Self:
        """A stored quote, as its reader would have typed it under that tariff."""
        boxes = {name: data.get(name) or "" for name in ("policyholder", "inn")}
        boxes |= _period_boxes(date.fromisoformat(data["start"]), date.fromisoformat(data["end"]))
        boxes["load"] = _typed_number(data.get("load"))
        for code, fact in data["inputs"].items():
            boxes[f"inputs.{code}"] = fact if tariff.inputs[code].choices else _typed_number(fact)
        boxes |= {f"coefficients.{code}": _typed_number(value) for code, value in data["coefficients"].items()}
        boxes |= {f"reasons.{code}": " ".join(reason.splitlines()) for code, reason in data.get("reasons", {}).items()}
        rows = [
            RawLine(
                line["risk"], line.get("name", ""), typed_sum(Decimal(line["sum_insured"])), as_typed(line["count"])
            )
            for line in data["lines"]
        ]
        return cls(boxes, rows)

    def __getitem__(self, name: str) -> str:
        return self.boxes.get(name, "")

    def has(self, name: str) -> bool:
        return bool(self[name].strip())

    @property
    def start(self) -> date | None:
        try:
            return read_date(self["start"], typing_conventions())
        except Unreadable:
            return None

    def follow_term(self) -> None:
        """While the period is a number of months, and not an end typed by hand, the end moves with the start."""
        if re.fullmatch("[1-9][0-9]{0,2}", self["term"]) and (start := self.start):
            self.boxes["end"] = as_typed(term_end(start, int(self["term"])))

    def as_data(self) -> dict[str, Any]:
        """As the API would send it."""
        data: dict[str, Any] = {section: {} for section in _SECTIONS}
        for name in filter(self.has, self.boxes):
            section, _, code = name.partition(".")
            if code:
                data[section][code] = self[name]
            elif name in _SINGLE_BOXES:
                data[name] = self[name]
        return {
            **data,
            "lines": [dict(zip(ROW_PARTS, _row_texts(row), strict=True)) for row in self.rows if row.is_filled],
        }

    def bring_into_view(self, box: str) -> None:
        if place := _ROW_BOX.fullmatch(box):
            self.in_view = int(place[1])

    def line_boxes(self) -> dict[str, str]:
        """The row that holds each line of `as_data`, which skips the empty rows: `lines.0` may be `lines.2`."""
        filled = (position for position, row in enumerate(self.rows) if row.is_filled)
        return {f"lines.{line}": f"lines.{position}" for line, position in enumerate(filled)}


def _period_boxes(start: date, end: date) -> dict[str, str]:
    months = count_months(start, end)
    term = str(months) if term_end(start, months) == end else ""
    return {"start": as_typed(start), "end": as_typed(end), "term": term}


def typed_sum(amount: Decimal) -> str:
    """Whole roubles, or roubles and two digits of kopecks: a third digit would read as thousands."""
    return as_typed(as_decimal(amount, 0) if amount == int(amount) else amount.quantize(Decimal("0.01")))


def _typed_number(stored: str | None) -> str:
    return "" if stored is None else as_typed(Decimal(stored))
