from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from tests.base_rates.drafts import draft_of
from tests.conftest import client_for
from tests.portfolio.working import work
from underwriting.portfolio.models import Job

# In 2023: 100 + 200 + 500 × 73 / 365 = 400 contract-years, and S = (100 × 100 + 200 × 200 + 100 × 300) / 400 thousand.
CONTRACTS = [
    ["№ договора", "Дата начала действия", "Дата окончания действия", "Страховая сумма, руб.", "Кол-во", "Регион"],
    ["А-1", date(2023, 1, 1), date(2023, 12, 31), 100_000, 100, "Север"],
    ["000123", date(2022, 7, 1), date(2024, 6, 30), 200_000, 200, "Юг"],
    ["А-3", date(2023, 10, 20), date(2024, 10, 19), 300_000, 500, "север"],
]
# Payouts of 40, 60 and 80 thousand: Sb = 60 000 and R = 20 000.
CLAIMS = [
    ["Номер убытка", "Договор", "Дата страхового случая", "Сумма выплаты"],
    ["У-1", "а-1", date(2023, 3, 15), 40_000],
    ["У-2", 123, date(2023, 4, 1), 25_000.5],
    ["У-2", 123, date(2023, 4, 1), 34_999.5],
    ["У-3", "№ 000123", date(2023, 12, 31), 80_000],
]
FIGURES = (400, 3, 200_000, 60_000, 20_000)


@pytest.fixture
def draft(db):
    return draft_of("job-loss-basic")


@pytest.fixture
def client(methodologist):
    return client_for(methodologist)


def send(client, draft, contracts, claims=None, **options):
    files = {
        name: SimpleUploadedFile(f"{name}.csv", content)
        for name, content in [("contracts", contracts), ("claims", claims)]
        if content
    }
    typed = {"first_day": "01.01.2023", "last_day": "31.12.2023", "drops_repeats": "on"} | options
    return client.post(reverse("experience:start", args=[draft.pk]), typed | files)


def study(client, draft, contracts, claims=None, **options):
    assert send(client, draft, contracts, claims, **options).status_code == 302
    work()
    return Job.objects.latest("pk")
