"""A cover while it is priced: its facts and chosen values, its trace, and the fields that its faults belong to."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import TYPE_CHECKING, Any

from office.faults import Code
from office.text import Listed, Message, Wording
from office.text.figures import SHOWN_DECIMALS, round_quotient, without_zeros
from tariffs.rating.built_ins import PERIOD_FACTS, SUM_FACTS
from tariffs.rating.context import PricingContext
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import Formula
from tariffs.rating.inputs import Fact, Input, InputType
from tariffs.rating.labels import object_title
from tariffs.rating.phrases import in_quotes
from tariffs.rating.request import InsuredObject
from tariffs.rating.trace import Trace
from tariffs.rating.units import ZERO_AMOUNT

if TYPE_CHECKING:
    from tariffs.rating.tariff import Risk

_WHOLE = InputType.WHOLE  # an enum's member is slow to look up
_NO_MEMBERS: Mapping[str, list["PricedCover"]] = {}


class PricedCover:
    """One risk of one object. Operations read its `facts` and `chosen` values, and write its `trace`."""

    __slots__ = (
        "chosen",
        "context",
        "facts",
        "filled_roles",
        "index",
        "insured",
        "list_code",
        "member",
        "members",
        "position",
        "premium",
        "risk_code",
        "sum_insured",
        "taken",
        "trace",
    )

    def __init__(
        self,
        context: PricingContext,
        insured: InsuredObject,
        position: int,
        index: int,
        risk_code: str,
        sum_insured: Decimal | None,
        facts: dict[str, Any],
        chosen: Mapping[str, Decimal],
    ) -> None:
        self.context = context
        self.insured = insured
        self.position = position  # of the object in the request
        self.index = index  # of the cover in the object
        self.risk_code = risk_code  # empty where the request names no risk of the tariff
        self.sum_insured = sum_insured
        self.facts = facts
        self.chosen = chosen  # the narrowest value that was given for each factor
        self.trace = Trace()
        self.premium = ZERO_AMOUNT
        self.filled_roles: set[str] = set()  # those that take one operation only, and have it
        self.taken: dict[str, bool] = {}  # by chosen value: whether it was taken up, or else kept out by a condition
        self.members = _NO_MEMBERS  # by list: this cover as seen with each member's facts
        self.list_code = ""
        self.member: int | None = None  # None also for the one member of an empty list

    @property
    def risk(self) -> "Risk":
        return self.context.tariff.risks[self.risk_code]

    @property
    def rate(self) -> Fraction:
        return self.trace.rate

    @property
    def shown_rate(self) -> Decimal:
        """As `as_decimal(rate)`, without the cost of a fraction."""
        return without_zeros(round_quotient(self.trace.dividend, self.trace.divisor, SHOWN_DECIMALS))

    @property
    def title(self) -> Wording:
        """The risk, and its object where there are several."""
        if len(self.context.request.objects) == 1:
            return in_quotes(self.risk.name)
        owner = object_title(self.context.tariff, self.position, self.insured.name)
        return Message("“{risk}” ({object})", risk=self.risk.name, object=owner)

    def complete_facts(self) -> None:
        """Work out the computed facts, also for each member of each list, and ask for the required ones."""
        group = self.context.tariff.input_groups[self.list_code]
        for spec in group.computed:
            self._compute(spec)
        for code in group.required:
            if code not in self.facts:
                self.require((code,), Message("fill this in."))
        if self.context.members and not self.list_code:
            self.members = {code: self._with_members(code) for code in self.context.members}

    def _with_members(self, list_code: str) -> list["PricedCover"]:
        views = []
        for member, own_facts in enumerate(self.context.members[list_code]):
            view = self._view(list_code, {**self.facts, **own_facts})
            view.member = member
            view.complete_facts()
            views.append(view)
        return views or [self._view(list_code, self.facts)]

    def _view(self, list_code: str, facts: dict[str, Any]) -> "PricedCover":
        view = PricedCover(
            self.context, self.insured, self.position, self.index, self.risk_code, self.sum_insured, facts, self.chosen
        )
        view.list_code, view.taken, view.filled_roles = list_code, self.taken, self.filled_roles
        return view

    def _compute(self, spec: Input) -> None:
        assert spec.formula is not None
        value = self.evaluate(spec.formula, spec.code)
        if value is None:
            return
        if spec.type is _WHOLE:
            value = floor(value)
        if spec.none_value is not None and value == spec.none_value:
            return
        if spec.bounds is None or spec.bounds.holds(value):
            self.facts[spec.code] = value
            return
        why = Message(
            "“{name}” comes to {value}. Allowed: {allowed}.",
            name=spec.label,
            value=spec.describe(value),
            allowed=spec.bounds.in_words(),
        )
        self.refuse_fact(spec.code, Code.OUT_OF_RANGE, why)

    def evaluate(self, formula: Formula, blamed: str) -> Any:
        """Return a formula's result; or None where a fact that it reads is unknown, or it divides by zero."""
        if not self.facts.keys() >= formula.needs:
            return None
        try:
            return formula.evaluate(self.facts)
        except ZeroDivisionError:
            self.refuse_division_by_zero(formula, blamed)
            return None

    def refuse_division_by_zero(self, formula: Formula, blamed: str) -> None:
        """Note the fault at `blamed`, which is the code of a computed fact, or else a field."""
        facts = self.context.tariff.facts
        why = Message("with these facts, {formula} divides by zero.", formula=describe_formula(facts, formula))
        self.context.refuse(self.fact_field(blamed) if blamed in facts else blamed, Code.OUT_OF_RANGE, why)

    def require(self, codes: Iterable[str], why: Wording) -> None:
        """Ask for whatever the request must still give to make these facts known."""
        faults = self.context.faults
        if not self.insured.covers and ("objects" in faults or self.object_field in faults):
            return  # the object that could not be read may well have given them
        for spec in self.missing(codes):
            if spec.member_of and self.member is None:
                continue  # nothing is required of an empty list
            if spec.is_typed or spec.code in SUM_FACTS:  # any other is unknown only through a fault of its own
                self.refuse_fact(spec.code, Code.REQUIRED, why)

    def missing(self, codes: Iterable[str]) -> list[Input]:
        """Return the unknown typed and built-in facts that these facts come from."""
        facts = self.context.tariff.facts
        sources = dict.fromkeys(source for code in codes if code not in self.facts for source in facts[code].sources)
        return [facts[code] for code in sources if code not in self.facts]

    def lacks_member(self, codes: Iterable[str]) -> bool:
        """Tell whether one of these facts is a member's, and the list is empty."""
        return self.member is None and not self.context.tariff.member_facts.isdisjoint(codes)

    def given(self, code: str) -> Fact | None:
        """Return what the request itself says of a typed fact, in the narrowest scope."""
        request = self.context.request
        if self.member is not None and code in request.lists[self.list_code][self.member]:
            return request.lists[self.list_code][self.member][code]
        return self.insured.inputs.get(code, request.inputs.get(code))

    def describe_facts(self, codes: Iterable[str]) -> Wording:
        facts = self.context.tariff.facts
        return Listed((facts[code].describe_with_label(self.facts[code]) for code in codes), "; ")

    # The fields of the request, spelled as it was sent.

    @property
    def object_field(self) -> str:
        return f"{self.context.request.objects_field}.{self.position}"

    @property
    def cover_field(self) -> str:
        if self.context.request.as_lines:
            return self.object_field
        return f"{self.object_field}.covers.{self.index}"

    @property
    def is_sound(self) -> bool:
        """Whether the rate so far can be relied on: nothing that it rests on has a fault."""
        return bool(self.risk_code) and self.context.is_sound(self.object_field)

    def refuse_fact(self, fact: str, code: Code, why: Wording) -> None:
        self.context.refuse(self.fact_field(fact), code, why)

    def fact_field(self, code: str) -> str:
        """Return the field where a fact was given, or is due. A computed one has that of its first source."""
        facts = self.context.tariff.facts
        spec = facts[code]
        if spec.formula and spec.sources:
            sources = sorted(spec.sources, key=lambda name: (not facts[name].member_of, facts[name].built_in))
            return self.fact_field(sources[0])
        if spec.built_in:
            return self._built_in_field(code)
        if spec.member_of:
            return f"lists.{spec.member_of}.{self.member}.{code}"
        own, shared = f"{self.object_field}.inputs.{code}", f"inputs.{code}"
        request, faults = self.context.request, self.context.faults
        if code in self.insured.inputs or own in faults:
            return own
        if code in request.inputs or shared in faults or not request.objects:
            return shared
        is_asked_in_row = spec.per_object and not request.as_lines
        return own if is_asked_in_row or self.context.some_object_gives(code) else shared

    def _built_in_field(self, code: str) -> str:
        request = self.context.request
        if code in self.context.tariff.lists:
            return f"lists.{code}"
        if code in PERIOD_FACTS:
            return "end"
        if code in ("currency", "payment_plan"):
            return code
        if not request.objects or (code in ("total_count", "total_sum") and code in self.facts):
            return request.objects_field
        if code == "risk":
            return f"{self.cover_field}.risk"
        if code in SUM_FACTS:
            return self.sum_field
        return f"{self.object_field}.count"

    @property
    def sum_field(self) -> str:
        own, shared = f"{self.cover_field}.sum_insured", f"{self.object_field}.sum_insured"
        covers, faults = self.insured.covers, self.context.faults
        if own in faults or (covers and covers[self.index].sum_insured is not None):
            return own
        if shared in faults or self.insured.sum_insured is not None:
            return shared
        return own if any(cover.sum_insured is not None for cover in covers) else shared

    def chosen_field(self, code: str, per_object: bool = False) -> str:
        """Return the field where a factor's value was given, or is due."""
        for prefix, values in self._scopes():
            field = f"{prefix}coefficients.{code}"
            if code in values or field in self.context.faults:
                return field
        request = self.context.request
        if per_object and request.objects and not request.as_lines:
            return f"{self.object_field}.coefficients.{code}"
        return f"coefficients.{code}"

    @property
    def coefficients_field(self) -> str:
        """The narrowest set of chosen values that this cover has."""
        return next((prefix for prefix, values in self._scopes() if values), "") + "coefficients"

    @property
    def rate_field(self) -> str:
        """Where a fault of the rate belongs: at the chosen values, or with none at the risk."""
        return self.coefficients_field if self.chosen else self.fact_field("risk")

    def _scopes(self) -> list[tuple[str, Mapping[str, Decimal]]]:
        covers = self.insured.covers
        return [
            (f"{self.cover_field}.", covers[self.index].coefficients if covers else {}),
            (f"{self.object_field}.", self.insured.coefficients),
            ("", self.context.request.coefficients),
        ]
