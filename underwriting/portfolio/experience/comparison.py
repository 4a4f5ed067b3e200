"""Actual against expected as the page, the workbook and the command show it: by risk, by year and by level."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from office.charts import BarChart
from office.text import Listed, Message, Percent, Wording, round_half_up
from office.text.figures import in_per_cent
from tariffs.actuarial.sufficiency import ActualAndExpected
from tariffs.actuarial.tallies import Tally, totals_by_risk
from tariffs.actuarial.working import significant
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.totals import PortfolioTotals


@dataclass(frozen=True)
class Breakdown:
    """A table of lines. One by year or by a column has a group of them for each risk."""

    title: object
    groups: Sequence[tuple[Wording | None, Sequence[ActualAndExpected]]]

    @property
    def lines(self) -> list[ActualAndExpected]:
        return [line for _, lines in self.groups for line in lines]

    @property
    def chart(self) -> BarChart:
        """Draw the loss ratios, or, where the data have no premium, the claims."""
        is_priced = any(line.actual.loss_ratio is not None for line in self.lines)
        rows = []
        for risk, lines in self.groups:
            for line in lines:
                label = Listed((line.name, risk), " · ") if risk and len(self.groups) > 1 else line.name
                rows.append((label, _ratios(line) if is_priced else _claims(line)))
        if is_priced:
            series = [Message("actual"), Message("expected"), Message("the net premium's share")]
            return BarChart(Message("Loss ratio, %"), series, rows)
        return BarChart(Message("Number of claims"), [Message("actual"), Message("expected")], rows)


def _ratios(line: ActualAndExpected) -> list[Decimal | None]:
    return list(map(in_per_cent, (line.actual.loss_ratio, line.expected.loss_ratio, line.expected.net_share)))


def _claims(line: ActualAndExpected) -> list[Decimal | None]:
    return [
        Decimal(line.actual.claims),
        None if line.expected_claims is None else round_half_up(line.expected_claims, 1),
    ]


@dataclass(frozen=True)
class Comparison:
    parameters: StudyParameters
    totals: PortfolioTotals

    @cached_property
    def _risk_totals(self) -> dict[str, Tally]:
        return totals_by_risk(self.totals.by_year)

    def total(self, risk: str) -> Tally:
        return self._risk_totals.get(risk, Tally())

    def line(self, risk: str, name: object, tally: Tally) -> ActualAndExpected:
        return ActualAndExpected(name, tally, self.parameters.risks[risk].expected)

    @property
    def risks(self) -> dict[str, Wording]:
        """The risks that the data have, in the tariff's order."""
        seen = {risk for risk, _ in self.totals.by_year}
        return {code: risk.name for code, risk in self.parameters.risks.items() if code in seen}

    @property
    def by_risk(self) -> Breakdown:
        lines = [self.line(code, name, self.total(code)) for code, name in self.risks.items()]
        return Breakdown(Message("Risk"), [(None, lines)])

    def details(self) -> Iterator[Breakdown]:
        years = sorted({year for _, year in self.totals.by_year}, key=lambda year: (year is None, year))
        if any(years):
            names = [(year, str(year) if year else Message("not stated")) for year in years]
            yield self._breakdown(Message("Year"), names, dict(self.totals.by_year))
        for column in self.totals.columns:
            if column.levels:
                levels = [(level.key, level.name) for level in column.levels]
                yield self._breakdown(column.grouping.heading, levels, dict(column.tallies))

    def _breakdown(self, title: object, names: Sequence[tuple[object, object]], tallies: dict[Any, Tally]) -> Breakdown:
        groups = []
        for risk, risk_name in self.risks.items():
            lines = [self.line(risk, name, tallies[risk, key]) for key, name in names if (risk, key) in tallies]
            groups.append((risk_name, lines))
        return Breakdown(title, groups)

    def notes(self) -> Iterator[Wording]:
        for risk, name in self.risks.items():
            total = self.total(risk)
            if 0 < total.unpriced < total.exposure:
                yield Message(
                    "“{risk}”: rows with {share} of the exposure have no readable premium. "
                    "The loss ratio leaves them out, with their claims.",
                    risk=name,
                    share=Percent(significant(100 * Fraction(total.unpriced, total.exposure), 3)),
                )
        if not self.totals.has_sums:
            yield Message("The file has no sums insured, so the rates are in money.")
        if self.totals.columns and not self.totals.fit and not self.totals.refusal:
            yield Message("Nothing was paid, so there are no relativities.")
