"""The kinds of part that can be entered as a grid, each with its columns."""

from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from typing import Any, ClassVar

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from office.form_fields import TypedField
from office.i18n import localize
from office.intervals import Ranges
from office.parsing.choices import ChoiceReader, match_key
from office.text import Message, Text, Wording
from tariffs.admin.fields import FiledRangesField, PrintableTextField, formfield_for
from tariffs.models import Choice, Factor, Input, Risk, Version
from tariffs.rating import operations
from tariffs.rating.inputs import InputType
from tariffs.rating.operations import Role
from tariffs.versions.checks import inputs
from tariffs.versions.checks.findings import check_coefficients
from tariffs.versions.choices import ListedChoice, apply_choice_plan, plan_choices
from tariffs.versions.compiling import facts_of


class PartSheet:
    model: ClassVar[Any]
    title: ClassVar[Wording]
    hint: ClassVar[Wording]
    anchor: ClassVar[str]  # on the version's page

    def columns(self) -> dict[str, forms.Field]:
        """Return the field that reads each column. The Russian name is the first, and the English the last."""
        return {"name_ru": self._field("name_ru"), **self._own_columns(), "name_en": self._field("name_en")}

    def shown(self, version: Version) -> Iterable[Any]:
        """Return the stored parts that the grid edits."""
        return ()

    def reserved_codes(self, version: Version) -> Collection[str]:
        return ()

    def store(self, part: Any, values: Mapping[str, Any]) -> None:
        for name, value in values.items():
            setattr(part, name, value)
        part.save()

    def _own_columns(self) -> dict[str, forms.Field]:
        raise NotImplementedError

    def _field(self, name: str, **options: Any) -> Any:
        return formfield_for(self.model._meta.get_field(name), **options)


class RiskSheet(PartSheet):
    model, anchor, title = Risk, "risks", Message("Risks")
    hint = Message("Leave the rate empty where it comes from a table of base rates, or from statistics.")

    def shown(self, version: Version) -> Iterable[Any]:
        return version.risks.all()

    def _own_columns(self) -> dict[str, forms.Field]:
        rate = self._field("approved_rate", label=_("Base rate"), validators=[_above_zero])
        return {"approved_rate": rate, "covers_ru": self._field("covers_ru"), "clause": self._field("clause")}


class RangeSheet(PartSheet):
    model, anchor, title = Factor, "factors", Message("Range coefficients")
    hint = Message("The underwriter chooses each within its range, such as 0.5–2, or 0.1–0.99; 1.01–5.")

    def shown(self, version: Version) -> Iterable[Any]:
        return version.factors.filter(kind=Factor.Kind.RANGE, role=Role.COEFFICIENT)

    def reserved_codes(self, version: Version) -> Collection[str]:
        return operations.RESERVED_CODES

    def _own_columns(self) -> dict[str, forms.Field]:
        allowed = self._field("allowed", form_class=FiledRangesField, required=True, validators=[_sound_range])
        return {"allowed": allowed, "description_ru": self._field("description_ru"), "clause": self._field("clause")}


class InputSheet(PartSheet):
    model, anchor, title = Input, "inputs", Message("New inputs")
    hint = Message("List the choices with semicolons between them. An input with no choices is a number.")

    def reserved_codes(self, version: Version) -> Collection[str]:
        return {*inputs.RESERVED_CODES, *facts_of(version), *version.lists.values_list("code", flat=True)}

    def _own_columns(self) -> dict[str, forms.Field]:
        return {
            "choices": ChoiceNamesField(label=_("Choices"), required=False),
            "unit_ru": self._field("unit_ru"),
            "bounds": self._field("bounds"),
            "per_object": YesField(label=_("For each object (yes or no)"), required=False),
        }

    def store(self, part: Any, values: Mapping[str, Any]) -> None:
        own = {name: value for name, value in values.items() if name != "choices"}
        if values["choices"]:
            own |= {"type": InputType.CHOICE.value, "unit_ru": "", "bounds": None}
        super().store(part, own)
        if values["choices"]:
            apply_choice_plan(plan_choices(part, [ListedChoice(name) for name in values["choices"]], replace=False))


class ChoiceNamesField(PrintableTextField):
    def clean(self, value: Any) -> list[str]:
        name_field: Any = formfield_for(Choice._meta.get_field("name_ru"))
        names = [name_field.clean(name) for name in super().clean(value).split(";") if name.strip()]
        if len(set(map(match_key, names))) < len(names):
            raise ValidationError(_("Two of these choices have the same name."))
        return names


class YesField(TypedField):
    _read_answer = ChoiceReader({"yes": Text("да", "yes"), "no": Text("нет", "no")})

    def read_typed(self, value: Any) -> bool:
        return self._read_answer(value) == "yes"

    def clean(self, value: Any) -> bool:
        return bool(super().clean(value))


def _above_zero(rate: Decimal) -> None:
    if rate <= 0:
        raise ValidationError(_("It must be above 0."))


def _sound_range(allowed: Ranges) -> None:
    for finding in check_coefficients(allowed, _("Range"), None):
        raise ValidationError(localize(finding.why))


SHEETS = {"risks": RiskSheet(), "ranges": RangeSheet(), "inputs": InputSheet()}
