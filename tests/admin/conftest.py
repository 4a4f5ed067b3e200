import pytest

from tariffs.models import Version
from tariffs.samples import sample_files
from tariffs.versions.drafts import copy_to_draft
from tests.admin.tab import Tab, route
from tests.conftest import client_for
from tests.loaded_samples import put_samples


def published(product):
    """One sample product: loading them all would take most of a test's time."""
    if not Version.objects.filter(product__code=product).exists():
        put_samples([path for path in sample_files() if path.stem.endswith(product)])
    return Version.objects.published().get(product__code=product, number=1)


@pytest.fixture
def auditors(db):
    """A draft with three risks, a term table and a two-way table of franchises."""
    return copy_to_draft(published("auditor-liability"))


@pytest.fixture
def passengers(db):
    """A draft with choices, a formula and factors that are limited to a risk."""
    return copy_to_draft(published("passenger-accident"))


@pytest.fixture
def estate(db):
    """A draft with a table of base rates, computed inputs, rules, currencies and payment plans."""
    return copy_to_draft(published("property"))


@pytest.fixture
def motor(db):
    """A draft with a list of drivers, and tables of several keys."""
    return copy_to_draft(published("motor-liability"))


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
