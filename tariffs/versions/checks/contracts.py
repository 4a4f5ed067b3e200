"""Checks of what becomes of a contract after it is priced: its payment plans, endorsements and refunds."""

from collections.abc import Iterator
from decimal import Decimal

from office.text import Listed, Message, Percent
from tariffs.models import PaymentPlan, Version
from tariffs.rating.built_ins import SINGLE_PAYMENT
from tariffs.rating.limits import MAX_PERIOD_YEARS
from tariffs.rating.phrases import in_quotes
from tariffs.rating.terms import MONTHS_IN_YEAR, TermRule
from tariffs.versions.checks.draft import Draft
from tariffs.versions.checks.findings import (
    ErrorCode,
    Finding,
    WarningCode,
    about,
    check_coefficients,
    check_condition,
    check_names,
    idle_setting,
    reserved_code,
)
from tariffs.versions.compiling import compile_version
from tariffs.versions.titles import label_of

_BY_MONTHS_LEFT = ("sum_change", "count_change", "indexation")


def check_payment_plans(draft: Draft) -> Iterator[Finding]:
    plans = draft.version.payment_plans.all()
    for plan in plans:
        if plan.code == SINGLE_PAYMENT:
            yield reserved_code(plan, [SINGLE_PAYMENT])
        for why in schedule_faults(plan):
            yield Finding(ErrorCode.BAD_PAYMENT_PLAN, why, plan)
        yield from check_condition(plan, "allowed_when", draft.facts)
        condition = draft.condition(plan.allowed_when)
        if condition and condition.lists:
            why = Message("A plan is for the whole quote, so its condition cannot read a fact of a list's member.")
            yield Finding(ErrorCode.BAD_LIST, why, plan)
    yield from check_names(plans)


def schedule_faults(plan: PaymentPlan) -> Iterator[Message]:
    shares, months = [Decimal(share) for share in plan.shares], plan.due_months
    if any(share <= 0 for share in shares):
        yield Message("Each share must be above 0.")
    elif sum(shares) != 100:
        yield Message(
            "The shares must add up to 100%, and they come to {total}.", total=Percent(sum(shares, Decimal()))
        )
    if len(shares) != len(months):
        yield Message(
            "Each share needs the month in which it is due. Shares: {shares}; months: {months}.",
            shares=len(shares),
            months=len(months),
        )
    last = MAX_PERIOD_YEARS * MONTHS_IN_YEAR
    if months != sorted(months) or not all(0 <= month <= last for month in months):
        yield Message("The months must be in rising order, from 0 to {last}.", last=last)


def check_endorsements(version: Version, compiles: bool) -> Iterator[Finding]:
    """Check the endorsements. Only of a version that `compiles` can it be told in full how its premium behaves."""
    yield from _check_proportion(version, compiles)
    yield from about("risk_increase_range", _check_risk_increase(version))
    yield from _check_refunds(version)


def _check_proportion(version: Version, compiles: bool) -> Iterator[Finding]:
    fields = [f"allows_{kind}" for kind in version.endorsement_kinds if kind in _BY_MONTHS_LEFT]
    if not fields:
        return
    field, names = fields[0], Listed(in_quotes(label_of(version, name)) for name in fields)
    if version.term_rule != TermRule.MONTHS or version.cap is not None:
        why = Message(
            "These endorsements need the term rule “months / 12” and no cap on the rate: {kinds}.", kinds=names
        )
        yield Finding(ErrorCode.BAD_ENDORSEMENT, why, field=field)
    elif compiles and not compile_version(version).is_proportional:
        why = Message(
            "These endorsements need a premium that is proportional to the sum, the count and the months, "
            "and this tariff's is not: {kinds}. Allow amendments in their place.",
            kinds=names,
        )
        yield Finding(ErrorCode.BAD_ENDORSEMENT, why, field=field)


def _check_risk_increase(version: Version) -> Iterator[Finding]:
    if not version.allows_risk_increase:
        return
    allowed = version.risk_increase_range
    if not allowed:
        why = Message("An increase of risk is allowed, but its range of K is not given.")
        yield Finding(ErrorCode.BAD_ENDORSEMENT, why)
        return
    faults = list(check_coefficients(allowed, label_of(version, "risk_increase_range"), None))
    yield from faults
    if not faults and version.charge_excess_only and allowed.lowest < 1:
        why = Message("An increase of risk charges K − 1, so a K of {low} would refund money.", low=allowed.lowest)
        yield Finding(ErrorCode.BAD_ENDORSEMENT, why)


def _check_refunds(version: Version) -> Iterator[Finding]:
    if version.refunds and not version.allows_termination:
        why = Message("Refunds are set by the ground of termination, but early termination is not allowed.")
        yield Finding(WarningCode.UNUSED_SETTING, why, field="allows_termination")
    if version.refund_cooling_off and version.cooling_off_days is None:
        why = Message("The cooling-off period has a refund, but no length. Give its days.")
        yield Finding(WarningCode.ENDLESS_COOLING_OFF, why, field="cooling_off_days")
    elif version.cooling_off_days is not None and not version.refund_cooling_off:
        yield idle_setting(version, "cooling_off_days", Message("no refund is set for the cooling-off period"))
