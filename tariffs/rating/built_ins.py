"""The facts that every tariff may read without declaring them."""

from collections.abc import Iterable, Mapping, Sequence

from office.text import ROUBLES, Message, Text, Wording
from tariffs.rating.inputs import Input, InputList, InputType

DEFAULT_CURRENCY = ROUBLES
SINGLE_PAYMENT = "single"

PERIOD_FACTS = ("months", "days")
SUM_FACTS = ("sum_insured", "object_sum", "total_sum")
COUNT_FACTS = ("count", "total_count")

# What `years()` and `covered()` read. No input can have these codes.
START = "years()"
COVERED = "covered()"


def built_in_facts(
    risks: Mapping[str, Wording],
    currencies: Sequence[str] = (),
    lists: Iterable[InputList] = (),
    payment_plans: Mapping[str, Wording] | None = None,
) -> dict[str, Input]:
    """Return the built-in facts of a tariff, by code. A product's own input of the same code replaces one."""
    currency_names = {code: Text(code) for code in currencies or [DEFAULT_CURRENCY]}
    plan_names = {SINGLE_PAYMENT: Message("In one payment"), **(payment_plans or {})}
    facts = [
        Input("months", Message("Term in months"), InputType.WHOLE, built_in=True),
        Input("days", Message("Term in days"), InputType.WHOLE, built_in=True),
        Input("risk", Message("Risk"), InputType.CHOICE, choices=risks, built_in=True),
        Input("sum_insured", Message("Sum insured"), InputType.DECIMAL, built_in=True),
        Input("count", Message("Count"), InputType.WHOLE, built_in=True),
        Input("object_sum", Message("Sum insured of the object"), InputType.DECIMAL, built_in=True),
        Input("total_count", Message("Count over all objects"), InputType.WHOLE, built_in=True),
        Input("total_sum", Message("Total sum insured"), InputType.DECIMAL, built_in=True),
        Input("currency", Message("Currency"), InputType.CHOICE, choices=currency_names, built_in=True),
        Input("payment_plan", Message("Payment plan"), InputType.CHOICE, choices=plan_names, built_in=True),
    ]
    for members in lists:
        label = Message("{list}, how many", list=members.name)
        facts.append(Input(members.code, label, InputType.WHOLE, bounds=members.size, built_in=True))
    return {fact.code: fact for fact in facts}
