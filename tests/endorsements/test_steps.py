from datetime import timedelta
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction
from django.db.models import Sum
from django.utils import timezone

from office.faults import Blocked, Refused
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tests.endorsements.contracts import AUDIT, HIRING, INCREASE, STAFF, drafted, endorse, issued, terminate
from underwriting.endorsements.endorsing import void_quote
from underwriting.endorsements.history import contract_of, reprice
from underwriting.endorsements.models import Endorsement, with_total_premium
from underwriting.quotes.models import AuthorityLimit, Quote

pytestmark = pytest.mark.usefixtures("samples", "unprinted")

NOT_TAKEN_UP = {"reason": "The client went elsewhere"}


def blocked(step, *arguments):
    """The refusal, once it is seen to have changed nothing."""

    def stored():
        return Endorsement.objects.count(), list(Quote.objects.values_list("status", "events"))

    before = stored()
    with pytest.raises(Blocked) as refusal:
        step(*arguments)
    assert stored() == before
    return refusal.value


def test_endorsements_are_numbered_within_their_quote_and_each_starts_from_the_last(underwriter):
    quote, other = issued(underwriter, STAFF), issued(underwriter, STAFF)
    made = [endorse(quote, underwriter, {**HIRING, "count": count}) for count in (120, 110)]
    assert [(each.number, each.amount) for each in made] == [(1, 107_948), (2, -53_974)]
    assert endorse(other, underwriter, HIRING).number == 1
    contract = contract_of(quote)
    assert [line.count for line in contract.lines] == [110, 50]
    assert contract.total_premium == 1_079_480 + 167_855 + 53_974


def test_the_timeline_says_who_changed_what(underwriter, senior):
    quote = issued(underwriter, AUDIT)
    endorse(quote, senior, {**INCREASE, "reason": "A new branch"})
    event = quote.events.last()
    assert (event.kind, event.user, event.comment) == ("endorsed", senior, "A new branch")
    assert "Increase of risk. Surcharge: 11,520.00" in event.detail_en
    assert "Увеличение степени риска. Доплата: 11\u00a0520,00" in event.detail_ru


def test_a_later_version_does_not_touch_the_rates_of_an_issued_quote(underwriter, methodologist):
    quote = issued(underwriter, STAFF)
    draft = copy_to_draft(quote.version)
    draft.examples.all().delete()
    draft.risks.filter(code="group_1").update(approved_rate=Decimal(9))
    publish_version(draft, methodologist, quote.start, acknowledged=True)
    assert issued(underwriter, STAFF).premium > 10 * quote.premium
    assert endorse(quote, underwriter, HIRING).amount == 107_948


def test_the_database_refuses_to_change_an_endorsement(underwriter):
    endorse(issued(underwriter, AUDIT), underwriter, INCREASE)
    for attempt in (lambda: Endorsement.objects.update(amount=1), Endorsement.objects.all().delete):
        with pytest.raises(IntegrityError, match="frozen"), transaction.atomic():
            attempt()


def test_stored_endorsements_reprice_to_their_amounts_and_evidence(underwriter):
    quote = issued(underwriter, {**STAFF, "load": "5"})
    endorse(quote, underwriter, HIRING)
    endorse(quote, underwriter, {"kind": "indexation", "effective": "2027-08-02", "percent": "5.555"})
    endorse(quote, underwriter, {"kind": "sum_change", "effective": "2027-08-02", "line": 1, "sum_insured": "100500"})
    terminate(quote, underwriter, "2027-09-01")
    pairs = list(reprice(quote))
    assert len(pairs) == 4
    repriced, stored = pairs[-1][1].after, contract_of(quote)
    assert (repriced.lines, repriced.payments) == (stored.lines, stored.payments)
    assert all((stored.amount, stored.evidence) == (priced.amount, priced.as_evidence()) for stored, priced in pairs)


def test_a_list_of_quotes_carries_each_total_premium(underwriter):
    endorsed, plain, voided = (issued(underwriter, AUDIT) for _ in range(3))
    endorse(endorsed, underwriter, INCREASE)
    terminate(endorsed, underwriter, "2027-10-20")  # (9 600 + 11 520) × 0.45 = 9 504 back
    void_quote(voided, underwriter, NOT_TAKEN_UP)
    quotes = with_total_premium(Quote.objects.all())
    assert {quote: quote.total_premium for quote in quotes} == {endorsed: 50_016, plain: 48_000, voided: 0}
    assert quotes.aggregate(all=Sum("total_premium")) == {"all": 98_016}


def test_only_an_issued_quote_is_endorsed_terminated_or_voided(underwriter):
    draft, ended, voided = drafted(underwriter, AUDIT), issued(underwriter, AUDIT), issued(underwriter, AUDIT)
    terminate(ended, underwriter, "2027-02-01")
    void_quote(voided, underwriter, NOT_TAKEN_UP)
    for quote, status in ((draft, "draft"), (ended, "terminated"), (voided, "voided")):
        assert blocked(endorse, quote, underwriter, INCREASE).code == status
        assert blocked(terminate, quote, underwriter, "2027-11-01").code == status
        assert blocked(void_quote, quote, underwriter, {"reason": "Another"}).code == status


def test_a_repeated_key_gives_the_same_endorsement_even_after_termination(underwriter):
    quote = issued(underwriter, AUDIT)
    first = endorse(quote, underwriter, INCREASE, "one")
    assert endorse(quote, underwriter, INCREASE, "two") != first
    terminate(quote, underwriter, "2027-11-01")
    assert endorse(quote, underwriter, {**INCREASE, "coefficient": "1.20"}, "one") == first
    assert quote.endorsements.count() == 3


@pytest.mark.parametrize("other", [{"coefficient": "1.3"}, {"reason": "Other"}, {"percent": "1"}])
def test_a_key_is_not_reused_for_another_request(underwriter, other):
    quote = issued(underwriter, AUDIT)
    endorse(quote, underwriter, INCREASE, "one")
    assert blocked(endorse, quote, underwriter, {**INCREASE, **other}, "one").code == "key_reused"


def test_a_refused_request_does_not_spend_its_key(underwriter):
    quote = issued(underwriter, AUDIT)
    with pytest.raises(Refused):
        endorse(quote, underwriter, {**INCREASE, "coefficient": "9"}, "one")
    assert endorse(quote, underwriter, INCREASE, "one").number == 1


def test_a_preview_is_confirmed_once_and_not_after_another_endorsement(underwriter, senior):
    quote = issued(underwriter, STAFF)
    first = endorse(quote, underwriter, {**HIRING, "after": 0})
    assert endorse(quote, underwriter, {**HIRING, "after": 0}) == first
    assert blocked(endorse, quote, senior, {**HIRING, "after": 0}).code == "stale"
    for after in (0, 2, 10**29):
        assert blocked(endorse, quote, underwriter, {**HIRING, "count": 130, "after": after}).code == "stale"


def test_terminating_and_voiding_twice_are_done_once(underwriter):
    ended, voided = issued(underwriter, AUDIT), issued(underwriter, AUDIT)
    assert terminate(ended, underwriter, "2027-02-01") == terminate(ended, underwriter, "2027-02-01")
    assert [void_quote(voided, underwriter, NOT_TAKEN_UP).status for _ in range(2)] == ["voided", "voided"]
    assert [event.kind for event in ended.events.all()] == ["created", "issued", "terminated"]
    assert [event.kind for event in voided.events.all()] == ["created", "issued", "voided"]


def test_voiding_needs_a_reason_and_a_quote_without_endorsements(underwriter):
    quote = issued(underwriter, AUDIT)
    with pytest.raises(Refused, match="Reason"):
        void_quote(quote, underwriter, {"reason": " "})
    endorse(quote, underwriter, INCREASE)
    assert blocked(void_quote, quote, underwriter, NOT_TAKEN_UP).code == "endorsed"


def test_an_endorsement_does_not_raise_the_total_sum_past_the_limit(underwriter, senior):
    quote = issued(underwriter, STAFF)  # 250 000 000 in all
    AuthorityLimit.objects.create(role="underwriter", total_sum=Decimal(290_000_000))
    endorse(quote, underwriter, HIRING)  # exactly the limit
    refusal = blocked(endorse, quote, underwriter, {**HIRING, "count": 121})
    assert refusal.code == "beyond_authority"
    assert "292,000,000.00" in refusal.message.in_language("en")
    assert "A senior" in refusal.message.in_language("en")
    endorse(quote, senior, {**HIRING, "count": 200})
    assert endorse(quote, underwriter, {**HIRING, "count": 150}).amount < 0  # still above the limit, but lower


def test_neither_an_endorsement_nor_a_termination_is_backdated_past_the_limit(underwriter):
    def ago(days):
        return str(timezone.localdate() - timedelta(days))

    quote = issued(underwriter, {**AUDIT, "start": ago(100), "end": ago(-100)})
    AuthorityLimit.objects.create(user=underwriter, backdating=5)
    assert blocked(endorse, quote, underwriter, {**INCREASE, "effective": ago(6)}).code == "beyond_authority"
    assert blocked(terminate, quote, underwriter, ago(6)).code == "beyond_authority"
    assert endorse(quote, underwriter, {**INCREASE, "effective": ago(5)}).number == 1
