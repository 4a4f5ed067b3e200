from concurrent.futures import ThreadPoolExecutor
from datetime import date
from decimal import Decimal

import pytest
from django.db import IntegrityError, transaction
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from office.faults import Blocked, Refused
from office.printing import PrintingUnavailable
from office.printing.engine import PRINTING_LOCK
from tariffs.models import Insurer, Product
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tests.conftest import pdf_text
from tests.quotes.making import discounted, draft, entry, timeline
from underwriting.endorsements.renewing import renewal_of
from underwriting.quotes.documents import justification_of
from underwriting.quotes.drafting import create_quote, delete_quote, update_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Document, Quote, QuoteEvent

pytestmark = pytest.mark.usefixtures("apiary")


def test_numbers_run_without_gaps_and_a_repeat_takes_none(underwriter, unprinted):
    first, second = draft(underwriter), draft(underwriter)
    year = timezone.localdate().year
    numbers = [issue_quote(quote, underwriter).number for quote in (second, second, first)]
    assert numbers == [f"{year}-000001", f"{year}-000001", f"{year}-000002"]
    assert timeline(second) == [("created", "underwriter"), ("issued", "underwriter")]


def test_the_same_entry_with_the_same_key_makes_one_quote(underwriter, senior):
    made = [
        create_quote(entry(), underwriter, "a"),
        create_quote(entry(), underwriter, "a"),
        create_quote(entry(policyholder="Другая"), underwriter, "a"),
        create_quote(entry(), senior, "a"),
    ]
    assert (made[0] == made[1], Quote.objects.count()) == (True, 3)


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"coefficients": {"keeper": "0.9"}, "load": "20"}, ["reasons.load", "reasons.keeper"]),
        ({"inputs": {"winter": "open"}, "coefficients": {"shelter": "1.2", "keeper": "1"}}, ["reasons.shelter"]),
        ({"coefficients": {"keeper": "2"}, "reasons": {"keeper": " ", "spare": "harmless"}}, ["reasons.keeper"]),
    ],
)
def test_a_choice_needs_its_reason_at_issue_and_not_before(underwriter, changes, fields):
    quote = draft(underwriter, **changes)
    with pytest.raises(Refused) as refusal:
        issue_quote(quote, underwriter)
    assert [(fault.field, fault.code) for fault in refusal.value.faults] == [(field, "required") for field in fields]
    assert Quote.objects.get().status == "draft"


@pytest.mark.parametrize(("typed", "kept"), [("7707083893", "7707083893"), (" 5001 0073 2259", "500100732259")])
def test_an_inn_with_the_right_checksum_is_kept_as_digits(typed, kept):
    assert entry(inn=typed).details.inn == kept


@pytest.mark.parametrize(
    ("changes", "field", "cause"),
    [
        ({"inn": "7707083894"}, "inn", "check digit"),
        ({"inn": "500100732258"}, "inn", "check digit"),
        ({"inn": "77070"}, "inn", "10 or 12 digits"),
        ({"policyholder": " "}, "policyholder", "fill this in"),
        ({"policyholder": "a\0"}, "policyholder", "cannot be printed"),
        ({"policyholder": "я" * 301}, "policyholder", "the limit is 300"),
    ],
)
def test_faulty_details_are_refused_together_with_the_faults_of_the_request(changes, field, cause):
    with pytest.raises(Refused) as refusal:
        entry(load="99", **changes)
    assert [fault.field for fault in refusal.value.faults] == [field, "load"]
    assert cause in str(refusal.value)


def test_a_draft_is_not_issued_under_a_version_that_has_been_replaced(underwriter, apiary, unprinted):
    quote = draft(underwriter)
    publish_version(copy_to_draft(apiary), None, date(2089, 1, 1), acknowledged=True)
    with pytest.raises(Blocked) as refusal:
        issue_quote(quote, underwriter)
    assert refusal.value.code == "version_changed"
    assert issue_quote(update_quote(quote, entry(), underwriter), underwriter).version.number == 2


def test_a_draft_of_a_closed_product_is_not_issued(underwriter):
    quote = draft(underwriter)
    Product.objects.update(closed=True)
    with pytest.raises(Blocked) as refusal:
        issue_quote(quote, underwriter)
    assert refusal.value.code == "closed"


def test_nobody_overwrites_or_issues_an_edit_that_they_have_not_seen(underwriter, senior):
    quote = draft(underwriter)
    update_quote(quote, entry(**discounted("0.5")), senior, revision=1)
    for step in (lambda: update_quote(quote, entry(), underwriter, 1), lambda: issue_quote(quote, underwriter, 1)):
        with pytest.raises(Blocked) as refusal:
            step()
        assert refusal.value.code == "stale"
    assert Quote.objects.get().premium == Decimal("746.50")


def test_an_issued_quote_is_neither_edited_nor_deleted(underwriter, unprinted):
    quote = draft(underwriter)
    issue_quote(quote, underwriter)
    for step in (lambda: update_quote(quote, entry(), underwriter), lambda: delete_quote(quote)):
        with pytest.raises(Blocked):
            step()


def test_the_database_itself_refuses_to_change_what_was_issued(underwriter):
    issue_quote(draft(underwriter), underwriter)
    quotes, events, documents = Quote.objects.all(), QuoteEvent.objects.all(), Document.objects.all()
    attempts = [
        lambda: quotes.update(premium=1),
        lambda: quotes.update(request={}),
        lambda: quotes.update(status="draft"),
        lambda: quotes.update(status="draft", number=None),
        lambda: quotes._raw_delete("default"),
        lambda: events.update(comment="rewritten"),
        lambda: events.delete(),
        lambda: documents.update(content=b""),
        lambda: documents.delete(),
        lambda: quotes.update(status="voided") and quotes.update(status="issued"),
    ]
    for attempt in attempts:
        with pytest.raises(IntegrityError), transaction.atomic():
            attempt()


def test_later_renaming_touches_neither_language_of_an_issued_justification(underwriter):
    Insurer.objects.create(name_ru="Первый страховщик", name_en="First Insurer")
    quote = issue_quote(draft(underwriter), underwriter)
    as_issued = bytes(Document.objects.get(language="ru").content)
    Insurer.objects.update(name_ru="Второй", name_en="Second")
    assert justification_of(quote, "ru") == as_issued
    assert "First Insurer" in pdf_text(justification_of(quote, "en"))


@pytest.mark.parametrize(("lines", "printer_is_busy"), [(1, True), (201, False)])
def test_a_justification_that_would_keep_the_user_waiting_is_left_to_a_worker(underwriter, lines, printer_is_busy):
    quote = draft(underwriter, lines=[{"risk": "frost", "sum_insured": "1000"}] * lines)
    with ThreadPoolExecutor(1) as other_request:
        if printer_is_busy:
            other_request.submit(PRINTING_LOCK.acquire).result()
        try:
            quote = issue_quote(quote, underwriter)
        finally:
            if printer_is_busy:
                other_request.submit(PRINTING_LOCK.release).result()
    assert not Document.objects.exists()
    queued = DBTaskResult.objects.get().task_result
    queued.task.call(*queued.args)
    assert quote.number in pdf_text(bytes(Document.objects.get().content))


def test_a_quote_is_issued_even_where_nothing_can_be_printed(underwriter, monkeypatch):
    def fail(quote, language):
        raise PrintingUnavailable

    with monkeypatch.context() as patch:
        patch.setattr("underwriting.quotes.documents.justification_pdf", fail)
        quote = issue_quote(draft(underwriter), underwriter)
    assert (quote.status, Document.objects.count()) == ("issued", 0)
    assert quote.number in pdf_text(justification_of(quote, "en"))


@pytest.mark.parametrize(
    ("period", "following"),
    [
        (("2091-01-01", "2091-12-31"), ("2092-01-01", "2092-12-31")),
        (("2090-01-01", "2090-01-31"), ("2090-02-01", "2090-02-28")),
        (("2090-01-20", "2090-01-29"), ("2090-01-30", "2090-02-08")),
    ],
)
def test_a_renewal_follows_on_for_as_many_months_or_else_days(underwriter, period, following):
    renewal = renewal_of(draft(underwriter, start=period[0], end=period[1]))
    assert (renewal["start"], renewal["end"]) == following
