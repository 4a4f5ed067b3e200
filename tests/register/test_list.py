import re
from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from openpyxl import load_workbook

from tests.api.conftest import ENTRY
from tests.conftest import client_for
from tests.quotes.making import draft
from underwriting.endorsements.endorsing import endorse_quote, void_quote
from underwriting.endorsements.parsing import read_change
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Quote
from underwriting.quotes.validation import validate_quote
from underwriting.register import export

URL = "/quotes/"


def names(user, **query):
    return [quote.policyholder for quote in client_for(user).get(URL, query).context["page"].quotes]


def figures(totals):
    return [
        (total.status, total.count, str(total.premium), str(total.total_premium))
        for total in (totals.everything, *totals.by_status)
    ]


def multiply(quote, times, **columns):
    """More rows like this one, quickly. They are not in the search index."""
    row = Quote.objects.filter(pk=quote.pk).values().get() | {"id": None} | columns
    Quote.objects.bulk_create(Quote(**row) for _ in range(times))


def workbook(response):
    book = load_workbook(BytesIO(b"".join(response.streaming_content)))
    return [[[cell.value for cell in row] for row in sheet.iter_rows()] for sheet in book], book


@pytest.fixture
def three(apiary, underwriter, unprinted):
    lines = [{"risk": "frost", "sum_insured": "1000", "count": "100"}]
    first = draft(underwriter, policyholder="яковлев", start="2090-03-01", end="2091-02-28")
    draft(underwriter, policyholder="Борисов", lines=lines)
    draft(underwriter, policyholder="андреев", start="2090-02-01", end="2090-07-31")
    Quote.objects.filter(pk=first.pk).update(created_at=datetime(2026, 5, 31, 21, 30, tzinfo=UTC))
    return issue_quote(first, underwriter)


def test_quotes_are_sorted_by_any_column_and_the_newest_first_by_default(three, underwriter):
    expected = {
        "": "аБя",
        "created": "яБа",
        "policyholder": "аБя",
        "-policyholder": "яБа",
        "start": "Бая",
        "-premium": "Бяа",
        "number": "яБа",
        "-number": "яаБ",
    }
    assert {key: "".join(name[0] for name in names(underwriter, ordering=key)) for key in expected} == expected


def test_filters_narrow_the_list_and_both_days_belong_to_a_range(three, underwriter):
    assert names(underwriter, status="issued") == ["яковлев"]
    assert names(underwriter, product="apiary", search="БОР") == ["Борисов"]
    assert names(underwriter, date="start", date_from="1.1.2090", date_to="01.02.2090") == ["андреев", "Борисов"]
    assert names(underwriter, date="end", date_from="2091-02-28") == ["яковлев"]
    assert names(underwriter, date="issued", date_from="2020-01-01") == ["яковлев"]
    # 21:30 UTC is the next day in Moscow.
    assert names(underwriter, date_from="01.06.2026", date_to="01.06.2026") == ["яковлев"]
    assert names(underwriter, date_from="31.05.2026", date_to="31.05.2026") == []


def test_a_senior_sees_everyones_quotes_and_filters_by_author(three, senior, make_user):
    colleague = make_user("underwriter", "colleague")
    draft(colleague, policyholder="Чужой")
    assert len(names(senior)) == 4
    assert names(senior, author="colleague") == names(colleague) == ["Чужой"]


def test_a_faulty_filter_is_explained_kept_and_shows_no_quotes(three, underwriter):
    client = client_for(underwriter)
    faulty = [
        {"date_from": "soon"},
        {"date_from": "2.1.2090", "date_to": "1.1.2090"},
        {"search": "a\x00"},
        {"search": "a" * 301},
        {"status": "mislaid"},
        {"author": "senior"},
        {"ordering": "evidence"},
        {"date": "birth", "date_to": "1.1.2090"},
    ]
    for query in faulty:
        page = client.get(URL, query).text
        assert "Correct the filters" in page, query
        assert re.search("invalid-feedback|text-danger", page), query
        for route in ("totals/", "export.xlsx"):
            assert client.get(URL + route, query).url.startswith(f"{URL}?")
    assert 'value="soon"' in client.get(URL, faulty[0]).text


def test_an_empty_page_says_what_to_do(apiary, underwriter):
    client = client_for(underwriter)
    assert "Choose a product" in client.get(URL).text
    assert "fewer filters" in client.get(URL, {"search": "x"}).text
    assert "The list ends" in client.get(URL, {"page": "9" * 18}).text
    assert client.get(URL, {"page": "-1"}).status_code == 200


def test_pages_hold_each_quote_once_and_the_totals_cover_them_all(apiary, underwriter):
    multiply(draft(underwriter), 119)
    client = client_for(underwriter)
    responses = [client.get(URL, {"page": number, "ordering": "premium"}) for number in (1, 2, 3)]
    pages = [response.context["page"] for response in responses]
    assert [(len(page.quotes), page.has_next) for page in pages] == [(50, True), (50, True), (20, False)]
    assert len({quote.pk for page in pages for quote in page.quotes}) == 120
    assert "?page=2&amp;ordering=premium" in responses[0].text
    for headers in ({}, {"HX-Request": "true"}):
        assert "179,160.00" in client.get(f"{URL}totals/", headers=headers).text  # 120 × 1 493


def test_totals_are_exact_beyond_64_bits(apiary, underwriter):
    multiply(draft(underwriter), 100, premium=Decimal("999999999999999.99"))
    totals = client_for(underwriter).get(f"{URL}totals/").context["totals"]
    assert figures(totals)[0] == (None, 101, "100000000000001492.00", "100000000000001492.00")


def test_totals_are_by_status_as_issued_and_to_date(samples, underwriter, unprinted):
    changed, voided, _ = (create_quote(validate_quote(ENTRY), underwriter) for _ in range(3))
    changed, voided = issue_quote(changed, underwriter), issue_quote(voided, underwriter)
    change = {"kind": "risk_increase", "effective": "2027-01-01", "coefficient": "1.5"}
    endorse_quote(changed, read_change(changed.tariff, change), underwriter)
    void_quote(voided, underwriter, {"reason": "Never taken up"})
    assert figures(client_for(underwriter).get(URL).context["page"].totals) == [
        (None, 3, "99489.60", "116071.20"),
        ("draft", 1, "33163.20", "33163.20"),
        ("issued", 1, "33163.20", "82908.00"),  # and 1.5 times as much again
        ("voided", 1, "33163.20", "0.00"),
    ]


@pytest.mark.parametrize("url", [URL, f"{URL}?search=пасека", f"{URL}totals/", f"{URL}export.xlsx", "/api/v1/quotes/"])
def test_the_number_of_queries_does_not_grow_with_the_register(apiary, senior, underwriter, url):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            response = client.get(url)
            assert response.getvalue()
        return len(captured)

    client, quote = client_for(senior), draft(underwriter)
    few = queries()
    for _ in range(3):
        draft(underwriter)
    multiply(quote, 300)
    assert queries() == few


def test_the_export_has_the_selection_in_real_cells_and_names_stay_text(three, underwriter, make_user):
    draft(underwriter, policyholder="=1+1", inn="0274062111")
    draft(make_user("underwriter", "colleague"), policyholder="Чужой")
    response = client_for(underwriter).get(f"{URL}export.xlsx", {"status": "draft", "ordering": "policyholder"})
    ((header, *rows), totals), book = workbook(response)
    assert [row[2] for row in rows] == ["=1+1", "андреев", "Борисов"]
    assert book.worksheets[0]["C2"].data_type == "s"
    first = dict(zip(header, rows[0], strict=True))
    assert (first["INN"], first["Premium, ₽"], first["Start date"].date()) == ("0274062111", 1493, date(2090, 1, 1))
    assert totals[1:] == [["draft", 3, 17169.5, 17169.5], ["Total", 3, 17169.5, 17169.5], ["Of them, issued", 0, 0, 0]]


def test_an_export_beyond_the_limit_is_refused(three, underwriter, monkeypatch):
    monkeypatch.setattr(export, "MAX_WORKBOOK_ROWS", 2)
    page = client_for(underwriter).get(f"{URL}export.xlsx", follow=True).text
    assert "up to 2 quotes, and this selection has 3" in page


def test_markup_in_a_name_stays_text(apiary, underwriter):
    draft(underwriter, policyholder='<img src="x">')
    page = client_for(underwriter).get(URL, {"search": "<img"}).text
    assert "&lt;img src=" in page
    assert not re.search("<img|<b>", page)
