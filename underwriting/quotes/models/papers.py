"""What users keep with a quote besides its price: files, and the contract's number in the insurer's own system."""

from django.db import models
from django.urls import reverse
from django.utils import timezone

from office.freezing import Freeze
from underwriting.accounts.models import User
from underwriting.quotes.models.quotes import Quote

MAX_FILE_NAME_LENGTH = 200
MAX_POLICY_NUMBER_LENGTH = 100


class Attachment(models.Model):
    """A file such as a survey or a claims history. It is frozen with its quote, though more may be added."""

    quote = models.ForeignKey(Quote, models.CASCADE, related_name="attachments")
    name = models.CharField(max_length=MAX_FILE_NAME_LENGTH)
    size = models.PositiveIntegerField()
    content = models.BinaryField()
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ("pk",)

    def get_absolute_url(self) -> str:
        return reverse("quotes:attachment", args=[self.quote_id, self.pk])

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze(owner="quote")


class PolicyNumber(models.Model):
    """The contract's number. It can be corrected, so it is kept apart from the frozen quote, and in the timeline."""

    quote = models.OneToOneField(Quote, models.PROTECT, related_name="policy")
    number = models.CharField(max_length=MAX_POLICY_NUMBER_LENGTH)
    search_text = models.TextField()
