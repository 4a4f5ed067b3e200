"""What the rows of a version have in common, and its two simplest kinds of row."""

from typing import ClassVar

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from office.freezing import Freeze
from office.i18n import localize
from office.model_fields import AmountField, Bilingual, FigureField, in_english, in_russian
from tariffs.models.products import Version
from tariffs.rating.phrases import months_in_words

validate_code = RegexValidator(
    r"^[a-z][a-z0-9_]*\Z", _("Begin with a lower-case Latin letter; go on with such letters, digits and _.")
)

MAX_PART_NAME_LENGTH = 200


class Part(models.Model):
    """A row that belongs to a version, and is frozen with it."""

    version_path: ClassVar[str] = "version"  # the lookup that leads from this model to the version
    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True

    @classmethod
    def freeze(cls) -> Freeze:
        return Freeze(owner=cls.version_path, inserts=True)


class CodedPart(Part):
    """A row that others refer to by its code, and that has a place among its kind."""

    code = models.CharField(
        _("code"), max_length=50, validators=[validate_code], help_text=_("Programs, files and formulas use it.")
    )
    position = models.PositiveIntegerField(_("order"), default=0)

    class Meta:
        abstract = True
        ordering = ("position", "pk")


class NamedPart(CodedPart):
    name_ru = models.CharField(in_russian(_("name")), max_length=MAX_PART_NAME_LENGTH)
    name_en = models.CharField(in_english(_("name")), max_length=MAX_PART_NAME_LENGTH, blank=True)

    name = Bilingual()

    class Meta(CodedPart.Meta):
        abstract = True

    def __str__(self) -> str:
        return localize(self.name) or self.code


def clause_field() -> "models.CharField[str, str]":
    return models.CharField(
        _("clause of the rules of insurance"), max_length=100, blank=True, help_text=_("Such as 6.2.1.")
    )


class TermRow(Part):
    version = models.ForeignKey(Version, models.CASCADE, related_name="term_rows", verbose_name=_("tariff version"))
    months = models.PositiveSmallIntegerField(_("months"), validators=[MinValueValidator(1), MaxValueValidator(12)])
    factor = FigureField(_("term factor"))

    class Meta:
        ordering = ("months",)
        verbose_name = _("row of the term table")
        verbose_name_plural = _("term table")
        constraints = [models.UniqueConstraint(fields=("version", "months"), name="term_month_once")]

    def __str__(self) -> str:
        return localize(months_in_words(self.months))


class ControlExample(Part):
    """A request with the premium that it must give. It is run before the version is published."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="examples", verbose_name=_("tariff version"))
    name = models.CharField(_("name"), max_length=MAX_PART_NAME_LENGTH)
    request = models.JSONField(_("request"))  # as `QuoteRequest.as_data` spells it
    premium = AmountField(_("expected premium"))

    class Meta:
        ordering = ("pk",)
        verbose_name = _("control example")
        verbose_name_plural = _("control examples")

    def __str__(self) -> str:
        return self.name
