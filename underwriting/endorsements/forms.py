"""The forms of an endorsement. They keep what was typed; `read_change` reads it, as it does for the API."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.text import capfirst

from office.faults import Fault
from office.form_fields import DateField, TypedField, as_typed
from office.i18n import localize
from office.text import Listed, Message, Wording, currency_sign
from tariffs.rating.endorsements import FIELDS, Contract, Kind
from tariffs.rating.endorsements.changes import GROUNDS, change_label
from tariffs.rating.endorsements.checks import INDEXATION_RANGE
from underwriting.endorsements.wording import line_title

DUE_HINT = Message("Optional. Left empty, the agreement has a blank for it.")
LINES_TO_CHOOSE_FROM = 30  # of more, one is found on the page of lines first


def today_within(first: date, last: date) -> str:
    """Return the day of a period that is nearest to today, as it is typed."""
    return as_typed(min(max(timezone.localdate(), first), last))


def typed_values(kind: Kind, posted: Mapping[str, Any]) -> dict[str, Any]:
    own = ("ground", "paid") if kind is Kind.TERMINATION else ()
    return {name: posted.get(name) for name in ("effective", *FIELDS[kind], *own, "due", "reason")}


class _UnvalidatedForm(forms.Form):
    """Shows fields and the faults that were found elsewhere. It checks nothing itself."""

    use_required_attribute = False

    def add_field(self, name: str, label: object, widget: forms.Widget, hint: Wording | None = None) -> None:
        self.fields[name] = forms.Field(
            label=localize(label), widget=widget, required=False, help_text=localize(hint or "")
        )

    def add_faults(self, faults: Iterable[Fault]) -> None:
        """Show each fault at its field, and focus the first of them."""
        for fault in faults:
            self.add_error(fault.field, capfirst(localize(fault.why or fault.message)))
        first = next(name for name in self.fields if name in self.errors)
        self.fields[first].widget.attrs["autofocus"] = True


class ChangeForm(_UnvalidatedForm):
    def __init__(self, contract: Contract, kind: Kind, line: int | None, data: Mapping[str, Any] | None) -> None:
        super().__init__(
            data, initial={"effective": today_within(contract.earliest_change, contract.end), "line": line}
        )
        tariff = contract.tariff
        if "line" in FIELDS[kind]:
            self.add_field("line", change_label(tariff, "line"), forms.Select(choices=_line_choices(contract, line)))
        if FIELDS[kind]:
            label, hint = _value_label_and_hint(contract, kind)
            self.add_field(FIELDS[kind][-1], label, _text_input(TypedField.attrs), hint)
        label = Message("First day without cover") if kind is Kind.TERMINATION else change_label(tariff, "effective")
        days = Message("From {start} to {end} inclusive.", start=contract.earliest_change, end=contract.end)
        self.add_field("effective", label, _text_input(DateField.attrs), days)
        if kind is Kind.TERMINATION:
            self._add_termination_fields(contract)
        self.add_field("due", change_label(tariff, "due"), _text_input(DateField.attrs), DUE_HINT)
        hint = Message("Optional. It is printed in the calculation, and not in the client's agreement.")
        label = Message("Comment") if "ground" in self.fields else change_label(tariff, "reason")
        self.add_field("reason", label, forms.Textarea({"rows": 2}), hint)
        if data is None:
            first = next(name for name in self.fields if name != "line" or line is None)
            self.fields[first].widget.attrs["autofocus"] = True

    def _add_termination_fields(self, contract: Contract) -> None:
        tariff = contract.tariff
        if tariff.changes.refunds:
            grounds = [(code, localize(GROUNDS[code])) for code in tariff.changes.refunds]
            self.add_field("ground", change_label(tariff, "ground"), forms.Select(choices=[("", "—"), *grounds]))
        label = Listed((change_label(tariff, "paid"), currency_sign(contract.currency)))
        hint = Message("What the client has actually paid, of {total}.", total=contract.money(contract.total_premium))
        self.add_field("paid", label, _text_input(TypedField.attrs), hint)


class VoidForm(_UnvalidatedForm):
    def __init__(self, data: Mapping[str, Any] | None) -> None:
        super().__init__(data)
        hint = Message("It stays in the quote's timeline.")
        self.add_field("reason", change_label(None, "reason"), forms.Textarea({"rows": 3, "autofocus": True}), hint)


def _text_input(attrs: Mapping[str, Any]) -> forms.TextInput:
    return forms.TextInput({"autocomplete": "off", **attrs})


def _value_label_and_hint(contract: Contract, kind: Kind) -> tuple[object, Wording]:
    """Return the label and the hint of the value that sets the amount."""
    tariff = contract.tariff
    if kind is Kind.SUM_CHANGE:
        label: Wording = Listed((Message("New sum insured"), currency_sign(contract.currency)))
        return label, Message("For one person or object.")
    if kind is Kind.COUNT_CHANGE:
        label = Message("{label} after the change", label=change_label(tariff, "count"))
        return label, Message("0 takes the line out of cover.")
    allowed = tariff.changes.risk_increase_range if kind is Kind.RISK_INCREASE else INDEXATION_RANGE
    return change_label(tariff, FIELDS[kind][-1]), Message("Allowed: {allowed}.", allowed=allowed)


def _line_choices(contract: Contract, chosen: int | None) -> list[tuple[int | str, str]]:
    """List the lines to choose from. Of several, none is chosen for the user."""
    size = len(contract.lines)
    positions = [chosen] if chosen is not None and size > LINES_TO_CHOOSE_FROM else range(size)
    blank: list[tuple[int | str, str]] = [("", "—")] if chosen is None and size > 1 else []
    return [*blank, *((position, _line_choice(contract, position)) for position in positions)]


def _line_choice(contract: Contract, position: int) -> str:
    line = contract.lines[position]
    figures = Listed((line.count, contract.money(line.sum_insured)), " × ")
    return f"{position + 1}. {localize(line_title(contract, position))}: {localize(figures)}"
