"""What is kept beside a quote: its timeline, and its documents as they were issued."""

from django.db import models
from django.utils import timezone
from django.utils.translation import pgettext_lazy

from office.freezing import Freeze
from office.text import Text
from underwriting.accounts.models import User
from underwriting.quotes.models.quotes import Quote


class QuoteEvent(models.Model):
    class Kind(models.TextChoices):
        CREATED = "created", pgettext_lazy("timeline", "Created")
        EDITED = "edited", pgettext_lazy("timeline", "Edited")
        REFERRED = "referred", pgettext_lazy("timeline", "Referred to a senior")
        WITHDRAWN = "withdrawn", pgettext_lazy("timeline", "Referral withdrawn")
        APPROVED = "approved", pgettext_lazy("timeline", "Approved")
        DECLINED = "declined", pgettext_lazy("timeline", "Declined")
        OFFERED = "offered", pgettext_lazy("timeline", "Offered to the client")
        LOST = "lost", pgettext_lazy("timeline", "Offer lost")
        ISSUED = "issued", pgettext_lazy("timeline", "Issued")
        ENDORSED = "endorsed", pgettext_lazy("timeline", "Endorsed")
        TERMINATED = "terminated", pgettext_lazy("timeline", "Terminated early")
        VOIDED = "voided", pgettext_lazy("timeline", "Voided")
        NUMBERED = "numbered", pgettext_lazy("timeline", "Number of the contract set")
        COMMENTED = "commented", pgettext_lazy("timeline", "Comment")
        ATTACHED = "attached", pgettext_lazy("timeline", "File attached")
        DETACHED = "detached", pgettext_lazy("timeline", "File removed")

    quote = models.ForeignKey(Quote, models.CASCADE, related_name="events")
    kind = models.CharField(max_length=12, choices=Kind)
    user = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(default=timezone.now)
    comment = models.TextField(blank=True)  # the user's own words
    detail_ru = models.TextField(blank=True)  # ours
    detail_en = models.TextField(blank=True)

    class Meta:
        ordering = ("pk",)

    @property
    def detail(self) -> Text:
        return Text(self.detail_ru, self.detail_en)

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze(owner="quote")


class Document(models.Model):
    """A PDF of an issued quote or of one of its endorsements. It is printed once, and served ever after."""

    quote = models.ForeignKey(Quote, models.PROTECT, related_name="documents")
    subject = models.CharField(max_length=30)
    language = models.CharField(max_length=2)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=("quote", "subject", "language"), name="document_once")]

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze()
