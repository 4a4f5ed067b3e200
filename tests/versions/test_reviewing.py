"""A second pair of eyes, withdrawal, and an order that comes late."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command
from django.db import IntegrityError, transaction

from office.faults import Blocked, Refused
from tariffs.models import Insurer, Version
from tariffs.versions.drafts import copy_to_draft, editing, recorded_by
from tariffs.versions.in_force import version_in_force
from tariffs.versions.published import add_order, order_of, withdraw_version
from tariffs.versions.publishing import publish_version
from tariffs.versions.reviewing import awaiting_approval, decide_version, submit_version
from tariffs.versions.status import periods_in_force
from tests.api.conftest import API
from tests.conftest import api_for, client_for
from tests.product_files.cargo import cargo
from tests.quotes.making import draft as draft_quote
from underwriting.quotes.issuing import issue_quote

pytestmark = pytest.mark.django_db


def publish(version, day=date(2027, 1, 1)):
    return publish_version(version, None, day, acknowledged=True)


def edit(version, user):
    with editing(version, None):
        risk = version.risks.first()
        with recorded_by(risk, user):
            risk.save()


@pytest.fixture
def submitted(methodologist):
    Insurer.objects.create(name_ru="АО «Пример»", requires_approval=True)
    draft = cargo()
    submit_version(draft, methodologist, "A new product")
    return draft


def test_a_draft_is_published_only_as_it_was_approved(submitted, methodologist, senior):
    with pytest.raises(CommandError, match="second person"):
        call_command("publish_tariff", "cargo", "--starts-on=2027-01-01")
    decide_version(submitted, senior, True, "")
    edit(submitted, methodologist)
    with pytest.raises(Blocked, match="second person"):
        publish(submitted)
    submit_version(submitted, methodologist, "Once more")
    decide_version(submitted, senior, True, "")
    assert publish(submitted).is_published


def test_nobody_approves_their_own_version(submitted, methodologist, underwriter, make_user):
    helper, colleague = make_user("admin"), make_user("methodologist", "colleague")
    edit(submitted, helper)
    submit_version(submitted, methodologist, "With a correction")
    for user in (methodologist, helper, underwriter):
        assert awaiting_approval(user) == []
        with pytest.raises(PermissionDenied):
            decide_version(submitted, user, True, "")
    assert awaiting_approval(colleague) == [submitted]


def test_a_return_needs_a_comment_and_a_decision_the_revision_that_was_read(submitted, senior):
    with pytest.raises(Refused):
        decide_version(submitted, senior, False, " ")
    with pytest.raises(Blocked):
        decide_version(submitted, senior, True, "", submitted.revision + 1)
    decide_version(submitted, senior, False, "Too cheap")
    with pytest.raises(Blocked):
        decide_version(submitted, senior, True, "")


def test_a_methodologist_cannot_lift_the_rule(submitted, methodologist):
    url = f"/admin/tariffs/insurer/{Insurer.current().pk}/change/"
    assert client_for(methodologist).post(url, {"name_ru": "АО «Иное»", "offer_days": 30}).status_code == 302
    assert (Insurer.current().name_ru, Insurer.current().requires_approval) == ("АО «Иное»", True)


def test_a_mistaken_future_version_never_comes_into_force():
    first = publish(cargo())
    mistaken = publish(copy_to_draft(first), date(2029, 1, 1))
    correction = publish(copy_to_draft(first), date(2028, 1, 1))
    call_command("withdraw_tariff", "cargo", "--number=2", "--reason=A wrong year", verbosity=0)
    assert version_in_force("cargo", date(2029, 6, 1)) == correction
    assert [(period.version, period.last_day) for period in periods_in_force(first.product)] == [
        (first, date(2027, 12, 31)),
        (correction, None),
    ]
    with pytest.raises(IntegrityError), transaction.atomic():
        Version.objects.filter(pk=mistaken.pk).update(withdrawn_at=None)
    call_command("verify", verbosity=0)


def test_issued_quotes_stay_and_are_listed_and_drafts_are_not_issued(apiary, underwriter, methodologist):
    issued, waiting = issue_quote(draft_quote(underwriter), underwriter), draft_quote(underwriter)
    api = api_for(underwriter)
    assert api.get(f"{API}quotes/?version_withdrawn=true").json()["count"] == 0
    withdraw_version(apiary, methodologist, "A slip")
    assert api.post(f"{API}calculations/", issued.request, format="json").status_code == 400
    refusal = api.post(f"{API}quotes/{waiting.pk}/issue/")
    assert (refusal.status_code, refusal.json()["errors"][0]["code"]) == (409, "version_withdrawn")
    [listed] = api.get(f"{API}quotes/?version_withdrawn=true&status=issued").json()["results"]
    assert (listed["number"], listed["version_withdrawn"]) == (issued.number, True)
    assert "tariff withdrawn" in client_for(underwriter).get(f"/quotes/{issued.pk}/").text
    assert issued.number in client_for(methodologist).get(f"/admin/tariffs/version/{apiary.pk}/change/").text
    for page in ("/", "/admin/", "/quotes/"):
        assert client_for(methodologist if "admin" in page else underwriter).get(page).status_code == 200


def test_an_order_is_added_once(apiary, methodologist):
    add_order(apiary, methodologist, "17-од", date(2020, 1, 9))
    with pytest.raises(Blocked):
        add_order(apiary, methodologist, "18-од", date(2020, 1, 9))
    assert order_of(apiary) == ("17-од", date(2020, 1, 9))
