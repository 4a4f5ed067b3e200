"""What is recorded about a version, beside what it says: its review, and an order that came after publishing."""

from django.conf import settings
from django.db import models
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from office.freezing import Freeze
from tariffs.models.products import Version


class ReviewStep(models.Model):
    """A draft's being submitted, approved or returned. It holds for one revision of the draft."""

    class Kind(models.TextChoices):
        SUBMITTED = "submitted", pgettext_lazy("a version", "Submitted for approval")
        APPROVED = "approved", pgettext_lazy("a version", "Approved")
        RETURNED = "returned", pgettext_lazy("a version", "Returned to its author")

    version = models.ForeignKey(Version, models.CASCADE, related_name="review_steps")
    kind = models.CharField(max_length=10, choices=Kind)
    revision = models.PositiveIntegerField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    comment = models.TextField(blank=True)

    class Meta:
        ordering = ("pk",)

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze(owner="version", inserts=True)


class LateOrder(models.Model):
    """The order that approves a version, where it was signed only after the version was published."""

    version = models.OneToOneField(Version, models.PROTECT, related_name="late_order")
    number = models.CharField(max_length=50)
    date = models.DateField()
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze()
