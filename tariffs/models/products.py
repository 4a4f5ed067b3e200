"""A product and its dated versions. Everything that prices or is printed belongs to a version."""

from datetime import date
from decimal import Decimal
from typing import ClassVar

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from office.freezing import Freeze
from office.i18n import localize
from office.model_fields import (
    Bilingual,
    PercentField,
    ProbabilityField,
    RangesField,
    in_english,
    in_russian,
)
from tariffs.actuarial.statistics import MAX_CONTRACTS
from tariffs.rating.terms import TermRule

CONTRACTS_VALIDATORS = [MinValueValidator(1), MaxValueValidator(MAX_CONTRACTS)]


class Product(models.Model):
    code = models.CharField(
        _("code"),
        max_length=50,
        unique=True,
        validators=[RegexValidator(r"^[a-z0-9][a-z0-9_-]*\Z", _("Use lower-case Latin letters, digits and hyphens."))],
        help_text=_("Programs and files name the product by it, so it is fixed once a version is published."),
    )
    closed = models.BooleanField(_("closed to new quotes"), default=False)
    history = HistoricalRecords()

    class Meta:
        ordering = ("code",)
        verbose_name = _("product")
        verbose_name_plural = _("products")

    def __str__(self) -> str:
        return self.code

    @classmethod
    def freeze(cls) -> Freeze:
        published = "SELECT 1 FROM tariffs_version WHERE product_id = {row}.id AND published_at IS NOT NULL"
        return Freeze(f"EXISTS ({published})", spare=("closed",))


class VersionQuerySet(models.QuerySet["Version"]):
    def published(self) -> "VersionQuerySet":
        """The latest first day first, and of two with the same day the later published."""
        return self.filter(published_at__isnull=False).order_by("-starts_on", "-published_at", "-number")

    def drafts(self) -> "VersionQuerySet":
        return self.filter(published_at__isnull=True)

    def in_force(self, product: str, day: date) -> "Version | None":
        return self.published().filter(product__code=product, starts_on__lte=day).select_related("product").first()


class Version(models.Model):
    class QuantileTable(models.TextChoices):
        CLASSIC = "classic", _("classic (Methodology No. 1)")
        NORMAL = "normal", _("quantiles of the normal distribution")

    TERM_RULES: ClassVar = {
        TermRule.TABLE.value: _("by the table up to 12 months, days / 365 beyond"),
        TermRule.MONTHS.value: _("months / 12"),
        TermRule.NONE.value: _("no term factor"),
    }

    product = models.ForeignKey(Product, models.PROTECT, related_name="versions", verbose_name=_("product"))
    number = models.PositiveIntegerField(_("version"), editable=False)
    starts_on = models.DateField(_("in force from"), null=True, blank=True)
    published_at = models.DateTimeField(_("published"), null=True, editable=False)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="+",
        verbose_name=_("published by"),
    )
    # Counts the edits of a draft and its parts, so that the second of two editors can be told.
    revision = models.PositiveIntegerField(default=0, editable=False)

    name_ru = models.CharField(in_russian(_("name")), max_length=200)
    name_en = models.CharField(in_english(_("name")), max_length=200, blank=True)
    description_ru = models.TextField(in_russian(_("description")), blank=True)
    description_en = models.TextField(in_english(_("description")), blank=True)
    count_label_ru = models.CharField(
        in_russian(_("label of a line's count")),
        max_length=100,
        blank=True,
        help_text=_("What is counted: people, vehicles, trips."),
    )
    count_label_en = models.CharField(in_english(_("label of a line's count")), max_length=100, blank=True)

    quantile_table = models.CharField(
        _("quantile table"), max_length=10, choices=QuantileTable, default=QuantileTable.CLASSIC
    )
    guarantee = ProbabilityField(_("safety guarantee γ"), default=Decimal("0.95"))
    contracts = models.PositiveIntegerField(_("expected number of contracts n"), validators=CONTRACTS_VALIDATORS)
    rate_decimals = models.PositiveSmallIntegerField(
        _("decimals of a base rate"), default=2, validators=[MaxValueValidator(10)]
    )

    load = PercentField(_("load f, %"))
    commission = PercentField(
        _("commission within the load, %"), null=True, blank=True, help_text=_("In per cent of the gross rate.")
    )
    allowed_loads = RangesField(
        _("loads that a quote may use, %"),
        null=True,
        blank=True,
        help_text=_("A range such as 5–90, or values with semicolons between them. Empty: the load is fixed."),
    )
    term_rule = models.CharField(_("term rule"), max_length=10, choices=TERM_RULES, default=TermRule.MONTHS.value)
    cap = PercentField(_("cap on the rate, %"), null=True, blank=True)

    allows_risk_increase = models.BooleanField(_("increase of risk"), default=False)
    risk_increase_range = RangesField(_("range of K for an increase of risk"), null=True, blank=True)
    charge_excess_only = models.BooleanField(_("charge K − 1 in place of K"), default=False)
    allows_sum_change = models.BooleanField(_("change of a sum insured"), default=False)
    allows_count_change = models.BooleanField(_("change of a count"), default=False)
    allows_indexation = models.BooleanField(_("indexation of sums"), default=False)
    refund_whole_months = models.BooleanField(_("refund whole months only"), default=False)
    allows_termination = models.BooleanField(_("early termination"), default=False)
    termination_keeps_load = models.BooleanField(_("refund on termination is less the load"), default=False)

    approved_by_ru = models.CharField(
        in_russian(_("approved by")), max_length=300, blank=True, help_text=_("Position and name.")
    )
    approved_by_en = models.CharField(in_english(_("approved by")), max_length=300, blank=True)
    order_number = models.CharField(_("number of the order"), max_length=50, blank=True)
    order_date = models.DateField(_("date of the order"), null=True, blank=True)
    insurance_rules_ru = models.TextField(in_russian(_("rules of insurance")), blank=True)
    insurance_rules_en = models.TextField(in_english(_("rules of insurance")), blank=True)
    legal_basis_ru = models.TextField(
        in_russian(_("acts and standards relied on")), blank=True, help_text=_("One to a line.")
    )
    legal_basis_en = models.TextField(in_english(_("acts and standards relied on")), blank=True)
    provisions_ru = models.TextField(in_russian(_("further provisions")), blank=True)
    provisions_en = models.TextField(in_english(_("further provisions")), blank=True)
    sources_ru = models.TextField(in_russian(_("sources of the statistics")), blank=True, help_text=_("One to a line."))
    sources_en = models.TextField(in_english(_("sources of the statistics")), blank=True)
    statistics_unit_ru = models.CharField(
        in_russian(_("unit of the mean sums")), max_length=50, blank=True, help_text=_("Empty: roubles.")
    )
    statistics_unit_en = models.CharField(in_english(_("unit of the mean sums")), max_length=50, blank=True)

    name = Bilingual()
    description = Bilingual()
    count_label = Bilingual()
    approved_by = Bilingual()
    insurance_rules = Bilingual()
    legal_basis = Bilingual()
    provisions = Bilingual()
    sources = Bilingual()
    statistics_unit = Bilingual()

    objects = VersionQuerySet.as_manager()
    history = HistoricalRecords(excluded_fields=["revision"])

    class Meta:
        ordering = ("product__code", "-number")
        verbose_name = _("tariff version")
        verbose_name_plural = _("tariff versions")
        constraints = [
            models.UniqueConstraint(fields=("product", "number"), name="version_number_once"),
            models.CheckConstraint(
                condition=models.Q(published_at__isnull=True) | models.Q(starts_on__isnull=False),
                name="published_version_has_a_first_day",
            ),
        ]

    def __str__(self) -> str:
        return gettext("%(name)s, version %(number)s") % {"name": localize(self.name), "number": self.number}

    @property
    def is_published(self) -> bool:
        return self.published_at is not None

    @property
    def endorsement_kinds(self) -> tuple[str, ...]:
        kinds = ("risk_increase", "sum_change", "count_change", "indexation")
        return tuple(kind for kind in kinds if getattr(self, f"allows_{kind}"))

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze("{row}.published_at IS NOT NULL")
