import io
from decimal import Decimal

from django.urls import reverse
from openpyxl import load_workbook

from tariffs.versions.in_force import current_version
from tests.admin.tab import Tab
from tests.conftest import client_for
from tests.portfolio.working import work
from underwriting.portfolio.jobs.kinds import kind_of
from underwriting.portfolio.models import Job
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import AuthorityLimit
from underwriting.quotes.offering import lose_offer, offer_quote
from underwriting.quotes.validation import validate_quote

CLIENT = "ООО «Тайна»"


def draft(user, inputs=None, **coefficients):
    """Its premium with no choices is 4 800, before any franchise."""
    request = {"product": "auditor-liability", "start": "2037-01-01", "end": "2037-12-31", "policyholder": CLIENT}
    request |= {"lines": [{"risk": "harm", "sum_insured": "1000000"}], "inputs": inputs or {}}
    request |= {"coefficients": coefficients, "reasons": dict.fromkeys(coefficients, CLIENT)}
    return create_quote(validate_quote(request), user)


def studied(client, **typed):
    Tab(client, reverse("usage:start", args=[current_version("auditor-liability").pk])).send(**typed)
    work()
    return Job.objects.latest("pk")


def test_the_use_of_a_tariff(auditors, underwriter, senior, methodologist):
    AuthorityLimit.objects.create(role="underwriter", discount=50)
    for value in ("0.2", "1.5", "2"):
        issue_quote(draft(senior, other=value), senior)
    # This cell must be chosen in, so its value is divided out.
    large = {"franchise_size": "10", "franchise_kind": "unconditional"}
    issue_quote(offer_quote(draft(underwriter, large, franchise="0.80"), underwriter), underwriter)
    lose_offer(offer_quote(draft(underwriter), underwriter), underwriter, CLIENT)
    issue_quote(draft(underwriter, other="0.3"), underwriter)  # referred
    draft(underwriter, other="6")

    client = client_for(methodologist)
    job = studied(client)
    usage = kind_of(job).usage
    assert (usage.total.charged, usage.total.neutral) == (4800 * Decimal("4.5"), 4800 * 4)
    assert [usage.total.counts[mark] for mark in ("issued", "at_bound", "referred", "offered", "won", "lost")] == [
        4,
        2,
        1,
        2,
        1,
        1,
    ]
    page = Tab(client, job.get_absolute_url())
    assert ["Other risk factors", "3", "0.2", "0.2", "1.5", "2", "2", "33.3", "0.0"] in page.rows()
    assert ["Franchise", "1", "3", "75.0"] in page.rows()
    assert ["underwriter", "1", "3,840.00 ₽", "4,800.00 ₽", "−20.0"] in [row[:5] for row in page.rows()]
    workbook = load_workbook(io.BytesIO(client.get(reverse("portfolio:result", args=[job.pk, "xlsx"])).getvalue()))
    assert CLIENT not in page.text + str([list(sheet.values) for sheet in workbook])
    assert ("Franchise", 1, 3, 75) in workbook["Tables that were left out"].values

    assert kind_of(studied(client, author=senior.pk)).usage.total.counts["issued"] == 3
    assert "No quote was issued" in client.get(studied(client, last_day="01.01.2020").get_absolute_url()).text
