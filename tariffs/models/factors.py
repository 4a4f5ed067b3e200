"""Factors of the three kinds, and the rows, columns and cells of a table factor."""

from typing import ClassVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from office.i18n import localize
from office.model_fields import Bilingual, CellField, RangesField, in_english, in_russian
from tariffs.models.parts import NamedPart, Part, clause_field
from tariffs.models.products import Version
from tariffs.models.risks import Risk
from tariffs.rating.limits import MAX_FORMULA_LENGTH
from tariffs.rating.operations import Role, SourceKind


class Factor(NamedPart):
    """A number that its `kind` finds, and that its `role` puts into the rate."""

    ROLES: ClassVar = {
        Role.COEFFICIENT.value: _("a coefficient: multiplies the rate"),
        Role.BASE.value: _("a base rate"),
        Role.ADDITION.value: _("an addition to the base rate"),
        Role.TERM.value: _("a term factor: replaces the term rule"),
    }

    class Kind(models.TextChoices):
        RANGE = SourceKind.RANGE.value, _("chosen within a range")
        TABLE = SourceKind.TABLE.value, _("taken from a table")
        FORMULA = SourceKind.FORMULA.value, _("computed by a formula")

    version = models.ForeignKey(Version, models.CASCADE, related_name="factors", verbose_name=_("tariff version"))
    role = models.CharField(_("what it is"), max_length=12, choices=ROLES, default=Role.COEFFICIENT.value)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind, default=Kind.RANGE)
    description_ru = models.TextField(in_russian(_("what it depends on")), blank=True)
    description_en = models.TextField(in_english(_("what it depends on")), blank=True)
    clause = clause_field()
    allowed = RangesField(_("allowed range"), null=True, blank=True, help_text=_("Such as 0.1–0.99; 1.01–5."))
    derivation_ru = models.TextField(in_russian(_("how the range was derived")), blank=True)
    derivation_en = models.TextField(in_english(_("how the range was derived")), blank=True)
    # Facts are named by their codes, as in formulas: a built-in one has no row to point to.
    row_keys = models.JSONField(_("facts that pick the row"), default=list, blank=True)
    column_key = models.CharField(_("fact that picks the column"), max_length=50, blank=True)
    interpolate = models.BooleanField(_("interpolate between the rows"), default=False)
    formula = models.CharField(_("formula"), max_length=MAX_FORMULA_LENGTH, blank=True)
    risks: "models.ManyToManyField[Risk, FactorRisk]" = models.ManyToManyField(
        Risk, through="FactorRisk", related_name="+", blank=True, verbose_name=_("risks")
    )
    per_object = models.BooleanField(_("asked for each object"), default=False)
    required = models.BooleanField(_("required wherever it is allowed"), default=False)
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

    factor = models.ForeignKey(Factor, models.CASCADE, related_name="risk_links", verbose_name=_("coefficient"))
    # Deleting the only risk of a factor would silently spread the factor over all the others.
    risk = models.ForeignKey(Risk, models.RESTRICT, related_name="+", verbose_name=_("risk"))

    class Meta:
        ordering = ("pk",)
        verbose_name = _("limit to a risk")
        verbose_name_plural = _("limits to risks")
        constraints = [models.UniqueConstraint(fields=("factor", "risk"), name="factor_risk_once")]

    def __str__(self) -> str:
        return str(self.risk)


class TableLine(Part):
    """A row or a column of a table."""

    version_path = "factor__version"

    position = models.PositiveIntegerField(_("order"), default=0)
    # One for each of the factor's `row_keys`, or for its `column_key`, as `rating.tables.store_heading` writes it.
    headings = models.JSONField(_("heading"), default=list)

    class Meta:
        abstract = True
        ordering = ("position", "pk")

    def __str__(self) -> str:
        return "; ".join(self.headings)


class TableRow(TableLine):
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="rows", verbose_name=_("coefficient"))

    class Meta(TableLine.Meta):
        verbose_name = _("table row")
        verbose_name_plural = _("table rows")


class TableColumn(TableLine):
    factor = models.ForeignKey(Factor, models.CASCADE, related_name="columns", verbose_name=_("coefficient"))

    class Meta(TableLine.Meta):
        verbose_name = _("table column")
        verbose_name_plural = _("table columns")


class Cell(Part):
    """An empty cell has no row here. A table with no `column_key` has no columns."""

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
