"""The premiums of a contract's states. A long list changes a little at a time, so each object is priced once."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from office.faults import Refused
from office.text import Wording
from tariffs.rating.built_ins import COVERED
from tariffs.rating.calculation import Calculation
from tariffs.rating.endorsements.timeline import State
from tariffs.rating.evidence.recording import TraceRecorder
from tariffs.rating.labels import object_title
from tariffs.rating.objects import total_sum
from tariffs.rating.operations import RuleAction
from tariffs.rating.phrases import about
from tariffs.rating.pricing import price, top_up_of, try_price
from tariffs.rating.request import InsuredObject, QuoteRequest
from tariffs.rating.tables import heading_holds
from tariffs.rating.tariff import Tariff
from tariffs.rating.units import ZERO_AMOUNT

_CIRCUMSTANCES_KEPT = 8


@dataclass(slots=True)
class Exposure:
    """The most that some states ask of authority."""

    total_sum: Decimal = Decimal()
    premium: Decimal = Decimal()
    discounts: dict[int, Fraction] = field(default_factory=dict)  # by the object's number
    referrals: dict[tuple[str, int], Wording] = field(default_factory=dict)  # by the rule and the object's number


@dataclass(frozen=True, slots=True)
class _PricedObject:
    insured: InsuredObject  # kept, so that no other takes its `id`
    premium: Decimal
    total_sum: Decimal
    discount: Fraction
    referrals: tuple[str, ...]  # the codes of rules
    taken: frozenset[str]  # the chosen values that it takes up


class StatePricer:
    """Prices states through the one calculator, which is given only the objects that it has not met yet.

    An object's premium holds while its circumstances do: the quote's own values, and the bands that the totals are in.
    """

    def __init__(self, tariff: Tariff) -> None:
        self.tariff = tariff
        self._recorder = TraceRecorder(tariff)
        self._known: dict[Hashable, dict[int, _PricedObject]] = {}  # by circumstances, and by the object's `id`

    def premium(self, state: State, exposure: Exposure) -> Decimal:
        """Return a state's premium for the whole period, and note it in `exposure`. Raises `Refused`."""
        request = state.request
        objects = self._priced_objects(request)
        if not request.coefficients.keys() <= frozenset().union(*{item.taken for item in objects}):
            price(self.tariff, request)  # only the whole quote tells whether a value that nobody takes is a fault
        premium = sum((item.premium for item in objects), ZERO_AMOUNT)
        premium += top_up_of(self.tariff, premium)
        exposure.premium = max(exposure.premium, premium)
        exposure.total_sum = max(exposure.total_sum, sum((item.total_sum for item in objects), Decimal()))
        for number, item in zip(state.numbers, objects, strict=True):
            if item.discount and item.discount > exposure.discounts.get(number, 0):
                exposure.discounts[number] = item.discount
            for code in item.referrals:
                title = object_title(self.tariff, number, item.insured.name)
                exposure.referrals[code, number] = about(title, self.tariff.rules[code].message)
        return premium

    def _priced_objects(self, request: QuoteRequest) -> list[_PricedObject]:
        if len(self._known) > _CIRCUMSTANCES_KEPT:
            self._known.clear()
        known = self._known.setdefault(tuple(self._circumstances(request)), {})
        new = [position for position, insured in enumerate(request.objects) if id(insured) not in known]
        calculation = try_price(self.tariff, request, only=new or [0])  # with none new, for the limits of the whole
        if calculation.faults:
            raise Refused(calculation.faults)
        known |= {id(item.insured): item for item in self._summarise(calculation)}
        return [known[id(insured)] for insured in request.objects]

    def _summarise(self, calculation: Calculation) -> Iterator[_PricedObject]:
        fired: Mapping[str, Mapping[int, None]] = calculation.context.fired
        referring = [code for code in fired if self.tariff.rules[code].action is RuleAction.REFER]
        for covers in calculation.objects:
            insured, position = covers[0].insured, covers[0].position
            discounts = [self._recorder.trace(cover).discount for cover in covers if cover.taken]
            yield _PricedObject(
                insured=insured,
                premium=sum((cover.premium for cover in covers), Decimal()),
                total_sum=total_sum(self.tariff, [insured]),
                discount=max(discounts, default=Fraction()),
                referrals=tuple(code for code in referring if position in fired[code]),
                taken=frozenset(code for cover in covers for code, is_taken in cover.taken.items() if is_taken),
            )

    def _circumstances(self, request: QuoteRequest) -> Iterator[Hashable]:
        """Yield all that an object's premium depends on besides the object."""
        yield repr((request.inputs, request.coefficients, request.lists))
        read = self.tariff.built_ins_read
        if COVERED in read:
            yield frozenset(cover.risk for insured in request.objects if insured.is_line for cover in insured.covers)
        if "total_count" in read:
            yield self._bands("total_count", sum(insured.count for insured in request.objects))
        if "total_sum" in read:
            yield self._bands("total_sum", total_sum(self.tariff, request.objects))

    def _bands(self, code: str, total: Decimal | int) -> Hashable:
        """Return which headings of the tables hold a total; or the total itself, where more than its band counts."""
        tariff = self.tariff
        if not total or any(code in formula.needs for formula in tariff.formulas):
            return total
        holding: list[bool] = []
        for operation, description in zip(tariff.operations, tariff.descriptions, strict=True):
            table = description.table
            if code not in operation.needs:
                continue
            if table is None or table.interpolate:
                return total
            key = next(key for key in table.keys if key.code == code)
            holding += [heading_holds(heading, total) for heading in table.headings_of(key)]
        return tuple(holding)
