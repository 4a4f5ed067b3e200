"""A control example: its name and expected premium. Its request is typed on the trial form."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext as _

from office.faults import Refused
from office.text import Listed, Message, Money, Percent
from tariffs.admin.parts import PartAdmin
from tariffs.models import ControlExample
from tariffs.rating.labels import field_label
from tariffs.rating.parsing import read_request
from tariffs.versions.checks import pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.examples import run_examples


@admin.register(ControlExample)
class ControlExampleAdmin(PartAdmin):
    change_form_template = "admin/tariffs/example.html"
    fields = (("name", "premium"),)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def title_of(self, row: ControlExample) -> str:
        return _("Control example “%(name)s”") % {"name": row.name}

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **options: Any) -> Any:
        example = context["original"]
        context["outcome"] = next((found for found in run_examples(example.version) if found.example == example), None)
        context["particulars"] = [] if pricing_errors(example.version) else list(_particulars(example))
        return super().render_change_form(request, context, *args, **options)


def _particulars(example: ControlExample) -> Iterator[tuple[object, object]]:
    """The request in words. The outcome names whatever in it cannot be read."""
    tariff = tariff_of(example.version)
    try:
        request = read_request(tariff, example.request)
    except Refused:
        return
    if request.parse_errors:
        return
    yield Message("Period"), Listed((request.start, request.end), " – ")
    for line in request.lines:
        if risk := tariff.risks.get(line.risk):
            yield risk.name, Listed((Money(line.sum_insured), line.count), " × ")
    for code, fact in request.inputs.items():
        if spec := tariff.inputs.get(code):
            yield spec.label, spec.describe(fact)
    for code, value in request.coefficients.items():
        yield Message("Coefficient “{name}”", name=field_label(tariff, f"coefficients.{code}")), Decimal(value)
    if request.load is not None:
        yield field_label(tariff, "load"), Percent(request.load)
