"""The rows of the form: an object with its covers, and a member of a list."""

from collections.abc import Sequence
from dataclasses import dataclass

from office.i18n import localize
from office.text import Listed, Message, Wording, currency_sign
from tariffs.rating.covers import PricedCover
from tariffs.rating.labels import field_label, object_title
from tariffs.rating.operations import Role
from tariffs.rating.phrases import about
from tariffs.rating.tariff import Risk
from tariffs.rating.trace import Action
from underwriting.quotes.form.fields import NOT_IN_VERSION, FaultSlot, Field, FieldMaker, TextSlot
from underwriting.quotes.form.guidance import computed_facts, offered
from underwriting.quotes.form.raw_data import Fields, RawCover, RawObject, filled, typed_sum
from underwriting.quotes.results import describe_operand

_BETWEEN_NOTES = " · "


@dataclass(frozen=True, slots=True, kw_only=True)
class CoverBox:
    name: str
    risk: str
    label: Wording | str
    rate: TextSlot
    ticked: bool
    is_implied: bool  # the tariff's only risk needs no tick box
    has_focus: bool
    sum_field: Field | None
    coefficients: Sequence[Field]
    fault: FaultSlot


@dataclass(frozen=True, slots=True, kw_only=True)
class ObjectRow:
    name: str
    number: str
    contract_number: str  # of an object that an issued contract already has
    title: Wording | str
    fields: Sequence[Field]
    covers: Sequence[CoverBox]
    coefficients: Sequence[Field]
    notes: TextSlot
    cautions: TextSlot
    covers_fault: FaultSlot
    fault: FaultSlot


@dataclass(frozen=True, slots=True, kw_only=True)
class MemberRow:
    name: str
    number: str
    title: Wording | str
    fields: Sequence[Field]
    notes: TextSlot
    fault: FaultSlot


class RowMaker:
    def __init__(self, maker: FieldMaker) -> None:
        self.maker = maker
        self.assessment = maker.assessment
        self.tariff = maker.tariff
        self.raw = maker.assessment.raw
        self.placement = maker.assessment.placement
        self.asks_sum = any(map(self.tariff.may_need_sum, self.tariff.risks.values()))

    def object_row(self, position: int) -> ObjectRow:
        row, name = self.raw.objects[position], f"objects.{position}"
        priced = self.assessment.covers_of(position)
        coefficients = [
            self._coefficient(name, row.fields, code, priced, self.raw.fields)
            for code in self.placement.row_coefficients
        ]
        return ObjectRow(
            name=name,
            number=str(position + 1),
            contract_number=row.fields.get("number", ""),
            title=object_title(self.tariff, position, ""),
            fields=self._own_fields(name, row),
            covers=[self._cover(f"{name}.covers.{slot}", row, cover, priced) for slot, cover in enumerate(row.covers)],
            coefficients=coefficients,
            notes=self.maker.text(f"{name}:notes", self._notes(priced)),
            cautions=self.maker.text(f"{name}:cautions", self._cautions(position)),
            covers_fault=self.maker.fault_slot(f"{name}.covers"),
            fault=self.maker.fault_slot(name),
        )

    def member_row(self, list_code: str, position: int) -> MemberRow:
        member, name = self.raw.lists[list_code][position], f"lists.{list_code}.{position}"
        spec, group = self.tariff.lists.get(list_code), self.tariff.input_groups.get(list_code)
        typed = group.typed if group else {}
        codes = dict.fromkeys((*typed, *filled(member)))
        views = self.assessment.attempt.covers[0].members.get(list_code, [])
        computed = computed_facts(group.computed if group else (), [view for view in views if view.member == position])
        return MemberRow(
            name=name,
            number=str(position + 1),
            title=spec.describe_member(position) if spec else name,
            fields=[self.maker.fact(f"{name}.{code}", member.get(code, ""), typed.get(code)) for code in codes],
            notes=self.maker.text(f"{name}:notes", _BETWEEN_NOTES.join(computed)),
            fault=self.maker.fault_slot(name),
        )

    def _own_fields(self, name: str, row: RawObject) -> list[Field]:
        maker, texts = self.maker, row.fields
        label = self.tariff.object_label or Message("Person or object")
        optional = Message("optional")
        is_alone = len(self.raw.objects) == 1
        fields = [
            maker.field(f"{name}.name", texts.get("name", ""), "text", label, placeholder=optional, is_minor=is_alone)
        ]
        for code in self.placement.row_inputs:
            key = f"inputs.{code}"
            spec = self.tariff.input_groups[""].typed.get(code)
            inherited = self.raw.text(key) if spec in self.placement.quote_facts else None
            fields.append(maker.fact(f"{name}.{key}", texts.get(key, ""), spec, inherited))
        if self.asks_sum or row.has("sum_insured"):
            field = maker.field(f"{name}.sum_insured", texts.get("sum_insured", ""), "amount")
            with_sign = Listed((field.label, currency_sign(self.assessment.attempt.currency)))
            field.label = maker.text(f"{field.name}:label", with_sign).text
            if len(self.tariff.risks) == 1:
                _suggest_sums(field, next(iter(self.tariff.risks.values())))
            fields.append(field)
        fields.append(maker.field(f"{name}.count", texts.get("count", ""), "figure", placeholder=1, is_minor=True))
        if self.raw.amends:
            label, usual = Message("Own date"), self.raw.text("effective")
            hint = Message("When this row joins or changes, if not on the date above.")
            own_date = texts.get("effective", "")
            fields.append(
                maker.field(f"{name}.effective", own_date, "date", label, hint=hint, placeholder=usual, is_minor=True)
            )
        return fields

    def _cover(self, name: str, row: RawObject, cover: RawCover, of_row: Sequence[PricedCover]) -> CoverBox:
        risk = self.tariff.risks.get(cover.risk)
        label = risk.name if risk else cover.risk
        priced = [item for item in of_row if item.risk_code == cover.risk]
        is_implied = risk is not None and cover.ticked and len(row.covers) == 1
        sum_field = None
        text = cover.fields.get("sum_insured", "")
        if text.strip() or (risk and not is_implied and self.tariff.may_need_sum(risk)):
            sum_label = about(field_label(None, "sum_insured"), label)
            sum_field = self.maker.field(
                f"{name}.sum_insured", text, "amount", sum_label, placeholder=Message("own sum")
            )
            if risk:
                _suggest_sums(sum_field, risk)
            if cover.ticked and row.has("sum_insured"):
                sum_field.placeholder = row.fields["sum_insured"]
        wider = self.raw.fields | filled(row.fields)
        codes = self.placement.cover_coefficients
        return CoverBox(
            name=name,
            risk=cover.risk,
            label=label,
            rate=self.maker.text(f"{name}:rate", self._base_rate(risk, priced)),
            ticked=cover.ticked,
            is_implied=is_implied,
            has_focus=self.maker.focus == f"{name}.risk",
            sum_field=sum_field,
            coefficients=[self._coefficient(name, cover.fields, code, priced, wider) for code in codes],
            fault=self.maker.fault_slot(f"{name}.risk"),
        )

    def _coefficient(self, owner: str, texts: Fields, code: str, priced: Sequence[PricedCover], wider: Fields) -> Field:
        """Make the field of a row's or a cover's own value. It shows while there is a range to choose in."""
        key = f"coefficients.{code}"
        name, text = f"{owner}.{key}", texts.get(key, "")
        factor = self.placement.factors.get(code)
        if factor is None:
            return self.maker.field(name, text, "figure", hint=NOT_IN_VERSION, is_wanted=False)
        allowed = offered(self.tariff, factor, priced).allowed
        placeholder = wider.get(key, "").strip() or allowed
        label = Message("Coefficient: {name}", name=factor.name) if factor.role is Role.COEFFICIENT else factor.name
        field = self.maker.field(name, text, "figure", label, placeholder=placeholder, is_wanted=bool(allowed))
        hint = Message("Allowed: {allowed}.", allowed=allowed) if allowed else ""
        field.hint = self.maker.text(f"{name}:hint", hint).text
        return field

    def _base_rate(self, risk: Risk | None, priced: Sequence[PricedCover]) -> Wording | str:
        """Word the base rate that the facts give a ticked risk, or else its own, if no factor may replace that."""
        if risk is None:
            return ""
        currency = self.assessment.attempt.currency
        for step in priced[0].trace.steps if priced else ():
            if step.action is Action.START:
                return describe_operand(Role.BASE, step.operand.value, risk.rate_unit, currency)
        factors = self.tariff.factors.values()
        if risk.base_rate is None or any(item.role is Role.BASE and item.applies_to(risk.code) for item in factors):
            return ""
        return risk.rate_unit.describe(risk.base_rate, currency)

    def _notes(self, priced: Sequence[PricedCover]) -> str:
        """Word a row's computed facts, and the values that its facts select."""
        notes = computed_facts(self.placement.computed_in_rows, priced)
        for factor in self.placement.settled_in_rows:
            settled = offered(self.tariff, factor, priced).settled
            if settled and (factor.role is not Role.BASE or len(self.tariff.risks) == 1):  # else it is by each tick
                notes.append(f"{localize(factor.name)} {settled}")
        return _BETWEEN_NOTES.join(notes)

    def _cautions(self, position: int) -> Wording:
        """Repeat the rules that hold for a row, where there are several rows to tell apart."""
        positions = self.assessment.translation.request_positions(position)
        messages = []
        for code, fired_at in self.assessment.attempt.context.fired.items():
            if len(self.raw.objects) > 1 and any(at in fired_at for at in positions):
                messages.append(self.tariff.rules[code].message)
        return Listed(messages, " ")


def _suggest_sums(field: Field, risk: Risk) -> None:
    """Offer the sums that a risk allows, where they are single values."""
    points = [interval.point for interval in risk.sums or () if interval.point is not None]
    field.suggestions = [typed_sum(point) for point in points]
    if risk.only_sum is not None:
        field.placeholder = typed_sum(risk.only_sum)
    elif risk.sums:
        field.hint = localize(Message("Allowed: {allowed}.", allowed=risk.sums))
