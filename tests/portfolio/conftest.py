import csv
import io
from datetime import date
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command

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


class Rated:
    def __init__(self, code, out, err):
        self.code, self.out, self.err = code, out, err
        self.rows = list(csv.DictReader(io.StringIO(out, newline="")))
        self.premiums = [row["premium"] for row in self.rows]


@pytest.fixture
def rate(auditors, tmp_path, capsys):
    def rate(content, product="auditor-liability", output="-", language="en"):
        source = tmp_path / "whatever.dat"
        source.write_bytes(content)
        code, message = 0, ""
        try:
            call_command("rate_file", product, str(source), output=str(output), language=language)
        except SystemExit as stop:
            code = stop.code
        except CommandError as error:
            code, message = error.returncode, str(error)
        out, err = capsys.readouterr()
        return Rated(code, out, err + message)

    return rate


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
