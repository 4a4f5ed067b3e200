"""The one calculator.

    rate    = base rate × load factor × term factor × every coefficient that applies to the line's risk
    rate    = min(rate, the cap)
    premium = sum insured × count × rate / 100, rounded half up to the kopeck

That is the only rounding: numerators and denominators are multiplied apart, and divided last.
"""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from tariffs.language import Message, Money
from tariffs.language.figures import round_ratio
from tariffs.rating.calculation import LOAD, TERM, Calculation, PricedLine, Step
from tariffs.rating.factors import factor_steps
from tariffs.rating.faults import Code, Refused
from tariffs.rating.limits import PREMIUM_CEILING
from tariffs.rating.request import Line, QuoteRequest
from tariffs.rating.review import Review
from tariffs.rating.tariff import Risk, Tariff
from tariffs.rating.terms import term_factor


def price(tariff: Tariff, request: QuoteRequest) -> Calculation:
    """Price a request, or raise `Refused` with every fault in it."""
    review = Review(tariff, request)
    coefficients = factor_steps(review)
    if review.faults:
        raise Refused(review.faults.values())
    steps = _load_and_term_steps(review) + coefficients
    lines = price_lines(tariff, request.lines, steps)
    premium = sum((priced.premium for priced in lines), Decimal())
    _check_premiums(review, lines, premium)
    if review.faults:
        raise Refused(review.faults.values())
    return Calculation(tariff, request, review.facts, steps, lines, premium)


def price_lines(tariff: Tariff, lines: Sequence[Line], steps: Sequence[Step]) -> list[PricedLine]:
    rates: dict[str, tuple[Fraction, bool]] = {}
    priced = []
    for line in lines:
        risk = tariff.risks[line.risk]
        if line.risk not in rates:
            rates[line.risk] = _rate(risk, steps, tariff.cap)
        rate, capped = rates[line.risk]
        roubles, parts = line.sum_insured.as_integer_ratio()
        premium = round_ratio(roubles * line.count * rate.numerator, parts * rate.denominator * 100, 2)
        priced.append(PricedLine(line, risk, rate, premium, capped))
    return priced


def _rate(risk: Risk, steps: Sequence[Step], cap: Decimal | None) -> tuple[Fraction, bool]:
    """The final rate, and whether the cap holds it."""
    numerator, denominator = risk.base_rate.as_integer_ratio()
    for step in steps:
        if step.applies_to(risk.code):
            above, below = step.value.as_integer_ratio()
            numerator *= above
            denominator *= below
    rate = Fraction(numerator, denominator)
    return (Fraction(cap), True) if cap is not None and rate > cap else (rate, False)


def _load_and_term_steps(review: Review) -> list[Step]:
    tariff, load = review.tariff, review.request.load
    steps = []
    if load is not None and load != tariff.load:
        steps.append(Step(LOAD, tariff.load_factor(load)))
    term = term_factor(tariff.term_rule, tariff.term_table, int(review.facts["months"]), int(review.facts["days"]))
    if term is not None:
        steps.append(Step(TERM, term))
    return steps


def _check_premiums(review: Review, lines: Sequence[PricedLine], premium: Decimal) -> None:
    for position, priced in enumerate(lines):
        if not priced.premium:
            why = Message("at {value} the premium rounds to zero. Raise the sum.", value=Money(priced.line.sum_insured))
            review.refuse(f"lines.{position}.sum_insured", Code.OUT_OF_RANGE, why)
    if premium >= PREMIUM_CEILING:
        why = Message("the premium must stay below {limit}.", limit=Money(PREMIUM_CEILING))
        review.refuse("lines", Code.OUT_OF_RANGE, why)
