import json
from hashlib import sha256
from pathlib import Path

import pytest
from django.conf import global_settings
from django.core.management import call_command
from django.test import Client
from django_tasks_db.models import DBTaskResult

from tariffs.product_files import import_version
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.versions.compiling import tariff_of
from tests.backups.filling import verify
from tests.conftest import PASSWORD, cases, pdf_text, thawed
from tests.portfolio.working import work
from underwriting.accounts.models import User
from underwriting.endorsements.models import Endorsement
from underwriting.portfolio.models import Job
from underwriting.quotes.models import Document, Quote

RELEASES = sorted(Path(__file__).parent.glob("[0-9]*"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


@each_release
def test_its_backup_is_restored_with_the_quote_its_pdf_and_the_logins(transactional_db, settings, release):
    settings.PASSWORD_HASHERS = global_settings.PASSWORD_HASHERS
    call_command("restore", release / "backup.gz")
    call_command("verify")
    known = json.loads((release / "backup.json").read_text())
    client = Client(headers={"authorization": f"Token {known['test_token']}"})
    address = f"/api/v1/quotes/{Quote.objects.get(status='issued').pk}/"
    assert client.get(address).json()["premium"] == "33163.20"
    assert (
        sha256(client.get(f"{address}justification.pdf?lang=ru").getvalue()).hexdigest()
        == known["justification_sha256"]
    )
    assert User.objects.get(username="methodologist").check_password(PASSWORD)


@each_release
def test_its_product_file_is_imported_and_prices_as_it_did(db, release):
    tariff = tariff_of(import_version((release / "product.yaml").read_bytes()))
    own = [
        case for case in cases("quotes") if case["request"]["product"] == tariff.product and "premium" in case["expect"]
    ]
    assert own
    for case in own:
        assert str(price(tariff, read_request(tariff, case["request"])).premium) == case["expect"]["premium"]


@each_release
def test_what_it_issued_is_sealed_once_restored(transactional_db, release):
    call_command("restore", release / "backup.gz")
    with thawed():
        Quote.objects.update(policyholder="ООО «Подмена»")
    clean, output = verify()
    assert not clean
    assert output.count("of quotes_quote was changed") == 1


def test_the_tasks_that_1_0_0_queued_still_run(transactional_db):
    """The backup holds a job's step. The other two are queued here as that release did it."""
    call_command("restore", Path(__file__).parent / "1.0.0" / "backup.gz")
    endorsement = Endorsement.objects.get()
    printing = {
        "underwriting.quotes.documents.print_justification": endorsement.quote_id,
        "underwriting.endorsements.documents.print_endorsement": endorsement.pk,
    }
    step = DBTaskResult.objects.get(task_path="underwriting.portfolio.jobs.steps.run_step")
    for path, pk in printing.items():
        arguments = {"args": [pk, "en"], "kwargs": {}}
        DBTaskResult.objects.create(
            task_path=path, args_kwargs=arguments, backend_name="default", run_after=step.run_after
        )
    work()
    assert set(DBTaskResult.objects.values_list("status", "traceback")) == {("SUCCESSFUL", "")}
    assert Job.objects.get().state == "ready"
    printed = dict(Document.objects.filter(language="en").values_list("subject", "content"))
    assert printed.keys() == {"justification", "endorsement-1"}
    assert "33,163.20" in pdf_text(printed["justification"])
    assert verify()[0]
