"""Factors of the three kinds, and the rows, columns and cells of a table factor."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from office.model_fields import BandField, Bilingual, CellField, RangesField, in_english, in_russian
from tariffs.models.inputs import Choice, Input
from tariffs.models.parts import NamedPart, Part
from tariffs.models.products import Version
from tariffs.models.risks import Risk
from tariffs.rating.limits import MAX_FORMULA_LENGTH


class Factor(NamedPart):
    class Kind(models.TextChoices):
        RANGE = "range", _("chosen within a range")
        TABLE = "table", _("taken from a table")
        FORMULA = "formula", _("computed by a formula")

    version = models.ForeignKey(Version, models.CASCADE, related_name="factors", verbose_name=_("tariff version"))
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.RANGE)
    description_ru = models.TextField(in_russian(_("what it depends on")), blank=True)
    description_en = models.TextField(in_english(_("what it depends on")), blank=True)
    allowed = RangesField(_("allowed range"), null=True, blank=True, help_text=_("Such as 0.1–0.99; 1.01–5."))
    derivation_ru = models.TextField(in_russian(_("how the range was derived")), blank=True)
    derivation_en = models.TextField(in_english(_("how the range was derived")), blank=True)
    row_input = models.ForeignKey(
        Input, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("input that picks the row")
    )
    column_input = models.ForeignKey(
        Input, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("input that picks the column")
    )
    formula = models.CharField(_("formula"), max_length=MAX_FORMULA_LENGTH, blank=True)
    required_when = models.CharField(_("required when"), max_length=MAX_FORMULA_LENGTH, blank=True)
    allowed_when = models.CharField(_("allowed only when"), max_length=MAX_FORMULA_LENGTH, blank=True)

    description = Bilingual()
    derivation = Bilingual()

    class Meta(NamedPart.Meta):
        verbose_name = _("coefficient")
        verbose_name_plural = _("coefficients")
        constraints = [models.UniqueConstraint(fields=("version", "code"), name="factor_code_once")]


class FactorRisk(Part):
    """Limits a factor to a risk. A factor with no such row applies to every risk."""

    version_path = "factor__version"

    factor = models.ForeignKey(Factor, models.CASCADE, related_name="limits", verbose_name=_("coefficient"))
    # Deleting the only risk of a factor would silently spread the factor over all the others.
    risk = models.ForeignKey(Risk, models.RESTRICT, related_name="+", verbose_name=_("risk"))

    class Meta:
        ordering = ("pk",)
        verbose_name = _("limit to a risk")
        verbose_name_plural = _("limits to risks")
        constraints = [models.UniqueConstraint(fields=("factor", "risk"), name="factor_risk_once")]

    def __str__(self) -> str:
        return str(self.risk)


class Heading(Part):
    """A band of a numeric input, or one choice of a list."""

    version_path = "factor__version"

    position = models.PositiveIntegerField(_("order"), default=0)
    band = BandField(_("band"), null=True, blank=True)
    choice = models.ForeignKey(
        Choice, models.RESTRICT, null=True, blank=True, related_name="+", verbose_name=_("choice")
    )

    class Meta:
        abstract = True
        ordering = ("position", "pk")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(band__isnull=True) ^ models.Q(choice__isnull=True),
                name="%(class)s_is_a_band_or_a_choice",
            )
        ]

    def __str__(self) -> str:
        return str(self.choice) if self.band is None else localize(self.band.in_words())


class TableRow(Heading):
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="rows", verbose_name=_("coefficient"))

    class Meta(Heading.Meta):
        verbose_name = _("table row")
        verbose_name_plural = _("table rows")


class TableColumn(Heading):
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="columns", verbose_name=_("coefficient"))

    class Meta(Heading.Meta):
        verbose_name = _("table column")
        verbose_name_plural = _("table columns")


class Cell(Part):
    """An empty cell has no row here. A table with one input has no columns."""

    version_path = "row__factor__version"

    row = models.ForeignKey(TableRow, models.CASCADE, related_name="cells", verbose_name=_("table row"))
    column = models.ForeignKey(
        TableColumn, models.CASCADE, null=True, blank=True, related_name="cells", verbose_name=_("table column")
    )
    value = CellField(_("value"))

    class Meta:
        ordering = ("pk",)
        verbose_name = _("table cell")
        verbose_name_plural = _("table cells")
        constraints = [
            models.UniqueConstraint(fields=("row", "column"), name="cell_once"),
            models.UniqueConstraint(fields=("row",), condition=models.Q(column__isnull=True), name="lone_cell_once"),
        ]

    def __str__(self) -> str:
        return localize(self.value)
