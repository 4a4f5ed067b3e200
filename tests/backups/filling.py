"""A database with something of every kind in it."""

from datetime import date
from io import StringIO
from pathlib import Path

from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection

from office import freezing
from tariffs.product_files import import_version
from tariffs.versions.compiling import published_tariff
from tariffs.versions.drafts import copy_to_draft, delete_draft
from tariffs.versions.in_force import current_version
from tariffs.versions.published import add_order
from tariffs.versions.publishing import publish_version
from tariffs.versions.reviewing import submit_version
from tests.conftest import PASSWORD
from tests.portfolio.conftest import EXAMPLE
from underwriting.accounts.models import User
from underwriting.accounts.tokens import create_token
from underwriting.endorsements.endorsing import endorse_quote
from underwriting.endorsements.parsing import read_change
from underwriting.portfolio.jobs.lifecycle import start_job
from underwriting.quotes.conversation import attach_file
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import ExchangeRate
from underwriting.quotes.policy_numbers import set_policy_number
from underwriting.quotes.validation import validate_quote

PRODUCT = "auditor-liability"
# The example of the API's description. Its premium is 33 163.20.
REQUEST = {
    "product": PRODUCT,
    "start": "2027-01-01",
    "end": "2027-06-30",
    "lines": [{"risk": "harm", "sum_insured": "10000000"}],
    "inputs": {"franchise_kind": "unconditional", "franchise_size": "2.5"},
    "coefficients": {"instalments": "1.05"},
    "policyholder": 'ООО «Пример "Ёлка" \\»',
    "reasons": {"instalments": "Два взноса.\nВторой — в апреле.\u2028"},
}
ENDORSEMENT = {"kind": "risk_increase", "effective": "2027-03-01", "coefficient": "1.2"}
# Seven months: 100 000 × 1.2 % × 1.5 × 7/12 = 1 050.00 and 10 × 7/12 = 5.83, in dollars.
GENERAL_REQUEST = {
    "product": "ferries",
    "start": "2027-01-01",
    "end": "2027-07-31",
    "objects": [{"name": "«Чайка»", "sum_insured": "100000", "covers": [{"risk": "hull"}, {"risk": "crew"}]}],
    "lists": {"masters": [{"licensed": "2001-02-03"}, {"licensed": "2025-02-03"}]},
    "policyholder": "АО «Переправа»",
}


def issued_quote(author):
    return issue_quote(create_quote(validate_quote(REQUEST), author), author)


def fill():
    """Returns the underwriter's API token."""
    call_command("load_samples", verbosity=0)
    author = User.objects.create_user("underwriter", password=PASSWORD)
    editor = User.objects.create_user("methodologist", password=PASSWORD, role="methodologist")
    quote = issued_quote(author)
    endorse_quote(quote, read_change(quote.tariff, ENDORSEMENT), author)
    attach_file(quote, author, SimpleUploadedFile("осмотр.bin", bytes(range(256)) * 100))
    set_policy_number(quote, author, "АУ-17")
    create_quote(validate_quote(REQUEST), author)
    delete_draft(copy_to_draft(current_version(PRODUCT), editor), user=editor)
    upload = SimpleUploadedFile("portfolio.csv", EXAMPLE.read_bytes())
    start_job("pricing", author, "A portfolio", {"product": PRODUCT}, {"portfolio": upload})
    return create_token(author)


def issued_general_quote(author):
    """Publishes a tariff with lists, rules and payment plans, and issues a quote in dollars under it."""
    draft = import_version(Path(__file__).with_name("ferries.yaml").read_bytes())
    draft.sections.create(code="routes", name_ru="Маршруты", text_ru="Только внутренние воды.")
    submit_version(draft, author, "Новый продукт")
    add_order(publish_version(draft, None, date(2020, 1, 1), acknowledged=True), author, "17", date(2020, 1, 2))
    ExchangeRate.objects.create(currency="USD", day=date(2020, 1, 1), rate="80.5")
    return issue_quote(create_quote(validate_quote(GENERAL_REQUEST), author), author)


def contents():
    """Every row as the installed models read it, which is not the way that a backup does."""
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: list(model._base_manager.order_by("pk").values()) for model in models}


def empty():
    """As `migrate` leaves it."""
    freezing.thaw()
    call_command("flush", interactive=False, verbosity=0)


def stored_tables():
    return set(connection.introspection.table_names())


def verify():
    """Whether `verify` passes, and what it prints."""
    published_tariff.cache_clear()  # the command runs in a new process
    output = StringIO()
    try:
        call_command("verify", stdout=output)
    except CommandError:
        return False, output.getvalue()
    return True, output.getvalue()


def execute(sql, *parameters):
    with connection.cursor() as cursor:
        cursor.execute(sql, parameters or None)
