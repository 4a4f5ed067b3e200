"""Forms that save only what their user changed, so that two people's edits of one row both stand."""

import json
from collections.abc import Iterable
from typing import Any, cast

from django import forms
from django.db import models
from django.utils.choices import flatten_choices
from django.utils.functional import cached_property
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from office.i18n import localize
from office.text import Wording
from tariffs.admin.fields import formfield_for


class MergedBoundField(forms.BoundField):
    """A bound field whose data is the merged value, where there is one."""

    form: "MergingForm"

    @property
    def data(self) -> Any:
        return self.form.merged_data.get(self.name, super().data)

    @property
    def display_value(self) -> str:
        """The value as text, for a page that cannot be edited."""
        value = self.value()
        if isinstance(self.field, forms.BooleanField):
            return _("yes") if value else ""
        if isinstance(self.field, forms.ChoiceField):
            chosen = _as_posted(value if isinstance(value, list) else [value])
            choices: Iterable[tuple[Any, Any]] = flatten_choices(cast("Any", self.field.choices))
            labels = {str(key): str(label) for key, label in choices}
            return "; ".join(labels[key] for key in chosen if key and key in labels)
        return "" if value is None else str(value)


class MergingForm(forms.ModelForm[Any]):
    """Merges its user's edits with those that somebody else saved while the page was open.

    The page carries the values that it showed, in `seen_input`. A field that comes back unchanged takes the
    value that is stored now. A field with a method `merge(seen, mine, theirs)` joins two edits itself.
    """

    bound_field_class = MergedBoundField

    class Meta:
        formfield_callback = formfield_for

    @property
    def seen_input(self) -> str:
        """A hidden input that holds the stored value of each field."""
        seen = {}
        if self.instance.pk:
            seen = {name: self._stored_value(name) for name in self.fields}
        as_json = json.dumps(seen, ensure_ascii=False)
        return format_html('<input type="hidden" name="{}" value="{}">', self.add_prefix("seen"), as_json)

    @cached_property
    def merged_data(self) -> dict[str, Any]:
        """The values that stand in for posted ones, by field."""
        merged = {}
        for name, seen in self._seen_values().items():
            field = self.fields[name]
            mine = field.widget.value_from_datadict(self.data, self.files, self.add_prefix(name))
            if _as_posted(mine) == seen:
                merged[name] = self[name].initial
            elif hasattr(field, "merge"):
                merged[name] = field.merge(seen, mine, self[name].initial)
        return merged

    @property
    def concurrent_changes(self) -> list[tuple[str, object, object]]:
        """What somebody else has saved since the page was shown: the field's label, what it was, and what it is."""
        changes = []
        for name, seen in self._seen_values().items():
            stored = self._stored_value(name)
            if seen != stored:
                changes.append((str(self[name].label), seen, stored))
        return changes

    def discard(self, name: str, blank: object) -> None:
        """Drop what was typed into a field that does not apply, and its errors with it."""
        self.errors.pop(name, None)
        self.cleaned_data[name] = blank

    def require(self, name: str) -> None:
        """Refuse an empty field that only some kinds of row need."""
        if name not in self.errors and self.cleaned_data.get(name) in self.fields[name].empty_values:
            self.add_error(name, self.fields[name].error_messages["required"])

    def refuse(self, name: str | None, why: Wording | None) -> None:
        """Put a fault, if there is one, at a field or else above the form."""
        if why is not None:
            self.add_error(name, capfirst(localize(why)))

    def _seen_values(self) -> dict[str, object]:
        try:
            seen = json.loads(self.data.get(self.add_prefix("seen"), "{}"))
        except (ValueError, RecursionError):
            return {}
        if not isinstance(seen, dict) or self.instance.pk is None:
            return {}
        return {name: seen[name] for name in self.fields if name in seen}

    def _stored_value(self, name: str) -> Any:
        return _as_posted(self.fields[name].prepare_value(self[name].initial))


def _as_posted(value: object) -> Any:
    """Spell a value as a browser sends it back, whatever the browser does to line ends."""
    if isinstance(value, list):
        return [_as_posted(item) for item in value]
    if isinstance(value, models.Model):
        value = value.pk
    if value is None:
        return ""
    return "\n".join(str(value).strip().splitlines())
