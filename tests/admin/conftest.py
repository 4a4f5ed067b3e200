import pytest

from tariffs.drafts import copy_to_draft
from tariffs.models import Version
from tests.admin.tab import Tab, route
from tests.conftest import client_for


def published(product):
    return Version.objects.published().get(product__code=product)


@pytest.fixture
def auditors(samples):
    """A draft with three risks, a term table and a two-way table of franchises."""
    return copy_to_draft(published("auditor-liability"))


@pytest.fixture
def passengers(samples):
    """A draft with choices, a formula and factors that are limited to a risk."""
    return copy_to_draft(published("passenger-accident"))


@pytest.fixture
def client(methodologist):
    return client_for(methodologist)


@pytest.fixture
def edit(client):
    """`edit(row)` opens the page of a row, `edit(version, "term")` a form of a version's settings."""

    def edit(row, section=None, client=client):
        if section:
            return Tab(client, route("version_section", row.pk, section))
        return Tab(client, route(f"{row._meta.model_name}_change", row.pk))

    return edit


@pytest.fixture
def add(client):
    return lambda kind, version, query="": Tab(client, f"{route(f'{kind}_add')}?version={version.pk}{query}")
