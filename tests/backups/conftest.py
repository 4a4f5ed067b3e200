import pytest
from django.core.management import call_command

from tariffs import samples
from tests.backups.filling import PRODUCT, fill, issued_general_quote
from underwriting.accounts.models import User


@pytest.fixture
def filled(db, monkeypatch):
    """With one sample and stand-ins for PDFs, which spares most of the time. A stand-in holds every byte value."""
    files, content = [path for path in samples.sample_files() if PRODUCT in path.name], b"%PDF-" + bytes(range(256))
    monkeypatch.setattr(samples, "sample_files", lambda: files)
    monkeypatch.setattr("underwriting.quotes.documents.justification_pdf", lambda *arguments: content)
    monkeypatch.setattr("underwriting.endorsements.documents.pdf_of", lambda *arguments: content)
    fill()


@pytest.fixture
def general_quote(filled):
    """With it, every table that can be frozen has a frozen row."""
    return issued_general_quote(User.objects.get(username="underwriter"))


@pytest.fixture
def backup(transactional_db, filled, tmp_path):
    """The file, of a database that is still filled."""
    call_command("backup", tmp_path / "backup.gz")
    return tmp_path / "backup.gz"
