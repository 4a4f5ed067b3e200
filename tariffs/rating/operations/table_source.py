"""A factor's number from a table: a fixed cell, a value chosen within a cell, or one between two rows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from operator import itemgetter
from typing import Any

from office.faults import Code
from office.intervals import Ranges
from office.text import Listed, Message, Wording
from tariffs.rating.covers import PricedCover
from tariffs.rating.inputs import Input
from tariffs.rating.operations.factors import Factor
from tariffs.rating.operations.operation import Offer, Role, SourceKind
from tariffs.rating.operations.sources import Source
from tariffs.rating.phrases import abridged, in_quotes, not_allowed
from tariffs.rating.tables import Table, TableHeading, heading_holds
from tariffs.rating.trace import Operand

_REMEMBERED_FACTS = 10_000


@dataclass(frozen=True, slots=True)
class _RangeCell:
    """A cell within which the underwriter chooses."""

    holds: Callable[[Decimal], bool]
    allowed: Ranges
    place: tuple[int, int]


_Cell = Operand | _RangeCell


class TableSource(Source):
    kind = SourceKind.TABLE
    table: Table

    def __init__(self, table: Table) -> None:
        self.table = table
        self.reads = tuple(key.code for key in table.keys)
        self.needs = frozenset(self.reads)
        self.starting_facts = tuple(key.code for key in table.row_keys if not key.built_in)
        self.lists = tuple(key.member_of for key in table.keys if key.member_of)
        self.is_chosen = table.has_ranges
        self._facts_of = itemgetter(*self.reads)
        self._cells: dict[tuple[int, int], _Cell] = {}  # those that have been met, by their row and column
        self._cells_by_facts: dict[object, _Cell] = {}

    def operand(self, factor: Factor, cover: PricedCover, given: Decimal | None, required: bool) -> Operand | None:
        facts = cover.facts
        for code in self.starting_facts:
            if code in facts:
                break
        else:
            if self.starting_facts and not required:
                if factor.was_given(cover, given):
                    factor.require(cover, self.starting_facts)
                return None
        if factor.allowed_when is not None and not factor.is_allowed(cover, given):
            return None
        try:
            cell: _Cell | None = self._cells_by_facts[self._facts_of(facts)]
        except KeyError:  # these facts are new, or one of them is missing
            cell = self._look_up(factor, cover)
        if not isinstance(cell, _RangeCell):
            return cell
        if given is not None and cell.holds(given):
            return Operand(given, cell.allowed, True, cell.place)
        if given is None:
            self._ask_for_value(factor, cover, cell.allowed)
        else:
            factor.refuse(cover, Code.OUT_OF_RANGE, not_allowed(given, cell.allowed))
        return None

    def _look_up(self, factor: Factor, cover: PricedCover) -> _Cell | None:
        """Find the cell for a cover's facts, and remember it: the same facts come again and again."""
        facts = cover.facts
        place: Any = self.table.find_row(facts), self.table.find_column(facts)
        cell = self._cells.get(place) or self._read_cell(factor, cover, *place)
        if cell and len(self._cells_by_facts) < _REMEMBERED_FACTS and facts.keys() >= self.needs:
            self._cells_by_facts[self._facts_of(facts)] = cell
        return cell

    def _read_cell(self, factor: Factor, cover: PricedCover, row: int | None, column: int | None) -> _Cell | None:
        """Return what the table has at a place, or between two rows. Where it has nothing, that is a fault."""
        table = self.table
        below = table.row_below(cover.facts) if row is None and table.interpolate else None
        if below is not None and column is not None:
            if (value := table.interpolated(cover.facts, below, column)) is not None:
                return Operand(value, cell=(below, column))
            row = below if table.cells[below][column] is None else below + 1
        if row is None or column is None:
            has_row = row is not None or below is not None
            self._refuse_facts(factor, cover, has_row, has_column=column is not None)
            return None
        cell = table.cells[row][column]
        if cell is None:
            self._refuse_empty_cell(factor, cover, row, column)
            return None
        place = row, column
        if cell.point is None:
            self._cells[place] = _RangeCell(cell.holds, Ranges((cell,)), place)
        else:
            self._cells[place] = Operand(cell.point, cell=place)
        return self._cells[place]

    def _ask_for_value(self, factor: Factor, cover: PricedCover, allowed: Ranges) -> None:
        """Ask for a value at the cover where the cell is the cover's own, and else where the factor is asked."""
        why = Message("choose a value in {allowed}.", allowed=allowed)
        if factor.role is Role.COEFFICIENT:
            why = Message("choose a coefficient in {allowed}.", allowed=allowed)
        if "risk" in self.needs and len(cover.insured.covers) > 1 and not factor.was_given(cover, None):
            cover.context.refuse(f"{cover.cover_field}.coefficients.{factor.code}", Code.REQUIRED, why)
        else:
            factor.refuse(cover, Code.REQUIRED, why)

    def _refuse_empty_cell(self, factor: Factor, cover: PricedCover, row: int, column: int) -> None:
        blamed = min(self.table.keys, key=lambda key: (key.code != "risk", key.built_in))
        why: Wording = Message(
            "the table “{table}” has no value for {cell}.",
            table=factor.name,
            cell=self.table.describe_cell(row, column),
        )
        if self._may_be_left_out(factor, cover, blamed):
            why = Listed((why, Message("Leave this empty.")), " ")
        cover.refuse_fact(blamed.code, Code.NOT_APPLICABLE, why)

    def _may_be_left_out(self, factor: Factor, cover: PricedCover, key: Input) -> bool:
        if factor.required or factor.role is Role.BASE or self.starting_facts != (key.code,):
            return False
        if factor.required_when and factor.evaluate(cover, factor.required_when):
            return False
        return key.is_typed and not key.required and key.default is None

    def _refuse_facts(self, factor: Factor, cover: PricedCover, has_row: bool, has_column: bool) -> None:
        """Say which of the table's facts is missing, or lies in none of its rows or columns."""
        if cover.lacks_member(self.reads):
            return
        if not has_row:
            self._refuse_keys(factor, cover, self.table.row_keys)
        if not has_column and self.table.column_key:
            self._refuse_keys(factor, cover, [self.table.column_key])

    def _refuse_keys(self, factor: Factor, cover: PricedCover, keys: Sequence[Input]) -> None:
        codes = [key.code for key in keys]
        if not all(code in cover.facts for code in codes):
            factor.require(cover, codes)
            return
        for key in keys:
            fact, headings = cover.facts[key.code], self.table.headings_of(key)
            if not any(heading_holds(heading, fact) for heading in headings):
                held = abridged(map(key.describe_heading, headings), "; ")
                if self.table.interpolate and key is not self.table.column_key:
                    held = Message(
                        "from {low} to {high} inclusive", low=self.table.points[0], high=self.table.points[-1]
                    )
                why = Message(
                    "the table “{table}” does not hold {value}. It holds: {headings}.",
                    table=factor.name,
                    value=key.describe(fact) if key.is_typed else in_quotes(key.describe_with_label(fact)),
                    headings=held,
                )
                cover.refuse_fact(key.code, Code.NO_BAND, why)
                return
        why = Message(
            "the table “{table}” has no row for these facts together: {facts}.",
            table=factor.name,
            facts=cover.describe_facts(codes),
        )
        cover.refuse_fact(min(keys, key=lambda key: key.built_in).code, Code.NO_BAND, why)

    def explain(self, operand: Operand, cover: PricedCover) -> tuple[list[object], list[Wording]]:
        assert operand.cell is not None
        table, (row, column) = self.table, operand.cell
        place = list(table.place(row, column))
        basis: list[object] = []
        details: list[Wording] = []
        if table.interpolate and table.find_row(cover.facts) is None:
            key, _ = place.pop(0)
            ends = {"low": table.points[row], "high": table.points[row + 1]}
            cells = {"first": table.cells[row][column], "second": table.cells[row + 1][column]}
            between = Message("between {low} and {high}", **ends)
            basis.append(Message("{fact} ({band})", fact=key.describe(cover.facts[key.code]), band=between))
            line = Message("On the straight line from {first} at {low} to {second} at {high}.", **ends, **cells)
            details.append(line)
        elif not all(map(_is_one_value, table.rows[row])):
            details.append(Message("Table row: {row}.", row=table.describe_row(row)))
        for key, heading in place:
            if heading is None or key.code == "risk":
                continue
            fact = key.describe(cover.facts[key.code])
            is_choice = isinstance(heading, str)
            basis.append(
                fact if is_choice else Message("{fact} ({band})", fact=fact, band=key.describe_heading(heading))
            )
        if table.column_key and not _is_one_value(table.columns[column]):
            heading_words = in_quotes(table.column_key.describe_band(table.columns[column]))
            details.append(Message("Table column: {column}.", column=heading_words))
        return basis or [Message("by table")], details

    def sentences(self, factor: Factor) -> Iterator[Wording]:
        if self.table.interpolate:
            yield Message(
                "Between two rows the value lies on the straight line between their cells. "
                "A fact outside the first and the last row is not accepted."
            )
        if any(heading is None for row in self.table.rows for heading in row):
            yield Message("The first row that fits is taken. “Any value” fits also a fact that is not stated.")

    def offer(self, cover: PricedCover) -> Offer:
        table = self.table
        row, column = table.find_row(cover.facts), table.find_column(cover.facts)
        if row is None or column is None:
            if missing := [in_quotes(spec.label) for spec in cover.missing(self.reads)]:
                facts = Listed(missing, Message(" and "))
                return Offer(note=Message("Taken from the table once you fill in {facts}.", facts=facts))
            return Offer(note=Message("The table has no such row."))
        cell = table.cells[row][column]
        headings = Listed((key.describe_heading(heading) for key, heading in table.place(row, column)), "; ")
        note = Message("Table row: {headings}.", headings=headings)
        if cell is None or cell.point is not None:
            return Offer(value=cell.point if cell else None, note=note)
        return Offer(Ranges((cell,)), note=note)


def _is_one_value(heading: TableHeading) -> bool:
    """Tell a heading that only repeats the fact: a choice, or a single number."""
    return isinstance(heading, str) or (heading is not None and heading.point is not None)
