from decimal import Decimal
from typing import Any

from django.db import models
from django.db.models.functions import Coalesce
from django.urls import reverse
from django.utils import timezone
from django.utils.functional import cached_property
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from office.freezing import Freeze
from office.model_fields import AmountField, FigureField, KopecksField, PercentField
from office.parsing.choices import searchable
from office.text import ROUBLES, Money, plain, share_of
from tariffs.models import Insurer, Version
from tariffs.rating.calculation import Calculation
from tariffs.rating.evidence import FORMAT, Evidence, exact_evidence, load_evidence
from tariffs.rating.limits import MAX_NAME_LENGTH
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.rating.request import QuoteRequest
from tariffs.rating.tariff import Tariff
from tariffs.versions.compiling import tariff_of
from underwriting.accounts.models import User


class Status(models.TextChoices):
    DRAFT = "draft", pgettext_lazy("quote status", "draft")
    REFERRED = "referred", pgettext_lazy("quote status", "referred")
    DECLINED = "declined", pgettext_lazy("quote status", "declined")
    OFFERED = "offered", pgettext_lazy("quote status", "offered")
    LOST = "lost", pgettext_lazy("quote status", "lost")
    ISSUED = "issued", pgettext_lazy("quote status", "issued")
    TERMINATED = "terminated", pgettext_lazy("quote status", "terminated")
    VOIDED = "voided", pgettext_lazy("quote status", "voided")


UNNUMBERED = (Status.DRAFT, Status.REFERRED, Status.DECLINED, Status.OFFERED, Status.LOST)
CONTRACTS = (Status.ISSUED, Status.TERMINATED)  # issued, and not voided
PREMIUM_IN_ROUBLES = Coalesce("converted_premium", "premium")


class QuoteQuerySet(models.QuerySet["Quote"]):
    def visible_to(self, user: User) -> "QuoteQuerySet":
        """Keep the quotes that a user may see. Every page and route starts here, so a colleague's is not found."""
        if not user.makes_quotes:
            return self.none()
        return self.all() if user.oversees_quotes else self.filter(author=user)

    def for_list(self) -> "QuoteQuerySet":
        """Fetch what a row of a list shows, and defer the bulky columns."""
        return self.select_related("version__product", "author", "policy").defer(
            "request", "reasons", "evidence", "parties", "note"
        )


class Quote(models.Model):
    """A priced request for a policyholder. Once it has a number, only its status can move, and only once."""

    number = models.CharField(_("number"), max_length=20, null=True, blank=True, unique=True)
    status = models.CharField(_("status"), max_length=12, choices=Status, default=Status.DRAFT)
    author = models.ForeignKey(User, models.PROTECT, related_name="quotes", db_index=False, verbose_name=_("author"))
    created_at = models.DateTimeField(_("created"), default=timezone.now)
    revision = models.PositiveIntegerField(default=1)  # counts the edits, so that a stale one can be refused
    submission = models.CharField(
        max_length=64, null=True, blank=True, unique=True
    )  # makes a repeated request harmless
    renews = models.ForeignKey("self", models.PROTECT, null=True, related_name="renewals")

    policyholder = models.CharField(_("policyholder"), max_length=MAX_NAME_LENGTH)
    inn = models.CharField(_("INN"), max_length=12, blank=True)
    search_text = models.TextField()  # folded here, since SQLite folds no Cyrillic

    version = models.ForeignKey(Version, models.PROTECT, related_name="+", verbose_name=_("tariff version"))
    request = models.JSONField()  # as `QuoteRequest.as_data` spells it
    reasons = models.JSONField(default=dict)  # by factor code, or "load"
    evidence = models.JSONField()  # as `store_evidence` writes it; read it through `stored_evidence`
    start = models.DateField(_("start date"))
    end = models.DateField(_("end date"))
    total_sum = AmountField(_("total sum insured"))
    premium = KopecksField(_("premium"))

    currency = models.CharField(_("currency"), max_length=3, default=ROUBLES)  # of every amount but the converted one
    exchange_rate = FigureField(_("exchange rate"), default=Decimal(1))  # roubles for one unit
    own_exchange_rate = models.BooleanField(default=False)  # the user's, and not the one that was kept
    converted_premium = KopecksField(null=True)  # in roubles, for a quote in another currency

    intermediary = models.CharField(_("intermediary"), max_length=MAX_NAME_LENGTH, blank=True, default="")
    intermediary_search_text = models.TextField(blank=True, default="")
    commission = PercentField(_("commission, %"), null=True, blank=True)  # of the premium

    variant = models.CharField(max_length=MAX_NAME_LENGTH, blank=True, default="")  # what an offer calls it
    note = models.TextField(blank=True, default="")  # the underwriter's, for the client
    valid_until = models.DateField(null=True)  # of its offer: one that is made, or that waits for a senior
    offered_at = models.DateTimeField(null=True)  # it stays once the offer is won or lost

    issued_at = models.DateTimeField(null=True)
    approved_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    parties = models.JSONField(null=True)  # `present_parties` on the day of issue

    objects = QuoteQuerySet.as_manager()

    class Meta:
        ordering = ("-pk",)
        verbose_name = _("quote")
        verbose_name_plural = _("quotes")
        indexes = [
            *(
                models.Index(fields=(column, "id"), name=f"quote_by_{column}")
                for column in ("status", "author", "start", "search_text")
            ),
            models.Index(PREMIUM_IN_ROUBLES, "id", name="quote_by_premium_in_roubles"),
            models.Index(
                fields=("currency", "id"), name="quote_by_other_currency", condition=~models.Q(currency=ROUBLES)
            ),
        ]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(number__isnull=True) ^ ~models.Q(status__in=UNNUMBERED),
                name="quote_has_a_number_once_issued",
            )
        ]

    def __str__(self) -> str:
        if self.number:
            return gettext("Quote No. %(number)s") % {"number": self.number}
        return gettext("Calculation No. %(id)s") % {"id": self.pk}

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.search_text = searchable(f"{self.policyholder} {self.inn} {self.number or ''}")
        self.intermediary_search_text = searchable(self.intermediary)
        for cached in ("stored_request", "stored_evidence", "exact_evidence"):
            self.__dict__.pop(cached, None)
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("quotes:detail", args=[self.pk])

    @property
    def tariff(self) -> Tariff:
        return tariff_of(self.version)

    @property
    def premium_with_currency(self) -> Money:
        return Money(self.premium, self.currency)

    @property
    def in_other_currency(self) -> bool:
        return self.currency != ROUBLES

    @property
    def commission_amount(self) -> Decimal | None:
        return None if self.commission is None else share_of(self.premium, self.commission)

    @property
    def has_lapsed(self) -> bool:
        return self.valid_until is not None and self.valid_until < timezone.localdate()

    @property
    def is_referred_for_offer(self) -> bool:
        return self.status == Status.REFERRED and self.valid_until is not None and self.offered_at is None

    def withdraw_offer(self) -> None:
        """Forget its offer and the approval of it. The caller saves."""
        self.valid_until = self.offered_at = self.approved_by = None

    @cached_property
    def stored_request(self) -> QuoteRequest:
        return read_request(self.tariff, self.request)

    @cached_property
    def stored_evidence(self) -> Evidence:
        """The account of the price, as it was saved. Reading it prices nothing."""
        return load_evidence(self.evidence, self.tariff, self.request)

    @cached_property
    def exact_evidence(self) -> Evidence:
        """The same with every digit, which release 1.0.0 did not store. Raises `Blocked` if they cannot be had."""
        if self.stored_evidence.format == FORMAT:
            return self.stored_evidence
        return exact_evidence(self.evidence, self.tariff, self.request)

    def reprice(self) -> Calculation:
        """Price the stored request again under the stored version, only to check the evidence against it."""
        return price(self.tariff, self.stored_request)

    def as_data(self) -> dict[str, Any]:
        """Return what was entered, as the API spells it."""
        details = {"policyholder": self.policyholder, "inn": self.inn, "reasons": self.reasons}
        own = {"intermediary": self.intermediary, "variant": self.variant, "note": self.note}
        details |= {key: text for key, text in own.items() if text}
        if self.commission is not None:
            details["commission"] = plain(self.commission)
        if self.own_exchange_rate:
            details["exchange_rate"] = plain(self.exchange_rate)
        return {"product": self.version.product.code, **self.request, **details}

    def present_parties(self) -> dict[str, Any]:
        """Name the insurer and the signers as they are called today. An issued quote keeps these in `parties`."""
        return {
            "insurer": Insurer.current().snapshot(),
            "prepared_by": signer(self.author),
            "approved_by": signer(self.approved_by) if self.approved_by else None,
        }

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze("{row}.number IS NOT NULL", spare=("status",), final="{row}.status <> 'issued'")


def signer(user: User) -> dict[str, str]:
    return {"name": str(user), "job_title": user.job_title, "role": user.role}


class NumberSeries(models.Model):
    """The last number given in a year. Its row is locked to give the next, so there are no gaps or twins."""

    year = models.PositiveSmallIntegerField(primary_key=True)
    last = models.PositiveIntegerField(default=0)
