import re
from pathlib import Path

import pytest
from django.apps import apps
from django.db import models
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tariffs.models import Cell, Factor, Input, Part, Peril, Product, Risk, Version
from tariffs.product_files import export_version, import_version, keys
from tariffs.rating.built_ins import built_in_facts
from tariffs.samples import sample_files
from tariffs.versions.checks import ErrorCode, WarningCode, check_version
from tariffs.versions.drafts import PART_MODELS, copy_to_draft
from tariffs.versions.examples import run_examples
from tests.conftest import new_draft
from tests.product_files.cargo import CARGO, cargo, cargo_file, rows_of
from tests.product_files.fields import KEPT, NOT_CARRIED, unusual_value
from tests.product_files.hull import hull

pytestmark = pytest.mark.django_db

MANUAL = Path(__file__).parents[2] / "docs" / "product-file.md"


@pytest.fixture(params=[cargo, hull])
def filled_draft(request):
    """Every field of every row differs from its default, also a field that is added later."""
    draft = request.param()
    for row in rows_of(draft):
        for number, field in enumerate(row._meta.fields):
            if not field.is_relation and field.name not in NOT_CARRIED | KEPT:
                setattr(row, field.name, unusual_value(field, number))
        if isinstance(row, Input) and row.type == "date":
            row.default, row.none_value = "1950-01-02", "1900-01-01"
        row.save()
    return draft


def contents(version, leaving=()):
    rows = rows_of(version)

    def stored(row, field):
        value = getattr(row, field.name)
        if isinstance(value, Version | Part):
            return rows.index(value)
        return value if isinstance(value, dict) else str(value)

    ignored = NOT_CARRIED.union(leaving)
    return [{field.name: stored(row, field) for field in row._meta.fields if field.name not in ignored} for row in rows]


def test_every_kind_of_part_is_known_and_stands_in_the_fixture():
    parts = {model for model in apps.get_models() if issubclass(model, Part)}
    assert parts == set(PART_MODELS) == {type(row) for row in rows_of(cargo())[1:] + rows_of(hull())[1:]}


def test_the_file_carries_every_field(filled_draft):
    assert contents(import_version(export_version(filled_draft))) == contents(filled_draft)


def test_a_copy_carries_every_field_but_the_first_day_and_the_order(filled_draft):
    copy, cleared = copy_to_draft(filled_draft), ("starts_on", "order_number", "order_date")
    assert contents(copy, cleared) == contents(filled_draft, cleared)
    assert (copy.starts_on, copy.order_number, copy.order_date) == (None, "", None)


@pytest.mark.parametrize("path", sample_files(), ids=lambda path: path.stem)
def test_export_import_and_export_again_give_the_samples_own_file(path):
    text = path.read_text(encoding="utf-8")
    exported = export_version(import_version(text))
    assert exported == text
    assert export_version(copy_to_draft(import_version(exported))) == re.sub(r"starts_on: .*\n", "", text)


def test_numbers_keep_their_digits_and_yes_stays_a_code():
    draft = cargo("payout_ratio: 0.250", "payout_ratio: 0.12345678901234567890123456780")
    peril = Peril.objects.get(risk__version=draft, risk__code="damage")
    assert (str(peril.probability), str(peril.payout_ratio)) == ("0.0200", "0.12345678901234567890123456780")
    assert [choice.code for choice in draft.inputs.get(code="guarded").choices.all()] == ["yes", "no"]
    assert "      | (2000, ∞)   | 1.20..1.40 | 1.30 |\n" in export_version(draft)


def test_rows_keep_the_order_of_the_file():
    assert [factor.code for factor in cargo().factors.all()] == ["route", "guard", "handling", "packing"]


AWKWARD = st.lists(
    st.sampled_from(
        [*" \n\r\t#:-|>'\"\\&*!%@`[]{},?~\x01\x0b\x7f\x85\xa0\u2028\ufeff\ufffe😀ё", "слово " * 9, "---", "null"]
    )
).map("".join)


@settings(max_examples=60)
@given(st.lists(AWKWARD, min_size=12, max_size=12))
@example(["yes", "007", "1e3", "a: b", "- x", "x\r\n\r\n  y", "# c", "...", "=1+1", "a  b " * 40, "<b>", "~"])
def test_awkward_texts_come_back_as_they_were(texts):
    fields = [f.name for f in Version._meta.fields if type(f) is models.TextField and f.editable][: len(texts) - 2]
    product, _ = Product.objects.get_or_create(code="007")
    draft = new_draft(product, name_ru="я", contracts=1, load=0, **dict(zip(fields, texts, strict=False)))
    Risk.objects.create(version=draft, code="null", name_ru="я", covers_ru=texts[-1], covers_en=texts[-2])
    exported = export_version(draft)
    imported = import_version(exported.encode())
    assert export_version(imported) == exported
    imported.refresh_from_db()
    for field, text in zip(fields, texts, strict=False):
        assert getattr(imported, field) == text.replace("\r\n", "\n").replace("\r", "\n").strip()


def test_a_half_built_draft_survives_the_trip():
    draft = cargo()
    Cell.objects.filter(row__factor__code="route").delete()
    draft.factors.get(code="route").columns.all().delete()
    Peril.objects.filter(risk__code="damage").update(probability=None, payout_ratio=None)
    Risk.objects.create(version=draft, code="bare", name_ru="Пусто")
    Input.objects.create(version=draft, code="bare", name_ru="Пусто", type="choice")
    Factor.objects.create(version=draft, code="bare", name_ru="Пусто", kind="table")
    exported = export_version(draft)
    assert export_version(import_version(exported)) == exported


@pytest.mark.parametrize(
    "saved",
    [
        CARGO.encode("utf-8-sig"),
        CARGO.encode("utf-16"),
        CARGO.replace("∞", "inf").encode("cp1251"),
        CARGO.replace("\n", "\r\n").encode(),
        CARGO.replace("\n", "\r").encode(),
        CARGO.replace("\n", "  \n"),
        f"\ufeff---\n# примечание\n{CARGO}...\n",
        cargo_file("0.0200", "2,00 %", "1.20..1.40", "от 1,20 до 1,40", "contracts: 10000", "contracts: 10 000"),
        cargo_file("increase: yes", "increase: true", "start: 2027-01-01", "start: 01.01.2027", "[theft]", "theft"),
        cargo_file("| distance    | road       | sea  |", "| | ROAD | sea |\n      |---|---:|:--|", "| -    |", "| |"),
        cargo_file("[501, 2000]", "от 501 до 2 000", "(2000, ∞)", "свыше 2000", "| yes | 0.8 |", "Да | 0,8"),
    ],
    ids=["bom", "utf-16", "1251", "crlf", "cr", "spaces", "markers", "numbers", "words", "markdown", "bands"],
)
def test_an_ordinary_variant_of_a_file_gives_the_same_version(saved):
    assert export_version(import_version(saved)) == export_version(cargo())


def test_the_manuals_examples_import_clean_and_price_as_they_say():
    texts = re.findall(r"```yaml\n(format: .*?)```", MANUAL.read_text(encoding="utf-8"), re.DOTALL)
    assert len(texts) == 3
    for draft in map(import_version, texts):
        assert not any(finding.is_error or finding.needs_acknowledging for finding in check_version(draft))
        assert [outcome.passed for outcome in run_examples(draft)] == [True]


def test_the_manual_has_every_key_and_every_check():
    manual = MANUAL.read_text(encoding="utf-8")
    listed = [key for name, group in vars(keys).items() if name.isupper() and type(group) is tuple for key in group]
    words = (
        *(key for key in listed if key not in keys.FORMATS),
        *Version.REFUND_GROUNDS,
        *built_in_facts({}),
        *ErrorCode,
        *WarningCode,
    )
    assert [word for word in words if f"`{word}`" not in manual] == []
