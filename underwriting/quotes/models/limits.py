from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Coalesce
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from office.model_fields import AmountField, PercentField
from tariffs.models import Product
from underwriting.accounts.models import Role, User


class AuthorityLimit(models.Model):
    """What a role or a user may issue without a senior. See `authority.authority_of` for which row holds."""

    role = models.CharField(
        _("role"), max_length=20, blank=True, choices=[pair for pair in Role.choices if pair[0] != Role.METHODOLOGIST]
    )
    user = models.ForeignKey(User, models.CASCADE, null=True, blank=True, related_name="+", verbose_name=_("user"))
    product = models.ForeignKey(
        Product,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("product"),
        help_text=_("Empty: every product."),
    )
    total_sum = AmountField(_("largest total sum insured, ₽"), null=True, blank=True, validators=[MinValueValidator(0)])
    premium = AmountField(
        _("largest premium, ₽"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("It also holds a quote that is priced in money and has no sum insured."),
    )
    refund = AmountField(
        _("largest refund, ₽"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=_("By one endorsement or termination."),
    )
    discount = PercentField(
        _("deepest discount, %"),
        null=True,
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(100)],
        help_text=_(
            "At 20, the underwriter's choices and the load factor may bring a rate down to 0.8 of the tariff's own. "
            "A chosen base rate or addition counts against the middle of its range, "
            "and a chosen term factor against the tariff's term rule."
        ),
    )
    backdating = models.PositiveSmallIntegerField(_("days that a start may be backdated"), null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ("role", "user__username", "product__code")
        verbose_name = _("authority limit")
        verbose_name_plural = _("authority limits")
        constraints = [
            models.CheckConstraint(
                condition=models.Q(role="") ^ models.Q(user__isnull=True),
                name="limit_is_for_a_role_or_a_user",
                violation_error_message=_("Choose a role or a user, but not both."),
            ),
            models.UniqueConstraint(
                "role",
                Coalesce("user", 0, output_field=models.BigIntegerField()),
                Coalesce("product", 0, output_field=models.BigIntegerField()),
                name="limit_once",
                violation_error_message=_("This role or user already has a limit for this product."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.user or self.get_role_display()}: {self.product or gettext('every product')}"
