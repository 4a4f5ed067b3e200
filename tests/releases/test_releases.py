import json
from hashlib import sha256
from pathlib import Path

import pytest
from django.conf import global_settings
from django.core.management import call_command
from django.test import Client

from tariffs.product_files import import_version
from tariffs.rating.parsing import read_request
from tariffs.rating.pricing import price
from tariffs.versions.compiling import tariff_of
from tests.conftest import PASSWORD, cases
from underwriting.accounts.models import User
from underwriting.quotes.models import Quote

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
