"""The flat file, as actuaries keep their data: each row has its exposure, its claims and what they cost."""

import re
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import partial
from itertools import islice
from typing import IO, Any

from office.parsing.cells import is_empty
from office.parsing.conventions import Conventions
from office.parsing.dates import FIRST_YEAR, LAST_YEAR
from office.parsing.errors import Unreadable
from office.parsing.money import read_in_unit
from office.parsing.numbers import read_amount, read_whole
from office.parsing.units import Unit
from office.spreadsheets import limits
from office.spreadsheets.columns import HeaderMatcher
from office.spreadsheets.phrases import is_figure
from office.spreadsheets.sheets import open_sheets
from office.spreadsheets.sorting import quote_row
from office.spreadsheets.tables import Layout, SheetRow
from office.text import ROUBLES, Listed, Message, Wording
from tariffs.actuarial.experience import Experience
from tariffs.actuarial.study import RiskExperience
from tariffs.actuarial.tallies import ROUBLE, YEAR, Portfolio, Tally, in_units, total_of, totals_by_risk
from tariffs.rating.limits import PREMIUM_CEILING
from underwriting.portfolio.experience.columns import flat_columns
from underwriting.portfolio.experience.findings import Finding, RowFault
from underwriting.portfolio.experience.groupings import Spellings
from underwriting.portfolio.experience.parameters import StudyParameters
from underwriting.portfolio.experience.report import StudyReport
from underwriting.portfolio.experience.rows import RowReader
from underwriting.portfolio.experience.totals import PortfolioTotals

_AS_R_WRITES = re.compile(r"[0-9](?:\.[0-9]{1,17})?e[+-][0-9]{2}")  # 1e+05; Excel's shortened 1,2E+11 has lost digits
_QUOTED_FAULTS = 3
_KOPECK = ROUBLE // 100


def is_flat(file: IO[bytes]) -> bool:
    """Tell a flat file from a workbook of registers, by a row that names two of the columns that it must have."""
    matcher = HeaderMatcher([column for column in flat_columns(False) if column.required])
    for sheet in open_sheets(file, matcher.count_in):
        if any(matcher.count_in(row) > 1 for row in islice(sheet.rows(), limits.MAX_TOP_ROWS)):
            return True
    return False


class FlatReader(RowReader):
    def entry(self, row: SheetRow) -> list[Any]:
        """Read a row as its risk, year and levels, and then its figures in the units of a `Tally`."""
        self._begin(row)
        risk, year = self._risk_of(row), self._optional(row, "year", _read_year)
        exposure = self._required(row, "exposure", _read_years)
        claims = self._optional(row, "claims", _read_claims) or 0
        payout, premium = (self._optional(row, code, _read_money) for code in ("payout", "premium"))
        insured = self._required(row, "sum_insured", _read_money) if "sum_insured" in self.layout.positions else ROUBLE
        self._end()
        if payout and not claims:
            raise Unreadable(self.layout.fault(row.number, "claims", Message("there is a payout, but no claim.")))
        if not insured or (claims and not exposure):
            code = "exposure" if insured else "sum_insured"
            raise Unreadable(self.layout.fault(row.number, code, Message("it must be above 0.")))
        return [risk, year, self.levels_of(row), exposure, insured, claims, payout or 0, premium]


def _figure(read: Callable[[object, Conventions], Any], unit: int, value: object, conventions: Conventions) -> int:
    number = read(Decimal(value) if isinstance(value, str) and _AS_R_WRITES.fullmatch(value) else value, conventions)
    if not 0 <= number < PREMIUM_CEILING:
        raise Unreadable(Message("{value} must be from 0 to under {limit}.", value=number, limit=PREMIUM_CEILING))
    return in_units(number, unit)


_read_years = partial(_figure, read_amount, YEAR)
_read_claims = partial(_figure, read_whole, 1)
_read_money = partial(_figure, partial(read_in_unit, Unit(1, ROUBLES), read_amount), ROUBLE)


def _read_year(value: object, conventions: Conventions) -> int:
    year = read_whole(value, conventions)
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise Unreadable(Message("{value} is not a year.", value=str(year)))
    return year


def study_flat(parameters: StudyParameters, layout: Layout, outcomes: Iterable[Any]) -> StudyReport:
    """Add up the rows that the workers have read. Rows that are alike all count: such files are full of them."""
    portfolio = Portfolio(len(parameters.groupings), parameters.cap)
    spelled = Spellings(len(parameters.groupings))
    faulty, skipped = Finding(RowFault.BAD_ROW), Finding(RowFault.TOTAL)

    def add(entries: Iterable[Sequence[Any]]) -> None:
        for risk, year, levels, exposure, insured, claims, paid, premium in entries:
            if exposure:
                tally = portfolio.claims_tally(claims, paid, is_priced=premium is not None)
                tally.exposure, tally.insured = exposure, exposure * insured
                tally.earned, tally.unpriced = (0, exposure) if premium is None else (premium, 0)
                portfolio.add(risk, year, spelled(levels), tally)

    # The latest entry is held back, since the file's last may be a total.
    held: list[Any] = []
    count, wordless_row = 0, None
    for outcome in outcomes:
        for fault in outcome["faults"]:
            faulty.add(fault)
        if entries := outcome["entries"]:
            add(held + entries[:-1])
            held, wordless_row = entries[-1:], outcome.get("wordless_last_row")
            count += len(entries)
    if wordless_row and count > 2 and _is_total(held[0], total_of(portfolio.by_year.values())):
        skipped.add(Message("Skipped: {what}.", what=wordless_row))
    else:
        add(held)
    if not portfolio.by_year:
        raise Unreadable(
            Listed((Message("No row with any exposure could be read."), *faulty.rows[:_QUOTED_FAULTS]), " ")
        )
    has_sums = "sum_insured" in layout.positions
    risks, by_risk = {}, totals_by_risk(portfolio.by_year)
    for code, risk in parameters.risks.items():
        seen = _experience_of(by_risk.get(code, Tally()), has_sums)
        risks[code] = RiskExperience(seen, [seen] if len(risk.perils) < 2 else [])
    totals = PortfolioTotals.of(portfolio, parameters.groupings, has_sums)
    return StudyReport(parameters, risks, [finding for finding in (faulty, skipped) if finding.count], totals)


def quote_if_wordless(row: SheetRow) -> Wording | None:
    """Quote a row that holds only figures, as a total with no caption does. Return None for any other."""
    cells = [cell for cell in row.cells if not is_empty(cell)]
    if not all(map(is_figure, cells)):
        return None
    return quote_row(row.number, cells)


def _is_total(entry: Sequence[Any], above: Tally) -> bool:
    """Tell whether an entry repeats the exposure, the claims and the payouts of all those above it."""
    _, year, _, exposure, _, claims, paid, _ = entry
    if year or not paid or claims != above.claims:  # with nothing paid, the exposure alone may agree by chance
        return False
    return _nearly_equal(exposure, above.exposure) and _nearly_equal(paid, above.paid)


def _nearly_equal(total: int, added_up: int) -> bool:
    """Compare to within 1 %, since a CSV holds the figures rounded as they were shown."""
    return 100 * abs(total - added_up) <= total


def _experience_of(tally: Tally, has_sums: bool) -> Experience:
    """Convert a risk's totals. A row may hold several claims, so the spread of payouts is unknown."""
    weighted_sums = tally.insured // _KOPECK if has_sums else 0
    return Experience(YEAR, tally.exposure, weighted_sums, tally.claims, (tally.paid + _KOPECK // 2) // _KOPECK, None)
