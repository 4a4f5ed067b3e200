"""The form's fields and the texts around them, as its templates and its script need them.

They only show: what is typed is read by `read_request` and checked by `price`, as in the API.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from django.urls import reverse
from django.utils.text import capfirst

from office.form_fields import as_typed
from office.i18n import current_language, localize
from office.parsing.errors import Unreadable
from office.text import Message
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.labels import field_label
from underwriting.quotes.form.assessment import Assessment
from underwriting.quotes.form.choices import choice_reader, is_searched

DATE_PLACEHOLDER = Message("DD.MM.YYYY")
NOT_IN_VERSION = Message("This version has no such field. Clear it.")
_AS_FOR_QUOTE = Message("As for the quote")


@dataclass(slots=True)
class FaultSlot:
    """The place for the faults of a field, or of a group of fields."""

    name: str
    text: str = ""
    is_reminder: bool = False


@dataclass(frozen=True, slots=True)
class TextSlot:
    """A text that changes as the user types."""

    id: str
    text: str


@dataclass(slots=True, kw_only=True)
class Field:
    name: str
    label: str
    value: str
    kind: str  # text, amount, figure, digits, date, choice or note
    fault: FaultSlot
    hint: str = ""
    placeholder: str = ""
    options: Sequence[tuple[str, str]] = ()  # of a drop-down
    suggestions: Sequence[str] = ()
    search_address: str = ""
    mark: TextSlot | None = None  # a remark under it that stays in view
    is_shown: bool = True
    is_minor: bool = False  # Enter passes it by
    has_focus: bool = False

    @property
    def input_mode(self) -> str:
        """Which keyboard a phone offers."""
        return {"amount": "decimal", "figure": "decimal", "digits": "numeric"}.get(self.kind, "")


class FieldMaker:
    """Makes the parts of one form, and remembers them for its `state`."""

    def __init__(self, assessment: Assessment, focus: str) -> None:
        self.assessment = assessment
        self.tariff = assessment.tariff
        self.focus = focus
        self.fields: dict[str, Field] = {}
        self._faults: dict[str, FaultSlot] = {}
        self._texts: dict[str, str] = {}
        self._shown: dict[str, bool] = {}

    def field(
        self,
        name: str,
        value: str,
        kind: str,
        label: object = None,
        *,
        hint: object = "",
        placeholder: object = "",
        is_wanted: bool | None = None,
        is_minor: bool = False,
    ) -> Field:
        """Make a field. One that is not wanted is hidden, unless it holds text or has a fault."""
        field = Field(
            name=name,
            label=localize(label or field_label(self.tariff, name)),
            value=value,
            kind=kind,
            fault=self.fault_slot(name),
            hint=localize(hint),
            placeholder=localize(placeholder),
            is_minor=is_minor,
            has_focus=name == self.focus,
        )
        if is_wanted is not None:
            is_needed = is_wanted or bool(value.strip()) or name in self.assessment.faults
            field.is_shown = self.show(f"{name}:field", is_needed)
        self.fields[name] = field
        return field

    def drop_down(
        self,
        name: str,
        value: str,
        options: Mapping[str, object],
        label: object = None,
        *,
        hint: object = "",
        default: object = None,
    ) -> Field:
        """Make a drop-down. Its default sends nothing, and a value that is no option is kept, to be refused by name."""
        field = self.field(name, value, "choice", label, hint=hint)
        shown = {"" if code == default and code != value else code: localize(text) for code, text in options.items()}
        if value:
            shown.setdefault(value, value)
        field.options = list(shown.items())
        return field

    def fact(self, name: str, value: str, spec: Input | None, inherited: str | None = None) -> Field:
        """Make an input's field. `inherited` is the text of the quote's own field, if a row's has one above it."""
        if spec is None or not spec.is_typed:
            return self.field(name, value, "figure", hint=NOT_IN_VERSION)
        label = localize(spec.label_with_unit) + ("\u00a0*" if spec.required and spec.default is None else "")
        if spec.type is InputType.CHOICE:
            return self._choice(name, value, spec, label, inherits=inherited is not None)
        kind, usual = "figure", (inherited or "").strip() or as_typed(spec.default)
        if spec.type is InputType.DATE:
            kind, usual = "date", usual or localize(DATE_PLACEHOLDER)
        return self.field(name, value, kind, label, hint=spec.help, placeholder=usual)

    def _choice(self, name: str, value: str, spec: Input, label: str, inherits: bool) -> Field:
        reader = choice_reader(self.tariff, spec.code)
        if is_searched(spec):
            text = reader.text_for(value, current_language()) if value in spec.choices else value
            usual = Message("Type to search") if spec.default is None else spec.describe(spec.default)
            field = self.field(
                name, text, "choice", label, hint=spec.help, placeholder=_AS_FOR_QUOTE if inherits else usual
            )
            field.search_address = reverse("quotes:choices", args=[self.assessment.version.pk, spec.code])
            return field
        if value and value not in spec.choices:
            with suppress(Unreadable):
                value = reader(value)
        if inherits or spec.default is None:
            options = {"": _AS_FOR_QUOTE if inherits else "—", **spec.choices}
            return self.drop_down(name, value, options, label, hint=spec.help)
        return self.drop_down(name, value, spec.choices, label, hint=spec.help, default=spec.default)

    def fault_slot(self, name: str) -> FaultSlot:
        return self._faults.setdefault(name, FaultSlot(name))

    def text(self, element_id: str, value: object) -> TextSlot:
        self._texts[element_id] = localize(value)
        return TextSlot(element_id, self._texts[element_id])

    def show(self, element_id: str, is_shown: bool) -> bool:
        self._shown[element_id] = is_shown
        return is_shown

    def place_faults(self) -> None:
        """Put each fault at its field, or else with its label at the nearest group that holds it."""
        for name, fault in self.assessment.faults.items():
            slot = self.slot_for(name)
            if slot is None:
                continue
            words = fault.why if fault.why and slot.name == name else fault.message
            is_reminder = self.assessment.is_reminder(fault)
            slot.is_reminder = is_reminder and (slot.is_reminder or not slot.text)
            slot.text = f"{slot.text} {capfirst(localize(words))}".strip()

    def slot_for(self, name: str) -> FaultSlot | None:
        """Find where a field's fault is shown. One of a row on another page has no place."""
        while name not in self._faults:
            name = name.rpartition(".")[0]
            if name in ("", "objects"):
                return None
        return self._faults[name]

    def state(self) -> dict[str, Any]:
        """Return all that typing can change around the fields."""
        faults = [slot for slot in self._faults.values() if slot.text]
        return {
            "faults": {slot.name: {"text": slot.text, "reminder": slot.is_reminder} for slot in faults},
            "texts": self._texts,
            "placeholders": {name: field.placeholder for name, field in self.fields.items() if not field.options},
            "shown": self._shown,
        }
