"""Forms that save only what their user changed, so that two people's edits of one row both stand."""

import json
from typing import Any

from django import forms
from django.db import models
from django.utils.functional import cached_property
from django.utils.html import format_html
from django.utils.translation import gettext as _

from tariffs.admin.fields import form_field


class MergedField(forms.BoundField):
    form: "MergingForm"

    @property
    def data(self) -> Any:
        return self.form.merged.get(self.name, super().data)

    @property
    def shown(self) -> str:
        """The value as text, for a page that cannot be edited."""
        value = self.value()
        if isinstance(self.field, forms.BooleanField):
            return _("yes") if value else ""
        if isinstance(self.field, forms.ChoiceField):
            chosen = _spelled(value if isinstance(value, list) else [value])
            options: Any = self.field.choices
            return "; ".join(str(label) for key, label in options if str(key) and str(key) in chosen)
        return "" if value is None else str(value)


class MergingForm(forms.ModelForm[Any]):
    """The page carries the values that it showed. A field that comes back so keeps what is stored by then.

    A field with a method `merge(seen, mine, theirs)` joins the two edits itself.
    """

    bound_field_class = MergedField

    class Meta:
        formfield_callback = form_field

    @property
    def seen_input(self) -> str:
        seen = json.dumps({name: self._stored(name) for name in self.fields} if self.instance.pk else {})
        return format_html('<input type="hidden" name="{}" value="{}">', self.add_prefix("seen"), seen)

    @cached_property
    def merged(self) -> dict[str, Any]:
        merged = {}
        for name, seen in self._seen().items():
            field = self.fields[name]
            mine = field.widget.value_from_datadict(self.data, self.files, self.add_prefix(name))
            if _spelled(mine) == seen:
                merged[name] = self[name].initial
            elif hasattr(field, "merge"):
                merged[name] = field.merge(seen, mine, self[name].initial)
        return merged

    @property
    def overtaken(self) -> list[tuple[str, object, object]]:
        """What somebody else has saved since the page was shown: the field, what it was, and what it is."""
        changed = {name: seen for name, seen in self._seen().items() if seen != self._stored(name)}
        return [(str(self[name].label), seen, self._stored(name)) for name, seen in changed.items()]

    def _seen(self) -> dict[str, object]:
        try:
            seen = json.loads(self.data.get(self.add_prefix("seen"), "{}"))
        except (ValueError, RecursionError):
            return {}
        is_usable = isinstance(seen, dict) and self.instance.pk is not None
        return {name: seen[name] for name in self.fields if name in seen} if is_usable else {}

    def _stored(self, name: str) -> Any:
        return _spelled(self.fields[name].prepare_value(self[name].initial))


def _spelled(value: object) -> Any:
    """As a browser sends it back, whatever it does to line ends."""
    if isinstance(value, list):
        return [_spelled(item) for item in value]
    if isinstance(value, models.Model):
        value = value.pk
    return "" if value is None else "\n".join(str(value).strip().splitlines())
