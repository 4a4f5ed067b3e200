"""A product and its dated versions. Everything that prices or is printed belongs to a version."""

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
    AmountField,
    BandField,
    Bilingual,
    PercentField,
    ProbabilityField,
    RangesField,
    in_english,
    in_russian,
)
from tariffs.actuarial.statistics import MAX_CONTRACTS
from tariffs.rating.built_ins import DEFAULT_CURRENCY
from tariffs.rating.terms import TermBeyondYear, TermRule
from tariffs.rating.units import BeyondBounds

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
        return Freeze(owner="versions", spare=("closed",))


class VersionQuerySet(models.QuerySet["Version"]):
    def published(self) -> "VersionQuerySet":
        """The latest first day first, and of two with the same day the later published."""
        return self.filter(published_at__isnull=False).order_by("-starts_on", "-published_at", "-number")

    def drafts(self) -> "VersionQuerySet":
        return self.filter(published_at__isnull=True)


class Version(models.Model):
    class QuantileTable(models.TextChoices):
        CLASSIC = "classic", _("classic (Methodology No. 1)")
        NORMAL = "normal", _("quantiles of the normal distribution")

    TERM_RULES: ClassVar = {
        TermRule.TABLE.value: _("by the term table"),
        TermRule.MONTHS.value: _("months / 12"),
        TermRule.DAYS.value: _("whole years + the remaining days / 365"),
        TermRule.NONE.value: _("no term factor"),
    }
    TERMS_BEYOND_YEAR: ClassVar = {
        TermBeyondYear.DAYS.value: _("days / 365"),
        TermBeyondYear.MONTHS.value: _("months / 12"),
        TermBeyondYear.TABLE.value: _("whole years + the table's value for the remaining months"),
    }
    BEYOND_BOUNDS: ClassVar = {
        BeyondBounds.REFUSE.value: _("refuse the quote"),
        BeyondBounds.HOLD.value: _("take the bound itself"),
    }
    PREMIUM_DECIMALS: ClassVar = {2: _("to the kopeck or cent"), 0: _("to whole roubles or other units")}
    REFUND_GROUNDS: ClassVar = ("risk_ceased", "refusal", "agreement", "cooling_off")  # each has a field `refund_…`
    LOAD_PARTS: ClassVar = ("commission", "running_costs", "prevention_reserve", "profit")
    WITHDRAWAL: ClassVar = ("withdrawn_at", "withdrawn_by", "withdrawal_reason")  # all that may change once published

    class Amendments(models.TextChoices):
        DAYS = "days", _("for the remaining days")
        MONTHS = "months", _("for the remaining months")

    class Refund(models.TextChoices):
        PRO_RATA = "pro_rata", _("the unexpired premium")
        LESS_LOAD = "less_load", _("the unexpired premium, less the load")
        NONE = "none", _("nothing")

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
    withdrawn_at = models.DateTimeField(_("withdrawn"), null=True, editable=False)
    withdrawn_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        editable=False,
        related_name="+",
        verbose_name=_("withdrawn by"),
    )
    withdrawal_reason = models.TextField(_("why it was withdrawn"), default="", editable=False)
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
    object_label_ru = models.CharField(
        in_russian(_("what an insured object is called")),
        max_length=100,
        blank=True,
        help_text=_("Such as Building, Vehicle or Insured person."),
    )
    object_label_en = models.CharField(in_english(_("what an insured object is called")), max_length=100, blank=True)
    currencies = models.JSONField(
        _("currencies"), default=list, blank=True, help_text=_("ISO codes; the first is the default. Empty: roubles.")
    )

    quantile_table = models.CharField(
        _("quantile table"), max_length=10, choices=QuantileTable, default=QuantileTable.CLASSIC
    )
    guarantee = ProbabilityField(_("safety guarantee γ"), default=Decimal("0.95"))
    contracts = models.PositiveIntegerField(
        _("expected number of contracts n"), null=True, blank=True, validators=CONTRACTS_VALIDATORS
    )
    rate_decimals = models.PositiveSmallIntegerField(
        _("decimals of a base rate"), default=2, validators=[MaxValueValidator(10)]
    )

    load = PercentField(_("load f, %"), null=True, blank=True)
    commission = PercentField(
        _("commission within the load, %"), null=True, blank=True, help_text=_("In per cent of the gross rate.")
    )
    running_costs = PercentField(_("running costs within the load, %"), null=True, blank=True)
    prevention_reserve = PercentField(_("reserve for preventive measures, %"), null=True, blank=True)
    profit = PercentField(_("profit within the load, %"), null=True, blank=True)
    allowed_loads = RangesField(
        _("loads that a quote may use, %"),
        null=True,
        blank=True,
        help_text=_("A range such as 5–90, or values with semicolons between them. Empty: the load is fixed."),
    )
    term_rule = models.CharField(_("term rule"), max_length=10, choices=TERM_RULES, default=TermRule.MONTHS.value)
    term_beyond_year = models.CharField(
        _("term table beyond 12 months"), max_length=10, choices=TERMS_BEYOND_YEAR, default=TermBeyondYear.DAYS.value
    )
    coefficient_bounds = BandField(
        _("bounds on the product of the coefficients"), null=True, blank=True, help_text=_("Such as 0.1–10.")
    )
    beyond_bounds = models.CharField(
        _("beyond a bound"), max_length=10, choices=BEYOND_BOUNDS, default=BeyondBounds.REFUSE.value
    )
    cap = PercentField(_("cap on the rate, %"), null=True, blank=True)
    final_rate_decimals = models.PositiveSmallIntegerField(
        _("decimals of the final rate"),
        null=True,
        blank=True,
        validators=[MaxValueValidator(10)],
        help_text=_("Empty: it is not rounded."),
    )
    premium_decimals = models.PositiveSmallIntegerField(_("rounding of a premium"), choices=PREMIUM_DECIMALS, default=2)
    minimum_premium = AmountField(_("minimum premium"), null=True, blank=True)

    allows_risk_increase = models.BooleanField(_("increase of risk"), default=False)
    risk_increase_range = RangesField(_("range of K for an increase of risk"), null=True, blank=True)
    charge_excess_only = models.BooleanField(_("charge K − 1 in place of K"), default=False)
    allows_sum_change = models.BooleanField(_("change of a sum insured"), default=False)
    allows_count_change = models.BooleanField(_("change of a count"), default=False)
    allows_indexation = models.BooleanField(_("indexation of sums"), default=False)
    refund_whole_months = models.BooleanField(_("refund whole months only"), default=False)
    allows_termination = models.BooleanField(_("early termination"), default=False)
    termination_keeps_load = models.BooleanField(_("refund on termination is less the load"), default=False)
    amendments = models.CharField(_("amendments are charged"), max_length=10, choices=Amendments, blank=True)
    refund_risk_ceased = models.CharField(_("refund when the risk ceases"), max_length=10, choices=Refund, blank=True)
    refund_refusal = models.CharField(
        _("refund on the policyholder's refusal"), max_length=10, choices=Refund, blank=True
    )
    refund_agreement = models.CharField(_("refund by agreement"), max_length=10, choices=Refund, blank=True)
    refund_cooling_off = models.CharField(
        _("refund in the cooling-off period"), max_length=10, choices=Refund, blank=True
    )
    cooling_off_days = models.PositiveSmallIntegerField(
        _("days of the cooling-off period"), null=True, blank=True, validators=[MaxValueValidator(366)]
    )

    approved_by_ru = models.CharField(
        in_russian(_("approved by")), max_length=300, blank=True, help_text=_("Position and name.")
    )
    approved_by_en = models.CharField(in_english(_("approved by")), max_length=300, blank=True)
    actuary_ru = models.CharField(
        in_russian(_("actuary who signs")), max_length=300, blank=True, help_text=_("Position and name.")
    )
    actuary_en = models.CharField(in_english(_("actuary who signs")), max_length=300, blank=True)
    order_number = models.CharField(_("number of the order"), max_length=50, blank=True)
    order_date = models.DateField(_("date of the order"), null=True, blank=True)
    insurance_rules_ru = models.TextField(in_russian(_("rules of insurance")), blank=True)
    insurance_rules_en = models.TextField(in_english(_("rules of insurance")), blank=True)
    legal_basis_ru = models.TextField(
        in_russian(_("acts and standards relied on")), blank=True, help_text=_("One to a line.")
    )
    legal_basis_en = models.TextField(in_english(_("acts and standards relied on")), blank=True)
    definitions_ru = models.TextField(in_russian(_("definitions")), blank=True, help_text=_("One to a line."))
    definitions_en = models.TextField(in_english(_("definitions")), blank=True)
    insured_event_ru = models.TextField(in_russian(_("insured event")), blank=True)
    insured_event_en = models.TextField(in_english(_("insured event")), blank=True)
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
    object_label = Bilingual()
    approved_by = Bilingual()
    insurance_rules = Bilingual()
    legal_basis = Bilingual()
    actuary = Bilingual()
    definitions = Bilingual()
    insured_event = Bilingual()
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
    def is_withdrawn(self) -> bool:
        return self.withdrawn_at is not None

    @property
    def quoted_currencies(self) -> tuple[str, ...]:
        """The currencies that a quote may use, the default first. Roubles where the version lists none."""
        return tuple(self.currencies or [DEFAULT_CURRENCY])

    @property
    def endorsement_kinds(self) -> tuple[str, ...]:
        kinds = ("risk_increase", "sum_change", "count_change", "indexation")
        return tuple(kind for kind in kinds if getattr(self, f"allows_{kind}"))

    @property
    def refunds(self) -> dict[str, str]:
        """What each of the grounds of termination that the version lists refunds."""
        by_ground = {ground: getattr(self, f"refund_{ground}") for ground in self.REFUND_GROUNDS}
        return {ground: refund for ground, refund in by_ground.items() if refund}

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze(
            "{row}.published_at IS NOT NULL",
            spare=("withdrawn_at", "withdrawn_by_id", "withdrawal_reason"),
            final="{row}.withdrawn_at IS NOT NULL",
        )
