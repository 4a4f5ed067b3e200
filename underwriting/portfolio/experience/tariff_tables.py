"""What a version already has for a studied column: an input of that name, and a table that reads it."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from office.intervals import Interval
from office.parsing.choices import match_key
from office.parsing.errors import Unreadable
from office.text import LANGUAGES
from tariffs.grids.headings import HeadingFormat
from tariffs.grids.storing import load_table
from tariffs.models import Factor, Version
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.operations import Role
from tariffs.rating.tables import Table, TableHeading
from tariffs.versions.compiling import facts_of
from underwriting.portfolio.experience.groupings import Grouping, read_bands


@dataclass(frozen=True)
class Counterpart:
    version: Version
    heading: str
    risks: Collection[str] = ()  # the codes of those that were studied; none stands for all

    @cached_property
    def facts(self) -> dict[str, Input]:
        return facts_of(self.version)

    @cached_property
    def fact(self) -> Input | None:
        """The fact whose code or name is the column's heading."""
        for fact in sorted(self.facts.values(), key=lambda fact: fact.built_in):
            names = [
                label.in_language(language) for label in (fact.label, fact.label_with_unit) for language in LANGUAGES
            ]
            if fact.type is not InputType.DATE and match_key(self.heading) in map(match_key, (fact.code, *names)):
                return fact
        return None

    @cached_property
    def readers(self) -> list[Factor]:
        """The tables that the fact picks a row or a column of."""
        tables = self.version.factors.filter(kind=Factor.Kind.TABLE)
        return [table for table in tables if self.fact and self.fact.code in (*table.row_keys, table.column_key)]

    @cached_property
    def coefficients(self) -> list[Factor]:
        """The coefficients that this fact alone picks, for any of the risks."""
        found = []
        for factor in self.readers:
            own = {risk.code for risk in factor.risks.all()}
            is_alone = len(factor.row_keys) == 1 and not factor.column_key and factor.role == Role.COEFFICIENT
            if is_alone and (not own or not self.risks or own.intersection(self.risks)):
                found.append(factor)
        return found

    @property
    def factor(self) -> Factor | None:
        return next(iter(self.coefficients), None)

    @cached_property
    def table(self) -> Table | None:
        return load_table(self.factor, self.facts) if self.factor else None

    @property
    def bands(self) -> tuple[Interval, ...]:
        """The bands of the first table that has any for the fact."""
        for factor in filter(None, (self.factor, *self.readers)):
            table = load_table(factor, self.facts)
            headings = (
                table.columns
                if self.fact == table.column_key
                else [row[table.row_keys.index(self.fact)] for row in table.rows]
            )
            bands = tuple(dict.fromkeys(each for each in headings if isinstance(each, Interval)))
            if bands and not table.interpolate:
                return bands
        return ()

    def heading_of(self, level: str) -> TableHeading:
        """Return a level as a heading of the fact, or None where it is none."""
        with suppress(Unreadable):
            return HeadingFormat(self.fact).read(level) if self.fact else None
        return None

    def current_value(self, level: str) -> Interval | None:
        """Return the cell that the table now has for all of a level."""
        heading = self.heading_of(level)
        if self.table is None or heading is None:
            return None
        for (own,), (cell, *_) in zip(self.table.rows, self.table.cells, strict=True):
            if own in (heading, None) or _holds_number(own, heading):
                return cell
        return None


def _holds_number(band: TableHeading, level: TableHeading) -> bool:
    """Tell whether a level is one number, and lies within a band."""
    if not (isinstance(band, Interval) and isinstance(level, Interval)):
        return False
    return level.point is not None and level.point in band


def grouping_in(version: Version, heading: str, typed_bands: str) -> Grouping:
    """Cut a column into the typed bands, or else into those that the version has for it. Raises `Unreadable`."""
    return Grouping(heading, read_bands(typed_bands) or Counterpart(version, heading).bands)
