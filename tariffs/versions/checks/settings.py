"""Checks of a version's own settings: the method, the load, currencies, bounds and the term table."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from office.intervals import Interval
from office.text import Listed, Message, Percent
from tariffs.actuarial.method import QUANTILE_TABLES
from tariffs.models import Risk, Version
from tariffs.rating.phrases import in_quotes, months_in_words
from tariffs.rating.terms import MONTHS_IN_YEAR, TermBeyondYear, TermRule
from tariffs.rating.units import BeyondBounds, RateUnit
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    about,
    at,
    check_bounds,
    check_coefficients,
    idle_setting,
    reversed_range,
)
from tariffs.versions.titles import label_of

NEEDS_LOAD = Message("A rate that is computed from statistics needs the load. Give it.")
TERM_IN_PER_CENT = 10  # no term within a year has such a factor


def check_document(draft: Draft) -> Iterator[Finding]:
    if not draft.version.legal_basis:
        why = Message("The methodology names no acts or actuarial standards, as Law No. 4015-1 requires it to.")
        yield Finding(WarningCode.NO_STANDARDS, why, field="legal_basis_ru")


def term_in_per_cent(factor: object) -> Message:
    return Message(
        "A term factor of {factor} multiplies the annual premium by as much. Is it in per cent?", factor=factor
    )


def check_settings(draft: Draft) -> Iterator[Finding]:
    return check_own_settings(draft.version)


def check_own_settings(version: Version) -> Iterator[Finding]:
    """Check a version's settings as they stand in the object, which may hold unsaved ones."""
    risks = version.risks.all()
    with_perils = [risk for risk in risks if risk.perils.all()]
    if with_perils:  # a risk with no n of its own asks the most of the version
        yield from check_method(version, min(with_perils, key=lambda risk: risk.contracts or 0))
    elif version.load is None and any(risk.has_years for risk in risks):
        yield Finding(ErrorCode.BAD_LOAD, NEEDS_LOAD, field="load")
    else:
        yield from _check_load_itself(version)
    yield from _check_load(version)
    yield from about("currencies", _check_currencies(version))
    yield from _check_bounds(version)
    yield from about("term_rule", _check_term_table(version))
    if version.term_rule != TermRule.TABLE and version.term_beyond_year != TermBeyondYear.DAYS:
        yield idle_setting(version, "term_beyond_year", Message("the term rule does not use the table"))


def check_method(version: Version, risk: Risk | None = None) -> Iterator[Finding]:
    """Find what stops a base rate from being computed from statistics. A `risk` may have its own n."""
    quantiles = QUANTILE_TABLES.get(version.quantile_table, {})
    if version.guarantee not in quantiles:
        why = Message(
            "The quantile table has no safety guarantee of {guarantee}. It has: {known}.",
            guarantee=version.guarantee,
            known=Listed(quantiles, "; "),
        )
        yield Finding(ErrorCode.UNKNOWN_GUARANTEE, why, field="guarantee")
    if version.load is None:
        yield Finding(ErrorCode.BAD_LOAD, NEEDS_LOAD, field="load")
    yield from _check_load_itself(version)
    if not (version.contracts or (risk and risk.contracts)):
        yield Finding(
            ErrorCode.FLAWED_STATISTICS,
            Message("The expected number of contracts must be 1 or more."),
            field="contracts",
        )


def _check_load_itself(version: Version) -> Iterator[Finding]:
    if version.load is not None and not 0 <= version.load < 100:
        why = Message("The load must be from 0 to under 100%, and it is {load}.", load=Percent(version.load))
        yield Finding(ErrorCode.BAD_LOAD, why, field="load")


def _check_needs_of_load(version: Version) -> Iterator[Finding]:
    """Find the settings that mean nothing in a version with no load."""
    fields = [
        field for field in (*Version.LOAD_PARTS, "allowed_loads", "termination_keeps_load") if getattr(version, field)
    ]
    fields += [f"refund_{ground}" for ground, refund in version.refunds.items() if refund == Version.Refund.LESS_LOAD]
    if fields:
        labels = Listed(in_quotes(label_of(version, field)) for field in fields)
        why = Message("These settings need the load, which is not given: {settings}.", settings=labels)
        yield Finding(ErrorCode.BAD_LOAD, why, field="load")


def _check_load(version: Version) -> Iterator[Finding]:
    load, commission = version.load, version.commission
    if load is None:
        yield from _check_needs_of_load(version)
        return
    if 0 < load < 1:
        why = Message(
            "The load is only {load}. It is given in per cent: for {meant}, write {number}.",
            load=Percent(load),
            meant=Percent(load.scaleb(2)),
            number=load.scaleb(2),
        )
        yield Finding(WarningCode.LOAD_UNDER_ONE, why, field="load")
    if commission is not None and commission < 0:
        yield Finding(ErrorCode.BAD_LOAD, Message("The commission cannot be negative."), field="commission")
    elif commission is not None and commission > load:
        why = Message(
            "The commission of {commission} is above the load of {load}, of which it is a part.",
            commission=Percent(commission),
            load=Percent(load),
        )
        yield Finding(ErrorCode.COMMISSION_ABOVE_LOAD, why, field="commission")
    else:
        yield from _check_load_parts(version, load)
    for loads in version.allowed_loads or ():
        if loads.is_reversed:
            yield Finding(
                ErrorCode.REVERSED_RANGE,
                at(label_of(version, "allowed_loads"), reversed_range(loads)),
                field="allowed_loads",
            )
        elif loads.low is None or loads.high is None or loads.low < 0 or loads.high > load:
            why = Message(
                "A quote may use a load from 0 to the version's own {load}, so {loads} cannot be allowed.",
                load=Percent(load),
                loads=loads,
            )
            yield Finding(ErrorCode.BAD_LOAD, why, field="allowed_loads")


def _check_load_parts(version: Version, load: Decimal) -> Iterator[Finding]:
    parts = {name: share for name in Version.LOAD_PARTS if (share := getattr(version, name)) is not None}
    for name, share in parts.items():
        if share < 0:
            yield Finding(ErrorCode.BAD_LOAD, Message("A part of the load cannot be negative."), field=name)
    if parts and sum(parts.values()) > load:
        why = Message(
            "The parts of the load come to {total}, which is above the load of {load}.",
            total=Percent(sum(parts.values())),
            load=Percent(load),
        )
        yield Finding(ErrorCode.LOAD_PARTS_ABOVE_LOAD, why, field=list(parts)[-1])


def _check_currencies(version: Version) -> Iterator[Finding]:
    for place, code in enumerate(version.currencies):
        if not re.fullmatch("[A-Z]{3}", code):
            why = Message("“{code}” is not a currency's ISO code, such as RUB or USD.", code=code)
            yield Finding(ErrorCode.BAD_CURRENCY, why)
        elif code in version.currencies[:place]:
            yield Finding(ErrorCode.BAD_CURRENCY, Message("The currency {code} is listed twice.", code=code))


def _check_bounds(version: Version) -> Iterator[Finding]:
    risks, bounds = version.risks.all(), version.coefficient_bounds
    if version.cap is not None and version.cap <= 0:
        why = Message("The cap on the rate must be above 0, and it is {cap}.", cap=Percent(version.cap))
        yield Finding(ErrorCode.NOT_POSITIVE, why, field="cap")
    elif version.cap is not None and risks and all(risk.rate_unit == RateUnit.MONEY for risk in risks):
        yield idle_setting(version, "cap", Message("every risk is priced in money"))
    if version.minimum_premium is not None and version.minimum_premium < 0:
        yield Finding(
            ErrorCode.NOT_POSITIVE, Message("The minimum premium cannot be negative."), field="minimum_premium"
        )
    if bounds is not None:
        yield from about("coefficient_bounds", _check_coefficient_bounds(version, bounds))
    elif version.beyond_bounds == BeyondBounds.HOLD and not any(risk.rate_bounds for risk in risks):
        yield idle_setting(version, "beyond_bounds", Message("the version has no bounds"))


def _check_coefficient_bounds(version: Version, bounds: Interval) -> Iterator[Finding]:
    faults = list(check_bounds(bounds, label_of(version, "coefficient_bounds"), None))
    yield from faults
    if not faults and 1 not in bounds:
        why = Message("A quote with no coefficients is beyond the bounds on their product, {bounds}.", bounds=bounds)
        yield Finding(WarningCode.BEYOND_BOUNDS, why)


def _check_term_table(version: Version) -> Iterator[Finding]:
    table = {row.months: row.factor for row in version.term_rows.all()}
    if version.term_rule != TermRule.TABLE:
        if table:
            yield Finding(
                WarningCode.UNUSED_SETTING, Message("The term table is filled in, but the term rule ignores it.")
            )
        return
    missing = [months for months in range(1, MONTHS_IN_YEAR + 1) if months not in table]
    if missing:
        why = Message("The term table has no factor for these months: {months}.", months=Listed(missing))
        yield Finding(ErrorCode.TERM_MONTH_MISSING, why)
    for months, factor in table.items():
        place = Message("Term table, {months}", months=months_in_words(months))
        yield from check_coefficients([Interval(factor, factor)], place, None)
    if (highest := max(table.values(), default=0)) >= TERM_IN_PER_CENT:
        yield Finding(ErrorCode.TERM_IN_PER_CENT, at(Message("Term table"), term_in_per_cent(highest)))
        return
    for (shorter, higher), (longer, lower) in pairwise(table.items()):
        if 0 < lower < higher:
            why = Message(
                "The term table falls from {higher} ({shorter}) to {lower} ({longer}): longer cover costs less.",
                higher=higher,
                shorter=months_in_words(shorter),
                lower=lower,
                longer=months_in_words(longer),
            )
            yield Finding(WarningCode.TERM_FALLS, why)
    year = table.get(MONTHS_IN_YEAR, 1)
    if year != 1:
        why = Message("The term factor for 12 months is {factor}, although a base rate is for one year.", factor=year)
        yield Finding(WarningCode.TERM_YEAR_NOT_ONE, why)
