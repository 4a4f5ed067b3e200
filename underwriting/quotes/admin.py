from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from simple_history.admin import SimpleHistoryAdmin

from office.templatetags.figures import localize, money, percent
from underwriting.quotes.models import AuthorityLimit, ExchangeRate


@admin.register(AuthorityLimit)
class AuthorityLimitAdmin(SimpleHistoryAdmin):  # type: ignore[misc]
    list_display = ("__str__", "shown_sum", "shown_premium", "shown_discount", "backdating")
    list_filter = ("role", "product")
    list_select_related = ("user", "product")
    fieldsets = (
        (_("Whose limit"), {"fields": ("role", "user", "product")}),
        (
            _("What may be issued without a senior"),
            {
                "fields": ("total_sum", "premium", "discount", "backdating", "refund"),
                "description": _(
                    "A user's limit comes before the role's, and a product's before that for every product. "
                    "An empty box takes the broader limit, if there is one."
                ),
            },
        ),
    )

    @admin.display(description=_("largest total sum insured, ₽"))
    def shown_sum(self, limit: AuthorityLimit) -> str:
        return money(limit.total_sum)

    @admin.display(description=_("largest premium, ₽"))
    def shown_premium(self, limit: AuthorityLimit) -> str:
        return money(limit.premium)

    @admin.display(description=_("deepest discount, %"))
    def shown_discount(self, limit: AuthorityLimit) -> str:
        return percent(limit.discount)


class ExchangeRateForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = ExchangeRate
        fields = ("currency", "day", "rate")

    def clean_currency(self) -> str:
        return str(self.cleaned_data["currency"]).upper()


@admin.register(ExchangeRate)
class ExchangeRateAdmin(SimpleHistoryAdmin):  # type: ignore[misc]
    form = ExchangeRateForm
    list_display = ("currency", "day", "shown_rate")
    list_filter = ("currency",)
    history_list_display = ("shown_rate",)
    fieldsets = (
        (
            None,
            {
                "fields": ("currency", "day", "rate"),
                "description": _(
                    "A quote takes the latest rate when it is saved, and keeps it. "
                    "Authority limits and the register's totals are in roubles at the quote's rate."
                ),
            },
        ),
    )

    @admin.display(description=_("roubles for one unit"))
    def shown_rate(self, kept: ExchangeRate) -> str:
        return localize(kept.rate)
