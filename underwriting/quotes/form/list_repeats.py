"""Finding the rows of a list that insure somebody, or something, a second time."""

from collections import defaultdict
from collections.abc import Iterable

from office.parsing.choices import match_key
from office.parsing.errors import quoted
from office.text import Message
from tariffs.rating.inputs import InputType
from tariffs.rating.tariff import Tariff
from underwriting.quotes.form.raw_data import RawObject, filled


def date_fields(tariff: Tariff) -> list[str]:
    return [f"inputs.{code}" for code, spec in tariff.inputs.items() if spec.type is InputType.DATE]


def have_same_dates(one: RawObject, other: RawObject, fields: Iterable[str]) -> bool:
    """Tell whether two namesakes may be one person: no date, such as that of birth, tells them apart."""
    return all(one.fields[name] == other.fields[name] for name in fields if one.has(name) and other.has(name))


def texts_of(row: RawObject) -> frozenset[tuple[str, str, str]]:
    """Gather what is typed in a row. Ticks alone do not count."""
    texts = {("", name, text) for name, text in filled(row.fields).items()}
    for cover in row.covers:
        texts |= {(cover.risk, name, text) for name, text in filled(cover.fields).items()}
    return frozenset(texts)


class RepeatFinder:
    """Finds the repeats among a list's rows, given in order. A row repeats a namesake who has one of its risks.

    One with no name can only repeat a row of the quote that is the same in everything.
    """

    def __init__(self, tariff: Tariff, present: Iterable[RawObject]) -> None:
        self._dates = date_fields(tariff)
        self._seen: dict[object, list[tuple[int | None, RawObject]]] = defaultdict(list)
        for row in present:
            self._seen[_key(row)].append((None, row))

    def why_repeat(self, number: int, row: RawObject) -> Message | None:
        name, namesakes = row.fields.get("name", ""), self._seen[_key(row)]
        for earlier_number, earlier in namesakes:
            if have_same_dates(row, earlier, self._dates) and not _risks(row).isdisjoint(_risks(earlier)):
                return _why(number, name, earlier_number)
        if name:
            namesakes.append((number, row))
        return None


def _key(row: RawObject) -> object:
    return match_key(row.fields.get("name", "")) or texts_of(row)


def _risks(row: RawObject) -> set[str]:
    return {cover.risk for cover in row.ticked_covers}


def _why(number: int, name: str, earlier: int | None) -> Message:
    if not name:
        return Message("Row {row}: the quote already has just such a row.", row=str(number))
    if earlier is None:
        return Message("Row {row}: {name} is already in the quote.", row=str(number), name=quoted(name))
    return Message(
        "Row {row}: {name} is in row {earlier} too.", row=str(number), name=quoted(name), earlier=str(earlier)
    )
