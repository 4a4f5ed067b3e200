"""A way to pay by instalments."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from office.form_fields import FigureListField
from tariffs.admin.fields import WholeListField
from tariffs.admin.part_forms import CodedPartForm
from tariffs.admin.parts import PartAdmin
from tariffs.models import PaymentPlan
from tariffs.rating.built_ins import SINGLE_PAYMENT
from tariffs.rating.formulas import parse_condition
from tariffs.versions.checks.contracts import schedule_faults


class PaymentPlanForm(CodedPartForm):
    reserved_codes = (SINGLE_PAYMENT,)

    class Meta(CodedPartForm.Meta):
        field_classes = {"shares": FigureListField, "due_months": WholeListField}
        help_texts = {
            "shares": _("Such as 50; 50. They add up to 100."),
            "due_months": _("One for each share, such as 0; 4."),
            "allowed_when": _("Such as months >= 12. Empty: always."),
        }

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        typed = self.cleaned_data
        if "shares" in typed and "due_months" in typed:
            for why in schedule_faults(PaymentPlan(shares=typed["shares"], due_months=typed["due_months"])):
                self.refuse(None, why)
        self.parse("allowed_when", parse_condition)
        return typed


@admin.register(PaymentPlan)
class PaymentPlanAdmin(PartAdmin):
    form = PaymentPlanForm
    add_title = _("New payment plan")
    fieldsets = (
        (None, {"fields": (("name_ru", "name_en", "code"), ("shares", "due_months"))}),
        (None, {"classes": ["with-names"], "fields": ("allowed_when",)}),
    )
