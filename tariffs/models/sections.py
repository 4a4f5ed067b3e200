from django.db import models
from django.utils.translation import gettext_lazy as _

from office.model_fields import Bilingual, in_english, in_russian
from tariffs.models.parts import NamedPart
from tariffs.models.products import Version


class Section(NamedPart):
    """A section or an appendix that a methodologist adds to the methodology. Its name is its title."""

    class Place(models.TextChoices):
        GENERAL = "general", _("within the general provisions")
        AFTER_GENERAL = "after_general", _("after the general provisions")
        AFTER_STATISTICS = "after_statistics", _("after the statistics")
        AFTER_BASE_RATES = "after_base_rates", _("after the base rates")
        AFTER_COEFFICIENTS = "after_coefficients", _("after the coefficients")
        LAST = "last", _("at the end, before the signature")
        APPENDIX = "appendix", _("as an appendix")

    version = models.ForeignKey(Version, models.CASCADE, related_name="sections", verbose_name=_("tariff version"))
    place = models.CharField(_("where it stands"), max_length=20, choices=Place, default=Place.LAST)
    text_ru = models.TextField(in_russian(_("text")))
    text_en = models.TextField(in_english(_("text")), blank=True)

    text = Bilingual()

    class Meta(NamedPart.Meta):
        verbose_name = _("section of the methodology")
        verbose_name_plural = _("sections of the methodology")
        constraints = [models.UniqueConstraint(fields=("version", "code"), name="section_code_once")]
