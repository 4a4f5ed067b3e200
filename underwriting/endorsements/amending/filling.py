"""A contract's state as the form holds it: rows that know their numbers, and the dates of those who leave."""

from collections.abc import Mapping

from tariffs.rating.endorsements.timeline import State
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.filling import stored_form
from underwriting.quotes.form.raw_data import RawFormData, RawObject

LEAVES = "leaves"  # `leaves.3` holds the first day without cover of object 3, where that is not the page's date


def state_form(state: State, tariff: Tariff) -> RawFormData:
    data = {key: value for key, value in state.request.as_data().items() if key != "load"}
    raw = stored_form(data, tariff)
    for number, row in zip(state.numbers, raw.objects, strict=True):
        row.fields["number"] = str(number + 1)  # as people count
    return raw


def rows_by_number(rows: list[RawObject], known: Mapping[int, object]) -> dict[int, int]:
    """Return the position of each known object's row. Of a row and its copy, the first is the object."""
    positions: dict[int, int] = {}
    for position, row in enumerate(rows):
        number = row.fields.get("number", "")
        if number.isascii() and number.isdecimal() and len(number) < 10 and int(number) - 1 in known:
            positions.setdefault(int(number) - 1, position)
    return positions
