"""The database itself refuses, so these go round the models' own methods. Run them on both engines."""

from datetime import date

import pytest
from django.db import IntegrityError, connection, transaction

from tariffs.models import Product, Version
from tariffs.product_files import export_version
from tariffs.versions.drafts import PART_MODELS
from tariffs.versions.publishing import publish_version
from tests.conftest import thawed
from tests.product_files.cargo import cargo
from tests.product_files.hull import hull

pytestmark = pytest.mark.django_db


@pytest.fixture
def published(methodologist):
    return publish_version(cargo(), methodologist, date(2027, 1, 1), acknowledged=False)


def execute(sql, *parameters):
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute(sql, parameters)
        return cursor.rowcount


def assert_frozen(sql, *parameters):
    with pytest.raises(IntegrityError, match="is frozen"):
        execute(sql, *parameters)


@pytest.mark.parametrize("model", PART_MODELS, ids=lambda model: model.__name__)
def test_no_part_of_a_published_version_is_changed_deleted_added_or_moved(model):
    make = cargo if model.objects.filter(**{model.version_path: cargo()}).exists() else hull
    published = publish_version(make(), None, date(2027, 1, 1), acknowledged=False)
    before, table = export_version(published), model._meta.db_table
    frozen, free = (model.objects.filter(**{model.version_path: version}).first() for version in (published, make()))
    parent = f"{model.version_path.split('__')[0]}_id"
    columns = ", ".join(f'"{field.column}"' for field in model._meta.fields if not field.primary_key)
    move = f"UPDATE {table} SET {parent} = %s WHERE id = %s"

    assert_frozen(move, getattr(frozen, parent), frozen.pk)
    assert_frozen(move, getattr(free, parent), frozen.pk)
    assert_frozen(move, getattr(frozen, parent), free.pk)
    assert_frozen(f"DELETE FROM {table} WHERE id = %s", frozen.pk)
    assert_frozen(f"INSERT INTO {table} ({columns}) SELECT {columns} FROM {table} WHERE id = %s", frozen.pk)
    assert execute(move, getattr(free, parent), free.pk) == 1
    assert export_version(published) == before


def test_a_published_version_is_neither_changed_nor_withdrawn(published):
    for change in ("load = '1'", "published_at = NULL", "starts_on = '2030-01-01'", "revision = 9"):
        assert_frozen(f"UPDATE tariffs_version SET {change}")
    assert_frozen("DELETE FROM tariffs_version")


def test_a_published_product_keeps_its_code_but_may_be_closed(published):
    assert_frozen("UPDATE tariffs_product SET code = 'ships'")
    assert_frozen("DELETE FROM tariffs_product")
    assert Product.objects.update(closed=True) == 1


def test_a_product_with_drafts_only_may_be_renamed():
    cargo()
    assert Product.objects.update(code="ships") == 1


def test_the_engines_own_ways_round_a_delete_are_refused(published):
    if connection.vendor == "postgresql":
        connection.check_constraints()
        assert_frozen("TRUNCATE tariffs_cell")
    else:
        row, draft = published.term_rows.first(), cargo("  1: 0.20\n", "")
        replace = "REPLACE INTO tariffs_termrow (id, version_id, months, factor) VALUES (%s, %s, 1, '9')"
        assert_frozen(replace, row.pk, draft.pk)


def test_the_triggers_are_back_after_a_thaw(published):
    connection.check_constraints()
    with thawed():
        assert Version.objects.update(load="31") == 1
    assert_frozen("UPDATE tariffs_version SET load = '32'")
