"""A large register, written straight into the database: ten underwriters, and names of every frequency."""

import json
from datetime import date, timedelta
from decimal import Decimal
from random import Random
from typing import Any

from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from benchmarks.rig.portfolios import PRODUCT
from office.parsing.choices import searchable
from tariffs.versions.compiling import tariff_of
from tariffs.versions.in_force import current_version
from underwriting.accounts.models import User
from underwriting.quotes.models import Quote
from underwriting.quotes.validation import validate_quote
from underwriting.register.models import WordEnding
from underwriting.register.search import endings_of

KNOWN_NAME, KNOWN_INN = "Заречное", "7707083893"  # of the fiftieth quote
_BATCH = 2_000
_SURNAMES = ("Иванов", "Смирнов", "Кузнецов", "Попов", "Васильев", "Петров", "Соколов", "Павлов", "Новиков", "Фёдоров")
_FIRST_NAMES = ("Мария", "Анна", "Елена", "Ольга", "Ирина", "Наталья", "Татьяна", "Светлана", "Юлия", "Вера")
_SYLLABLES = ("авто", "транс", "строй", "тех", "мос", "неф", "пром", "торг", "агро", "сиб", "лес", "газ", "мед", "тур")


def fill_register(size: int) -> str:
    """Add quotes up to that many. Return, as JSON, a session for each role and the first page's query count."""
    senior, _ = User.objects.get_or_create(username="chief", role="senior")
    authors = [User.objects.get_or_create(username=f"clerk{number}")[0] for number in range(10)]
    columns = _one_calculation()
    for first in range(Quote.objects.count(), size, _BATCH):
        with transaction.atomic():
            positions = range(first, min(size, first + _BATCH))
            _index(Quote.objects.bulk_create(_quote(position, authors, columns) for position in positions))
    if connection.vendor == "postgresql":
        connection.cursor().execute("VACUUM ANALYZE")  # as autovacuum would have done by now

    clients = {user.role: Client(headers={"host": "localhost"}) for user in (senior, authors[0])}
    for user in (senior, authors[0]):
        clients[user.role].force_login(user)
    with CaptureQueriesContext(connection) as queries:
        assert clients["senior"].get("/quotes/").status_code == 200
    return json.dumps({"queries": len(queries)} | {role: c.session.session_key for role, c in clients.items()})


def _one_calculation() -> dict[str, Any]:
    """Make the columns of a real quote, so that the rows are as wide as real ones."""
    tariff = tariff_of(current_version(PRODUCT))
    facts = {code: next(iter(spec.choices)) for code, spec in tariff.inputs.items() if spec.required}
    lines = [{"risk": risk, "sum_insured": "500000"} for risk in list(tariff.risks)[:3]]
    request = {"product": PRODUCT, "start": "2027-01-01", "end": "2027-12-31", "lines": lines, "inputs": facts}
    return validate_quote(request | {"policyholder": "—"}).as_columns()


def _quote(position: int, authors: list[User], columns: dict[str, Any]) -> Quote:
    """Make a quote of a company or of a person, by turns. Each of ten common surnames has one person in twenty."""
    random = Random(position)
    made_up = "".join(random.sample(_SYLLABLES, 3)).capitalize()
    surname = random.choice(_SURNAMES) if random.random() < 0.5 else f"{made_up}ов"
    name = f"ООО «{made_up}»" if position % 2 else f"{surname}а {random.choice(_FIRST_NAMES)}"
    inn = str(random.randrange(10**9, 10**10))
    (status,) = random.choices(("issued", "draft", "referred"), (80, 19, 1))
    if position == 50:
        name, inn = f"АО «{KNOWN_NAME}»", KNOWN_INN
    if position == 777:  # its number is searched for
        status = "issued"
    number = f"2025-{position:06}" if status == "issued" else None
    start = date(2025, 1, 1) + timedelta(days=random.randrange(700))
    own = {"policyholder": name, "inn": inn, "start": start, "premium": Decimal(random.randrange(10**8)) / 100}
    return Quote(
        **columns | own,
        author=random.choice(authors),
        status=status,
        number=number,
        issued_at=timezone.now() if number else None,
        search_text=searchable(f"{name} {inn} {number or ''}"),
    )


def _index(quotes: list[Quote]) -> None:
    """Fill the search index with plain SQL: millions of rows would take minutes as objects."""
    rows = [(quote.pk, ending) for quote in quotes for ending in endings_of(quote.search_text)]
    table = f"{WordEnding._meta.db_table} (quote_id, ending)"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {table} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {table} VALUES (%s, %s)", rows)
