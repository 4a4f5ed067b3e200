from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.conftest import client_for
from underwriting.portfolio.models import Job
from underwriting.portfolio.pricing.job import BatchPricing

EXAMPLE = Path(__file__).parents[1] / "cases" / "auditor-liability.csv"


@pytest.fixture
def client(samples, underwriter):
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
