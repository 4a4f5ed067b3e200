"""What makes the form quick and safe: a target premium, suggestions, putting it aside, and questions about slips."""

from datetime import timedelta
from functools import partial

import pytest
from django.utils import timezone
from lxml import html

from tests.conftest import client_for
from tests.quotes.making import OpenForm, discounted, draft, text_at
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Quote, UnfinishedForm
from underwriting.quotes.slips import questions_about
from underwriting.quotes.validation import validate_quote

NEW = "/quotes/new/apiary/"
pytestmark = pytest.mark.usefixtures("apiary", "unprinted")


@pytest.fixture
def client(underwriter):
    return client_for(underwriter)


def from_today(**changes):
    today = timezone.localdate()
    return {"start": today.isoformat(), "end": (today + timedelta(360)).isoformat(), **changes}


def test_a_target_premium_moves_what_the_user_lets_give_way(client):
    form = OpenForm(client, NEW).press(
        "solve", {"objects.0.sum_insured": "1000", "target": "298,60", "vary": "sum_insured"}
    )
    assert (form["premium"], form.fields["objects.0.sum_insured"]) == ("298.60 ₽", "2000")
    form.press("solve", {"target": "447.90", "vary": "coefficients.keeper"})
    assert (form["premium"], form.fields["coefficients.keeper"]) == ("447.90 ₽", "1.5")
    form.press("solve", {"target": "5000"})
    assert "from 149.30 ₽ to 1,200.00 ₽" in form.faults["target"]  # × 0.5, and the cap of 60 %
    assert form.fields["coefficients.keeper"] == "1.5"


def test_an_unfinished_form_is_put_aside_resumed_and_gone_once_saved(client, make_user):
    typed = {"policyholder": "Мёд", "objects.0.sum_insured": "уточнить", "inputs.dogs": "2"}
    OpenForm(client, NEW).press("keep", typed)
    (address,) = html.fromstring(client.get("/").text).xpath("//*[@id='unfinished']//a/@href")
    assert OpenForm(client_for(make_user("senior")), address).fields["policyholder"] == ""
    form = OpenForm(client, address)
    assert form.fields.items() >= typed.items()
    form.press("keep")
    assert UnfinishedForm.objects.count() == 1
    OpenForm(client, address).press("save", {"objects.0.sum_insured": "1000"})
    assert (Quote.objects.get().policyholder, UnfinishedForm.objects.count()) == ("Мёд", 0)


def test_policyholders_are_suggested_with_their_inn_from_ones_own_quotes(client, underwriter, make_user):
    draft(underwriter, policyholder="ООО «Пчела»")
    draft(underwriter, policyholder="ООО «Пчела»", inn="7707083893")
    draft(make_user("underwriter", "other"), policyholder="Пчеловод")
    found = client.get("/quotes/policyholders/", {"q": "пчел"}).json()["choices"]
    assert [(choice["text"], choice["also"]) for choice in found] == [("ООО «Пчела»", {"inn": "7707083893"})]


def test_earlier_reasons_are_suggested_and_a_renewal_marks_those_it_copied(client, underwriter):
    old = issue_quote(draft(underwriter, **discounted("0.9")), underwriter)
    assert html.fromstring(client.get(NEW).text).xpath("//datalist/option/@value") == ["Twenty years with bees"]
    form = OpenForm(client, f"{NEW}?renew={old.pk}")
    assert form["reasons.keeper:mark"].startswith("Copied from the renewed quote")
    assert form.press("calculate", {"reasons.keeper": "Twenty-one years"})["reasons.keeper:mark"] == ""


def test_a_slip_stops_the_page_until_it_is_confirmed(client, underwriter):
    form = OpenForm(client, NEW).press(
        "issue", {"policyholder": "Мёд", "start": "1.1.2090", "end": "31.12.2090", "objects.0.sum_insured": "1000"}
    )
    quote = Quote.objects.get()
    assert (quote.status, "Is the year right?" in text_at(client.get(form.page.url), "questions")) == ("draft", True)
    client.post(f"/quotes/{quote.pk}/offer/")
    assert Quote.objects.get().status == "draft"
    client.post(f"/quotes/{quote.pk}/issue/", {"checked": "on"})
    assert Quote.objects.get().status == "issued"


def test_a_second_renewal_is_asked_about_and_the_old_quote_shows_its_renewals(client, underwriter):
    old = issue_quote(draft(underwriter), underwriter)
    first, second = (create_quote(validate_quote(old.as_data() | from_today()), underwriter, renews=old) for _ in "12")
    assert questions_about(second) == []
    first = issue_quote(first, underwriter)
    assert [question.code for question in questions_about(second)] == ["second_renewal"]
    assert first.number in text_at(client.get(old.get_absolute_url()), "renewals")


def test_each_other_slip_has_its_question(samples, underwriter):
    def asked(product, lines, **more):
        data = from_today(product=product, policyholder="A", lines=lines, **more)
        return [question.code for question in questions_about(create_quote(validate_quote(data), underwriter))]

    death, injury = ({"risk": risk, "sum_insured": "1000000"} for risk in ("death", "injury"))
    by_bus = partial(asked, "passenger-accident", inputs={"vehicle": "bus"})
    assert by_bus([death, injury]) == []
    assert by_bus([death | {"count": 100_000}, injury]) == ["forgotten_count"]
    assert by_bus([death], coefficients={"general": "2"}, reasons={"general": "."}) == ["empty_reason"]
    old_bus = {"inputs": {"vehicle": "bus", "vehicle_age": "2015"}, "coefficients": {"vehicle_age": "2.9"}}
    assert by_bus([death], **old_bus) == ["year_as_age"]
    ten_years = {"end": (timezone.localdate() + timedelta(3650)).isoformat()}
    assert asked("job-loss-extended", [{"risk": "pay_cut", "sum_insured": "1000"}], **ten_years) == [
        "premium_above_sum"
    ]
