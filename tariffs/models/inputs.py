from typing import ClassVar

from django.core.validators import RegexValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from office.model_fields import BandField, Bilingual, in_english, in_russian
from tariffs.models.parts import NamedPart
from tariffs.models.products import Version
from tariffs.rating.inputs import InputType
from tariffs.rating.limits import MAX_FORMULA_LENGTH


class InputList(NamedPart):
    """A list in a quote, such as the drivers, whose members each have some inputs."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="lists", verbose_name=_("tariff version"))
    size = BandField(_("number of members"), null=True, blank=True, help_text=_("Such as 0–5."))

    class Meta(NamedPart.Meta):
        verbose_name = _("list")
        verbose_name_plural = _("lists")
        constraints = [models.UniqueConstraint(fields=("version", "code"), name="list_code_once")]


class Input(NamedPart):
    """A fact about the insured object, such as mileage."""

    TYPES: ClassVar = {
        InputType.CHOICE.value: _("choice from a list"),
        InputType.WHOLE.value: _("whole number"),
        InputType.DECIMAL.value: _("decimal number"),
        InputType.DATE.value: _("date"),
    }

    version = models.ForeignKey(Version, models.CASCADE, related_name="inputs", verbose_name=_("tariff version"))
    type = models.CharField(_("type"), max_length=10, choices=TYPES, default=InputType.DECIMAL.value)
    unit_ru = models.CharField(
        in_russian(_("unit")), max_length=50, blank=True, help_text=_("A unit that begins with % takes per cent.")
    )
    unit_en = models.CharField(in_english(_("unit")), max_length=50, blank=True)
    help_ru = models.TextField(in_russian(_("hint")), blank=True)
    help_en = models.TextField(in_english(_("hint")), blank=True)
    bounds = BandField(_("allowed values"), null=True, blank=True, help_text=_("Such as 1–21, or 0 or more."))
    # Both hold a choice's code, a number with a dot, or a date as YYYY-MM-DD.
    default = models.CharField(_("default value"), max_length=50, blank=True)
    none_value = models.CharField(
        _("value that means “none”"), max_length=50, blank=True, help_text=_("It counts as left out.")
    )
    required = models.BooleanField(_("required"), default=False)
    shown_as_duration = models.BooleanField(_("minutes, shown in hours and minutes"), default=False)
    per_object = models.BooleanField(_("asked for each object"), default=False)
    formula = models.CharField(_("computed by the formula"), max_length=MAX_FORMULA_LENGTH, blank=True)
    member_of = models.ForeignKey(
        InputList,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="inputs",
        verbose_name=_("asked for each member of the list"),
    )

    unit = Bilingual()
    help = Bilingual()

    class Meta(NamedPart.Meta):
        verbose_name = _("input")
        verbose_name_plural = _("inputs")
        constraints = [models.UniqueConstraint(fields=("version", "code"), name="input_code_once")]


class Choice(NamedPart):
    version_path = "input__version"

    input = models.ForeignKey(Input, models.CASCADE, related_name="choices", verbose_name=_("input"))
    code = models.CharField(
        _("code"),
        max_length=50,
        validators=[RegexValidator(r"^[a-z0-9][a-z0-9_]*\Z", _("Use lower-case Latin letters, digits and _."))],
    )

    class Meta(NamedPart.Meta):
        verbose_name = _("choice")
        verbose_name_plural = _("choices")
        constraints = [models.UniqueConstraint(fields=("input", "code"), name="choice_code_once")]
