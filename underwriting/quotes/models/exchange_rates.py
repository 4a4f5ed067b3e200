from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from office.i18n import localize
from office.model_fields import FigureField
from office.text import ROUBLES
from tariffs.rating.limits import MAX_EXCHANGE_RATE, MIN_EXCHANGE_RATE


class ExchangeRate(models.Model):
    """The price of one unit of a currency in roubles, from a day until the next rate that is kept."""

    currency = models.CharField(
        _("currency"),
        max_length=3,
        validators=[
            RegexValidator(r"^[A-Z]{3}\Z", _("Enter the currency's ISO code: three Latin letters, such as USD."))
        ],
    )
    day = models.DateField(_("in force from"), default=timezone.localdate)
    rate = FigureField(
        _("roubles for one unit"),
        validators=[MinValueValidator(MIN_EXCHANGE_RATE), MaxValueValidator(MAX_EXCHANGE_RATE)],
        help_text=_("Where the Bank of Russia quotes 10 or 100 units, divide its figure by that number."),
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ("-day", "currency")
        verbose_name = _("exchange rate")
        verbose_name_plural = _("exchange rates")
        constraints = [
            models.UniqueConstraint(
                fields=("currency", "day"),
                name="exchange_rate_once_a_day",
                violation_error_message=_("This currency already has a rate for this day."),
            )
        ]

    def __str__(self) -> str:
        return f"{self.currency}, {localize(self.day)}"

    def clean(self) -> None:
        if self.currency == ROUBLES:
            raise ValidationError({"currency": gettext("Roubles need no exchange rate.")})
