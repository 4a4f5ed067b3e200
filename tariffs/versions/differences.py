"""How one version differs from another, value by value and cell by cell."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import models

from office.i18n import Translated
from office.intervals import Interval
from office.text import LANGUAGES, Listed, Message, Money, Wording
from tariffs.models import ControlExample, Factor, Input, Risk, TableColumn, TableRow, Version
from tariffs.models.factors import Heading
from tariffs.models.parts import NamedPart
from tariffs.rating.phrases import months_in_words
from tariffs.versions.compiling import with_parts
from tariffs.versions.titles import cell_title, heading_name, heading_title, label_of, peril_title, title_of

_Row = TypeVar("_Row", bound=models.Model)
_Named = TypeVar("_Named", bound=NamedPart)
_Change = tuple[object, object, object]  # a label, and the values before and after; None where there is none

# Where a row belongs and when it was published is not what the tariff says.
_PLACE = ("id", "product", "version", "risk", "input", "position", "number", "revision")
_NOT_COMPARED = (*_PLACE, "starts_on", "published_at", "published_by")


@dataclass(frozen=True, slots=True)
class Difference:
    """The differences of one section follow each other, and share its very `section`."""

    section: Wording
    label: Wording
    before: Wording | None
    after: Wording | None

    @property
    def kind(self) -> str:
        return "added" if self.before is None else "removed" if self.after is None else "changed"


def compare_versions(old: Version, new: Version) -> list[Difference]:
    """A figure differs when its typed digits do: 0.470 is not 0.47."""
    return [
        Difference(section, Listed([label]), _shown(before), _shown(after))
        for section, changes in _sections(with_parts(old.pk), with_parts(new.pk))
        for label, before, after in changes
        if _reading(before) != _reading(after)
    ]


def _shown(value: object) -> Wording | None:
    return None if value is None else Listed([value])


def _reading(value: object) -> list[list[str]] | None:
    """Two values are the same when they read the same, whatever line ends a browser gave them."""
    shown = _shown(value)
    return None if shown is None else [shown.in_language(language).splitlines() for language in LANGUAGES]


def _sections(old: Version, new: Version) -> Iterator[tuple[Wording, Iterable[_Change]]]:
    orders = (
        _order(Message("Order of the risks"), old.risks.all(), new.risks.all()),
        _order(Message("Order of the inputs"), old.inputs.all(), new.inputs.all()),
        _order(Message("Order of the coefficients"), old.factors.all(), new.factors.all()),
    )
    yield Message("General settings"), (*_fields(old, new), *orders)
    yield Message("Term table"), _term_table(old, new)
    yield from _named(old.risks.all(), new.risks.all(), _perils)
    yield from _named(old.inputs.all(), new.inputs.all(), _choices)
    yield from _named(old.factors.all(), new.factors.all(), _limits_and_table)
    yield Message("Control examples"), _examples(old, new)


def _named(
    old: Iterable[_Named], new: Iterable[_Named], inner: Callable[[_Named | None, _Named], Iterable[_Change]]
) -> Iterator[tuple[Wording, Iterable[_Change]]]:
    """A new part is shown with all that it holds, and a removed one by its code alone."""
    for before, after in _pair(old, new, _code):
        if after is not None:
            yield title_of(after), (*_fields(before, after), *inner(before, after))
        elif before is not None:
            yield title_of(before), [(label_of(before, "code"), before.code, None)]


def _fields(old: _Row | None, new: _Row | None, within: Wording | None = None) -> Iterator[_Change]:
    row = new or old
    assert row is not None
    for field in row._meta.fields:
        if field.name in _NOT_COMPARED:
            continue
        before, after = (getattr(side, field.name, None) for side in (old, new))
        same_input = isinstance(before, Input) and isinstance(after, Input) and before.code == after.code
        if not same_input and not (old is None and after is False):
            label = label_of(row, field.name)
            yield Listed((within, label), ". ") if within else label, value_of(old, field), value_of(new, field)


def value_of(row: models.Model | None, field: "models.Field[Any, Any]") -> object:
    """A field's value as a reader sees it; None where there is none."""
    value = getattr(row, field.name, None)
    if isinstance(value, bool):
        return Message("yes") if value else Message("no")
    if isinstance(value, Input):
        return _name_and_code(value)
    if value and field.choices:
        return Translated(dict(field.flatchoices).get(value, value))
    return None if value == "" else value


def _term_table(old: Version, new: Version) -> Iterator[_Change]:
    before, after = ({row.months: row.factor for row in version.term_rows.all()} for version in (old, new))
    for months in sorted(before | after):
        yield months_in_words(months), before.get(months), after.get(months)


def _perils(old: Risk | None, new: Risk) -> Iterator[_Change]:
    pairs = _pair(old.perils.all() if old else (), new.perils.all(), lambda peril: peril.name_ru, renamed=True)
    for number, (before, after) in enumerate(pairs, 1):
        peril = after or before
        assert peril is not None
        yield from _fields(before, after, peril_title(peril, number) if len(pairs) > 1 else None)


def _choices(old: Input | None, new: Input) -> Iterator[_Change]:
    choices = old.choices.all() if old else (), new.choices.all()
    for before, after in _pair(*choices, _code):
        if before and after:
            yield from _fields(before, after, title_of(after))
        elif choice := before or after:
            yield title_of(choice), before and before.code, after and after.code
    yield _order(Message("Order of the choices"), *choices)


def _limits_and_table(old: Factor | None, new: Factor) -> Iterator[_Change]:
    def limits(factor: Factor) -> dict[str, Wording]:
        return {limit.risk.code: _name_and_code(limit.risk) for limit in factor.limits.all()}

    def risks(factor: Factor) -> Wording:
        return Listed(limits(factor).values() or [Message("every risk")], "; ")

    if old is None or limits(old).keys() != limits(new).keys():
        yield Message("Applies to"), old and risks(old), risks(new)
    rows = _pair(old.rows.all() if old else (), new.rows.all(), _heading_key, renamed=True)
    columns = _pair(old.columns.all() if old else (), new.columns.all(), _heading_key, renamed=True)
    if old:
        yield from _headings(Message("Order of the rows"), old.rows.all(), rows)
        yield from _headings(Message("Order of the columns"), old.columns.all(), columns)
    for old_row, new_row in rows:
        row = new_row or old_row
        assert row is not None
        yield cell_title(row, None), _cell(old_row, None), _cell(new_row, None)
        for old_column, new_column in columns:
            title = cell_title(row, new_column or old_column)
            yield title, old_column and _cell(old_row, old_column), new_column and _cell(new_row, new_column)


def _cell(row: TableRow | None, column: TableColumn | None) -> Interval | None:
    cells = row.cells.all() if row else ()
    return next((cell.value for cell in cells if cell.column_id == (column.pk if column else None)), None)


def _headings(
    order: Wording, old: Iterable[Heading], pairs: Sequence[tuple[Heading | None, Heading | None]]
) -> Iterator[_Change]:
    for before, after in pairs:
        heading = before or after
        assert heading is not None
        if not (before and after and before.choice and _heading_key(before) == _heading_key(after)):
            yield heading_title(heading), before and heading_name(before), after and heading_name(after)
    kept = [before for before, after in pairs if before and after]
    yield order, Listed((heading_name(row) for row in old if row in kept), "; "), Listed(map(heading_name, kept), "; ")


def _examples(old: Version, new: Version) -> Iterator[_Change]:
    for before, after in _pair(old.examples.all(), new.examples.all(), lambda example: example.name):
        example = after or before
        assert example is not None
        yield example.name, before and Money(before.premium), after and Money(after.premium)
        if before and after:
            yield Listed((example.name, label_of(example, "request")), ". "), _request(before), _request(after)


def _request(example: ControlExample) -> str:
    def flat(value: object) -> str:
        if isinstance(value, dict):
            return "{" + ", ".join(f"{key}: {flat(item)}" for key, item in sorted(value.items()) if item) + "}"
        return ", ".join(map(flat, value)) if isinstance(value, list) else str(value)

    return flat(example.request)


def _order(label: Wording, old: Iterable[NamedPart], new: Iterable[NamedPart]) -> _Change:
    """Of the parts that both versions have."""
    before, after = ([part.code for part in parts] for parts in (old, new))
    return label, Listed(code for code in before if code in after), Listed(code for code in after if code in before)


def _pair(
    old: Iterable[_Row], new: Iterable[_Row], key: Callable[[_Row], object], renamed: bool = False
) -> list[tuple[_Row | None, _Row | None]]:
    """Each new row with the old one that it was, and then the old rows that are gone.

    With `renamed`, as many rows gone as there are new are taken for the same rows under other keys:
    a band whose edge moved is one change, not a row removed and another added.
    """
    new = list(new)
    waiting: dict[object, list[_Row]] = {}
    for row in old:
        waiting.setdefault(key(row), []).append(row)
    matches = [waiting[key(row)].pop(0) if waiting.get(key(row)) else None for row in new]
    gone = [row for rows in waiting.values() for row in rows]
    if renamed and len(gone) == matches.count(None):
        matches = [match or gone.pop(0) for match in matches]
    return [*zip(matches, new, strict=True), *((row, None) for row in gone)]


def _name_and_code(part: NamedPart) -> Wording:
    return Listed((part.name, f"({part.code})"), " ")


def _code(part: NamedPart) -> str:
    return part.code


def _heading_key(heading: Heading) -> object:
    return heading.choice.code if heading.choice else heading.band
