from typing import TypeVar

from django.db import models
from django.db.models import Case, F, OuterRef, Subquery, Sum, Value, When
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone

from office.freezing import Freeze
from office.i18n import localize
from office.model_fields import KopecksField
from office.text import Message
from tariffs.rating.endorsements.changes import Change, Kind
from underwriting.accounts.models import User
from underwriting.quotes.models import Quote, Status
from underwriting.quotes.models.quotes import PREMIUM_IN_ROUBLES

_Quotes = TypeVar("_Quotes", bound=models.QuerySet[Quote])


class Endorsement(models.Model):
    """A change to an issued quote, or its early termination. It is never edited: a correction is the next one."""

    quote = models.ForeignKey(Quote, models.PROTECT, related_name="endorsements", db_index=False)
    number = models.PositiveIntegerField()  # from 1 within its quote
    kind = models.CharField(max_length=20)  # a `Kind`
    effective = models.DateField()
    request = models.JSONField()  # as `Change.as_data` spells it
    reason = models.TextField(blank=True)
    amount = KopecksField()  # a refund is negative
    converted_amount = KopecksField(null=True)  # in roubles, for a quote in another currency
    evidence = models.JSONField()  # `PricedChange.as_evidence`

    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    parties = models.JSONField()  # the insurer and the signer, as they were called that day
    submission = models.CharField(max_length=64, null=True)  # noqa: DJ001 (the hash of its Idempotency-Key)

    class Meta:
        ordering = ("quote_id", "number")
        constraints = [
            models.UniqueConstraint(fields=("quote", "number"), name="endorsement_number_once"),
            models.UniqueConstraint(fields=("quote", "submission"), name="endorsement_submitted_once"),
        ]

    def __str__(self) -> str:
        return localize(self.title)

    def get_absolute_url(self) -> str:
        return reverse("endorsements:detail", args=[self.quote_id, self.number])

    @property
    def change(self) -> Change:
        return Change.from_data(self.request, self.quote.tariff)

    @property
    def title(self) -> Message:
        return endorsement_title(self.number)

    @property
    def kind_label(self) -> Message:
        return Kind(self.kind).label

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze()


def endorsement_title(number: int) -> Message:
    return Message("Endorsement No. {number}", number=str(number))


def with_total_premium(quotes: _Quotes) -> _Quotes:
    """Annotate `total_premium`, with every surcharge and refund to date, and both premiums in roubles."""
    return quotes.annotate(
        total_premium=_premium_to_date(F("premium"), F("amount")),
        premium_rub=PREMIUM_IN_ROUBLES,
        total_premium_rub=_premium_to_date(PREMIUM_IN_ROUBLES, Coalesce("converted_amount", "amount")),
    )


def _premium_to_date(premium: F | Coalesce, amount: F | Coalesce) -> Case:
    """Add a quote's endorsements to its premium. A voided quote comes to 0."""
    endorsements = Endorsement.objects.filter(quote=OuterRef("pk")).order_by().values("quote")
    changes = Subquery(endorsements.annotate(total=Sum(amount)).values("total"))
    to_date = premium + Coalesce(changes, 0, output_field=KopecksField())
    return Case(When(status=Status.VOIDED, then=Value(0)), default=to_date, output_field=KopecksField())
