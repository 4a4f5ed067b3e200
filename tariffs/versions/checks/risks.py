"""Checks of the risks: their statistics, and the base rates that follow from them."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction

from office.faults import Code
from office.text import Message, Money, Percent, Wording, round_half_up
from tariffs import models
from tariffs.actuarial.guarantee import FEW_CLAIMS, expected_claims, has_few_claims
from tariffs.actuarial.reconciliation import Verdict, half_unit, reconcile, typed_decimals
from tariffs.actuarial.working import significant
from tariffs.rating.limits import MAX_SUM_INSURED
from tariffs.rating.tariff import Risk
from tariffs.versions.checks.findings import ErrorCode, Finding, WarningCode, at, check_names
from tariffs.versions.checks.settings import check_method
from tariffs.versions.compiling import compile_risk
from tariffs.versions.titles import label_of, peril_title


def check_risks(version: models.Version) -> Iterator[Finding]:
    risks = version.risks.all()
    if not risks:
        yield Finding(ErrorCode.NO_RISKS, Message("The version has no risks. Add at least one."))
    computable = not any(check_method(version))
    groups = Counter(row.exclusive_group for row in risks)
    for row in risks:
        yield from (faults := list(_check_statistics(row)))
        if computable and not faults:
            risk = compile_risk(row, version)
            yield from _check_base_rate(row, risk, version)
            yield from _check_printed_rates(row, risk)
            yield from _check_claims(row, risk)
        if row.default_sum is not None and not 0 < row.default_sum <= MAX_SUM_INSURED:
            why = Message("The default sum insured must be above 0, up to {limit}.", limit=Money(MAX_SUM_INSURED))
            yield Finding(ErrorCode.BAD_DEFAULT, why, row)
        if row.exclusive_group and groups[row.exclusive_group] == 1:
            why = Message("No other risk is in its group of alternatives, “{group}”.", group=row.exclusive_group)
            yield Finding(WarningCode.LONE_ALTERNATIVE, why, row)
    yield from check_names(risks)


def _check_statistics(row: models.Risk) -> Iterator[Finding]:
    if not row.perils.all():
        yield Finding(ErrorCode.FLAWED_STATISTICS, Message("It has no statistics. Add at least one peril."), row)
    for peril in row.perils.all():
        for fault in peril.statistics.faults():
            why = fault.message if fault.code is Code.REQUIRED else at(label_of(peril, fault.field), fault.message)
            yield Finding(ErrorCode.FLAWED_STATISTICS, _of_peril(row, peril, why), row)


def _of_peril(row: models.Risk, peril: models.Peril, why: Wording) -> Wording:
    perils = list(row.perils.all())
    return why if len(perils) == 1 else at(peril_title(peril, perils.index(peril) + 1), why)


def _check_base_rate(row: models.Risk, risk: Risk, version: models.Version) -> Iterator[Finding]:
    rate = Percent(risk.base_rate)
    if risk.base_rate <= 0 and risk.approved_rate is not None:
        yield Finding(
            ErrorCode.ZERO_RATE, Message("The approved rate must be above 0, and it is {rate}.", rate=rate), row
        )
    elif risk.base_rate <= 0:
        why = Message("The gross rate of {rate} rounds to zero. Keep more decimals.", rate=Percent(risk.rates.gross))
        yield Finding(ErrorCode.ZERO_RATE, why, row)
    elif risk.base_rate > 100:
        why = Message("At a base rate of {rate} the premium exceeds the sum insured.", rate=rate)
        yield Finding(WarningCode.RATE_ABOVE_100, why, row)
    elif version.cap is not None and 0 < version.cap < risk.base_rate:
        why = Message("The base rate of {rate} is already above the cap of {cap}.", rate=rate, cap=Percent(version.cap))
        yield Finding(WarningCode.CAP_BELOW_RATE, why, row)


def _check_printed_rates(row: models.Risk, risk: Risk) -> Iterator[Finding]:
    templates = (
        (risk.approved_rate, Message("The approved rate is {printed}, but the statistics give {computed}.")),
        (risk.reference_rate, Message("The rate to reconcile with is {printed}, but the statistics give {computed}.")),
    )
    for printed, message in templates:
        if printed is not None and printed > 0 and reconcile(risk.statistics, printed) is Verdict.MISMATCH:
            computed = round_half_up(risk.rates.gross, typed_decimals(printed))
            why = Message(message.template, printed=Percent(printed), computed=Percent(computed))
            yield Finding(WarningCode.RATE_MISMATCH, why, row)


def _check_claims(row: models.Risk, risk: Risk) -> Iterator[Finding]:
    for peril in row.perils.all():
        if peril.probability is None or peril.claims is None:
            continue
        exposure = peril.exposure or risk.statistics.contracts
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
    if has_few_claims(risk.statistics):
        why = Message(
            "The expected number of claims is {claims}. With under {few}, the risk loading may not give its guarantee.",
            claims=significant(expected_claims(risk.statistics)),
            few=FEW_CLAIMS,
        )
        yield Finding(WarningCode.FEW_CLAIMS, why, row)
