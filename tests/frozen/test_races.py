"""On PostgreSQL, a change that is not yet committed while its version is published or its quote is issued."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from office.seals import find_damage
from tariffs.models import Cell, Product, Risk, TermRow
from tariffs.versions.publishing import publish_version
from tests.portfolio.working import wait_until
from tests.product_files.cargo import cargo
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Quote

pytestmark = [
    pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time"),
    pytest.mark.django_db(transaction=True),
]

EDITS = {
    "a risk": lambda: Risk.objects.filter(pk=Risk.objects.first().pk).update(name_ru="Другое"),
    "a cell": lambda: Cell.objects.filter(pk=Cell.objects.first().pk).update(value="0.99"),
    "a deleted row": lambda: TermRow.objects.filter(months=12)._raw_delete("default"),
    "the product's code": lambda: Product.objects.update(code="ships"),
}


def publish(draft):
    return publish_version(draft, None, date(2027, 1, 1), acknowledged=True)


def race(first, second):
    """Run `second` on another connection while `first` is uncommitted. It must wait for the commit."""

    def run_second():
        try:
            return second()
        finally:
            connection.close()

    def is_waiting():
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT count(*) FROM pg_locks WHERE NOT granted AND transactionid = pg_current_xact_id()::xid"
            )
            return cursor.fetchone()[0]

    with ThreadPoolExecutor(1) as pool:
        with transaction.atomic():
            first()
            other = pool.submit(run_second)
            wait_until(lambda: other.done() or is_waiting())
            assert not other.done(), other.exception()
        return other


@pytest.mark.parametrize("edit", EDITS)
def test_a_publication_waits_for_an_uncommitted_edit(edit):
    draft = cargo()
    publication = race(EDITS[edit], lambda: publish(draft))
    if edit == "a deleted row":
        assert publication.exception().code == "check_errors"  # its checks saw the gap in the term table
    else:
        assert publication.result().is_published
    assert list(find_damage()) == []


@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_waits_for_an_uncommitted_publication_and_is_refused(edit):
    draft = cargo()
    with pytest.raises(IntegrityError, match="is frozen"):
        race(lambda: publish(draft), EDITS[edit]).result()


def test_an_issue_waits_for_an_uncommitted_change_of_its_timeline(filled):
    draft = Quote.objects.get(number=None)
    assert race(lambda: draft.events.update(comment="Later"), lambda: issue_quote(draft, draft.author)).result().number
    assert list(find_damage()) == []
