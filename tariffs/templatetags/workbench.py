"""What admin's templates need and their stock views do not give them."""

from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django import template
from django.contrib.admin.helpers import AdminForm, Fieldset, InlineAdminFormSet

from tariffs.admin.overview import url_to_mend
from tariffs.models import Insurer, Product, Version
from tariffs.versions.status import VersionState, VersionStatus, version_statuses

register = template.Library()


register.filter(url_to_mend)

_TONES = {VersionState.DRAFT: "waiting", VersionState.IN_FORCE: "good", VersionState.COMING: "good"}


@dataclass(frozen=True, slots=True)
class ProductListing:
    product: Product
    versions: list[VersionStatus]  # all but the replaced ones

    @property
    def leading(self) -> Version:
        """The version that names the product: the one in force, or else the latest."""
        for status in self.versions:
            if status.state == VersionState.IN_FORCE:
                return status.version
        return self.versions[0].version


@register.simple_tag
def product_listings() -> list[ProductListing]:
    versions = Version.objects.select_related("product").order_by("product_id")
    listings = []
    for product, own in groupby(versions, key=lambda version: version.product):
        current = [status for status in version_statuses(own) if status.state != VersionState.REPLACED]
        listings.append(ProductListing(product, current))
    return listings


@register.filter
def tone(status: VersionStatus) -> str:
    """Return the CSS class that colours a status."""
    return _TONES.get(status.state, "")


@register.simple_tag
def insurer() -> Insurer:
    return Insurer.current()


@register.filter
def with_blank(rows: InlineAdminFormSet) -> list[AdminForm]:
    """List every form of an inline, and a blank one last. Admin's own list drops a row that has since been deleted."""
    return [AdminForm(form, rows.fieldsets, {}) for form in (*rows.formset, rows.formset.empty_form)]


@register.filter
def fields_of(fieldset: Fieldset) -> list[Any]:
    return [shown.field for line in fieldset for shown in line]


@register.filter
def filled(fields: list[Any]) -> list[Any]:
    """Keep the fields that have something to show."""
    return [field for field in fields if field.errors or (field.name != "grid" and field.display_value)]
