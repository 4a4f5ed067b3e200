"""What `verify` sees of a change that was made with the triggers off."""

from collections import defaultdict
from itertools import zip_longest

import pytest
from django.apps import apps
from django.db import IntegrityError, connection, models, transaction

from office import seals
from office.freezing import frozen_condition, rule_of
from office.models import Seal
from office.stored_rows import read_rows, stored_fields, stored_type
from tariffs.models import LateOrder, Product, Risk, Version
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


def test_a_changed_order_is_reported_under_its_own_version(general_quote):
    order = LateOrder.objects.get()
    assert order.pk != order.version_id
    with thawed():
        LateOrder.objects.update(number="18")
    assert f"ferries, version 1: row {order.pk} of tariffs_lateorder was changed" in verify()[1]


def test_every_table_of_a_tariff_is_frozen():
    tables = apps.get_app_config("tariffs").get_models(include_auto_created=True)
    free = {model.__name__ for model in tables if rule_of(model) is None}
    assert {name for name in free if not name.startswith("Historical")} == {"Insurer"}  # a quote keeps its own copy


def another_value(field, value):
    """Of the type that the column is stored as."""
    if isinstance(field, models.JSONField):
        return '["other"]'
    others = {
        "BooleanField": not value,
        "DateField": "1999-01-01",
        "DateTimeField": "1999-01-01 00:00:00",
        "BinaryField": b"other",
        "CharField": "77",
        "TextField": "77",
    }
    return others.get(stored_type(field).get_internal_type(), 77)


def test_a_change_of_any_column_of_any_frozen_table_is_refused_and_else_seen(general_quote):
    changes = defaultdict(list)
    for model, rule in seals.sealed_models():
        keys = frozen_keys(model, rule)
        assert keys, f"Give {model.__name__} a frozen row in tests/backups/filling.py."
        fields = {column: field for column, field in stored_fields(model).items() if column not in rule.spare}
        (row,) = read_rows(model.objects.filter(pk=keys[-1]), fields.values())
        for (column, field), value in zip(fields.items(), row, strict=True):
            update = f'UPDATE {model._meta.db_table} SET "{column}" = %s WHERE id = {keys[-1]}'
            other = 7777 if field.is_relation or field.primary_key else another_value(field, value)
            with pytest.raises(IntegrityError, match="is frozen"), transaction.atomic():
                execute(update, other)
            changes[model].append(((model._meta.db_table, keys[-1]), update, other))

    with thawed():
        for one_in_each_table in zip_longest(*changes.values()):
            made = [change for change in one_in_each_table if change]
            with transaction.atomic():
                for _, update, other in made:
                    execute(update, other)
                damaged = {(row.table, row.row_id) for row in seals.find_damage()}
                transaction.set_rollback(True)
            assert [update for row, update, _ in made if row not in damaged] == []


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
