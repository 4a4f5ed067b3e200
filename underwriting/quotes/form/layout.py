"""The form's sections, generated from a tariff and from what has been typed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from django.urls import reverse

from office.form_fields import as_typed
from office.i18n import localize
from office.text import ROUBLES, Listed, Message, Wording
from tariffs.rating.built_ins import SINGLE_PAYMENT
from tariffs.rating.covers import PricedCover
from tariffs.rating.inputs import Input
from tariffs.rating.labels import field_label, object_title
from tariffs.rating.limits import MAX_MEMBERS
from underwriting.quotes.exchange import latest_rate
from underwriting.quotes.form.assessment import Assessment
from underwriting.quotes.form.editing import own_field_options
from underwriting.quotes.form.fields import DATE_PLACEHOLDER, NOT_IN_VERSION, FaultSlot, Field, FieldMaker, TextSlot
from underwriting.quotes.form.guidance import FactorLine, FactorLines, computed_value
from underwriting.quotes.form.list_upload import more_faults
from underwriting.quotes.form.paging import ObjectPage
from underwriting.quotes.form.raw_data import filled
from underwriting.quotes.form.rows import MemberRow, RowMaker
from underwriting.quotes.validation import commission_ceiling

_LISTED_FAULTS = 20
_SHORT_NAME = 20  # characters


@dataclass(frozen=True, slots=True)
class FactLine:
    """A typed fact's field, or a computed fact's value, with the factors that it selects."""

    spec: Input
    field: Field | None
    computed: TextSlot | None
    factors: list[FactorLine]


@dataclass(frozen=True, slots=True)
class ListSection:
    name: str
    title: Wording | str
    hint: Wording
    rows: list[MemberRow]
    has_room: bool
    has_focus: bool
    factors: list[FactorLine]
    fault: FaultSlot


@dataclass(frozen=True, slots=True)
class ListedFault:
    """A fault in the result's list, which links to its place."""

    place: str
    message: Wording
    is_reminder: bool


OwnFields = Callable[["QuoteForm"], Mapping[str, Any]]  # makes the fields that only one page has


class QuoteForm:
    term_shortcuts = (1, 3, 6, 12)

    def __init__(self, assessment: Assessment, focus: str = "", own_fields: OwnFields | None = None) -> None:
        self.assessment = assessment
        self.tariff = assessment.tariff
        self.raw = assessment.raw
        self.placement = assessment.placement
        self.focus = focus
        self.page = ObjectPage(self.raw)
        self.maker = FieldMaker(assessment, focus)
        self._rows = RowMaker(self.maker)
        self._covers = self._sample_covers()
        self._factors = FactorLines(self.maker, self._covers)

        self.party = self._party() if assessment.with_details else []
        self.period = [] if self.raw.amends else self._period()
        self.settlement = [] if self.raw.amends else self._settlement()
        self.deal = self._deal() if assessment.with_details else []
        self.rows = [self._rows.object_row(position) for position in self.page.positions]
        self.objects_fault = self.maker.fault_slot("objects")
        self.lists = [self._list(code) for code in dict.fromkeys((*self.tariff.lists, *self.raw.lists))]
        self.facts = [self._fact(spec) for spec in self.placement.quote_facts]
        self.coefficients = [self._factors.line(factor) for factor in self.placement.among_coefficients]
        if (self.tariff.allowed_loads or self.raw.has("load")) and not self.raw.amends:
            self.coefficients.append(self._factors.load_line())
        self.coefficients_fault = self.maker.fault_slot("coefficients")
        self.shows_coefficients = self.maker.show("coefficients", any(line.is_shown for line in self.coefficients))
        self.own = own_fields(self) if own_fields else {}
        self.leftovers = self._leftovers()
        self.maker.place_faults()

    def state(self) -> dict[str, Any]:
        """Return what the page's script puts around the fields. It never touches what the user typed."""
        return {**self.maker.state(), "end": self.raw.text("end")}

    @property
    def has_several_rows(self) -> bool:
        return len(self.raw.objects) > 1

    @property
    def has_long_risk_names(self) -> bool:
        """Whether three risks are too many for one line."""
        return any(len(localize(risk.name)) > _SHORT_NAME for risk in self.tariff.risks.values())

    @property
    def own_field_options(self) -> list[tuple[Wording, dict[str, Wording]]]:
        return own_field_options(self.placement)

    @property
    def upload_risks(self) -> list[tuple[str, Wording, bool]]:
        """The risks for uploaded rows that name none. At first they are those of the first row."""
        usual = [cover.risk for row in self.raw.objects[:1] for cover in row.covers if cover.ticked]
        ticked = self.raw.upload_risks or usual or list(self.tariff.risks)[:1]
        return [(code, risk.name, code in ticked) for code, risk in self.tariff.risks.items()]

    @property
    def listed_faults(self) -> list[ListedFault]:
        listed = []
        for name, fault in islice(self.assessment.faults.items(), _LISTED_FAULTS):
            slot = self.maker.slot_for(name)
            message = Listed((*self._owners(name), fault.message), ". ")
            listed.append(ListedFault(slot.name if slot else name, message, self.assessment.is_reminder(fault)))
        return listed

    @property
    def unlisted_faults(self) -> Wording | None:
        count = len(self.assessment.faults) - _LISTED_FAULTS
        return more_faults(count) if count > 0 else None

    def _owners(self, name: str) -> list[object]:
        """Name the row, the risk or the member that a field belongs to, where its label alone would not do."""
        owners: list[object] = []
        match name.split("."):
            case ["lists", code, position, *_] if code in self.tariff.lists:
                owners.append(self.tariff.lists[code].describe_member(int(position)))
            case ["objects", position, *rest] if int(position) < len(self.raw.objects):
                row = self.raw.objects[int(position)]
                if self.has_several_rows:
                    title = object_title(self.tariff, int(position), "")
                    owners.append(Listed(filter(None, (title, row.fields.get("name", "").strip()))))
                if len(rest) > 2 and rest[0] == "covers" and rest[2] != "risk":
                    risk = self.tariff.risks.get(row.covers[int(rest[1])].risk)
                    owners += [risk.name] if risk else []
        return owners

    def _sample_covers(self) -> list[PricedCover]:
        """Return the first cover of each risk: what stands outside the rows is the same for the others."""
        by_risk: dict[str, PricedCover] = {}
        for cover in self.assessment.attempt.covers:
            by_risk.setdefault(cover.risk_code, cover)
        return list(by_risk.values())

    def _party(self) -> list[Field]:
        policyholder = self.maker.field("policyholder", self.raw.text("policyholder"), "text")
        policyholder.search_address = reverse("register:policyholders")
        return [
            policyholder,
            self.maker.field("inn", self.raw.text("inn"), "digits", placeholder=Message("optional"), is_minor=True),
        ]

    def _deal(self) -> list[Field]:
        """Make the fields of what changes no premium: the intermediary, and what an offer says besides the price."""
        make, text = self.maker.field, self.raw.text
        ceiling = Message("up to {limit}", limit=commission_ceiling(self.assessment.attempt))
        return [
            make("intermediary", text("intermediary"), "text", is_minor=True),
            make(
                "commission", text("commission"), "figure", Message("Commission, %"), placeholder=ceiling, is_minor=True
            ),
            make("variant", text("variant"), "text", hint=Message("An offer heads its column with it."), is_minor=True),
            make("note", text("note"), "note", hint=Message("It is printed in the offer."), is_minor=True),
        ]

    @property
    def has_deal(self) -> bool:
        return any(field.value.strip() or field.fault.text for field in self.deal)

    def _period(self) -> list[Field]:
        return [
            self.maker.field(name, self.raw.text(name), "date", placeholder=DATE_PLACEHOLDER, is_minor=name == "end")
            for name in ("start", "end")
        ]

    def _settlement(self) -> list[Field]:
        """Make the fields of the currency, its exchange rate and the payment plan, where the tariff has a choice."""
        tariff, raw, fields = self.tariff, self.raw, []
        if len(tariff.currencies) > 1 or raw.has("currency"):
            currencies = {code: code for code in tariff.currencies}
            fields.append(
                self.maker.drop_down("currency", raw.text("currency"), currencies, default=tariff.currencies[0])
            )
        if self.assessment.with_details and (set(tariff.currencies) != {ROUBLES} or raw.has("exchange_rate")):
            currency = self.assessment.attempt.currency
            kept = None if currency == ROUBLES else latest_rate(currency)
            placeholder = as_typed(kept.rate) if kept else ""
            field = self.maker.field(
                "exchange_rate",
                raw.text("exchange_rate"),
                "figure",
                Message("Exchange rate, ₽"),
                placeholder=placeholder,
                is_wanted=currency != ROUBLES,
                is_minor=kept is not None,
            )
            fields.append(field)
        if tariff.payment_plans or raw.has("payment_plan"):
            plans: dict[str, object] = {SINGLE_PAYMENT: Message("In one payment")}
            plans |= {code: plan.name for code, plan in tariff.payment_plans.items()}
            plan = self.maker.drop_down("payment_plan", raw.text("payment_plan"), plans, default=SINGLE_PAYMENT)
            fields.append(replace(plan, is_minor=True))
        return fields

    def _list(self, code: str) -> ListSection:
        name, spec = f"lists.{code}", self.tariff.lists.get(code)
        count = len(self.raw.lists.get(code, ()))
        return ListSection(
            name=name,
            title=field_label(self.tariff, name),
            hint=Message("Allowed: {allowed}.", allowed=spec.size.in_words()) if spec else NOT_IN_VERSION,
            rows=[self._rows.member_row(code, position) for position in range(count)],
            has_room=spec is not None and count < MAX_MEMBERS and (spec.size.high is None or count < spec.size.high),
            has_focus=self.focus == name,
            factors=[self._factors.line(factor) for factor in self.placement.with_list[code]],
            fault=self.maker.fault_slot(name),
        )

    def _fact(self, spec: Input) -> FactLine:
        name = f"inputs.{spec.code}"
        field = computed = None
        if spec.is_typed:
            field = self.maker.fact(name, self.raw.text(name), spec)
        else:
            computed = self.maker.text(f"{name}:computed", computed_value(spec, self._covers) or "—")
        factors = [self._factors.line(factor, spec) for factor in self.placement.beside_fact[spec.code]]
        return FactLine(spec, field, computed, factors)

    def _leftovers(self) -> list[Field]:
        """Make fields for what was typed under another version of the tariff. It is shown, not dropped."""
        leftovers = []
        for name, text in filled(self.raw.fields).items():
            if name in self.assessment.faults and name not in self.maker.fields:
                leftovers.append(self.maker.field(name, text, "text", hint=NOT_IN_VERSION))
        return leftovers
