"""A study's totals by year and by level, with the relativities that were fitted to them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, Self

from office.text import Listed, Message, Wording
from tariffs.actuarial.guarantee import FEW_CLAIMS
from tariffs.actuarial.relativities import Fit, Indistinct, base_level, fit_relativities, one_way
from tariffs.actuarial.tallies import MAX_LEVELS, Portfolio, Tally, totals_by_level
from tariffs.rating.phrases import in_quotes
from underwriting.portfolio.experience.groupings import Grouping


@dataclass(frozen=True, slots=True)
class Level:
    key: str
    name: object
    seen: Tally
    one_way: Fraction | None
    relativity: Decimal | None
    is_base: bool

    @property
    def has_few_claims(self) -> bool:
        return self.seen.claims < FEW_CLAIMS


@dataclass(frozen=True)
class StudiedColumn:
    grouping: Grouping
    tallies: Mapping[tuple[str, str], Tally]  # by risk and level; empty if it has too many levels
    relativities: Mapping[str, Decimal]

    @cached_property
    def levels(self) -> list[Level]:
        seen, alone = totals_by_level(self.tallies), one_way(self.tallies)
        base = base_level(seen) if alone else None
        return [
            Level(key, self.grouping.name_of(key), seen[key], alone.get(key), self.relativities.get(key), key == base)
            for key in sorted(seen, key=self.grouping.place_of)
        ]

    def notes(self) -> Iterator[Wording]:
        for level in self.levels:
            place = {"column": self.grouping.heading, "level": level.name}
            if not level.seen.capped:
                yield Message("“{column}”, “{level}”: no payouts, so no relativity.", **place)
            elif level.has_few_claims:
                yield Message(
                    "“{column}”, “{level}”: few claims ({count}), so its relativity is unreliable.",
                    count=level.seen.claims,
                    **place,
                )


@dataclass(frozen=True)
class PortfolioTotals:
    by_year: Mapping[tuple[str, int | None], Tally]
    columns: Sequence[StudiedColumn]
    has_sums: bool
    fit: Fit | None = None
    refusal: Wording | None = None  # why these columns cannot be studied together

    @classmethod
    def of(cls, portfolio: Portfolio, groupings: Sequence[Grouping], has_sums: bool) -> Self:
        fit, refusal = None, None
        if portfolio.crowded:
            names = Listed(in_quotes(groupings[at].heading) for at in sorted(portfolio.crowded))
            refusal = Message(
                "More than {limit} different values are in: {names}. Cut them into bands, or leave them out.",
                limit=MAX_LEVELS,
                names=names,
            )
        elif portfolio.cell_payouts:
            try:
                fit = fit_relativities(portfolio)
            except Indistinct as error:
                headings = [Message("Risk"), *(grouping.heading for grouping in groupings)]
                refusal = Message(
                    "The data cannot tell these columns apart: {names}. Leave one out, or merge its thin levels.",
                    names=Listed(in_quotes(headings[at]) for at in error.columns),
                )
        tallies = [{} if at in portfolio.crowded else own for at, own in enumerate(portfolio.by_level)]
        return cls(portfolio.by_year, _columns(groupings, tallies, fit), has_sums, fit, refusal)

    def as_data(self) -> dict[str, Any]:
        fit = self.fit and [
            [list(own.items()) for own in self.fit.relativities],
            list(self.fit.rates.items()),
            self.fit.groups,
        ]
        tallies = [_as_rows(column.tallies) for column in self.columns]
        return {
            "years": _as_rows(self.by_year),
            "levels": tallies,
            "sums": self.has_sums,
            "fit": fit,
            "refusal": self.refusal,
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any], groupings: Sequence[Grouping]) -> Self:
        fit = data["fit"] and Fit(list(map(dict, data["fit"][0])), dict(data["fit"][1]), data["fit"][2])
        columns = _columns(groupings, list(map(_from_rows, data["levels"])), fit)
        return cls(_from_rows(data["years"]), columns, data["sums"], fit, data["refusal"])


def _columns(groupings: Sequence[Grouping], tallies: Sequence[Any], fit: Fit | None) -> list[StudiedColumn]:
    return [StudiedColumn(each, tallies[at], fit.relativities[at] if fit else {}) for at, each in enumerate(groupings)]


def _as_rows(tallies: Mapping[Any, Tally]) -> list[list[Any]]:
    return [[*key, *tally.as_data()] for key, tally in tallies.items()]


def _from_rows(rows: Sequence[Sequence[Any]]) -> dict[Any, Tally]:
    return {(risk, key): Tally(*figures) for risk, key, *figures in rows}
