"""Whether a request may be paid by the plan that it names, and the payments that it comes to."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from office.faults import Code
from office.text import Message, share_of
from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.tariff import PaymentPlan
from tariffs.rating.terms import add_months


@dataclass(frozen=True, slots=True)
class Instalment:
    due: date
    amount: Decimal


def schedule(plan: PaymentPlan | None, start: date, premium: Decimal) -> list[Instalment]:
    """Split a premium by a plan's shares, each rounded half up. The last payment takes what remains."""
    if plan is None:
        return [Instalment(start, premium)]
    amounts, left = [], premium
    for share in plan.shares[:-1]:
        amounts.append(min(share_of(premium, share), left))
        left -= amounts[-1]
    pairs = zip(plan.due_months, [*amounts, left], strict=True)
    return [Instalment(add_months(start, months), amount) for months, amount in pairs]


def check_payment_plan(context: PricingContext, covers: Sequence[PricedCover]) -> None:
    """Refuse a plan whose condition is false for some cover, or whose last payment is due after the end."""
    request = context.request
    plan = context.tariff.payment_plans.get(request.payment_plan or "")
    if plan is None or "months" not in context.facts:
        return
    if plan.allowed_when:
        why_needed = Message("the payment plan “{plan}” needs this fact.", plan=plan.name)
        for cover in covers:
            cover.require(plan.allowed_when.names, why_needed)
            if cover.evaluate(plan.allowed_when, "payment_plan") is False:
                condition = describe_formula(context.tariff.facts, plan.allowed_when)
                why = Message("“{plan}” is allowed only when {condition}.", plan=plan.name, condition=condition)
                context.refuse_result("payment_plan", Code.CONDITION, why)
                return
    last_due = add_months(request.start, max(plan.due_months, default=0))
    if last_due > request.end:
        why = Message("a payment would be due on {day}, after the end of the period.", day=last_due)
        context.refuse_result("payment_plan", Code.CONDITION, why)
