from datetime import date
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tariffs.product_files import import_version
from tariffs.samples import sample_files
from tariffs.versions.publishing import mark_published
from tests.conftest import client_for
from underwriting.portfolio.models import Job
from underwriting.portfolio.pricing.job import BatchPricing

EXAMPLE = Path(__file__).parents[1] / "cases" / "auditor-liability.csv"


@pytest.fixture
def auditors(db):
    """The one sample that most of these tests need, at a fifth of the cost of all."""
    version = import_version(next(path for path in sample_files() if "auditor" in path.name).read_bytes())
    mark_published(version, None, date(2020, 1, 1))


@pytest.fixture
def client(auditors, underwriter):
    return client_for(underwriter)


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(BatchPricing, "chunk_size", 5)


def upload(client, content=None, name="portfolio.csv", product="auditor-liability"):
    file = SimpleUploadedFile(name, EXAMPLE.read_bytes() if content is None else content)
    response = client.post("/portfolio/", {"product": product, "file": file})
    job = Job.objects.latest("pk")
    assert response.url == job.get_absolute_url()
    return job


def download(client, url):
    response = client.get(url)
    assert response.status_code == 200
    return response.getvalue()
