"""A line or two on each part of a version, for the version's page."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal

from office.i18n import Translated
from office.text import Listed, Message, Percent, Wording
from tariffs.admin.base import change_url
from tariffs.models import Factor, Input, InputList, PaymentPlan, Risk, Rule, Version
from tariffs.models.parts import CodedPart
from tariffs.rating import inputs as rating
from tariffs.rating.formula_words import describe_formula
from tariffs.rating.formulas import FormulaError, parse_condition, parse_formula
from tariffs.rating.inputs import InputType
from tariffs.rating.operations import Role
from tariffs.rating.phrases import in_quotes
from tariffs.versions.changes import own_rate, rated_risks
from tariffs.versions.compiling import INPUTS_IN_FULL, compile_facts
from tariffs.versions.factors import list_read_by
from tariffs.versions.formula_names import Parser
from tariffs.versions.parts import makes_base_rate

_CHOICES_SHOWN = 8


@dataclass(frozen=True, slots=True)
class PartSummary:
    part: CodedPart
    gist: object
    notes: list[object]

    @property
    def url(self) -> str:
        return change_url(self.part)


def summarise_parts(version: Version) -> dict[str, list[PartSummary]]:
    """Summarise the parts of any draft, by the list in which the page shows them. No table is loaded."""
    related = ("risks__perils", "lists", "payment_plans", "factors__risks", "rules__risks", *INPUTS_IN_FULL)
    version = Version.objects.prefetch_related(*related).get(pk=version.pk)
    words = _Summariser(version, compile_facts(version))
    factors = [words.factor(row) for row in version.factors.all()]
    return {
        "risks": list(words.risks()),
        "inputs": [words.input(row) for row in version.inputs.all()],
        "lists": [words.input_list(row) for row in version.lists.all()],
        "base_rates": [summary for summary in factors if makes_base_rate(summary.part)],
        "coefficients": [summary for summary in factors if not makes_base_rate(summary.part)],
        "rules": [words.rule(row) for row in version.rules.all()],
        "payment_plans": [words.payment_plan(row) for row in version.payment_plans.all()],
        "sections": [PartSummary(row, Translated(row.get_place_display()), []) for row in version.sections.all()],
    }


@dataclass(frozen=True, slots=True)
class _Summariser:
    version: Version
    facts: Mapping[str, rating.Input]

    def risks(self) -> Iterator[PartSummary]:
        rated = rated_risks(self.version)
        for row in self.version.risks.all():
            risk = rated.get(row.code)
            rate = own_rate(risk, self.version) if risk else None
            notes: list[object] = []
            if risk and risk.computed_rate is not None:
                notes.append(Message("the statistics give {rate}", rate=Percent(risk.computed_rate)))
            tables = self._base_rates_of(row)
            if tables:
                notes.append(Message("base rate from: {names}", names=Listed(tables)))
            yield PartSummary(row, rate or (notes.pop() if tables else None), notes)

    def _base_rates_of(self, risk: Risk) -> list[Wording]:
        names: list[Wording] = []
        for factor in self.version.factors.all():
            if factor.role == Role.BASE and risk in (factor.risks.all() or [risk]):
                names.append(in_quotes(factor.name))
        return names

    def input(self, row: Input) -> PartSummary:
        gist: object = Translated(row.get_type_display())
        if row.formula:
            gist = Listed(("=", self._in_words(row.formula, parse_formula)), " ")
        elif row.type == InputType.CHOICE:
            gist = _first_choices([choice.name for choice in row.choices.all()])
        elif row.unit:
            gist = Listed((gist, row.unit))
        notes: list[object] = []
        if row.member_of:
            notes.append(Message("for each member of the list “{name}”", name=row.member_of.name))
        elif row.per_object and not row.formula:
            notes.append(Message("for each object"))
        return PartSummary(row, gist, notes)

    def input_list(self, row: InputList) -> PartSummary:
        notes: list[object] = [Message("members: {size}", size=row.size)] if row.size else []
        return PartSummary(row, Message("a list"), notes)

    def factor(self, row: Factor) -> PartSummary:
        notes: list[object] = []
        if row.role in (Role.ADDITION, Role.TERM):
            notes.append(Translated(row.get_role_display()))
        list_code = list_read_by(row, self.facts)
        for members in self.version.lists.all():
            if members.code == list_code:
                notes.append(Message("the worst (highest) in the list “{name}”", name=members.name))
        return PartSummary(row, self._source(row), [*notes, *self._only_when(row.allowed_when), *_only_for(row)])

    def _source(self, row: Factor) -> object:
        if row.kind == Factor.Kind.RANGE:
            return row.allowed
        if row.kind == Factor.Kind.FORMULA:
            return self._in_words(row.formula, parse_formula)
        codes = filter(None, (*row.row_keys, row.column_key))
        keys = [self.facts[code].label if code in self.facts else code for code in codes]
        return Message("table: {keys}", keys=Listed(keys, " × "))

    def rule(self, row: Rule) -> PartSummary:
        notes = [Translated(row.get_action_display()), *_only_for(row)]
        return PartSummary(row, self._in_words(row.when, parse_condition), notes)

    def payment_plan(self, row: PaymentPlan) -> PartSummary:
        shares = Listed([Percent(Decimal(share)) for share in row.shares], " + ")
        due = Message("due in months: {months}", months=Listed(row.due_months, "; "))
        return PartSummary(row, shares, [due, *self._only_when(row.allowed_when)])

    def _only_when(self, condition: str) -> Iterator[object]:
        if condition:
            yield Message("only when {condition}", condition=self._in_words(condition, parse_condition))

    def _in_words(self, source: str, parse: Parser) -> object:
        try:
            return describe_formula(self.facts, parse(source, self.facts))
        except FormulaError:
            return source


def _only_for(row: Factor | Rule) -> Iterator[object]:
    names = [risk.name for risk in row.risks.all()]
    if names:
        yield Message("only for: {risks}", risks=Listed(names, "; "))


def _first_choices(names: list[object]) -> Wording:
    first = Listed(names[:_CHOICES_SHOWN], "; ")
    if len(names) <= _CHOICES_SHOWN:
        return first
    return Message("{items} and {count} more", items=first, count=len(names) - _CHOICES_SHOWN)
