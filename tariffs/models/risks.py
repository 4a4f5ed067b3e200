from decimal import Decimal
from typing import Any, ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from office.model_fields import (
    AmountField,
    BandField,
    Bilingual,
    FigureField,
    PercentField,
    ProbabilityField,
    RangesField,
    in_english,
    in_russian,
)
from office.parsing.dates import FIRST_YEAR, LAST_YEAR
from tariffs.actuarial.statistics import PerilStatistics
from tariffs.actuarial.trend import LossHistory
from tariffs.models.parts import NamedPart, Part, clause_field
from tariffs.models.products import CONTRACTS_VALIDATORS, Version
from tariffs.rating.units import RateUnit

YEARLY_FIGURES = ("loss_ratios", "yearly_sums", "yearly_payouts")


class Risk(NamedPart):
    """What is insured against. Its base rate is derived from its perils, or stated, or given by a factor."""

    RATE_UNITS: ClassVar = {
        RateUnit.PERCENT.value: _("per cent of the sum insured"),
        RateUnit.MONEY.value: _("a price in money"),
    }

    version = models.ForeignKey(Version, models.CASCADE, related_name="risks", verbose_name=_("tariff version"))
    covers_ru = models.TextField(in_russian(_("what it covers")), blank=True)
    covers_en = models.TextField(in_english(_("what it covers")), blank=True)
    clause = clause_field()
    contracts = models.PositiveIntegerField(
        _("expected number of contracts n"),
        null=True,
        blank=True,
        validators=CONTRACTS_VALIDATORS,
        help_text=_("Empty: as in the version."),
    )
    # Methodology No. 2. The lists hold decimals as text with a dot, the earliest year first.
    loss_ratios = models.JSONField(_("loss ratios by year, %"), default=list, blank=True)
    yearly_sums = models.JSONField(_("sums insured by year"), default=list, blank=True)
    yearly_payouts = models.JSONField(_("payouts by year"), default=list, blank=True)
    first_year = models.PositiveSmallIntegerField(
        _("first year"), null=True, blank=True, validators=[MinValueValidator(FIRST_YEAR), MaxValueValidator(LAST_YEAR)]
    )
    guarantee = FigureField(_("safety guarantee γ"), null=True, blank=True, help_text=_("Empty: as in the version."))
    rate_unit = models.CharField(_("the rate is"), max_length=10, choices=RATE_UNITS, default=RateUnit.PERCENT.value)
    approved_rate = PercentField(
        _("approved rate"), null=True, blank=True, help_text=_("It is charged, also in place of a computed rate.")
    )
    reference_rate = PercentField(
        _("rate to reconcile with, %"),
        null=True,
        blank=True,
        help_text=_(
            "A gross rate printed in another document. It is compared with the calculation, and never charged."
        ),
    )
    rate_note_ru = models.TextField(in_russian(_("note on the rate")), blank=True)
    rate_note_en = models.TextField(in_english(_("note on the rate")), blank=True)
    rate_bounds = BandField(
        _("bounds on the annual rate"), null=True, blank=True, help_text=_("After the coefficients, such as 0.1–5.")
    )
    sums = RangesField(
        _("allowed sums insured"), null=True, blank=True, help_text=_("Ranges or values, with semicolons between them.")
    )
    default_sum = AmountField(_("default sum insured"), null=True, blank=True)
    exclusive_group = models.CharField(
        _("group of alternatives"),
        max_length=50,
        blank=True,
        help_text=_("Risks with the same word here exclude each other in one quote."),
    )

    covers = Bilingual()
    rate_note = Bilingual()

    class Meta(NamedPart.Meta):
        verbose_name = _("risk")
        verbose_name_plural = _("risks")
        constraints = [models.UniqueConstraint(fields=("version", "code"), name="risk_code_once")]

    @property
    def has_years(self) -> bool:
        """Whether its rate is derived by Methodology No. 2."""
        return any(getattr(self, name) for name in YEARLY_FIGURES)

    @property
    def has_statistics(self) -> bool:
        """Whether its rate is derived by either method: from its years, or from its perils."""
        return self.has_years or self.perils.exists()

    def history_in(self, version: Version) -> LossHistory | None:
        """Join its years with the version's assumptions. None without years, or while the version has no load."""
        if not self.has_years or version.load is None:
            return None
        years: dict[str, Any] = {name: list(map(Decimal, getattr(self, name))) for name in YEARLY_FIGURES}
        guarantee = version.guarantee if self.guarantee is None else self.guarantee
        return LossHistory(guarantee, version.load, first_year=self.first_year, **years)


class Peril(Part):
    version_path = "risk__version"

    risk = models.ForeignKey(Risk, models.CASCADE, related_name="perils", verbose_name=_("risk"))
    position = models.PositiveIntegerField(_("order"), default=0)
    name_ru = models.CharField(
        in_russian(_("name")), max_length=200, blank=True, help_text=_("Needed where a risk pools several perils.")
    )
    name_en = models.CharField(in_english(_("name")), max_length=200, blank=True)
    probability = ProbabilityField(
        _("probability q"), null=True, blank=True, help_text=_("A share of 1, or per cent with its sign: 0.03 or 3%.")
    )
    claims = models.PositiveIntegerField(_("number of claims"), null=True, blank=True)
    exposure = FigureField(_("exposure, contract-years"), null=True, blank=True)
    payout_ratio = FigureField(_("payout ratio Sb / S"), null=True, blank=True)
    mean_payout = FigureField(_("mean payout Sb"), null=True, blank=True)
    mean_sum = FigureField(_("mean sum insured S"), null=True, blank=True)
    payout_deviation = FigureField(_("standard deviation of a payout R"), null=True, blank=True)
    note_ru = models.TextField(in_russian(_("how the figures were obtained")), blank=True)
    note_en = models.TextField(in_english(_("how the figures were obtained")), blank=True)

    name = Bilingual()
    note = Bilingual()

    class Meta:
        ordering = ("position", "pk")
        verbose_name = _("peril")
        verbose_name_plural = _("perils")

    def __str__(self) -> str:
        return localize(self.name) or localize(self._meta.verbose_name)

    @property
    def statistics(self) -> PerilStatistics:
        return PerilStatistics(
            probability=self.probability,
            claims=self.claims,
            exposure=self.exposure,
            payout_ratio=self.payout_ratio,
            mean_payout=self.mean_payout,
            mean_sum=self.mean_sum,
            payout_deviation=self.payout_deviation,
            name=self.name,
            note=self.note,
        )
