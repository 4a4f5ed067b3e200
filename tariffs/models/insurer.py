from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from office.i18n import localize
from office.model_fields import Bilingual, in_english, in_russian


class Insurer(models.Model):
    """The company whose name heads the documents. There is one row."""

    name_ru = models.CharField(in_russian(_("name")), max_length=300)
    name_en = models.CharField(in_english(_("name")), max_length=300, blank=True)
    address_ru = models.CharField(in_russian(_("address")), max_length=300, blank=True)
    address_en = models.CharField(in_english(_("address")), max_length=300, blank=True)
    licence_ru = models.CharField(in_russian(_("licence")), max_length=300, blank=True)
    licence_en = models.CharField(in_english(_("licence")), max_length=300, blank=True)
    inn = models.CharField(_("INN"), max_length=12, blank=True)
    ogrn = models.CharField(_("OGRN"), max_length=15, blank=True)
    offer_days = models.PositiveSmallIntegerField(
        _("an offer is valid for, days"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(366)],
        help_text=_("An underwriter may give a shorter time."),
    )
    requires_approval = models.BooleanField(
        _("a second person approves each tariff version"),
        default=False,
        help_text=_("Another methodologist or a senior underwriter. Only an administrator changes this."),
    )
    history = HistoricalRecords()

    name = Bilingual()
    address = Bilingual()
    licence = Bilingual()

    class Meta:
        verbose_name = _("insurer's details")
        verbose_name_plural = _("insurer's details")

    def __str__(self) -> str:
        return localize(self.name)

    @classmethod
    def current(cls) -> "Insurer":
        """Blank until the details are entered."""
        return cls.objects.order_by("pk").first() or cls()

    def snapshot(self) -> dict[str, object]:
        """For a document that must not follow later edits. `Insurer(**snapshot)` reads it back."""
        return {field.name: getattr(self, field.name) for field in self._meta.fields if not field.primary_key}
