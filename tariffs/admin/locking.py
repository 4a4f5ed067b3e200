"""Optimistic locking: the second of two editors is told what the first did, and gets the form back as typed."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from office.faults import Blocked
from office.form_fields import draft_revision, moment_or_none
from office.i18n import localize
from tariffs.models import Version
from tariffs.versions.drafts import lock_draft
from tariffs.versions.history import HistoryEntry, history_of

_MAX_CHANGES_SHOWN = 50


class OptimisticLockMixin(forms.BaseForm):
    """Makes a form valid only while the draft is as the page showed it. Validate and save in one transaction.

    `admin/tariffs/lock.html` carries the revision. A form that comes back carries the new one,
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
    def missed_changes(self) -> list[HistoryEntry]:
        """The changes since the page was shown, the latest first."""
        opened = moment_or_none(self.data.get("opened"))
        return history_of(self.version, since=opened)[:_MAX_CHANGES_SHOWN] if opened else []


class DraftActionForm(OptimisticLockMixin, forms.Form):
    """Confirms a step on a draft that is not the editing of one row, such as deleting or publishing."""

    def __init__(self, version: Version, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.version = version
