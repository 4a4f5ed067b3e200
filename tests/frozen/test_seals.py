"""What `verify` sees of a change that was made with the triggers off."""

import pytest
from django.db import IntegrityError, connection, transaction

from office import seals
from office.freezing import frozen_condition
from office.models import Seal
from tariffs.models import Product, Risk, Version
from tests.backups.filling import execute, issued_quote, verify
from tests.conftest import thawed
from underwriting.accounts.models import User
from underwriting.endorsements.endorsing import void_quote
from underwriting.quotes.models import Document, Quote, QuoteEvent


def frozen_keys(model, rule):
    table = f'"{model._meta.db_table}"'
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT id FROM {table} WHERE {frozen_condition(model, rule, table)} ORDER BY id")
        return [key for (key,) in cursor.fetchall()]


def test_every_frozen_row_is_sealed_and_no_draft(filled):
    sealed = set(Seal.objects.values_list("table", "row_id"))
    issued, draft = Quote.objects.exclude(number=None).get(), Quote.objects.get(number=None)
    assert {("quotes_quoteevent", event.pk) for event in issued.events.all()} < sealed  # those before the issue too
    assert {("quotes_quote", draft.pk), ("quotes_quoteevent", draft.events.get().pk)}.isdisjoint(sealed)
    assert {"tariffs_product", "tariffs_version", "tariffs_cell", "endorsements_endorsement", "quotes_document"} < {
        table for table, _ in sealed
    }
    assert list(seals.find_damage()) == []


def test_a_changed_policyholder_is_reported_under_the_quotes_number(filled):
    quote = Quote.objects.exclude(number=None).get()
    with thawed():
        Quote.objects.filter(pk=quote.pk).update(policyholder="ООО «Подмена»")
    clean, output = verify()
    assert not clean
    assert output.startswith(f"{quote.number}: row {quote.pk} of quotes_quote was changed after it was frozen\nChecked")


def test_a_change_of_any_text_column_of_any_frozen_table_is_seen(filled):
    tried = set()
    with thawed():
        for model, rule in seals.sealed_models():
            table = model._meta.db_table
            for key in frozen_keys(model, rule)[:1]:
                only_this = {table: seals.SealingRule(spare=rule.spare)}
                for field in model._meta.fields:
                    if field.get_internal_type() != "TextField" or field.null:
                        continue
                    with transaction.atomic():
                        execute(f"""UPDATE {table} SET "{field.column}" = "{field.column}" || '1' WHERE id = {key}""")
                        damaged = {(row.table, row.row_id) for row in seals.find_damage(rules=only_this)}
                        assert (table, key) in damaged, field
                        transaction.set_rollback(True)
                    tried.add(table)
    assert len(tried) > 5


def test_a_change_that_leaves_the_premium_alone_names_the_version(filled):
    risk = Risk.objects.first()
    with thawed():
        Risk.objects.filter(pk=risk.pk).update(name_ru="Другое")
    assert f"auditor-liability, version 1: row {risk.pk} of tariffs_risk was changed" in verify()[1]


def test_a_version_that_was_made_a_draft_again_is_reported(filled):
    with thawed():
        Version.objects.update(published_at=None)
    assert "of tariffs_version was changed" in verify()[1]


@pytest.mark.parametrize("table", ["quotes_quoteevent", "quotes_document", "endorsements_endorsement"])
def test_a_deleted_record_is_reported(filled, table):
    key = Seal.objects.filter(table=table).latest("row_id").row_id
    with thawed():
        execute(f"DELETE FROM {table} WHERE id = {key}")
    clean, output = verify()
    assert not clean
    assert f"row {key} of {table} was deleted after it was frozen" in output


def test_a_row_put_in_past_the_application_is_reported_and_no_later_step_vouches_for_it(filled):
    author = User.objects.get(username="underwriter")
    quote = issued_quote(author)
    (forged,) = QuoteEvent.objects.bulk_create([QuoteEvent(quote=quote, kind="approved", user=author)])
    void_quote(quote, author, {"reason": "Not taken up"})
    assert verify()[1].startswith(f"{quote.number}: row {forged.pk} of quotes_quoteevent has no digest")


def test_what_may_still_change_breaks_no_seal(filled):
    author = User.objects.get(username="underwriter")
    void_quote(issued_quote(author), author, {"reason": "Not taken up"})
    product = Product.objects.get()
    product.closed = True
    product.save()
    assert verify()[0]


def test_a_status_that_its_timeline_does_not_bear_out_is_reported(filled):
    Quote.objects.exclude(number=None).update(status="voided")
    assert "the status is stored as voided, and by its timeline is issued" in verify()[1]


def test_saving_a_damaged_quote_does_not_seal_it_anew(filled):
    quote = Quote.objects.exclude(number=None).get()
    with thawed():
        quote.policyholder = "ООО «Подмена»"
        quote.save()
    assert not verify()[0]


def test_a_document_replaced_together_with_its_hash_is_reported(filled):
    empty_hash = "e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855"  # SHA-256 of no bytes
    with thawed():
        Document.objects.update(content=b"", sha256=empty_hash)
    assert verify()[1].count("of quotes_document was changed") == 2


def test_the_seals_are_frozen_too(filled):
    for change in (lambda: Seal.objects.update(digest=""), lambda: Seal.objects.all().delete()):
        with pytest.raises(IntegrityError, match="is frozen"), transaction.atomic():
            change()
