"""Steps that are taken at the same moment, each thread on its own connection. CI runs these on both databases."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from functools import partial
from threading import Barrier

import pytest
from django.db import connection

from office.faults import Blocked
from tests.endorsements.contracts import AUDIT, HIRING, INCREASE, STAFF, drafted, endorse, issued, terminate
from underwriting.endorsements.endorsing import void_quote
from underwriting.endorsements.models import Endorsement
from underwriting.quotes.issuing import approve_quote, issue_quote
from underwriting.quotes.models import AuthorityLimit, Quote

pytestmark = [pytest.mark.django_db(transaction=True), pytest.mark.usefixtures("samples", "unprinted")]

PER_HEAD = Decimal("5397.40")  # 2 000 000 × 0.53974 % × 6 / 12


def race(steps):
    """What each step gave, or the code with which it was blocked."""
    start = Barrier(len(steps))

    def run(step):
        try:
            connection.ensure_connection()
            start.wait(30)
            return step()
        except Blocked as blocked:
            return blocked.code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(steps)) as threads:
        return list(threads.map(run, steps))


def test_racing_issues_approvals_and_endorsements_give_distinct_numbers_and_right_amounts(make_user, underwriter):
    seniors, junior = [make_user("senior", name) for name in ("first", "second")], make_user("underwriter", "junior")
    AuthorityLimit.objects.create(user=junior, total_sum=Decimal(1))
    contract = issued(underwriter, STAFF)
    drafts = [drafted(underwriter, AUDIT) for _ in range(3)]
    referred = [issued(junior, AUDIT) for _ in range(3)]
    counts = [90, 105, 0, 130, 250, 77]
    race(
        [partial(issue_quote, quote, underwriter) for quote in drafts * 2]
        + [partial(approve_quote, quote, senior) for quote in referred for senior in seniors]
        + [partial(endorse, contract, underwriter, {**HIRING, "count": count}) for count in counts]
    )

    quotes = Quote.objects.order_by("number")
    assert [int(quote.number.partition("-")[2]) for quote in quotes] == [1, 2, 3, 4, 5, 6, 7]
    assert [quote.premium for quote in quotes[1:]] == [48_000] * 6
    assert [quote.events.filter(kind="issued").count() for quote in quotes] == [1] * 7
    assert [quote.events.filter(kind="approved").count() for quote in referred] == [1] * 3
    made = list(contract.endorsements.all())
    assert [each.number for each in made] == [1, 2, 3, 4, 5, 6]
    order = [each.request["count"] for each in made]
    assert sorted(order) == sorted(counts)
    assert [each.amount for each in made] == [
        (new - old) * PER_HEAD for old, new in zip([100, *order], order, strict=False)
    ]


def test_a_request_that_is_sent_many_times_at_once_makes_one_endorsement(underwriter):
    keyed, clicked, ended = (issued(underwriter, AUDIT) for _ in range(3))
    steps = [
        partial(endorse, keyed, underwriter, INCREASE, "one key"),
        partial(endorse, clicked, underwriter, {**INCREASE, "after": 0}),
        partial(terminate, ended, underwriter, "2027-10-20"),
    ]
    answers = race(steps * 4)
    assert [answer.amount for answer in answers] == [11_520, 11_520, -4_320] * 4
    assert Endorsement.objects.count() == 3


def test_of_racing_confirmations_one_stands_and_a_quote_is_never_both_voided_and_endorsed(underwriter):
    previewed, disputed = issued(underwriter, STAFF), issued(underwriter, STAFF)
    answers = race(
        [partial(endorse, previewed, underwriter, {**HIRING, "count": count, "after": 0}) for count in range(4)]
        + [
            partial(void_quote, disputed, underwriter, {"reason": "No"}),
            partial(endorse, disputed, underwriter, HIRING),
        ]
    )
    assert answers.count("stale") == 3
    assert previewed.endorsements.count() == 1
    disputed.refresh_from_db()
    assert (disputed.status, disputed.endorsements.count()) in {("voided", 0), ("issued", 1)}
