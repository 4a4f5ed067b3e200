"""The fields that pick the facts by which a table is read."""

from collections.abc import Mapping
from typing import Any, cast

from django import forms
from django.utils.translation import gettext as _

from office.i18n import localize
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.limits import MAX_ROW_KEYS


def key_choices(facts: Mapping[str, Input]) -> list[Any]:
    """List the facts that may head a table, in two groups. A date must first be turned into a number."""
    own: list[tuple[str, str]] = []
    built_in: list[tuple[str, str]] = []
    for code, fact in facts.items():
        if fact.type is not InputType.DATE:
            group = built_in if fact.built_in else own
            group.append((code, localize(fact.label)))
    groups = [(_("Inputs of this product"), own), (_("Known in every quote"), built_in)]
    return [("", "—"), *(group for group in groups if group[1])]


class RowKeysWidget(forms.MultiWidget):
    """One select for each key. Its value is the codes that are picked, in their order."""

    def __init__(self) -> None:
        super().__init__([forms.Select({"class": "form-select"}) for _place in range(MAX_ROW_KEYS)])

    def decompress(self, value: Any) -> list[str]:
        return []

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        for number, select in enumerate(self.widgets, 1):
            select.attrs["aria-label"] = _("Rows are picked by: fact %(number)s") % {"number": number}
        return super().get_context(name, value, {**attrs, "class": f"form-select {attrs.get('class', '')}"})

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[str]:
        return list(filter(None, super().value_from_datadict(data, files, name)))


class RowKeysField(forms.MultipleChoiceField):
    widget = RowKeysWidget

    def offer(self, choices: list[Any]) -> None:
        self.choices = choices
        widget = cast("RowKeysWidget", self.widget)
        for select in cast("list[forms.Select]", widget.widgets):
            select.choices = choices

    def has_changed(self, initial: Any, data: Any) -> bool:
        return list(initial or ()) != list(data)  # their order counts
