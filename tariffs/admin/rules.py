"""A rule that declines a quote, refers it or warns."""

from typing import Any

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from tariffs.admin.part_forms import RiskLimitedForm
from tariffs.admin.parts import PartAdmin
from tariffs.models import Rule
from tariffs.rating.formulas import parse_condition


class RuleForm(RiskLimitedForm):
    named_by = "message"
    told_apart_by = ("message_ru", "when", "action")

    action = forms.ChoiceField(label=_("What to do"), choices=Rule.ACTIONS, widget=forms.RadioSelect)

    class Meta(RiskLimitedForm.Meta):
        help_texts = {
            "when": _("Such as Age > 80, or not covered(Fire). The rule is silent while a fact in it is unknown."),
            "message_ru": _("What the underwriter reads. The object is named beside it."),
        }

    def clean(self) -> dict[str, Any] | None:
        super().clean()
        self.parse("when", parse_condition)
        return self.cleaned_data


@admin.register(Rule)
class RuleAdmin(PartAdmin):
    form = RuleForm
    add_title = _("New rule")
    fieldsets = (
        (None, {"classes": ["with-names"], "fields": ("when",)}),
        (None, {"fields": ("action", ("message_ru", "message_en"))}),
        (None, {"fields": (("only_risks", "code"),)}),
    )
