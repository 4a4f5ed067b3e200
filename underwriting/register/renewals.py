"""Why a renewal's premium differs from that of the quote which it renews.

The old terms are replaced by the new, one at a time, and the calculator prices each mixture. A part is the
difference between two neighbouring premiums, so the parts add up to the whole change, to the kopeck.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from typing import Any, Self

from office.text import Listed, Message, Money, Percent
from tariffs.rating.calculation import CAP, LOAD, TERM, Calculation, Step, total_sum
from tariffs.rating.phrases import step_label
from tariffs.rating.pricing import price_lines
from tariffs.rating.request import Line
from tariffs.rating.tariff import Tariff
from underwriting.quotes.models import Quote


@dataclass(frozen=True, slots=True)
class Part:
    label: object
    detail: object  # what changed
    change: Decimal
    premium: Decimal  # after it
    capped: bool  # the cap holds some line's rate, and so may have swallowed the change


@dataclass(frozen=True, slots=True)
class _Mixture:
    tariff: Tariff
    lines: Sequence[Line]
    steps: Sequence[Step]

    def with_step(self, code: str, step: Step | None) -> Self:
        others = [other for other in self.steps if other.code != code]
        return replace(self, steps=[*others, step] if step else others)


_Stage = tuple[object, object, _Mixture]


def premium_change(quote: Quote) -> dict[str, Any]:
    """How a renewal's premium came from the old one. Nothing for a quote that renews none."""
    if (old := quote.renews) is None:
        return {}
    return {"old": old, "new": quote, "parts": explain_change(old.calculation(), quote.calculation())}


def explain_change(old: Calculation, new: Calculation) -> list[Part]:
    """A part for each thing that changed, even where the premium did not."""
    parts, before = [], old.premium
    for label, detail, mixture in _stages(old, new):
        lines = price_lines(mixture.tariff, mixture.lines, mixture.steps)
        after = sum((priced.premium for priced in lines), Decimal("0.00"))
        parts.append(Part(label, detail, after - before, after, any(priced.capped for priced in lines)))
        before = after
    return parts


def _stages(old: Calculation, new: Calculation) -> Iterator[_Stage]:
    """A dropped risk leaves first, at its old premium. An added one comes last, at its new one."""
    old_lines, new_lines = old.by_risk(), new.by_risk()
    kept = [risk for risk in new_lines if risk in old_lines]
    were, are = ([priced for risk in kept for priced in lines[risk]] for lines in (old_lines, new_lines))
    mixture = _Mixture(old.tariff, [priced.line for priced in were], old.steps)
    if dropped := [old.tariff.risks[risk].name for risk in old_lines if risk not in kept]:
        yield Message("Risks dropped"), Listed(dropped, "; "), mixture
    if _covers(mixture.lines) != _covers(lines := [priced.line for priced in are]):
        mixture = replace(mixture, lines=lines)
        yield Message("Sums insured and counts"), _shift(Money(total_sum(were)), Money(total_sum(are))), mixture
    if kept:
        yield from _rate_stages(mixture, new, kept)
    if added := [new.tariff.risks[risk].name for risk in new_lines if risk not in kept]:
        yield Message("Risks added"), Listed(added, "; "), _Mixture(new.tariff, new.request.lines, new.steps)


def _rate_stages(mixture: _Mixture, new: Calculation, risks: list[str]) -> Iterator[_Stage]:
    old_tariff, pairs = mixture.tariff, [(mixture.tariff.risks[risk], new.tariff.risks[risk]) for risk in risks]
    rates = [
        Listed((now.name, _shift(Percent(was.base_rate), Percent(now.base_rate))), ": ")
        for was, now in pairs
        if was.base_rate != now.base_rate
    ]
    if rates:
        mixture = replace(mixture, tariff=replace(old_tariff, risks=new.tariff.risks))
        yield Message("Base rates"), Listed(rates, "; "), mixture

    old_steps, new_steps = ({step.code: step for step in steps} for steps in (mixture.steps, new.steps))
    for code in dict.fromkeys([TERM, LOAD, *new_steps, *old_steps]):
        before, after = old_steps.get(code), new_steps.get(code)
        if any(_multiplier(before, risk) != _multiplier(after, risk) for risk in risks):
            mixture = mixture.with_step(code, after)
            yield step_label(after or old_steps[code]), _step_shift(before, after), mixture

    if old_tariff.cap != new.tariff.cap:
        caps = (None if cap is None else Percent(cap) for cap in (old_tariff.cap, new.tariff.cap))
        yield step_label(Step(CAP, Decimal())), _shift(*caps), replace(mixture, tariff=new.tariff)


def _covers(lines: Sequence[Line]) -> list[tuple[str, Decimal, int]]:
    return sorted((line.risk, line.sum_insured, line.count) for line in lines)


def _multiplier(step: Step | None, risk: str) -> Fraction:
    return Fraction(step.value if step and step.applies_to(risk) else 1)


def _step_shift(before: Step | None, after: Step | None) -> object:
    if before and after and before.value == after.value:
        return Message("now applies to other risks")
    return _shift(before and before.value, after and after.value)


def _shift(before: object, after: object) -> Listed:
    return Listed((Message("not applied") if value is None else value for value in (before, after)), " → ")
