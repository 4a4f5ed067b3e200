"""A list in a quote, such as the drivers."""

from typing import Any

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from tariffs.admin.base import add_url
from tariffs.admin.part_forms import FactForm
from tariffs.admin.parts import PartAdmin
from tariffs.models import Input, InputList
from tariffs.versions.checks.inputs import RESERVED_LIST_CODES


class InputListForm(FactForm):
    reserved_codes = RESERVED_LIST_CODES


@admin.register(InputList)
class InputListAdmin(PartAdmin):
    form = InputListForm
    change_form_template = "admin/tariffs/input_list.html"
    add_title = _("New list")
    fields = (("name_ru", "name_en"), ("size", "code"))

    def next_url(self, then: str, row: Any) -> str:
        if then == "input":
            return f"{add_url(Input, row.version)}&source={row.pk}"
        return super().next_url(then, row)
