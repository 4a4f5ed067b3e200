"""Checks for the slips of typing and of revising that leave a tariff well formed, and wrong."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from statistics import median_high, median_low

from django.db.models import Max

from office.intervals import Interval
from office.text import Message
from tariffs.models import Factor, FactorRisk, Risk, TableColumn, TableRow, Version
from tariffs.models.factors import TableLine
from tariffs.rating.inputs import NUMBER_TYPES, Input
from tariffs.rating.operations import Role
from tariffs.rating.phrases import abridged, in_quotes
from tariffs.rating.tables import load_heading
from tariffs.rating.terms import DAYS_IN_YEAR, MONTHS_IN_YEAR
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import ErrorCode, Finding, WarningCode, at, first_few
from tariffs.versions.checks.settings import TERM_IN_PER_CENT, term_in_per_cent
from tariffs.versions.titles import TableTitles, label_of

_TIMES = 10  # by which a figure must differ from its neighbours to be an outlier
_YEAR = {"months": MONTHS_IN_YEAR, "days": DAYS_IN_YEAR}


def check_slips(draft: Draft) -> Iterator[Finding]:
    factors = list(draft.version.factors.all())
    for factor in factors:
        if factor.kind != Factor.Kind.TABLE:
            continue
        yield from _open_bands(factor, draft)
        in_per_cent = list(_term_in_per_cent(factor, draft)) if factor.role == Role.TERM else []
        yield from in_per_cent
        if factor.role in (Role.COEFFICIENT, Role.TERM) and not in_per_cent:
            yield from first_few(_outlying_cells(factor, draft))
    ranges = [factor for factor in factors if factor.kind == Factor.Kind.RANGE and factor.role == Role.COEFFICIENT]
    yield from _outlying_ranges([factor for factor in ranges if factor.allowed])
    yield from _risks_left_out(draft.version, factors)


def _bands(factor: Factor, draft: Draft) -> Iterator[tuple[Input, TableLine, Interval]]:
    """Yield each band that heads a row or a column, with its key and that line."""
    for codes, lines in ((factor.row_keys, factor.rows.all()), ([factor.column_key], factor.columns.all())):
        for place, code in enumerate(codes):
            key = draft.facts.get(code)
            if key is None or key.type not in NUMBER_TYPES:
                continue
            for line in lines:
                try:
                    band = load_heading(key, line.headings[place])
                except (ValueError, IndexError):  # another check's error
                    continue
                if isinstance(band, Interval):
                    yield key, line, band


def _open_bands(factor: Factor, draft: Draft) -> Iterator[Finding]:
    warned = set()
    for key, _, band in _bands(factor, draft):
        is_unbounded = key.is_typed and not key.built_in and (key.bounds is None or key.bounds.low is None)
        if is_unbounded and band.low is None and (band.high or 0) > 0 and key.code not in warned:
            warned.add(key.code)
            why = Message(
                "The band “{band}” has no lower edge, and nor has “{name}”, so a negative value falls in it. "
                "Give the input its allowed values.",
                band=key.describe_heading(band),
                name=key.label,
            )
            yield Finding(WarningCode.OPEN_BAND, why, factor)


def _term_in_per_cent(factor: Factor, draft: Draft) -> Iterator[Finding]:
    """Find the first row for a term within a year whose factor is so large that it must be in per cent."""
    for key, line, band in _bands(factor, draft):
        is_within_year = key.built_in and band.high and band.high <= _YEAR.get(key.code, 0)
        if not is_within_year or not isinstance(line, TableRow):
            continue
        for value in draft.cells.get(line.pk, {}).values():
            if (value.high or 0) >= TERM_IN_PER_CENT:
                place = TableTitles(factor, draft.facts).line(line)
                yield Finding(ErrorCode.TERM_IN_PER_CENT, at(place, term_in_per_cent(value)), factor)
                return


def _outlying_cells(factor: Factor, draft: Draft) -> Iterator[Finding]:
    rows = list(factor.rows.all())
    columns: list[TableColumn | None] = [*factor.columns.all()]
    columns = columns or [None]
    grid = [[draft.cells.get(row.pk, {}).get(column.pk if column else None) for column in columns] for row in rows]
    ends = [edge for line in grid for cell in line if cell for edge in cell.edges if edge > 0]
    if not ends or max(ends) < _TIMES * min(ends):
        return  # as in most tables
    titles = TableTitles(factor, draft.facts)
    for down, line in enumerate(grid):
        for across, cell in enumerate(line):
            beside = [*line[max(across - 1, 0) : across], *line[across + 1 : across + 2]]
            beside += [other[across] for other in (*grid[max(down - 1, 0) : down], *grid[down + 1 : down + 2])]
            if cell and (usual := _usual_if_outlier(cell, [other for other in beside if other])):
                place = titles.cell(rows[down], columns[across])
                yield Finding(WarningCode.OUTLIER, at(place, _outlier(cell, usual)), factor)


def _usual_if_outlier(value: Interval, neighbours: Sequence[Interval]) -> Decimal | None:
    """Return the neighbours' usual figure, if a value is ten times beyond it, and further from 1 than it is."""
    highs = [other.high for other in neighbours if other.high and other.high > 0]
    lows = [other.low for other in neighbours if other.low and other.low > 0]
    if highs and value.high and value.high >= _TIMES * (usual := median_low(highs)) and value.high * usual > 1:
        return usual
    if lows and value.low and 0 < _TIMES * value.low <= (usual := median_high(lows)) and value.low * usual < 1:
        return usual
    return None


def _outlying_ranges(ranges: Sequence[Factor]) -> Iterator[Finding]:
    highs = {factor: max(interval.high or Decimal() for interval in factor.allowed or ()) for factor in ranges}
    for factor, high in highs.items():
        usual = max((other for rival, other in highs.items() if rival != factor), default=high)
        if high >= _TIMES * max(usual, Decimal(1)):
            yield Finding(WarningCode.OUTLIER, at(label_of(factor, "allowed"), _outlier(high, usual)), factor)


def _outlier(value: object, usual: Decimal) -> Message:
    return Message(
        "{value} is ten times or more beyond its neighbours, such as {usual}. Is the decimal mark in its place?",
        value=value,
        usual=usual,
    )


def _risks_left_out(version: Version, factors: Sequence[Factor]) -> Iterator[Finding]:
    """Find the risks that were added after a factor had listed most of the others."""
    risks = list(version.risks.all())
    limited = [factor for factor in factors if factor.risk_links.all() and factor.role != Role.BASE]
    for risk, older in _added_risks(version, risks, limited) if limited else ():
        names = []
        for factor in older:
            listed = {link.risk_id for link in factor.risk_links.all()}
            if risk.pk not in listed and 2 * len(listed) >= len(risks) - 1:
                names.append(in_quotes(factor.name))
        if names:
            why = Message("It was added later, and these apply only to other risks: {names}.", names=abridged(names))
            yield Finding(WarningCode.RISK_LEFT_OUT, why, risk)


def _added_risks(
    version: Version, risks: Sequence[Risk], factors: Sequence[Factor]
) -> Iterator[tuple[Risk, list[Factor]]]:
    """Yield each risk with the factors whose lists are older: made earlier in this draft, or in the version before."""
    before = Version.objects.published().filter(product=version.product_id, number__lt=version.number).first()
    old_risks = set(before.risks.values_list("code", flat=True)) if before else {risk.code for risk in risks}
    old_factors = set(before.factors.values_list("code", flat=True)) if before else set()
    made = Risk.history.filter(version_id=version.pk, history_type="+", history_change_reason=None)
    added_at = dict(made.values_list("id", "history_date"))
    links = FactorRisk.history.filter(factor_id__in=[factor.pk for factor in factors]).order_by()
    listed_at = dict(links.values_list("factor_id").annotate(last=Max("history_date")))
    for risk in risks:
        if risk.pk in added_at:
            moment = added_at[risk.pk]
            yield risk, [factor for factor in factors if factor.pk in listed_at and listed_at[factor.pk] < moment]
        elif risk.code not in old_risks:
            yield risk, [factor for factor in factors if factor.code in old_factors]
