"""Checks of a version's own settings: the method, the load, the cap, the term table and the endorsements."""

from collections.abc import Iterator
from itertools import pairwise

from office.intervals import Interval
from office.text import Listed, Message, Percent
from tariffs.actuarial.method import QUANTILE_TABLES
from tariffs.models import Version
from tariffs.rating.phrases import months_in_words
from tariffs.rating.terms import MONTHS_IN_YEAR, TermRule
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    at,
    check_coefficients,
    is_reversed,
    reversed_range,
)
from tariffs.versions.titles import label_of

_BY_MONTHS_LEFT = ("sum_change", "count_change", "indexation")


def check_settings(version: Version) -> Iterator[Finding]:
    yield from check_method(version)
    yield from _check_load(version)
    if version.cap is not None and version.cap <= 0:
        why = Message("The cap on the rate must be above 0, and it is {cap}.", cap=Percent(version.cap))
        yield Finding(ErrorCode.NOT_POSITIVE, why)
    yield from _check_term_table(version)
    yield from _check_endorsements(version)


def check_method(version: Version) -> Iterator[Finding]:
    """With any of these, no base rate can be computed."""
    quantiles = QUANTILE_TABLES.get(version.quantile_table, {})
    if version.guarantee not in quantiles:
        why = Message(
            "The quantile table has no safety guarantee of {guarantee}. It has: {known}.",
            guarantee=version.guarantee,
            known=Listed(quantiles, "; "),
        )
        yield Finding(ErrorCode.UNKNOWN_GUARANTEE, why)
    if not 0 <= version.load < 100:
        why = Message("The load must be from 0 to under 100%, and it is {load}.", load=Percent(version.load))
        yield Finding(ErrorCode.BAD_LOAD, why)
    if version.contracts < 1:
        yield Finding(ErrorCode.FLAWED_STATISTICS, Message("The expected number of contracts must be 1 or more."))


def _check_load(version: Version) -> Iterator[Finding]:
    load, commission = version.load, version.commission
    if 0 < load < 1:
        why = Message(
            "The load is only {load}. It is given in per cent: for {meant}, write {number}.",
            load=Percent(load),
            meant=Percent(load.scaleb(2)),
            number=load.scaleb(2),
        )
        yield Finding(WarningCode.LOAD_UNDER_ONE, why)
    if commission is not None and commission < 0:
        yield Finding(ErrorCode.BAD_LOAD, Message("The commission cannot be negative."))
    elif commission is not None and commission > load:
        why = Message(
            "The commission of {commission} is above the load of {load}, of which it is a part.",
            commission=Percent(commission),
            load=Percent(load),
        )
        yield Finding(ErrorCode.COMMISSION_ABOVE_LOAD, why)
    for loads in version.allowed_loads or ():
        if is_reversed(loads):
            yield Finding(ErrorCode.REVERSED_RANGE, at(label_of(version, "allowed_loads"), reversed_range(loads)))
        elif loads.low is None or loads.high is None or loads.low < 0 or loads.high > load:
            why = Message(
                "A quote may use a load from 0 to the version's own {load}, so {loads} cannot be allowed.",
                load=Percent(load),
                loads=loads,
            )
            yield Finding(ErrorCode.BAD_LOAD, why)


def _check_term_table(version: Version) -> Iterator[Finding]:
    table = {row.months: row.factor for row in version.term_rows.all()}
    if version.term_rule != TermRule.TABLE:
        if table:
            yield Finding(
                WarningCode.UNUSED_SETTING, Message("The term table is filled in, but the term rule ignores it.")
            )
        return
    if missing := [months for months in range(1, MONTHS_IN_YEAR + 1) if months not in table]:
        why = Message("The term table has no factor for these months: {months}.", months=Listed(missing))
        yield Finding(ErrorCode.TERM_MONTH_MISSING, why)
    for months, factor in table.items():
        place = Message("Term table, {months}", months=months_in_words(months))
        yield from check_coefficients([Interval(factor, factor)], place, None)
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
    if (year := table.get(MONTHS_IN_YEAR, 1)) != 1:
        why = Message("The term factor for 12 months is {factor}, although a base rate is for one year.", factor=year)
        yield Finding(WarningCode.TERM_YEAR_NOT_ONE, why)


def _check_endorsements(version: Version) -> Iterator[Finding]:
    kinds = [label_of(version, f"allows_{kind}") for kind in version.endorsement_kinds if kind in _BY_MONTHS_LEFT]
    if kinds and (version.term_rule != TermRule.MONTHS or version.cap is not None):
        why = Message(
            "These endorsements need the term rule “months / 12” and no cap on the rate: {kinds}.",
            kinds=Listed(Message("“{name}”", name=kind) for kind in kinds),
        )
        yield Finding(ErrorCode.BAD_ENDORSEMENT, why)
    if not version.allows_risk_increase:
        return
    allowed = version.risk_increase_range
    if not allowed:
        yield Finding(
            ErrorCode.BAD_ENDORSEMENT, Message("An increase of risk is allowed, but its range of K is not given.")
        )
    elif faults := list(check_coefficients(allowed, label_of(version, "risk_increase_range"), None)):
        yield from faults
    elif version.charge_excess_only and allowed.lowest < 1:
        why = Message("An increase of risk charges K − 1, so a K of {low} would refund money.", low=allowed.lowest)
        yield Finding(ErrorCode.BAD_ENDORSEMENT, why)
