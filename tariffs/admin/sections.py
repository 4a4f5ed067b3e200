"""A section or an appendix of the methodologist's own."""

from django import forms
from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from tariffs.admin.part_forms import CodedPartForm
from tariffs.admin.parts import PartAdmin
from tariffs.models import Section


class SectionForm(CodedPartForm):
    class Meta(CodedPartForm.Meta):
        widgets = {"text_ru": forms.Textarea({"class": "long"}), "text_en": forms.Textarea({"class": "long"})}
        help_texts = {
            "text_ru": _(
                "Each line is a paragraph, and a line that begins with a dash is an item of a list. "
                "Paste a table from Excel, or type its rows as | one | two |. Its first row heads it."
            )
        }


@admin.register(Section)
class SectionAdmin(PartAdmin):
    form = SectionForm
    add_title = _("New section of the methodology")
    fields = (("name_ru", "name_en"), ("place", "code"), "text_ru", "text_en")
