import json
import shutil
from contextlib import contextmanager
from datetime import date
from io import BytesIO
from pathlib import Path

import pytest
from django.db import connection, transaction
from django.test import Client
from django.utils import translation
from hypothesis import settings as hypothesis_settings
from pypdf import PdfReader
from rest_framework.test import APIClient

from office import freezing
from tariffs.models import Version
from tariffs.product_files import import_version
from tariffs.samples import sample_files
from tariffs.versions.drafts import save_draft
from tariffs.versions.publishing import publish_version
from tests.loaded_samples import put_samples
from underwriting.accounts.models import User

hypothesis_settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis_settings.load_profile("seeded")

PASSWORD = "correct horse"


def pytest_make_parametrize_id(val, argname):
    """A file's bytes hold the time that it was made, and parallel workers must agree on the tests' names."""
    return argname if isinstance(val, bytes) else None


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """`-k uses_database` then picks every test that a database engine can bear on."""
    for item in items:
        if {"db", "transactional_db", "live_server"} & set(item.fixturenames) or item.get_closest_marker("django_db"):
            item.extra_keyword_matches.add("uses_database")


def cases(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text())


@pytest.fixture(autouse=True)
def _own_language():
    """A request leaves its language active in the thread that served it."""
    yield
    translation.deactivate()


@pytest.fixture(autouse=True)
def _thaw_before_flush(request):
    """A test that commits is cleaned up by deleting every row, which the triggers would refuse."""
    marker = request.node.get_closest_marker("django_db")
    commits = {"transactional_db", "live_server"} & set(request.fixturenames) or (
        marker and marker.kwargs.get("transaction")
    )
    if commits:
        request.getfixturevalue("transactional_db")
    yield
    if commits:
        freezing.thaw()


@pytest.fixture
def samples(db):
    """The five samples whose rates come from statistics, published."""
    put_samples(sample_files()[:5])


@pytest.fixture
def general_samples(db):
    """The other samples, published: property, motor-liability, travel and group-accident."""
    put_samples(sample_files()[5:])


@pytest.fixture
def make_user(db):
    def make(role, name=None):
        return User.objects.create_user(name or role, password=PASSWORD, role=role)

    return make


@pytest.fixture
def underwriter(make_user):
    return make_user("underwriter")


@pytest.fixture
def senior(make_user):
    return make_user("senior")


@pytest.fixture
def methodologist(make_user):
    return make_user("methodologist")


def client_for(user, language="en"):
    """A logged-in client for pages."""
    client = Client(headers={"accept-language": language})
    client.force_login(user)
    return client


def api_for(user, language="en"):
    """An authenticated client that sends JSON."""
    client = APIClient(headers={"accept-language": language})
    client.force_authenticate(user)
    return client


def chromium_path():
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    assert found, "The browser tests need Chromium on the PATH."
    return found


@pytest.fixture
def apiary(db):
    """A published version of a product that is not among the samples."""
    draft = import_version((Path(__file__).parent / "apiary.yaml").read_bytes())
    return publish_version(draft, None, date(2020, 1, 1), acknowledged=True)


def pdf_text(content):
    """With every kind of space as one plain space."""
    return " ".join(" ".join(page.extract_text() for page in PdfReader(BytesIO(content)).pages).split())


@contextmanager
def thawed():
    """One transaction without the triggers, to damage what is frozen."""
    with transaction.atomic():
        freezing.thaw()
        yield
        connection.check_constraints()  # PostgreSQL alters no table that has checks pending
        freezing.freeze()


def new_draft(product, **fields):
    return save_draft(Version(product=product, **fields), ())
