"""The one calculator.

    rate    = base rate × load factor × term factor × every coefficient that applies to the line's risk
    rate    = min(rate, the cap)
    premium = sum insured × count × rate / 100, rounded half up to the kopeck

That is the only rounding: numerators and denominators are multiplied apart, and divided last.
"""

from collections.abc import Sequence
from decimal import Decimal

from office.faults import Code, Refused
from office.text import Message, Money
from office.text.figures import EXACT, round_quotient
from tariffs.rating.calculation import LOAD, TERM, Calculation, PricedLine, Step
from tariffs.rating.factors import factor_steps
from tariffs.rating.limits import PREMIUM_CEILING
from tariffs.rating.request import Line, QuoteRequest
from tariffs.rating.review import Review
from tariffs.rating.tariff import Risk, Tariff
from tariffs.rating.terms import term_factor

_NOTHING = Decimal()
_PER_CENT = Decimal("0.01")
_multiply = EXACT.multiply


def price(tariff: Tariff, request: QuoteRequest) -> Calculation:
    """Price a request, or raise `Refused` with every fault in it."""
    review = Review(tariff, request)
    steps = factor_steps(review)
    if review.faults:
        raise Refused(review.faults.values())
    _put_load_and_term_first(review, steps)
    lines = price_lines(tariff, request.lines, steps)
    premium = _checked_total(review, lines)
    if review.faults:
        raise Refused(review.faults.values())
    return Calculation(tariff, request, review.facts, steps, lines, premium)


def price_lines(tariff: Tariff, lines: Sequence[Line], steps: Sequence[Step]) -> list[PricedLine]:
    rates: dict[str, tuple[Decimal, int, bool]] = {}
    priced = []
    for line in lines:
        risk = tariff.risks[line.risk]
        if line.risk not in rates:
            rates[line.risk] = _rate(risk, steps, tariff.cap)
        dividend, divisor, capped = rates[line.risk]
        exposed = _multiply(line.sum_insured, line.count)
        premium = round_quotient(_multiply(_multiply(exposed, dividend), _PER_CENT), divisor, 2)
        priced.append(PricedLine(line, risk, dividend, divisor, premium, capped))
    return priced


def _rate(risk: Risk, steps: Sequence[Step], cap: Decimal | None) -> tuple[Decimal, int, bool]:
    """The final rate as a dividend and a divisor, and whether the cap holds it."""
    dividend, divisor = risk.base_rate, 1
    for step in steps:
        factor, value = step.factor, step.value
        if factor is None or not factor.risks or risk.code in factor.risks:
            if isinstance(value, Decimal):
                dividend = _multiply(dividend, value)
            else:
                dividend, divisor = _multiply(dividend, value.numerator), divisor * value.denominator
    if cap is not None and dividend > _multiply(cap, divisor):
        return cap, 1, True
    return dividend, divisor, False


def _put_load_and_term_first(review: Review, steps: list[Step]) -> None:
    tariff, load = review.tariff, review.request.load
    term = term_factor(tariff.term_rule, tariff.term_table, review.months, review.days)
    if term is not None:
        steps.insert(0, Step(TERM, term))
    if load is not None and load != tariff.load:
        steps.insert(0, Step(LOAD, tariff.load_factor(load)))


def _checked_total(review: Review, lines: Sequence[PricedLine]) -> Decimal:
    premium = _NOTHING
    for position, priced in enumerate(lines):
        premium += priced.premium
        if not priced.premium:
            why = Message("at {value} the premium rounds to zero. Raise the sum.", value=Money(priced.line.sum_insured))
            review.refuse(f"lines.{position}.sum_insured", Code.OUT_OF_RANGE, why)
    if premium >= PREMIUM_CEILING:
        why = Message("the premium must stay below {limit}.", limit=Money(PREMIUM_CEILING))
        review.refuse("lines", Code.OUT_OF_RANGE, why)
    return premium
