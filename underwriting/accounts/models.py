from typing import Any

from axes.models import AccessAttempt
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    UNDERWRITER = "underwriter", _("underwriter")
    SENIOR = "senior", _("senior underwriter")
    METHODOLOGIST = "methodologist", _("methodologist")
    ADMIN = "admin", _("administrator")


class User(AbstractUser):
    """A user with one role, which decides all that they may do. Django's staff and superuser flags follow from it."""

    role = models.CharField(_("role"), max_length=20, choices=Role, default=Role.UNDERWRITER)
    job_title = models.CharField(_("job title"), max_length=200, blank=True, help_text=_("Printed by the signature."))

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self._state.adding and self.is_superuser:  # made by `createsuperuser`
            self.role = Role.ADMIN
        self.is_staff = self.edits_tariffs
        self.is_superuser = self.role == Role.ADMIN
        if self._password is not None:  # type: ignore[attr-defined]
            self.unlock()  # whoever has forgotten a password has usually been guessing at it
        super().save(*args, **kwargs)

    def unlock(self) -> None:
        """Forget the wrong passwords that were tried for this name."""
        AccessAttempt.objects.filter(username=self.username).delete()

    def __str__(self) -> str:
        return self.get_full_name() or self.username

    @property
    def makes_quotes(self) -> bool:
        return self.role != Role.METHODOLOGIST

    @property
    def oversees_quotes(self) -> bool:
        """Whether the user sees everyone's quotes and files, and decides referrals."""
        return self.role in (Role.SENIOR, Role.ADMIN)

    @property
    def edits_tariffs(self) -> bool:
        return self.role in (Role.METHODOLOGIST, Role.ADMIN)


class ColumnChoice(models.Model):
    """What a user has said that the columns mean in files with certain headings."""

    user = models.ForeignKey(User, models.CASCADE, related_name="column_choices")
    purpose = models.TextField()
    key = models.CharField(max_length=64)  # a digest of the headings
    meanings = models.JSONField()  # pairs of a column's position and its code, which is empty for one that is not used

    class Meta:
        constraints = [models.UniqueConstraint(fields=("user", "purpose", "key"), name="column_choice_once")]
