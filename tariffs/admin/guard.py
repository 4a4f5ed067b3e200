"""The second of two editors is told what the first did, and gets the form back as it was typed."""

from datetime import datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from office.faults import Blocked
from office.form_fields import draft_revision
from office.i18n import localize
from tariffs.admin.history import Entry, history_of
from tariffs.models import Version
from tariffs.versions.drafts import lock_draft

_MOST_SHOWN = 50


class Guard(forms.BaseForm):
    """Valid only while the draft is as the page showed it. Validate and save in one transaction.

    `admin/tariffs/guard.html` carries the revision. A form that comes back carries the new one,
    so that sending it again saves it knowingly.
    """

    version: Version
    blocked: Blocked | None = None

    def clean(self) -> dict[str, Any] | None:
        try:
            lock_draft(self.version, draft_revision(self.data))
        except Blocked as blocked:
            self.blocked = blocked
            self.add_error(None, ValidationError(localize(blocked.message), code=blocked.code))
        return super().clean()

    @property
    def missed(self) -> list[Entry]:
        """The changes since the page was shown, the latest first."""
        try:
            opened = datetime.fromisoformat(self.data.get("opened", ""))
        except ValueError:
            return []
        if timezone.is_naive(opened):
            return []
        return [entry for entry in history_of(self.version) if entry.moment > opened][:_MOST_SHOWN]


class GuardedForm(Guard, forms.Form):
    """For a step that is not the editing of one row."""

    def __init__(self, version: Version, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.version = version
