"""What the form says of a factor or a computed fact while the user types, from what the operations offer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from office.i18n import localize
from office.text import Listed, Message, Percent
from tariffs.rating.covers import PricedCover
from tariffs.rating.inputs import Input
from tariffs.rating.operations import Description
from tariffs.rating.operations.load import LoadFactor
from tariffs.rating.tariff import Tariff
from tariffs.rating.units import RateUnit
from underwriting.quotes.form.fields import FaultSlot, Field, FieldMaker, TextSlot
from underwriting.quotes.results import describe_operand


@dataclass(frozen=True, slots=True)
class Offered:
    """What a factor holds out for some covers, in words. Each part is empty where there is nothing to say."""

    allowed: str
    settled: str
    note: str


@dataclass(frozen=True, slots=True, kw_only=True)
class FactorLine:
    """A factor as the whole quote has it: its range and fields, or its settled value."""

    id: str
    label: object
    hint: object
    is_shown: bool
    allowed: TextSlot
    settled: TextSlot
    note: TextSlot
    value: Field | None
    reason: Field | None
    fault: FaultSlot
    repeats_fact: bool = False  # its name would only repeat that of the fact beside it


def offered(tariff: Tariff, factor: Description, covers: Sequence[PricedCover]) -> Offered:
    """Gather a factor's offers to these covers. Where they differ, each is given once."""
    allowed, settled, notes, idle_notes = [], [], [], []
    for cover in covers:
        offer = tariff.factors[factor.code].offer(cover)
        if offer.allowed:
            allowed.append(offer.allowed)
        elif offer.value is not None:
            unit = cover.risk.rate_unit if cover.risk_code else RateUnit.PERCENT
            settled.append(describe_operand(factor.role, offer.value, unit, cover.context.currency))
        if offer.note and (offer.allowed or offer.value is not None):
            notes.append(offer.note)
        elif offer.note:
            idle_notes.append(offer.note)
    return Offered(_each_once(allowed, " / "), _each_once(settled, " / "), _each_once(notes or idle_notes[:1], " "))


def computed_value(spec: Input, covers: Sequence[PricedCover]) -> str:
    return _each_once((spec.describe(cover.facts[spec.code]) for cover in covers if spec.code in cover.facts), " / ")


def computed_facts(specs: Iterable[Input], covers: Sequence[PricedCover]) -> list[str]:
    """Word those of the computed facts that are known, each with its label."""
    known = [(spec, cover.facts[spec.code]) for spec in specs for cover in covers if spec.code in cover.facts]
    return list(dict.fromkeys(localize(spec.describe_with_label(fact)) for spec, fact in known))


class FactorLines:
    """Makes the lines of the factors that stand outside the rows."""

    def __init__(self, maker: FieldMaker, covers: Sequence[PricedCover]) -> None:
        self.maker = maker
        self.covers = covers
        self.tariff = maker.tariff
        self.raw = maker.assessment.raw
        self.placement = maker.assessment.placement

    def line(self, factor: Description, fact: Input | None = None) -> FactorLine:
        """Make a factor's line, perhaps to stand beside a `fact`. It is hidden while it has nothing to offer."""
        name = f"coefficients.{factor.code}"
        is_in_rows = factor.code in self.placement.asked_in_rows
        if factor.allowed:
            offer = Offered(localize(factor.allowed), "", "")
        elif factor in self.placement.settled_in_rows:
            offer = Offered("", "", "")
        else:
            offer = offered(self.tariff, factor, self.covers)
        value = reason = None
        if factor.is_chosen or self.raw.has(name):
            is_wanted = bool(offer.allowed) and not is_in_rows
            value = self.maker.field(name, self.raw.text(name), "figure", factor.name, is_wanted=is_wanted)
            reason = self._reason(factor.code, factor.name, self._has_value(factor.code))
        is_shown = bool(offer.allowed or offer.settled) or any(field and field.is_shown for field in (value, reason))
        is_shown = is_shown or name in self.maker.assessment.faults
        note = Message("Chosen in the rows above.") if is_in_rows and not self.raw.has(name) else offer.note
        return FactorLine(
            id=f"{name}:line",
            label=factor.name,
            hint=Listed(filter(None, (factor.summary, *factor.conditions)), " "),
            is_shown=self.maker.show(f"{name}:line", is_shown),
            allowed=self.maker.text(f"{name}:allowed", offer.allowed),
            settled=self.maker.text(f"{name}:settled", offer.settled),
            note=self.maker.text(f"{name}:note", note),
            value=value,
            reason=reason,
            fault=self.maker.fault_slot(name),
            repeats_fact=fact is not None and localize(fact.label) == localize(factor.name),
        )

    def load_line(self) -> FactorLine:
        name, label, load = LoadFactor.code, Message("Load, %"), self.tariff.load
        return FactorLine(
            id=f"{name}:line",
            label=label,
            hint="" if load is None else Message("Empty: the tariff's own, {load}.", load=Percent(load)),
            is_shown=True,
            allowed=self.maker.text(f"{name}:allowed", self.tariff.allowed_loads or ""),
            settled=TextSlot(f"{name}:settled", ""),
            note=TextSlot(f"{name}:note", ""),
            value=self.maker.field(name, self.raw.text(name), "figure", label),
            reason=self._reason(name, label, self.raw.has(name)),
            fault=self.maker.fault_slot(name),
        )

    def _reason(self, code: str, label: object, is_wanted: bool) -> Field | None:
        if not self.maker.assessment.with_details:
            return None
        name, label = f"reasons.{code}", Message("Reason: {name}", name=label)
        return self.maker.field(
            name, self.raw.text(name), "text", label, placeholder=Message("Reason"), is_wanted=is_wanted
        )

    def _has_value(self, code: str) -> bool:
        """Tell whether a value is typed for a factor in any scope: one reason serves them all."""
        name = f"coefficients.{code}"
        if self.raw.has(name):
            return True
        if code not in self.placement.row_coefficients and code not in self.placement.cover_coefficients:
            return False
        for row in self.raw.objects:
            if row.has(name) or any(cover.fields.get(name, "").strip() for cover in row.ticked_covers):
                return True
        return False


def _each_once(values: Iterable[object], separator: str) -> str:
    return separator.join(dict.fromkeys(map(localize, values)))
