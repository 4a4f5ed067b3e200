from datetime import date

import pytest

from office.faults import Blocked
from tariffs.models import Cell, Version
from tariffs.product_files import export_version
from tariffs.versions.drafts import PART_MODELS, copy_to_draft, delete_draft, editing
from tariffs.versions.publishing import publish_version
from tests.conftest import new_draft
from tests.product_files.cargo import cargo, rows_of

pytestmark = pytest.mark.django_db


def edit(version, revision, **fields):
    with editing(version, revision):
        Version.objects.filter(pk=version.pk).update(**fields)


def refusal(step, *arguments, **options):
    with pytest.raises(Blocked) as caught:
        step(*arguments, **options)
    return caught.value.code


def test_each_draft_takes_its_products_next_number():
    first, other = cargo(), cargo("product: cargo", "product: ships")
    drafts = [first, copy_to_draft(first), new_draft(first.product, name_ru="Я", contracts=1, load=0), cargo(), other]
    assert [draft.number for draft in drafts] == [1, 2, 3, 4, 1]


def test_a_copy_of_a_published_version_is_a_draft_that_shares_no_row(methodologist):
    published = publish_version(cargo(), methodologist, date(2027, 1, 1), acknowledged=False)
    before = export_version(published)
    draft = copy_to_draft(published)
    assert (draft.is_published, draft.published_by, draft.revision) == (False, None, 0)
    own = rows_of(draft)
    links = {getattr(row, field.name) for row in own[1:] for field in row._meta.fields if field.is_relation}
    assert links <= {*own, None}
    Cell.objects.filter(row__factor__version=draft).update(value="9")
    assert export_version(published) == before


def test_the_history_says_who_copied_and_from_what(methodologist):
    draft = copy_to_draft(cargo(), methodologist)
    for row in rows_of(draft):
        record = row.history.get()
        assert (record.history_user, record.history_change_reason) == (methodologist, "copy of version 1")
    draft.save()
    assert (draft.history.latest().history_user, draft.history.latest().history_change_reason) == (None, None)


def test_the_second_of_two_editors_is_refused():
    mine, theirs = cargo(), Version.objects.get()
    edit(mine, 0, load="31")
    assert refusal(edit, theirs, 0, load="32") == "stale"
    assert Version.objects.values_list("load", "revision").get() == (31, 1)
    edit(theirs, None, load="33")
    assert theirs.revision == 2


def test_saving_the_version_inside_an_edit_keeps_the_new_revision():
    draft = cargo()
    with editing(draft, 0):
        draft.save()
    assert Version.objects.get().revision == 1


def test_an_edit_that_fails_leaves_nothing_behind():
    draft = cargo()

    def fail():
        with editing(draft, 0):
            draft.term_rows.all().delete()
            raise KeyError

    with pytest.raises(KeyError):
        fail()
    assert (draft.revision, Version.objects.get().revision, draft.term_rows.count()) == (0, 0, 12)


def test_a_version_published_meanwhile_is_neither_edited_nor_deleted(methodologist):
    opened = cargo()
    publish_version(Version.objects.get(), methodologist, date(2027, 1, 1), acknowledged=False)
    assert refusal(edit, opened, 0, load="31") == refusal(delete_draft, opened) == "published"


def test_a_deleted_draft_takes_its_rows_with_it(methodologist):
    draft = cargo()
    assert refusal(delete_draft, draft, revision=5) == "stale"
    delete_draft(draft, user=methodologist)
    assert not any(model.objects.exists() for model in (Version, *PART_MODELS))
    assert Version.history.get(history_type="-").history_user == methodologist
    assert refusal(edit, draft, None, load="31") == refusal(copy_to_draft, draft) == "deleted"
