"""What admin's templates need and their stock views do not give them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import groupby, islice
from typing import Any

from django import template
from django.apps import apps
from django.contrib.admin.helpers import AdminForm, Fieldset, InlineAdminFormSet

from tariffs.admin import base
from tariffs.admin.overview import url_to_mend
from tariffs.models import Insurer, Product, Version
from tariffs.rating.inputs import Input
from tariffs.versions.readiness import sort_findings
from tariffs.versions.status import VersionState, VersionStatus, version_statuses

register = template.Library()


register.filter(url_to_mend)
register.simple_tag(sort_findings, name="sorted_findings")

_CHOICES_SHOWN = 20
_TONES = {
    VersionState.DRAFT: "waiting",
    VersionState.IN_FORCE: "good",
    VersionState.COMING: "good",
    VersionState.WITHDRAWN: "bad",
}


@dataclass(frozen=True, slots=True)
class ProductListing:
    product: Product
    versions: list[VersionStatus]  # all but the replaced and the withdrawn, or else the latest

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
        statuses = version_statuses(own)
        current = [status for status in statuses if status.state not in (VersionState.REPLACED, VersionState.WITHDRAWN)]
        listings.append(ProductListing(product, current or statuses[:1]))
    return listings


@register.filter
def tone(status: VersionStatus) -> str:
    """Return the CSS class that colours a status."""
    return _TONES.get(status.state, "")


@register.simple_tag
def insurer() -> Insurer:
    return Insurer.current()


@register.simple_tag(takes_context=True)
def add_url(context: template.Context, model_name: str) -> str:
    """Return the address of the form that adds a part to the page's version."""
    return base.add_url(apps.get_model("tariffs", model_name), context["version"])


@register.filter
def with_first_choices(facts: Mapping[str, Input]) -> list[tuple[Input, list[Any]]]:
    """Pair each fact with its first choices. The product's own facts come first."""
    own_first = sorted(facts.values(), key=lambda fact: fact.built_in)
    return [(fact, list(islice(fact.choices.items(), _CHOICES_SHOWN))) for fact in own_first]


@register.filter
def with_blank(rows: InlineAdminFormSet) -> list[AdminForm]:
    """List every form of an inline, and a blank one last. Admin's own list drops a row that has since been deleted."""
    formset: Any = rows.formset
    return [AdminForm(form, rows.fieldsets, {}) for form in (*formset.forms_in_order, formset.empty_form)]


@register.filter
def fields_of(fieldset: Fieldset) -> list[Any]:
    return [shown.field for line in fieldset for shown in line]


@register.filter
def filled(fields: list[Any]) -> list[Any]:
    """Keep the fields that have something to show."""
    return [field for field in fields if field.errors or (field.name != "grid" and field.display_value)]
