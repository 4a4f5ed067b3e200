"""How one version differs from another, value by value and cell by cell.

Every field of every part is compared under its own label, so a new setting needs nothing here.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from typing import Any, TypeVar

from django.db import models

from office.i18n import Translated
from office.text import LANGUAGES, Listed, Message, Money, Wording
from tariffs.models import ControlExample, Factor, Input, Risk, Rule, TableColumn, TableRow, Version
from tariffs.models.parts import CodedPart, NamedPart
from tariffs.rating.built_ins import DEFAULT_CURRENCY
from tariffs.rating.phrases import abridged, months_in_words
from tariffs.versions.compiling import compile_facts, load_cells, with_parts
from tariffs.versions.titles import TableTitles, label_of, peril_title, title_of

_Row = TypeVar("_Row", bound=models.Model)
_Coded = TypeVar("_Coded", bound=CodedPart)
_Line = TypeVar("_Line", TableRow, TableColumn)
_Change = tuple[object, object, object]  # a label, and the values before and after; None where there is none
_Section = tuple[Wording, Iterable[_Change]]

MAX_IN_SECTION = 500  # the rest are counted

# Where a row belongs and when it was published is not what the tariff says.
_PLACE = ("id", "product", "version", "risk", "input", "position", "number", "revision")
_NOT_COMPARED = (*_PLACE, "starts_on", "published_at", "published_by")
_TABLE_KEYS = ("row_keys", "column_key")  # shown with the table, by the names of the facts
_ORDERS = {
    "risks": Message("Order of the risks"),
    "lists": Message("Order of the lists"),
    "inputs": Message("Order of the inputs"),
    "factors": Message("Order of the coefficients"),
    "rules": Message("Order of the rules"),
    "payment_plans": Message("Order of the payment plans"),
}


@dataclass(frozen=True, slots=True)
class Difference:
    """The differences of one section follow each other, and share its very `section`."""

    section: Wording
    label: Wording
    before: Wording | None
    after: Wording | None

    @property
    def kind(self) -> str:
        if self.before is None:
            return "added"
        return "removed" if self.after is None else "changed"


def compare_versions(old: Version, new: Version) -> list[Difference]:
    """List what differs. A figure differs when its typed digits do: 0.470 is not 0.47."""
    differences = []
    for section, changes in _sections(_Side(old), _Side(new)):
        count = 0
        for label, before, after in changes:
            differs = _differ(before, after)
            count += differs
            if differs and count <= MAX_IN_SECTION:
                differences.append(Difference(section, Listed([label]), _shown(before), _shown(after)))
        if count > MAX_IN_SECTION:
            label = Message("Further differences, not listed")
            differences.append(Difference(section, label, None, _shown(count - MAX_IN_SECTION)))
    return differences


def value_of(row: models.Model | None, field: "models.Field[Any, Any]") -> object:
    """Return a field's value as a reader sees it; None where there is none."""
    value = getattr(row, field.name, None)
    if value is None or value in ("", []):
        return None
    if isinstance(value, bool):
        return Message("yes") if value else Message("no")
    if isinstance(value, NamedPart):
        return _with_code(value.name, value.code)
    if field.choices:
        return Translated(dict(field.flatchoices).get(value, value))
    if isinstance(value, list):
        return Listed(map(Decimal, value) if field.name == "shares" else value, "; ")
    return value


class _Side:
    """One of the two versions, loaded."""

    def __init__(self, version: Version) -> None:
        self.version = with_parts(version.pk)
        self.facts = compile_facts(self.version)
        self.cells = load_cells(row__factor__version=version)

    def parts(self, kind: str) -> Sequence[Any]:
        return list(getattr(self.version, kind).all())

    def fact_names(self, codes: Iterable[str]) -> Wording | None:
        names = [_with_code(self.facts[code].label, code) if code in self.facts else code for code in codes if code]
        return Listed(names, "; ") if names else None


def _shown(value: object) -> Wording | None:
    return None if value is None else Listed([value])


def _differ(before: object, after: object) -> bool:
    if before is None or after is None:
        return before is not after
    return _reading(before) != _reading(after)


def _reading(value: object) -> list[list[str]]:
    """Return a value as it reads, whatever line ends a browser gave it."""
    shown = Listed([value])
    return [shown.in_language(language).splitlines() for language in LANGUAGES]


def _sections(old: _Side, new: _Side) -> Iterator[_Section]:
    def factor_contents(before: Factor | None, after: Factor) -> Iterator[_Change]:
        yield from _risk_limits(before, after)
        yield from _TableComparison(old, before, new, after).changes()

    settings = list(_fields(old.version, new.version))
    for kind, label in _ORDERS.items():
        settings += _order(label, old.parts(kind), new.parts(kind))
    yield Message("General settings"), settings
    yield Message("Term table"), _term_table(old.version, new.version)
    contents: dict[str, Callable[[Any, Any], Iterable[_Change]]] = {
        "risks": _perils,
        "inputs": _choices,
        "factors": factor_contents,
        "rules": _risk_limits,
    }
    for kind in _ORDERS:
        yield from _parts(old.parts(kind), new.parts(kind), contents.get(kind, lambda before, after: ()))
    yield Message("Control examples"), _examples(old.version, new.version)


def _parts(
    old: Iterable[_Coded], new: Iterable[_Coded], contents: Callable[[_Coded | None, _Coded], Iterable[_Change]]
) -> Iterator[_Section]:
    """Yield a section for each part. A new one is shown with all that it holds, a removed one by its code alone."""
    for before, after in _pair(old, new, _code):
        if after is not None:
            yield title_of(after), chain(_fields(before, after), contents(before, after))
        elif before is not None:
            yield title_of(before), [(label_of(before, "code"), before.code, None)]


def _fields(old: _Row | None, new: _Row | None, within: Wording | None = None) -> Iterator[_Change]:
    row = new or old
    assert row is not None
    for field in row._meta.fields:
        if field.name in _NOT_COMPARED or field.name in _TABLE_KEYS:
            continue
        before, after = (getattr(side, field.name, None) for side in (old, new))
        if isinstance(before, CodedPart) and isinstance(after, CodedPart):
            is_same = before.code == after.code
        else:
            is_same = repr(before) == repr(after) or (old is None and after is False)
        if not is_same:
            label = label_of(row, field.name)
            yield Listed((within, label), ". ") if within else label, value_of(old, field), value_of(new, field)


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
            if before.name != after.name:
                yield from _fields(before, after, title_of(after))
        elif after:
            yield title_of(after), None, after.code
        elif before:
            yield title_of(before), before.code, None
    yield from _order(Message("Order of the choices"), *choices)


def _risk_limits(old: Factor | Rule | None, new: Factor | Rule) -> Iterator[_Change]:
    def limits(part: Factor | Rule) -> dict[str, Wording]:
        return {link.risk.code: _with_code(link.risk.name, link.risk.code) for link in part.risk_links.all()}

    def risks(part: Factor | Rule) -> Wording:
        return Listed(limits(part).values() or [Message("every risk")], "; ")

    if old is None or limits(old).keys() != limits(new).keys():
        yield Message("Applies to"), old and risks(old), risks(new)


class _TableComparison:
    """The keys, headings and cells of a factor in two versions. Only what differs is put into words."""

    def __init__(self, old_side: _Side, old: Factor | None, new_side: _Side, new: Factor) -> None:
        self.old_side, self.old, self.new_side, self.new = old_side, old, new_side, new
        self.old_titles = TableTitles(old or new, old_side.facts)
        self.new_titles = TableTitles(new, new_side.facts)

    def changes(self) -> Iterator[_Change]:
        old, new = self.old, self.new
        yield from self._keys("row_keys", old.row_keys if old else [], new.row_keys)
        yield from self._keys("column_key", [old.column_key] if old else [], [new.column_key])
        rows = _pair(old.rows.all() if old else (), new.rows.all(), _headings, renamed=True)
        columns = _pair(old.columns.all() if old else (), new.columns.all(), _headings, renamed=True)
        if old:
            yield from self._lines(Message("Order of the rows"), list(old.rows.all()), rows)
            yield from self._lines(Message("Order of the columns"), list(old.columns.all()), columns)
        for old_row, new_row in rows:
            yield from self._cells(old_row, new_row, columns)

    def _keys(self, field: str, before: list[str], after: list[str]) -> Iterator[_Change]:
        if before != after:
            yield label_of(self.new, field), self.old_side.fact_names(before), self.new_side.fact_names(after)

    def _lines(
        self, order: Wording, old: Sequence[_Line], pairs: Sequence[tuple[_Line | None, _Line | None]]
    ) -> Iterator[_Change]:
        kept = []
        for before, after in pairs:
            if before and after:
                kept.append(before)
                if before.headings != after.headings:
                    yield self.old_titles.line(before), self.old_titles.name(before), self.new_titles.name(after)
            elif before:
                yield self.old_titles.line(before), self.old_titles.name(before), None
            elif after:
                yield self.new_titles.line(after), None, self.new_titles.name(after)
        kept_ids = {line.pk for line in kept}
        yield from _reordered(order, [line for line in old if line.pk in kept_ids], kept, self.old_titles.name)

    def _cells(
        self,
        old_row: TableRow | None,
        new_row: TableRow | None,
        columns: Sequence[tuple[TableColumn | None, TableColumn | None]],
    ) -> Iterator[_Change]:
        old_cells = self.old_side.cells.get(old_row.pk, {}) if old_row else {}
        new_cells = self.new_side.cells.get(new_row.pk, {}) if new_row else {}
        titles, row = (self.new_titles, new_row) if new_row else (self.old_titles, old_row)
        assert row is not None
        if str(old_cells.get(None)) != str(new_cells.get(None)):
            yield titles.cell(row, None), old_cells.get(None), new_cells.get(None)
        for old_column, new_column in columns:
            before = old_cells.get(old_column.pk) if old_column else None
            after = new_cells.get(new_column.pk) if new_column else None
            if str(before) != str(after):
                yield titles.cell(row, new_column or old_column), before, after


def _examples(old: Version, new: Version) -> Iterator[_Change]:
    for before, after in _pair(old.examples.all(), new.examples.all(), lambda example: example.name):
        example = after or before
        assert example is not None
        yield example.name, before and _premium(before, old), after and _premium(after, new)
        if before and after:
            label = Listed((example.name, label_of(example, "request")), ". ")
            yield label, _flat(before.request), _flat(after.request)


def _premium(example: ControlExample, version: Version) -> Money:
    asked = example.request.get("currency") if isinstance(example.request, dict) else None
    return Money(example.premium, asked or next(iter(version.currencies), DEFAULT_CURRENCY))


def _flat(value: object) -> str:
    if isinstance(value, dict):
        pairs = [f"{key}: {_flat(item)}" for key, item in sorted(value.items()) if item]
        return "{" + ", ".join(pairs) + "}"
    return ", ".join(map(_flat, value)) if isinstance(value, list) else str(value)


def _order(label: Wording, old: Iterable[CodedPart], new: Iterable[CodedPart]) -> Iterator[_Change]:
    """Compare the order of the parts that both versions have."""
    before, after = ([part.code for part in parts] for parts in (old, new))
    shared = set(before) & set(after)
    yield from _reordered(label, *([code for code in codes if code in shared] for codes in (before, after)), str)


def _reordered(
    label: Wording, before: Sequence[Any], after: Sequence[Any], name: Callable[[Any], object]
) -> Iterator[_Change]:
    """Show two orders of the same items. Of a long list, they are shown from the first item that moved."""
    moved = next((place for place, (was, now) in enumerate(zip(before, after, strict=True)) if was != now), None)
    if moved is not None:
        start = moved if len(before) > 50 else 0
        yield label, abridged(map(name, before[start:]), "; "), abridged(map(name, after[start:]), "; ")


def _pair(
    old: Iterable[_Row], new: Iterable[_Row], key: Callable[[_Row], object], renamed: bool = False
) -> list[tuple[_Row | None, _Row | None]]:
    """Pair each new row with the old one that it was, and then list the old rows that are gone.

    With `renamed`, as many rows gone as there are new are taken for the same rows under other keys:
    a band whose edge moved is one change, not a row removed and another added.
    """
    new = list(new)
    waiting: dict[object, list[_Row]] = {}
    for row in old:
        waiting.setdefault(key(row), []).append(row)
    matches = [waiting[key(row)].pop(0) if waiting.get(key(row)) else None for row in new]
    gone = deque(row for rows in waiting.values() for row in rows)
    if renamed and len(gone) == sum(match is None for match in matches):
        matches = [match or gone.popleft() for match in matches]
    return [*zip(matches, new, strict=True), *((row, None) for row in gone)]


def _with_code(name: Wording, code: str) -> Wording:
    return Listed((name, f"({code})"), " ")


def _code(part: CodedPart) -> str:
    return part.code


def _headings(line: TableRow | TableColumn) -> tuple[str, ...]:
    return tuple(line.headings)
