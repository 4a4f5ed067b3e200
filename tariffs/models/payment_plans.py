from django.db import models
from django.utils.translation import gettext_lazy as _

from tariffs.models.parts import NamedPart
from tariffs.models.products import Version
from tariffs.rating.limits import MAX_FORMULA_LENGTH


class PaymentPlan(NamedPart):
    """A way to pay by instalments."""

    version = models.ForeignKey(Version, models.CASCADE, related_name="payment_plans", verbose_name=_("tariff version"))
    shares = models.JSONField(_("shares of the premium, %"), default=list)  # decimals, as text with a dot
    due_months = models.JSONField(_("due, in months from the start"), default=list)  # whole numbers
    allowed_when = models.CharField(_("allowed only when"), max_length=MAX_FORMULA_LENGTH, blank=True)

    class Meta(NamedPart.Meta):
        verbose_name = _("payment plan")
        verbose_name_plural = _("payment plans")
        constraints = [models.UniqueConstraint(fields=("version", "code"), name="payment_plan_code_once")]
