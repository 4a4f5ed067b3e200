"""A methodologist's rules, which decline, refer or warn in their own words."""

from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING

from office.faults import Caution, Code, Fault
from office.text import Message, Text, Wording
from tariffs.rating.context import PricingContext
from tariffs.rating.covers import PricedCover
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import Formula
from tariffs.rating.labels import object_title
from tariffs.rating.operations.factors import limited_to, why_unknown
from tariffs.rating.operations.operation import Description, Operation, Role
from tariffs.rating.phrases import about, abridged

if TYPE_CHECKING:
    from tariffs.rating.tariff import Tariff

REFERRAL = "referral"  # the code of the warning that puts a quote beyond an underwriter's authority


class RuleAction(StrEnum):
    DECLINE = "decline"
    REFER = "refer"
    WARN = "warn"


_OUTCOMES = {
    RuleAction.DECLINE: Message("The risk is not accepted when {condition}."),
    RuleAction.REFER: Message("A senior underwriter must approve the quote when {condition}."),
    RuleAction.WARN: Message("The underwriter is warned when {condition}."),
}


@dataclass(kw_only=True, eq=False)
class Rule(Operation):
    """Is tried for each cover, and each member of a list that it reads. It does not fire on an unknown fact."""

    code: str
    when: Formula
    action: RuleAction
    message: Text
    risks: frozenset[str] = frozenset()

    def __post_init__(self) -> None:
        self.role = Role.RULE
        self.reads = self.when.names
        self.field = f"rules.{self.code}"

    @property
    def needs(self) -> frozenset[str]:
        return self.when.needs

    def _views(self, cover: PricedCover) -> list[PricedCover]:
        return cover.members[self.when.lists[0]] if self.when.lists else [cover]

    def apply(self, cover: PricedCover) -> None:
        for view in self._views(cover):
            if view.evaluate(self.when, self.field):
                cover.context.fired.setdefault(self.code, {})[cover.position] = None

    def refuse_if_declining(self, context: PricingContext) -> None:
        """Turn a rule that has fired into a fault, if that is its action."""
        if self.action is RuleAction.DECLINE:
            message = self._naming_objects(context)
            context.faults.setdefault(self.field, Fault(self.field, Code.DECLINED, message, message))

    def warning(self, context: PricingContext) -> Caution:
        """Return the warning of a rule that has fired, and refers or warns."""
        return Caution(REFERRAL if self.action is RuleAction.REFER else "rule", self._naming_objects(context))

    def _naming_objects(self, context: PricingContext) -> Wording:
        objects = context.request.objects
        if len(objects) < 2 and not (objects and objects[0].name):
            return self.message
        titles = [object_title(context.tariff, at, objects[at].name) for at in context.fired[self.code]]
        return about(abridged(dict.fromkeys(titles)), self.message)

    def describe(self, tariff: "Tariff") -> Description:
        condition = describe_formula(tariff.facts, self.when)
        return Description(
            code=self.code,
            role=self.role,
            name=self.message,
            sentences=[Message(_OUTCOMES[self.action].template, condition=condition)],
            conditions=list(limited_to(tariff, self.risks)),
            risks=self.risks,
            reads=self.reads,
            settings={"when": self.when.source, "action": self.action.value},
        )

    def why_left_out(self, cover: PricedCover) -> Wording | None:
        """Say why the rule could not be tried."""
        for view in self._views(cover):
            if why := why_unknown(view, self.reads, self.message):
                return why
        return None
