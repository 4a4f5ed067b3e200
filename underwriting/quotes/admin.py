from django.contrib import admin
from django.utils.translation import gettext_lazy as _
from simple_history.admin import SimpleHistoryAdmin

from office.templatetags.figures import money, percent
from underwriting.quotes.models import AuthorityLimit


@admin.register(AuthorityLimit)
class AuthorityLimitAdmin(SimpleHistoryAdmin):  # type: ignore[misc]
    list_display = ("__str__", "shown_sum", "shown_discount", "backdating")
    list_filter = ("role", "product")
    list_select_related = ("user", "product")
    fieldsets = (
        (_("Whose limit"), {"fields": ("role", "user", "product")}),
        (
            _("What may be issued without a senior"),
            {
                "fields": ("total_sum", "discount", "backdating"),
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

    @admin.display(description=_("deepest discount, %"))
    def shown_discount(self, limit: AuthorityLimit) -> str:
        return percent(limit.discount)
