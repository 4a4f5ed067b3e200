from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from office.faults import Blocked, Refused
from tests.conftest import client_for
from tests.quotes.making import boxes, discounted, draft, entry, timeline
from underwriting.accounts.models import User
from underwriting.quotes.authority import Authority, authority_of, breaches
from underwriting.quotes.conversation import add_comment
from underwriting.quotes.drafting import update_quote
from underwriting.quotes.issuing import approve_quote, decline_quote, issue_quote, withdraw_referral
from underwriting.quotes.models import AuthorityLimit, Quote

pytestmark = pytest.mark.usefixtures("apiary", "unprinted")


def limit(**fields):
    return AuthorityLimit.objects.create(**fields)


def days_ago(days):
    start = timezone.localdate() - timedelta(days)
    return {"start": start.isoformat(), "end": (start + timedelta(30)).isoformat()}


@pytest.fixture
def referred(underwriter):
    limit(role="underwriter", total_sum=9999)
    return issue_quote(draft(underwriter), underwriter)


@pytest.mark.parametrize(
    ("figure", "within", "beyond", "message"),
    [
        (
            {"total_sum": 10000},
            {},
            {"lines": [{"risk": "frost", "sum_insured": "5000"}, {"risk": "bears", "sum_insured": "5000.01"}]},
            "The total sum insured is 10,000.01\u00a0₽, and the limit is 10,000.00\u00a0₽.",
        ),
        (
            {"discount": 25},
            {"load": "20", **discounted("0.8"), "inputs": {"winter": "shed"}},  # 75/80 · 0.8; a fixed cell is no choice
            {"load": "20", **discounted("0.79")},
            "The discount is 25.9375%, and the limit is 25%.",
        ),
        ({"backdating": 3}, days_ago(3), days_ago(4), "The start is backdated by 4 days, and the limit is 3 days."),
    ],
)
def test_a_limit_allows_its_own_figure_and_no_more(underwriter, figure, within, beyond, message):
    limit(role="underwriter", **figure)

    def found(validated):
        start = validated.calculation.request.start
        return [
            breach.in_language("en") for breach in breaches(underwriter, validated.evidence, start, validated.exchange)
        ]

    assert (found(entry(**within)), found(entry(**beyond))) == ([], [message])


def test_each_figure_comes_from_the_narrowest_limit_that_states_it(underwriter, senior, apiary):
    limit(role="underwriter", total_sum=1, discount=1, backdating=0)
    limit(role="underwriter", product=apiary.product, total_sum=2, discount=2)
    limit(user=underwriter, total_sum=3)
    assert authority_of(underwriter, "apiary") == Authority(3, 2, 0)
    assert authority_of(underwriter, "other") == Authority(3, 1, 0)
    assert authority_of(senior, "apiary") == Authority(None, None, None)


def test_a_limit_names_a_role_or_a_user_and_stands_once(underwriter):
    limit(role="senior")
    for fields in ({}, {"role": "senior"}, {"role": "admin", "user": underwriter}, {"role": "admin", "discount": 101}):
        with pytest.raises(ValidationError):
            AuthorityLimit(**fields).full_clean()


def test_an_administrator_sets_a_limit_as_people_type_numbers(make_user):
    client = client_for(make_user("admin"), "ru")
    client.post(
        "/admin/quotes/authoritylimit/add/", {"role": "senior", "total_sum": "5 000 000 ₽", "discount": "12,5 %"}
    )
    assert "12,5\u00a0%" in client.get("/admin/quotes/authoritylimit/").text
    assert AuthorityLimit.objects.get().total_sum == 5_000_000


def test_approval_issues_a_referred_quote_once(referred, underwriter, senior):
    assert (referred.status, referred.number, issue_quote(referred, senior).status) == ("referred", None, "referred")
    quote = approve_quote(referred, senior, "A good customer")
    assert (quote.status, quote.parties["approved_by"]["name"]) == ("issued", "senior")
    assert approve_quote(referred, senior, "A good customer").number == quote.number
    assert timeline(quote)[1:] == [("referred", "underwriter"), ("approved", "senior"), ("issued", "senior")]


def test_an_author_never_decides_their_own_referral(senior):
    limit(user=senior, total_sum=1)
    quote = issue_quote(draft(senior), senior)
    for decide in (approve_quote, decline_quote):
        with pytest.raises(PermissionDenied):
            decide(quote, senior, "Mine")


def test_a_senior_approves_nothing_beyond_their_own_authority(referred, senior):
    limit(role="senior", total_sum=9999)
    with pytest.raises(Blocked) as refusal:
        approve_quote(referred, senior)
    assert (refusal.value.code, Quote.objects.get().status) == ("beyond_authority", "referred")


def test_a_declined_quote_must_change_before_it_is_referred_again(referred, underwriter, senior):
    with pytest.raises(Refused):
        decline_quote(referred, senior, " ")
    decline_quote(referred, senior, "Too many hives")
    with pytest.raises(Blocked):
        issue_quote(referred, underwriter)
    update_quote(referred, entry(policyholder="Пасека № 2"), underwriter)
    assert issue_quote(referred, underwriter).status == "referred"


def test_a_comment_in_the_same_words_is_not_taken_for_a_repeated_decline(referred, senior):
    colleague = User.objects.create(username="second-senior", role="senior")
    add_comment(referred, colleague, "Too many hives")
    decline_quote(referred, senior, "Too many hives")
    assert decline_quote(referred, senior, "Too many hives").status == "declined"
    with pytest.raises(Blocked) as refusal:
        decline_quote(referred, colleague, "Too many hives")
    assert refusal.value.code == "declined"


def test_an_author_who_becomes_a_methodologist_no_longer_sees_their_quotes_at_home(referred, underwriter, senior):
    decline_quote(referred, senior, "Too many hives")
    assert referred.policyholder in client_for(underwriter).get("/").text
    underwriter.role = "methodologist"
    underwriter.save()
    assert referred.policyholder not in client_for(underwriter).get("/").text


def test_an_edit_withdraws_the_referral_and_the_old_one_cannot_be_approved(referred, underwriter, senior):
    assert update_quote(referred, entry(), underwriter).status == "referred"  # nothing changed
    assert update_quote(referred, entry(**discounted("0.5")), underwriter).status == "draft"
    issue_quote(referred, underwriter)
    with pytest.raises(Blocked) as refusal:
        approve_quote(referred, senior, revision=referred.revision)
    assert refusal.value.code == "stale"
    assert [kind for kind, _ in timeline(referred)] == ["created", "referred", "withdrawn", "edited", "referred"]


def test_a_withdrawn_referral_leaves_the_queue(referred, underwriter, senior):
    client = client_for(senior)
    assert "1 referral is waiting" in client.get("/").text
    assert "the limit is 9,999.00" in client.get("/quotes/referrals/").text
    withdraw_referral(referred, underwriter)
    assert "Nothing is waiting" in client.get("/quotes/referrals/").text


def test_the_form_says_so_as_soon_as_a_limit_is_passed(underwriter, apiary):
    limit(user=underwriter, total_sum=10000)
    client = client_for(underwriter)
    pages = [client.post("/quotes/new/apiary/", boxes(apiary, "live", lines__0__count=n)).text for n in ("10", "11")]
    assert ["Beyond your authority" in page for page in pages] == [False, True]


def test_a_refused_decision_keeps_the_comment(referred, senior):
    sent = {"decision": "approve", "comment": "Long thoughts", "revision": 7}
    page = client_for(senior).post(f"/quotes/{referred.pk}/decide/", sent).text
    assert "Long thoughts</textarea>" in page
    assert "was changed after you opened it" in page


def test_the_author_reads_why_a_quote_was_declined(referred, underwriter, senior):
    client_for(senior).post(f"/quotes/{referred.pk}/decide/", {"decision": "decline", "comment": "<b>No</b>"})
    assert "&lt;b&gt;No&lt;/b&gt;" in client_for(underwriter).get(referred.get_absolute_url()).text
