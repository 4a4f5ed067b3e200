from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta
from decimal import Decimal
from functools import partial
from threading import Barrier, Event

import pytest
from django.db import connection
from django.utils import timezone

from office.faults import Blocked
from tariffs.models import Version
from tariffs.versions.drafts import copy_to_draft, editing
from tariffs.versions.examples import run_examples
from tariffs.versions.in_force import in_force, published_versions
from tariffs.versions.publishing import date_cautions, publish_version
from tests.product_files.cargo import cargo

pytestmark = pytest.mark.django_db

DAY = date(2027, 1, 1)
GAP = ("[501, 2000]", "[601, 2000]")
OVERLAP = ("[501, 2000]", "[401, 2000]")


def refusal(draft, user, **options):
    with pytest.raises(Blocked) as caught:
        publish_version(draft, user, DAY, **options)
    assert not Version.objects.published().exists()
    return caught.value.code, caught.value.message.in_language("en")


def test_a_published_version_is_in_force_from_its_day_and_the_history_names_who_published(methodologist):
    version = publish_version(cargo(), methodologist, DAY, acknowledged=False)
    assert (version.is_published, version.published_by) == (True, methodologist)
    assert in_force(published_versions("cargo"), DAY) == version
    assert in_force(published_versions("cargo"), DAY - timedelta(days=1)) is None
    record = version.history.latest()
    assert (record.history_user, record.published_at) == (methodologist, version.published_at)


def test_an_error_blocks_whatever_is_acknowledged(methodologist):
    code, message = refusal(cargo(*OVERLAP), methodologist, acknowledged=True)
    assert code == "check_errors"
    assert "Both hold: from 401 to 500 inclusive" in message


def test_a_warning_must_be_acknowledged(methodologist):
    draft = cargo(*GAP)
    assert refusal(draft, methodologist, acknowledged=False)[0] == "unacknowledged"
    assert publish_version(draft, methodologist, DAY, acknowledged=True).is_published


def test_an_acknowledgement_does_not_cover_a_later_edit(methodologist):
    draft = cargo(*GAP)
    with editing(draft, 0):
        draft.term_rows.filter(months=8).update(factor="0.1")
    assert refusal(draft, methodologist, acknowledged=True, revision=0)[0] == "stale"


def test_a_failing_example_blocks(methodologist):
    code, message = refusal(cargo("| 1.10 |", "| 1.11 |"), methodologist, acknowledged=True)
    assert code == "examples_failed"
    assert "“Морем”" in message


@pytest.mark.parametrize(
    ("edits", "premium", "said"),
    [
        ((), "8910.00", "as expected"),  # 1 000 000 × 0.81 % × 1.10
        (("| 1.10 |", "| 1.11 |"), "8991.00", "8,991.00\xa0₽, and 8,910.00\xa0₽ is expected"),
        (("| 1.10 |", "| - |"), None, "refused. Distance: the table “Route” has no value"),
        (("risk: damage", "risk: harm"), None, "refused. Risk:"),
        (OVERLAP, None, "Not run"),
    ],
)
def test_an_example_says_what_it_got(edits, premium, said):
    [outcome] = run_examples(cargo(*edits))
    assert (outcome.premium, outcome.passed) == (premium and Decimal(premium), not edits)
    assert said in outcome.message.in_language("en")


@pytest.mark.parametrize(
    ("days_ahead", "said"), [(-1, ["in the past", "only quotes"]), (0, ["only quotes"]), (9, ["replaced"]), (10, [])]
)
def test_a_surprising_first_day_is_pointed_out(methodologist, days_ahead, said):
    today = timezone.localdate()
    published = publish_version(cargo(), methodologist, today + timedelta(days=9), acknowledged=False)
    cautions = date_cautions(copy_to_draft(published), today + timedelta(days=days_ahead))
    assert all(words in caution.in_language("en") for words, caution in zip(said, cautions, strict=True))


def at_once(*steps):
    """What each step returns, or the code that it is blocked with."""
    start = Barrier(len(steps))

    def run(step):
        start.wait()
        try:
            return step()
        except Blocked as blocked:
            return blocked.code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(steps)) as pool:
        return list(pool.map(run, steps))


@pytest.mark.django_db(transaction=True)
class TestRaces:
    def test_of_several_publishers_one_wins(self, methodologist):
        cargo()
        steps = [partial(publish_version, Version.objects.get(), methodologist, DAY, False) for _ in range(4)]
        assert at_once(*steps).count("published") == 3
        assert Version.history.filter(published_at__isnull=False).count() == 1

    def test_publishing_waits_for_an_edit_and_checks_it(self, methodologist):
        draft, edit_begun, publishing_over = cargo(), Event(), Event()

        def edit():
            with editing(Version.objects.get(), 0):
                draft.term_rows.filter(months=5).delete()
                edit_begun.set()
                return publishing_over.wait(0.3)

        def publish():
            edit_begun.wait(20)
            try:
                return publish_version(draft, methodologist, DAY, acknowledged=True)
            finally:
                publishing_over.set()

        assert at_once(edit, publish) == [False, "check_errors"]

    def test_imports_and_copies_get_distinct_numbers(self):
        assert sorted(draft.number for draft in at_once(cargo, cargo, cargo)) == [1, 2, 3]
        first, second, _ = Version.objects.all()
        drafts = at_once(partial(copy_to_draft, first), partial(copy_to_draft, second), cargo)
        assert sorted(draft.number for draft in drafts) == [4, 5, 6]
