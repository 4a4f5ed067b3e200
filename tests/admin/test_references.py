"""A code that changes is followed by all that names it, and a part in use is not deleted."""

import pytest

from tariffs.models import Choice, Version
from tariffs.product_files import export_version
from tariffs.versions.checks import check_version
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.examples import run_examples
from tests.admin.conftest import published
from tests.admin.tab import Tab, route
from tests.conftest import client_for

KINDS = ("risks", "lists", "inputs", "factors", "rules", "payment_plans")


@pytest.mark.parametrize("product", ["property", "motor-liability", "travel"])
def test_a_tariff_prices_the_same_after_every_code_has_changed(product, edit):
    draft = copy_to_draft(published(product))
    findings = [finding.code for finding in check_version(draft)]
    for kind in KINDS:
        for part in getattr(draft, kind).all():
            tab = edit(part)
            codes = {name: f"{value[0]}_x" for name, value in tab.values.items() if name.endswith("code") and value[0]}
            assert tab.send(**codes).left, part.code
    assert not Choice.objects.filter(input__version=draft).exclude(code__endswith="_x").exists()
    assert [finding.code for finding in check_version(draft)] == findings
    assert {outcome.passed for outcome in run_examples(draft)} == {True}


@pytest.mark.parametrize(
    ("kind", "code", "user_kind", "user"),
    [
        ("risks", "fire", "rules", "fire_first"),
        ("risks", "water", "factors", "base_rate"),
        ("inputs", "built", "inputs", "building_age"),
        ("inputs", "building_age", "rules", "old_building"),
        ("payment_plans", "quarters", "factors", "instalments"),
    ],
)
def test_a_part_in_use_is_not_deleted(estate, client, kind, code, user_kind, user):
    part, user = getattr(estate, kind).get(code=code), getattr(estate, user_kind).get(code=user)
    tab = Tab(client, route(f"{part._meta.model_name}_delete", part.pk)).send(revision=estate.revision)
    assert route(f"{user._meta.model_name}_change", user.pk) in tab.main.xpath(".//li/a/@href")
    part.refresh_from_db()


def test_a_list_is_not_deleted_while_its_members_have_inputs(motor, client):
    tab = Tab(client, route("inputlist_delete", motor.lists.get().pk)).send(revision=motor.revision)
    assert {str(row) for row in motor.lists.get().inputs.all()} <= set(tab.texts(".//li/a"))


@pytest.mark.parametrize("product", ["property", "motor-liability"])
def test_a_copy_says_all_that_its_source_says_and_goes_without_a_trace(product, client):
    source = published(product)
    before = export_version(source)
    draft = copy_to_draft(source)
    Version.objects.filter(pk=draft.pk).update(starts_on=source.starts_on)
    draft.refresh_from_db()
    assert export_version(draft) == before
    assert Tab(client, route("version_delete", draft.pk)).send().left
    assert export_version(source) == before


def test_the_history_tells_of_rules_plans_bounds_and_the_order(estate, edit, client):
    edit(estate.rules.get(code="old_building")).send(action="decline", only_risks=estate.risks.get(code="water").pk)
    edit(estate.payment_plans.get(code="halves")).send(shares="60; 40")
    edit(estate, "general").send(currencies="RUB; USD; EUR; CNY")
    edit(estate, "bounds").send(minimum_premium="5000")
    client.post(
        route("version_move", estate.pk),
        {"kind": "factors", "order": [factor.pk for factor in estate.factors.all()][1::-1]},
    )
    rows = Tab(client, route("version_history", estate.pk)).rows()
    assert ["What to do", "refer it to a senior", "decline the quote"] in rows
    assert ["Limit to a risk", "—", estate.risks.get(code="water").name_en] in rows
    assert ["Shares of the premium, %", "50; 50", "60; 40"] in rows
    assert ["Currencies", "RUB; USD; EUR", "RUB; USD; EUR; CNY"] in rows
    assert ["Minimum premium", "3,000", "5,000"] in rows
    assert ["Order", "2", "1"] in rows


@pytest.mark.parametrize(
    ("kind", "code", "theirs", "mine"),
    [
        ("rules", "old_building", {"action": "warn"}, {"when": "“Age of the building” > 70"}),
        ("payment_plans", "halves", {"shares": "60; 40"}, {"due_months": "0; 6"}),
        ("inputs", "flood_zone", {"source": "quote"}, {"name_ru": "Паводок"}),
        ("risks", "fire", {"source": "stated", "approved_rate": "0.1"}, {"sums": "1–5"}),
    ],
)
def test_two_editors_of_one_part_both_keep_their_changes(estate, edit, make_user, kind, code, theirs, mine):
    part = getattr(estate, kind).get(code=code)
    tab = edit(part)
    edit(part, client=client_for(make_user("methodologist", "orlova"))).send(**theirs)
    assert "orlova" in tab.send(**mine).texts(".//*[@id='overtaken']")[0]
    assert tab.send().left
    assert {name: edit(part).value(name) for name in theirs | mine} == theirs | mine
