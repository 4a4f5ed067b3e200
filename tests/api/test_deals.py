"""Offers, the intermediary, the contract's number, amendments and termination through the API."""

from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.utils import timezone

from tariffs.models import Insurer, Product
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.in_force import current_version
from tariffs.versions.publishing import publish_version
from tests.api.conftest import API, faults, message
from tests.backups.filling import verify
from tests.conftest import api_for, client_for, pdf_text, thawed
from tests.endorsements.conftest import unprinted  # noqa: F401
from tests.general import BUILDING, EQUIPMENT, PROPERTY, insured
from underwriting.quotes.models import AuthorityLimit, PolicyNumber, Quote

pytestmark = pytest.mark.usefixtures("general_samples", "unprinted")


@pytest.fixture
def api(underwriter):
    return api_for(underwriter)


def today(days=0):
    return (timezone.localdate() + timedelta(days)).isoformat()


def draft(api, **changes):
    answer = api.post(f"{API}quotes/", PROPERTY | {"policyholder": "ООО «Склад»"} | changes)
    assert answer.status_code == 201, answer.json()
    return f"{API}quotes/{answer.json()['id']}/"


def after(api, step, **changes):
    quote = draft(api, **changes)
    assert api.post(f"{quote}{step}/").status_code == 200
    return quote


def amend(api, quote, *changes, **more):
    return api.post(f"{quote}endorsements/", {"kind": "amendment", "changes": list(changes), **more})


def test_an_offer_is_issued_at_its_premium_though_a_dearer_version_has_come(api):
    quote = after(api, "offer")
    assert {key: api.get(quote).json()[key] for key in ("status", "valid_until")} == {
        "status": "offered",
        "valid_until": today(30),
    }
    dearer = copy_to_draft(current_version("property"))
    dearer.examples.all().delete()
    dearer.minimum_premium = Decimal(100_000)
    dearer.save()
    publish_version(dearer, None, date(2021, 1, 1), acknowledged=True)
    issued = api.post(f"{quote}issue/").json()
    assert (issued["status"], issued["premium"], issued["version"]) == ("issued", "73500.00", 1)


def test_an_offer_is_valid_no_longer_than_the_insurer_allows_and_then_expires(api):
    Insurer.objects.create(name_ru="АО «Пример»", offer_days=10)
    quote = draft(api)
    for day in (today(11), today(-1)):
        assert faults(api.post(f"{quote}offer/", {"valid_until": day})) == [("valid_until", "out_of_range")]
    assert api.post(f"{quote}offer/", {"valid_until": today(3)}).json()["valid_until"] == today(3)
    Quote.objects.update(valid_until=today(-1))
    assert faults(api.post(f"{quote}issue/"), 409)[0][1] == "expired"
    assert api.post(f"{quote}offer/").json()["valid_until"] == today(10)
    Product.objects.update(closed=True)
    assert faults(api.post(f"{quote}issue/"), 409)[0][1] == "closed"


def test_an_offer_needs_its_reasons_and_an_edit_makes_it_a_draft(api):
    quote = draft(api, coefficients={"underwriter": "0.9"})
    assert faults(api.post(f"{quote}offer/")) == [("reasons.underwriter", "required")]
    api.patch(quote, {"reasons": {"underwriter": "No claims"}})
    api.post(f"{quote}offer/")
    assert faults(api.delete(quote), 409)[0][1] == "offered"
    edited = api.patch(quote, {"coefficients": {}}).json()
    assert (edited["status"], edited["valid_until"]) == ("draft", None)


def test_a_senior_approves_an_offer_once(api, senior):
    AuthorityLimit.objects.create(role="underwriter", total_sum=1_000_000)
    quote = draft(api)
    assert api.post(f"{quote}offer/").status_code == 202
    for _ in range(2):
        assert api_for(senior).post(f"{quote}approve/").json()["status"] == "offered"
    issued = api.post(f"{quote}issue/").json()
    assert (issued["status"], issued["approved_by"]) == ("issued", "senior")


def test_backdating_is_checked_on_the_day_that_an_offer_is_issued(api, senior):
    quote = after(api, "offer", start=today(-5), end=today(300))
    AuthorityLimit.objects.create(role="underwriter", backdating=3)
    assert api.post(f"{quote}issue/").status_code == 202
    assert api.post(f"{quote}withdraw/").json()["status"] == "offered"
    api.post(f"{quote}issue/")
    assert api_for(senior).post(f"{quote}approve/").json()["status"] == "issued"


def test_a_lost_offer_stays_as_it_was_and_the_register_counts_those_won(api, underwriter):
    lost, won = after(api, "offer"), after(api, "offer")
    assert faults(api.post(f"{draft(api)}lose/", {"reason": "Dear"}), 409)[0][1] == "draft"
    assert faults(api.post(f"{lost}lose/")) == [("reason", "required")]
    for _ in range(2):
        assert api.post(f"{lost}lose/", {"reason": "Dear"}).json()["status"] == "lost"
    for refused in (api.post(f"{lost}issue/"), api.post(f"{lost}offer/"), api.patch(lost, {"inn": "7707083893"})):
        assert faults(refused, 409)[0][1] == "lost"
    api.post(f"{won}issue/")
    totals = client_for(underwriter).get("/quotes/").context["page"].totals
    assert (totals.issued.premium, totals.issued.offered, totals.offers_closed) == (Decimal("73500.00"), 1, 2)


def test_variants_stand_side_by_side_and_a_draft_makes_the_offer_preliminary(api, make_user):
    first = after(api, "offer", variant="Basic", note="Subject to a survey.", payment_plan="halves")
    second = draft(api, variant="With a franchise", inputs={"franchise": "2"})
    address = f"{first}offer.pdf?with={second.split('/')[-2]}"
    assert "preliminary" in pdf_text(api.get(address).content)
    api.post(f"{second}offer/")
    text = pdf_text(api.get(address).content)
    assert "preliminary" not in text.lower()
    for words in ("Basic With a franchise", "73,500.00 ₽ 66,150.00 ₽", "1 May 2027 36,750.00", "Subject to a survey."):
        assert words in text
    other_client, colleagues = draft(api, policyholder="Другой"), draft(api_for(make_user("underwriter", "other")))
    assert faults(api.get(f"{first}offer.pdf?with={other_client.split('/')[-2]}")) == [("with", "conflict")]
    assert api.get(f"{first}offer.pdf?with={colleagues.split('/')[-2]}").status_code == 404
    assert faults(api.get(f"{first}offer.docx?with=91,92,93,94")) == [("with", "out_of_range")]


@pytest.mark.parametrize(("load", "ceiling"), [(None, "20"), ("25", "15")])
def test_a_commission_stays_within_what_the_load_leaves_and_changes_no_premium(api, load, ceiling):
    plain, with_broker = draft(api, load=load), draft(api, load=load, intermediary="Брокер «Юг»", commission=ceiling)
    assert api.get(with_broker).json()["premium"] == api.get(plain).json()["premium"]
    assert faults(api.patch(with_broker, {"commission": f"{ceiling}.01"})) == [("commission", "out_of_range")]
    found = api.get(f"{API}quotes/", {"intermediary": "юг"}).json()["results"]
    assert [(row["intermediary"], row["commission"]) for row in found] == [("Брокер «Юг»", ceiling)]


def test_the_contracts_number_is_set_corrected_searched_and_verified(api):
    def found(words):
        return api.get(f"{API}quotes/", {"search": words}).json()["count"]

    assert faults(api.post(f"{draft(api)}policy-number/", {"policy_number": "A"}), 409)[0][1] == "draft"
    quote = after(api, "issue")
    api.post(f"{quote}terminate/", {"effective": "2027-06-01", "ground": "refusal"})
    for number in ("ИМ-77/0415", "ИМ-77/0451"):
        assert api.post(f"{quote}policy-number/", {"policy_number": number}).json()["policy_number"] == number
    assert (found("им-77/0451"), found("склад 0451"), found("0415"), verify()[0]) == (1, 1, 0, True)
    PolicyNumber.objects.update(number="ИМ-1")
    assert "its policy number is ИМ-1" in verify()[1]


def test_a_target_premium_answers_with_the_adjusted_request(api):
    answer = api.post(f"{API}calculations/solve/", PROPERTY | {"target": "14700", "vary": "sum_insured"}).json()
    assert (answer["premium"], Decimal(answer["request"]["objects"][0]["sum_insured"])) == ("14700.00", 10_000_000)
    assert api.post(f"{API}calculations/", answer["request"]).json()["premium"] == "14700.00"
    assert faults(api.post(f"{API}calculations/solve/", PROPERTY)) == [("target", "required"), ("vary", "required")]


def test_an_amended_contract_is_listed_on_any_day_renewed_as_it_stands_terminated_and_verified(api):
    quote = after(api, "issue")
    made = amend(api, quote, {"effective": "2027-10-20", "add": EQUIPMENT}, due="2027-11-01").json()
    assert (made["effective"], made["amount"], made["total_sum"]) == ("2027-10-20", "4000.00", "60000000.00")
    late = amend(api, quote, {"effective": "2027-08-08", "object": 0, "set": {"count": 2}}).json()
    assert (late["amount"], late["total_premium"]) == ("29400.00", "106900.00")  # 73 500 × 146 / 365
    on_a_day = api.get(f"{quote}objects/", {"on": "2027-09-01"}).json()["results"]
    assert [(row["number"], row["object"]["count"]) for row in on_a_day] == [(0, 2)]
    assert api.post(f"{quote}renew/").json()["premium"] == "167000.00"
    ended = api.post(f"{quote}terminate/", {"effective": "2027-10-20", "ground": "agreement", "paid": "100000"}).json()
    # 14 700 + 14 700 + 4 000 are unexpired. 6 900 of that were never paid, and the load of 30 % is kept of the rest.
    assert [ended[key] for key in ("amount", "refund", "written_off", "owed")] == [
        "-25450.00",
        "18550.00",
        "6900.00",
        "0.00",
    ]
    assert verify()[0]
    with thawed():
        Quote.objects.get(status="terminated").endorsements.filter(number=2).update(amount=Decimal(1))
    assert "endorsement 2 is stored as 1.00" in verify()[1]


def test_an_amendment_that_chooses_a_value_needs_a_reason_and_a_repeat_makes_no_second(api):
    quote, change = after(api, "issue"), {"effective": "2027-10-20", "set": {"coefficients": {"underwriter": "1.2"}}}
    assert faults(amend(api, quote, change)) == [("reason", "required")]
    answers = [amend(api, quote, change, reason="Two claims", after=0).json() for _ in range(2)]
    assert [(answer["number"], answer["amount"]) for answer in answers] == [(1, "2940.00")] * 2


@pytest.mark.parametrize(
    ("limit", "changes", "words"),
    [
        ({"total_sum": 65_000_000}, [{"add": EQUIPMENT}, {"effective": "2027-07-01", "remove": 2}], "total sum"),
        ({"discount": 10}, [{"set": {"coefficients": {"underwriter": "0.8"}}}], "discount is 20%"),
        ({"refund": 1_000}, [{"remove": 1}], "refund"),
        ({}, [{"add": insured("building", "1000000", "fire", inputs={"built": "1900-01-01"})}], "survey"),
    ],
)
def test_every_new_state_is_within_the_users_authority(api, senior, limit, changes, words):
    quote = after(api, "issue", objects=[BUILDING, EQUIPMENT])
    AuthorityLimit.objects.create(role="underwriter", **limit)
    changes = [{"effective": "2027-06-01"} | change for change in changes]
    refused = amend(api, quote, *changes, reason="A letter")
    assert (faults(refused, 409)[0][1], words in message(refused)) == ("beyond_authority", True)
    assert amend(api_for(senior), quote, *changes, reason="A letter").status_code == 201
    assert amend(api, quote, {"effective": "2027-12-01", "object": 0, "set": {"name": "Цех"}}).status_code == 201
