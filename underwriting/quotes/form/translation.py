"""From the form's texts to a request as a client of the API would send it, and from a request's fields back."""

from typing import Any

from tariffs.rating.limits import MAX_OBJECTS
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.raw_data import Fields, RawCover, RawFormData, RawObject, filled
from underwriting.quotes.validation import DEAL_KEYS

SINGLE_FIELDS = ("policyholder", "inn", "start", "end", "load", "currency", "exchange_rate", "payment_plan", *DEAL_KEYS)


class Translation:
    """Turns the form into a request, and maps that request's fields back to the form's.

    A request leaves out the unticked covers, so its `covers.0` may be the form's `covers.2`.

    A quote that came as `lines` is sent as lines, one for each ticked risk, for as long as lines can hold it:
    they count as one object for `covered()`, so as objects they might price otherwise.
    """

    def __init__(self, raw: RawFormData, tariff: Tariff, positions: range | None = None) -> None:
        """Translate every row, or only those at `positions`."""
        self.raw = raw
        self.as_lines = raw.came_as_lines and _fits_lines(raw.objects, tariff)
        self._positions = range(len(raw.objects)) if positions is None else positions
        self._lines: list[tuple[int, int]] = []  # the row and the tick box of each
        self._first_lines: dict[int, int] = {}  # by row
        for position in self._positions if self.as_lines else ():
            self._first_lines[position] = len(self._lines)
            self._lines += [(position, slot) for slot in _ticked_slots(raw.objects[position])]

    def own_data(self) -> dict[str, Any]:
        """Return the request without its objects and lists."""
        return _nested({name: text for name, text in self.raw.fields.items() if name in SINGLE_FIELDS or "." in name})

    def as_data(self) -> dict[str, Any]:
        raw, data = self.raw, self.own_data()
        rows = [raw.objects[position] for position in self._positions]
        if self.as_lines:
            data["lines"] = [_line(row, cover) for row in rows for cover in row.ticked_covers]
        else:
            data["objects"] = [_object(row) for row in rows]
        data["lists"] = {code: list(map(filled, members)) for code, members in raw.lists.items() if members}
        return data

    def request_positions(self, position: int) -> range:
        """Return the positions of the request's objects, or lines, that a row became."""
        if position not in self._positions:
            return range(0)
        if not self.as_lines:
            return range(position - self._positions.start, position - self._positions.start + 1)
        first = self._first_lines[position]
        return range(first, first + len(self.raw.objects[position].ticked_covers))

    def form_name(self, request_field: str) -> str:
        """Name the form's field that holds a field of the request."""
        match request_field.split("."):
            case ["lines"]:
                return "objects"
            case ["lines", line, *rest] if self._lines:
                position, slot = self._lines[int(line)]
                row = self.raw.objects[position]
                has_own_sum = len(row.ticked_covers) > 1 or "sum_insured" in filled(row.covers[slot].fields)
                if rest == ["risk"] or (rest == ["sum_insured"] and has_own_sum):
                    return f"objects.{position}.covers.{slot}.{rest[0]}"
                return ".".join([f"objects.{position}", *rest])
            case ["objects", number, *rest] if self._positions:
                position = self._positions[int(number)]
                slots = _ticked_slots(self.raw.objects[position])
                if len(rest) > 1 and rest[0] == "covers" and slots:
                    rest = ["covers", str(slots[int(rest[1])]), *(rest[2:] or ["risk"])]
                return ".".join([f"objects.{position}", *rest])
        return request_field


def _fits_lines(rows: list[RawObject], tariff: Tariff) -> bool:
    count = sum(len(row.ticked_covers) for row in rows)
    if not 0 < count <= (1 if "total_count" in tariff.built_ins_read else MAX_OBJECTS):
        return False
    for row in rows:
        covers = row.ticked_covers
        own = {name for cover in covers for name in filled(cover.fields)}
        if not covers or own - {"sum_insured"}:
            return False
        if row.has("sum_insured") and (own or len(covers) > 1):
            return False
    return True


def _ticked_slots(row: RawObject) -> list[int]:
    return [slot for slot, cover in enumerate(row.covers) if cover.ticked]


def _line(row: RawObject, cover: RawCover) -> dict[str, Any]:
    return {"risk": cover.risk, **_nested(row.fields), **_nested(cover.fields)}


def _object(row: RawObject) -> dict[str, Any]:
    covers = [{"risk": cover.risk, **_nested(cover.fields)} for cover in row.ticked_covers]
    return {**_nested(row.fields), "covers": covers}


def _nested(fields: Fields) -> dict[str, Any]:
    """Turn `{"inputs.age": "30"}` into `{"inputs": {"age": "30"}}`, and leave out what is blank."""
    data: dict[str, Any] = {}
    for name, text in filled(fields).items():
        section, _, code = name.partition(".")
        if code:
            data.setdefault(section, {})[code] = text
        else:
            data[name] = text
    return data
