"""What admin's templates need and their stock views do not give them."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django import template
from django.contrib.admin.helpers import AdminForm, Fieldset, InlineAdminFormSet

from tariffs.models import Insurer, Product, Version
from tariffs.versions.status import Standing, standings

register = template.Library()


@dataclass(frozen=True, slots=True)
class Listing:
    product: Product
    versions: list[Standing]  # all but the replaced ones

    @property
    def leading(self) -> Version:
        """The version that names the product: the one in force, or else the latest."""
        return next((found for found in self.versions if found.state == "in_force"), self.versions[0]).version


@register.simple_tag
def product_listings() -> list[Listing]:
    versions = Version.objects.select_related("product").order_by("product_id")
    return [
        Listing(product, [standing for standing in standings(own) if standing.state != "replaced"])
        for product, own in groupby(versions, key=lambda version: version.product)
    ]


@register.simple_tag
def insurer() -> Insurer:
    return Insurer.current()


@register.filter
def with_blank(rows: InlineAdminFormSet) -> list[AdminForm]:
    """Every form of an inline, and a blank one last. Admin's own list drops a row that has since been deleted."""
    return [AdminForm(form, rows.fieldsets, {}) for form in (*rows.formset, rows.formset.empty_form)]


@register.filter
def fields_of(fieldset: Fieldset) -> list[Any]:
    return [shown.field for line in fieldset for shown in line]


@register.filter
def filled(fields: list[Any]) -> list[Any]:
    """The fields that have something to show."""
    return [field for field in fields if field.errors or (field.name != "grid" and field.shown)]
