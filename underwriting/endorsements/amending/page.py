"""The page of an amendment. The user edits what is insured, and sees what that changes and costs as they type."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.decorators import method_decorator
from django.utils.functional import cached_property

from office.faults import Blocked, Fault, Refused
from office.form_fields import as_typed, whole_or_none
from office.i18n import typing_conventions
from office.parsing.dates import read_date
from office.text import Message
from tariffs.models import Version
from tariffs.rating.endorsements import Change, Contract, Kind, PricedChange
from tariffs.rating.endorsements.checks import require_possible
from tariffs.rating.endorsements.timeline import State
from tariffs.rating.labels import object_title
from tariffs.rating.limits import MAX_REASON_LENGTH
from tariffs.rating.parsing import FieldReader, read_request
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from underwriting.accounts.access import only_for
from underwriting.endorsements import endorsing
from underwriting.endorsements.amending.comparing import Comparison
from underwriting.endorsements.amending.filling import LEAVES, rows_by_number, state_form
from underwriting.endorsements.amending.uploading import apply_changes, change_columns
from underwriting.endorsements.forms import DUE_HINT, today_within
from underwriting.endorsements.history import contract_of, price_change_of
from underwriting.endorsements.parsing import ChangeRequest
from underwriting.endorsements.previews import CHANGED_SINCE_PREVIEW, preview_context, report_made, was_previewed
from underwriting.quotes.form.assessment import Assessment, FormAction
from underwriting.quotes.form.fields import DATE_PLACEHOLDER, Field
from underwriting.quotes.form.layout import QuoteForm
from underwriting.quotes.form.list_columns import ListColumn
from underwriting.quotes.form.list_preview import ListTaker
from underwriting.quotes.form.page import FormPage
from underwriting.quotes.form.raw_data import RawFormData
from underwriting.quotes.models import Quote
from underwriting.quotes.shortcuts import refusals_as_messages, visible_quote

_FIXED_KEYS = ("start", "end", "load", "currency", "payment_plan")
_LEAVERS_SHOWN = 100


@dataclass(frozen=True, slots=True)
class Leaver:
    number: int
    date: Field


@method_decorator(only_for("makes_quotes"), name="dispatch")
class AmendmentPage(FormPage):
    template_name = "endorsements/amend.html"
    result_template = "endorsements/amend_result.html"
    with_details = False

    requested: ChangeRequest | None = None  # what the form amounts to, once that is known to price
    priced: PricedChange | None = None

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        with refusals_as_messages(request):
            endorsing.require_issued(self.quote)
            require_possible(self.contract, Kind.AMENDMENT)
            return super().dispatch(request, *args, **kwargs)
        if request.htmx:
            return HttpResponse(headers={"HX-Redirect": self.quote.get_absolute_url()})
        return redirect(self.quote)

    @cached_property
    def quote(self) -> Quote:
        return visible_quote(self.request, self.kwargs["pk"])

    @cached_property
    def contract(self) -> Contract:
        return contract_of(self.quote)

    @cached_property
    def base(self) -> Contract:
        """The contract that the form was opened on. What a colleague has changed since is not this user's change."""
        seen = whole_or_none(self.request.POST.get("base", ""))
        if seen is None or seen >= self.contract.last_number:
            return self.contract
        return contract_of(self.quote, before=seen + 1)

    @cached_property
    def state(self) -> State:
        return self.base.timeline.state_on(self.quote.end)

    def opening(self) -> RawFormData:
        raw = state_form(self.state, self.quote.tariff)
        raw.fields["effective"] = today_within(self.quote.start, self.quote.end)
        self.focus = "effective"
        return raw

    def prepare(self, raw: RawFormData) -> None:
        raw.amends = True
        raw.fields["currency"] = self.quote.currency

    def read(self, data: Mapping[str, Any]) -> tuple[Version, Tariff, QuoteRequest]:
        """Read the form as a request for the whole period. An object that was issued as a line stays one."""
        tariff, rows = self.quote.tariff, data.get("objects", [])
        fixed = {key: self.quote.request.get(key) for key in _FIXED_KEYS}
        fixed["load"] = fixed["load"] and as_typed(self.state.request.load)
        objects = [{key: text for key, text in row.items() if key not in ("number", "effective")} for row in rows]
        own = {key: data.get(key) for key in ("inputs", "coefficients", "lists")}
        request = read_request(tariff, {**fixed, **own, "objects": objects}, typing_conventions())
        lines = {str(number + 1) for number, insured in self.state.objects.items() if insured.is_line}
        for row, insured in zip(rows, request.objects, strict=False):
            insured.is_line = row.get("number") in lines
        return self.quote.version, tariff, request

    def edit(self, raw: RawFormData, tariff: Tariff, action: str) -> None:
        verb, _, number = action.partition(":")
        if verb == "stay":
            self._bring_back(raw, whole_or_none(number))
        else:
            super().edit(raw, tariff, action)

    def _bring_back(self, raw: RawFormData, number: int | None) -> None:
        if number in self.state.objects and number not in rows_by_number(raw.objects, self.state.objects):
            raw.objects.append(state_form(self.state, self.quote.tariff).objects[self.state.numbers.index(number)])
            raw.fields.pop(f"{LEAVES}.{number}", None)
            self.focus = f"objects.{len(raw.objects) - 1}.name"

    def list_columns(self, tariff: Tariff) -> list[ListColumn]:
        return change_columns(tariff)

    def list_taker(self, tariff: Tariff, replaces: bool) -> ListTaker:
        return partial(apply_changes, tariff, replaces)

    def review(self, assessment: Assessment) -> None:
        """Price what the form changes, and add its faults to the assessment."""
        self.requested = self.priced = None
        if assessment.calculation is None:
            return
        raw, reader = assessment.raw, FieldReader(None, typing_conventions())
        comparison = Comparison(self.state, raw, assessment.request)
        changes = tuple(comparison.alterations())
        due = reader.read("due", raw.text("due"), read_date)
        reason = reader.text("reason", raw.text("reason"), MAX_REASON_LENGTH)
        faults: list[Fault] = [*comparison.faults.values(), *reader.faults]
        if changes and not faults:
            change = Change(Kind.AMENDMENT, changes[0].effective, changes=changes, due=due)
            self.requested = ChangeRequest(change, reason, self.contract.last_number)
            try:
                self.priced = price_change_of(self.quote, self.contract, change)
            except Refused as refusal:
                faults = [replace(fault, field="objects") for fault in refusal.faults]
            if assessment.aim is FormAction.ISSUE:
                faults += endorsing.missing_reason(self.quote, self.requested)
        assessment.add_faults(faults)

    def submit(self, action: str, assessment: Assessment) -> HttpResponse | None:
        if action != FormAction.ISSUE or assessment.faults:
            return None
        if self.requested is None:
            self.notices.bad.append(Message("Nothing has been changed yet."))
            return None
        after = whole_or_none(self.request.POST.get("after", ""))
        if after is None or not was_previewed(self.request, self.requested.change):
            self.notices.bad.append(CHANGED_SINCE_PREVIEW)
            return None
        try:
            made = endorsing.endorse_quote(self.quote, replace(self.requested, after=after), self.request.user)
        except Blocked as blocked:
            self.notices.bad.append(blocked.message)
            return None
        report_made(self.request, made)
        return redirect(made)

    def result(self, assessment: Assessment) -> dict[str, Any]:
        return preview_context(self.request, self.quote, self.priced) if self.priced else {}

    def own_context(self, assessment: Assessment) -> dict[str, Any]:
        return {"quote": self.quote, "base": self.base.last_number, "contract": self.contract}

    def own_fields(self, form: QuoteForm) -> dict[str, Any]:
        raw, make = form.raw, form.maker.field
        present = rows_by_number(raw.objects, self.state.objects)
        gone = [(number, insured) for number, insured in self.state.objects.items() if number not in present]
        leavers = []
        for number, insured in gone[:_LEAVERS_SHOWN]:
            name, title = f"{LEAVES}.{number}", object_title(self.quote.tariff, number, insured.name)
            leavers.append(Leaver(number, make(name, raw.text(name), "date", title, placeholder=raw.text("effective"))))
        unseen = {f"{LEAVES}.{number}": raw.text(f"{LEAVES}.{number}") for number, _ in gone[_LEAVERS_SHOWN:]}
        date_hint = Message(
            "For every change that has no date of its own. Those who leave have no cover from this day."
        )
        reason_hint = Message("Needed where a value is chosen. The client's agreement does not show it.")
        return {
            "head": [
                make("effective", raw.text("effective"), "date", hint=date_hint, placeholder=DATE_PLACEHOLDER),
                make("due", raw.text("due"), "date", hint=DUE_HINT, is_minor=True),
                make("reason", raw.text("reason"), "text", Message("Grounds"), hint=reason_hint, is_minor=True),
            ],
            "leavers": leavers,
            "unseen_leavers": unseen,
        }
