import re
from datetime import date
from decimal import Decimal
from html import unescape

import pytest

from office.printing import PrintingUnavailable
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tariffs.versions.publishing import publish_version
from tests.conftest import client_for
from tests.endorsements.contracts import AUDIT, HIRING, INCREASE, STAFF, YEAR, drafted, endorse, issued, terminate
from underwriting.quotes.models import AuthorityLimit

pytestmark = pytest.mark.usefixtures("samples", "unprinted")

TYPED = {"effective": "01.07.2027", "line": "0", "count": "120", "reason": "<b>Приказ</b> № 5"}


@pytest.fixture
def client(underwriter):
    return client_for(underwriter)


def text_of(response):
    return " ".join(unescape(re.sub("<[^>]+>", " ", response.text)).split())


def form_of(quote, kind):
    return f"/quotes/{quote.pk}/endorsements/new/{kind}/"


def confirmation(preview):
    """What the confirming button sends besides the boxes."""
    found = re.findall(r'name="(previewed|confirm)" value="([^"]*)"', preview.text)
    return {name: unescape(value) for name, value in found}


def test_an_amount_is_previewed_with_its_numbers_and_a_double_click_confirms_it_once(client, underwriter):
    quote = issued(underwriter, STAFF)
    address = form_of(quote, "count_change")
    assert "confirm" not in confirmation(client.get(address))
    preview = client.post(address, TYPED)
    assert "Surcharge 107,948.00 ₽" in text_of(preview)
    assert "(2,000,000.00 × 120 − 2,000,000.00 × 100)" in text_of(preview)
    assert not quote.endorsements.exists()

    for _ in range(2):
        page = client.post(address, TYPED | confirmation(preview), follow=True)
    assert quote.endorsements.get().reason == "<b>Приказ</b> № 5"
    assert "Total premium to date 1,355,283.00 ₽" in text_of(page)
    assert "120 at issue: 100" in text_of(page)
    detail = client.get(f"/quotes/{quote.pk}/endorsements/1/")
    assert "Surcharge 107,948.00 ₽" in text_of(detail)
    assert "&lt;b&gt;Приказ" in detail.text


def test_values_changed_after_the_preview_are_previewed_and_not_confirmed(client, underwriter):
    quote = issued(underwriter, STAFF)
    preview = client.post(form_of(quote, "count_change"), TYPED)
    page = client.post(form_of(quote, "count_change"), TYPED | confirmation(preview) | {"count": "80"})
    assert "You changed the values" in text_of(page)
    assert "Refund 107,948.00 ₽" in text_of(page)
    assert not quote.endorsements.exists()


def test_an_outdated_preview_comes_back_with_the_new_amount(client, underwriter, senior):
    quote = issued(underwriter, STAFF)
    preview = client.post(form_of(quote, "count_change"), TYPED)
    endorse(quote, senior, {**HIRING, "count": 110})
    page = client.post(form_of(quote, "count_change"), TYPED | confirmation(preview))
    assert "The contract was changed" in text_of(page)
    assert "Surcharge 53,974.00 ₽" in text_of(page)
    client.post(form_of(quote, "count_change"), TYPED | confirmation(page))
    assert [each.amount for each in quote.endorsements.all()] == [53_974, 53_974]


def test_every_fault_stands_at_its_box_and_nothing_typed_is_lost(client, underwriter):
    typed = {"effective": "31.02.2027", "line": "9" * 40, "sum_insured": "1,5 м", "reason": "Письмо\x00"}
    page = client.post(form_of(issued(underwriter, STAFF), "sum_change"), typed)
    assert set(page.context["form"].errors) == set(typed)
    assert all(value in page.text for value in ("31.02.2027", "1,5 м", "Письмо"))
    assert not confirmation(page)


def test_russian_figures_are_read_as_they_are_typed(underwriter):
    typed = {"effective": "1 июля 2027", "line": "1", "sum_insured": "1 200 000,00 руб."}
    page = client_for(underwriter, "ru").post(form_of(issued(underwriter, STAFF), "sum_change"), typed)
    assert "Доплата 16 785,50 ₽" in text_of(page)  # 50 × 200 000 × 0.33571 % × 6 / 12


def test_the_preview_warns_of_a_change_that_changes_nothing(client, underwriter):
    page = client.post(form_of(issued(underwriter, STAFF), "count_change"), TYPED | {"count": "100"})
    assert "changes neither what is insured nor the premium" in text_of(page)


def test_beyond_authority_the_amount_is_shown_and_cannot_be_confirmed(client, underwriter):
    quote = issued(underwriter, STAFF)
    earlier = client.post(form_of(quote, "count_change"), TYPED)
    AuthorityLimit.objects.create(user=underwriter, total_sum=Decimal(250_000_000))
    page = client.post(form_of(quote, "count_change"), TYPED | confirmation(earlier))
    assert "Surcharge 107,948.00 ₽" in text_of(page)
    assert "beyond your authority" in text_of(page)
    assert not confirmation(page)
    assert not quote.endorsements.exists()


def test_a_terminated_contract_offers_no_more_steps(client, underwriter):
    quote = issued(underwriter, AUDIT)
    endorse(quote, underwriter, INCREASE)
    assert "Fill this in" in text_of(client.post(form_of(quote, "termination"), {"effective": "20.10.2027"}))
    typed = {"effective": "20.10.2027", "paid": "59 520"}
    preview = client.post(form_of(quote, "termination"), typed)
    assert "Refund 9,504.00 ₽" in text_of(preview)
    for _ in range(2):
        page = client.post(form_of(quote, "termination"), typed | confirmation(preview), follow=True)
    assert "Total premium to date 50,016.00 ₽ First day without cover 20 Oct 2027" in text_of(page)
    assert "/endorsements/new/" not in page.text
    assert "alert-danger" not in page.text


def test_a_termination_that_refunds_nothing_says_why(client, underwriter):
    quote = issued(underwriter, {**STAFF, "lines": STAFF["lines"][:1]})
    endorse(quote, underwriter, {**HIRING, "effective": "2027-01-31", "count": 0})
    preview = client.post(form_of(quote, "termination"), {"effective": "01.02.2027", "paid": "0"})
    assert "Refund 0.00 ₽" in text_of(preview)
    assert "Earlier refunds exceed what is left" in text_of(preview)


@pytest.mark.parametrize(
    ("request_", "kinds"),
    [
        (AUDIT, {"risk_increase", "termination"}),
        (STAFF, {"amendment", "termination"}),
        (
            {"product": "passenger-accident", **YEAR, "inputs": {"vehicle": "bus"}}
            | {"lines": [{"risk": "death", "sum_insured": "1000000"}]},
            set(),
        ),
    ],
)
def test_a_quote_offers_what_its_product_allows(client, underwriter, request_, kinds):
    page = client.get(issued(underwriter, request_).get_absolute_url())
    assert set(re.findall(r"/endorsements/new/(\w+)/", page.text)) == kinds
    assert "/void/" in page.text


def test_a_step_that_is_impossible_leads_back_to_the_quote_and_says_why(client, underwriter):
    draft, quote, ended = drafted(underwriter, AUDIT), issued(underwriter, AUDIT), issued(underwriter, AUDIT)
    endorse(quote, underwriter, INCREASE)
    terminate(ended, underwriter, "2027-02-01")
    for address, why in {
        form_of(draft, "risk_increase"): "The quote is a draft",
        form_of(ended, "termination"): "has been terminated",
        form_of(quote, "indexation"): "does not provide for “Indexation of sums”",
        f"/quotes/{quote.pk}/void/": "cannot be voided",
    }.items():
        assert why in text_of(client.get(address, follow=True))
    assert client.get(form_of(quote, "gift")).status_code == 404
    assert client.get(f"/quotes/{quote.pk}/endorsements/{10**30}/").status_code == 404


def test_a_quote_is_voided_with_a_reason(client, underwriter):
    address = f"/quotes/{issued(underwriter, AUDIT).pk}/void/"
    assert "Fill this in." in text_of(client.post(address, {"reason": ""}))
    page = client.post(address, {"reason": "The client went elsewhere"}, follow=True)
    assert re.search("The quote is void .* The client went elsewhere", text_of(page))


def test_a_line_of_a_large_group_is_found_by_name_and_a_preview_stays_short(client, underwriter):
    publish_version(copy_to_draft(current_version("state-service"), amendments=""), None, date(2020, 1, 1), True)
    people = [{"risk": "group_1", "sum_insured": "1000000", "name": f"Боец {number}"} for number in range(1, 1000)]
    quote = issued(underwriter, {**STAFF, "lines": [*people, {**people[0], "name": "Семёнов Пётр"}]})
    lines = client.get(form_of(quote, "sum_change")).url
    assert "Lines 1–50 of 1,000" in text_of(client.get(lines))
    (link,) = re.findall(r'href="([^"]*sum_change[^"]*)"', client.get(lines, {"q": "петр СЕМЕНОВ"}).text)
    assert re.findall("<option.*?>(.*?);", client.get(link).text) == ["1000. Семёнов Пётр"]

    preview = client.post(form_of(quote, "indexation"), {"effective": "01.07.2027", "percent": "10 %"})
    assert "Total of all 1,000 lines 269,870.00" in text_of(preview)  # 100 000 × 0.53974 % × 6 / 12 each
    assert preview.text.count("Боец") == 10


def test_a_colleague_finds_none_of_these_pages(make_user, underwriter):
    quote = issued(underwriter, STAFF)
    endorse(quote, underwriter, HIRING)
    colleague = client_for(make_user("underwriter", "colleague"))
    for tail in ("endorsements/new/indexation/", "endorsements/1/", "endorsements/1.pdf", "lines/", "void/"):
        assert colleague.get(f"/quotes/{quote.pk}/{tail}").status_code == 404


def test_without_a_printer_the_page_names_what_is_missing(client, underwriter, monkeypatch):
    def unavailable(*arguments):
        raise PrintingUnavailable

    monkeypatch.setattr("underwriting.endorsements.documents.pdf_of", unavailable)
    quote = issued(underwriter, AUDIT)
    endorse(quote, underwriter, INCREASE)
    page = client.get(f"/quotes/{quote.pk}/endorsements/1.pdf")
    assert (page.status_code, "Pango" in page.text) == (503, True)
