"""Checks of the risks: where their base rates come from, their statistics, sums and bounds."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from office.faults import Code
from office.text import Message, Money, Percent, Wording, round_half_up
from tariffs import models
from tariffs.actuarial.guarantee import FEW_CLAIMS, expected_claims, has_few_claims
from tariffs.actuarial.method import Rates
from tariffs.actuarial.reconciliation import Verdict, half_unit, reconcile, typed_decimals
from tariffs.actuarial.statistics import RiskStatistics
from tariffs.actuarial.trend import LossHistory
from tariffs.actuarial.working import significant
from tariffs.rating.limits import MAX_SUM_INSURED
from tariffs.rating.operations import Role
from tariffs.rating.tariff import Risk
from tariffs.rating.units import RateUnit
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    at,
    check_bounds,
    check_names,
    idle_setting,
    reversed_range,
)
from tariffs.versions.checks.settings import check_method
from tariffs.versions.compiling import compile_risk
from tariffs.versions.titles import label_of, peril_title

_COARSE = Fraction(3, 100)  # the share of a rate that its rounding may change unremarked


def check_risks(draft: Draft) -> Iterator[Finding]:
    version = draft.version
    risks = version.risks.all()
    if not risks:
        yield Finding(ErrorCode.NO_RISKS, Message("The version has no risks. Add at least one."))
    groups = Counter(row.exclusive_group for row in risks)
    for row in risks:
        yield from _check_source_of_rate(row, draft)
        faults = [*_check_statistics(row), *_check_years(row, version)]
        if row.rate_bounds is not None:
            faults += check_bounds(row.rate_bounds, label_of(row, "rate_bounds"), row)
        yield from faults
        if not faults and not (row.perils.all() and any(check_method(version, row))):
            yield from _check_rates(row, compile_risk(row, version), version)
        yield from _check_sums(row)
        if row.exclusive_group and groups[row.exclusive_group] == 1:
            why = Message("No other risk is in its group of alternatives, “{group}”.", group=row.exclusive_group)
            yield Finding(WarningCode.LONE_ALTERNATIVE, why, row)
    yield from check_names(risks)


def _check_source_of_rate(row: models.Risk, draft: Draft) -> Iterator[Finding]:
    factors = draft.version.factors.all()
    bases = [factor for factor in factors if factor.role == Role.BASE and row in draft.risks_of(factor)]
    if not (row.has_statistics or bases or row.approved_rate is not None):
        why = Message(
            "It has no base rate: no approved rate, no table of base rates and no statistics. Give it one of these."
        )
        yield Finding(ErrorCode.FLAWED_STATISTICS, why, row)
    unconditional = [factor for factor in bases if not factor.allowed_when]
    if unconditional and row.approved_rate is not None:
        reason = Message("the base rate is always taken from “{name}”", name=unconditional[0].name)
        yield idle_setting(row, "approved_rate", reason)
    if row.has_statistics and row.rate_unit == RateUnit.MONEY and row.approved_rate is None and not unconditional:
        why = Message(
            "Its statistics give a rate in per cent of the sum insured, but it is charged as a price in money."
        )
        yield Finding(WarningCode.MIXED_UNITS, why, row)
    if not row.has_statistics and row.reference_rate is not None:
        yield idle_setting(row, "reference_rate", Message("the risk has no statistics"))
    if not row.perils.all() and row.contracts is not None:
        yield idle_setting(row, "contracts", Message("the risk has no statistics"))
    for field in ("guarantee", "first_year"):
        if not row.has_years and getattr(row, field) is not None:
            yield idle_setting(row, field, Message("the risk has no loss ratios by year"))


def _check_sums(row: models.Risk) -> Iterator[Finding]:
    for sums in row.sums or ():
        if sums.is_reversed:
            yield Finding(ErrorCode.REVERSED_RANGE, at(label_of(row, "sums"), reversed_range(sums)), row)
        elif sums.low is None or not 0 <= sums.low <= MAX_SUM_INSURED or sums.high == 0:
            why = Message(
                "A sum insured is above 0, up to {limit}, and {sums} is not.", limit=MAX_SUM_INSURED, sums=sums
            )
            yield Finding(ErrorCode.NOT_POSITIVE, why, row)
    if row.default_sum is None:
        return
    if not 0 < row.default_sum <= MAX_SUM_INSURED:
        why = Message("The default sum insured must be above 0, up to {limit}.", limit=Money(MAX_SUM_INSURED))
        yield Finding(ErrorCode.BAD_DEFAULT, why, row)
    elif row.sums and row.default_sum not in row.sums:
        why = Message(
            "The default {value} is not allowed. Allowed: {allowed}.", value=row.default_sum, allowed=row.sums
        )
        yield Finding(ErrorCode.BAD_DEFAULT, why, row)


def _check_statistics(row: models.Risk) -> Iterator[Finding]:
    for peril in row.perils.all():
        for fault in peril.statistics.faults():
            why = fault.message if fault.code is Code.REQUIRED else at(label_of(peril, fault.field), fault.message)
            yield Finding(ErrorCode.FLAWED_STATISTICS, _of_peril(row, peril, why), row)


def _check_years(row: models.Risk, version: models.Version) -> Iterator[Finding]:
    history = row.history_in(version)
    if row.has_years and row.perils.all():
        yield Finding(ErrorCode.FLAWED_STATISTICS, Message("It has both perils and years. Keep one method."), row)
    for fault in history.faults() if history else ():
        code = ErrorCode.UNKNOWN_GUARANTEE if fault.field == "guarantee" else ErrorCode.FLAWED_STATISTICS
        yield Finding(code, fault.message, row)


def _of_peril(row: models.Risk, peril: models.Peril, why: Wording) -> Wording:
    perils = list(row.perils.all())
    return why if len(perils) == 1 else at(peril_title(peril, perils.index(peril) + 1), why)


def _check_rates(row: models.Risk, risk: Risk, version: models.Version) -> Iterator[Finding]:
    if risk.base_rate is not None:
        yield from _check_base_rate(row, risk, risk.base_rate, version)
    if risk.basis and risk.rates and risk.rate_unit is RateUnit.PERCENT:
        yield from _check_printed_rates(row, risk.basis, risk.rates)
    if risk.statistics:
        yield from _check_claims(row, risk.statistics)


def _check_base_rate(row: models.Risk, risk: Risk, base_rate: Decimal, version: models.Version) -> Iterator[Finding]:
    is_percent = risk.rate_unit is RateUnit.PERCENT
    rate = Percent(base_rate) if is_percent else base_rate
    if base_rate <= 0:
        why = Message("The approved rate must be above 0, and it is {rate}.", rate=rate)
        if risk.rates and risk.approved_rate is None:
            gross = Percent(risk.rates.gross)
            why = Message("The gross rate of {rate} rounds to zero. Keep more decimals.", rate=gross)
        yield Finding(ErrorCode.ZERO_RATE, why, row)
        return
    if risk.rates and risk.approved_rate is None and abs(Fraction(base_rate) / risk.rates.gross - 1) > _COARSE:
        why = Message(
            "Rounding turns the gross rate of {gross} into {rate}. Keep more decimals of a base rate.",
            gross=Percent(significant(risk.rates.gross, 3)),
            rate=rate,
        )
        yield Finding(WarningCode.COARSE_RATE, why, row)
    if is_percent and base_rate > 100:
        why = Message("At a base rate of {rate} the premium exceeds the sum insured.", rate=rate)
        yield Finding(WarningCode.RATE_ABOVE_100, why, row)
    elif is_percent and version.cap is not None and 0 < version.cap < base_rate:
        why = Message("The base rate of {rate} is already above the cap of {cap}.", rate=rate, cap=Percent(version.cap))
        yield Finding(WarningCode.CAP_BELOW_RATE, why, row)
    if risk.rate_bounds and base_rate not in risk.rate_bounds:
        why = Message(
            "The base rate of {rate} is already beyond its bounds, {bounds}.", rate=rate, bounds=risk.rate_bounds
        )
        yield Finding(WarningCode.BEYOND_BOUNDS, why, row)
    if version.final_rate_decimals is not None and not round_half_up(base_rate, version.final_rate_decimals):
        why = Message("A rate of {rate} rounds to zero. Keep more decimals of the final rate.", rate=rate)
        yield Finding(WarningCode.ROUNDED_AWAY, why, row)


def _check_printed_rates(row: models.Risk, statistics: RiskStatistics | LossHistory, rates: Rates) -> Iterator[Finding]:
    templates = (
        (row.approved_rate, Message("The approved rate is {printed}, but the statistics give {computed}.")),
        (row.reference_rate, Message("The rate to reconcile with is {printed}, but the statistics give {computed}.")),
    )
    for printed, message in templates:
        if printed is not None and printed > 0 and reconcile(statistics, printed) is Verdict.MISMATCH:
            computed = round_half_up(rates.gross, typed_decimals(printed))
            why = Message(message.template, printed=Percent(printed), computed=Percent(computed))
            yield Finding(WarningCode.RATE_MISMATCH, why, row)


def _check_claims(row: models.Risk, statistics: RiskStatistics) -> Iterator[Finding]:
    for peril in row.perils.all():
        if peril.probability is None or peril.claims is None:
            continue
        exposure = peril.exposure or statistics.contracts
        observed = peril.claims / Fraction(exposure)
        # One claim either way, and the rounding of q.
        if abs(observed - Fraction(peril.probability)) > 1 / Fraction(exposure) + half_unit(peril.probability):
            why = Message(
                "The probability is stated as {stated}, but the claims give {claims} / {exposure} = {observed}.",
                stated=peril.probability,
                claims=peril.claims,
                exposure=exposure,
                observed=round_half_up(observed, typed_decimals(peril.probability)),
            )
            yield Finding(WarningCode.FREQUENCY_MISMATCH, _of_peril(row, peril, why), row)
    if has_few_claims(statistics):
        why = Message(
            "The expected number of claims is {claims}. With under {few}, the risk loading may not give its guarantee.",
            claims=significant(expected_claims(statistics)),
            few=FEW_CLAIMS,
        )
        yield Finding(WarningCode.FEW_CLAIMS, why, row)
