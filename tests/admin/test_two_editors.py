"""The second of two editors is told what changed, and neither loses anything."""

from datetime import date
from decimal import Decimal

import pytest

from tariffs.models import Insurer
from tariffs.versions.publishing import publish_version
from tests.admin.tab import Tab, route
from tests.conftest import client_for


@pytest.fixture
def colleague(make_user):
    return client_for(make_user("methodologist", "orlova"), "ru")


def test_the_second_is_told_and_then_saves_knowingly(auditors, edit, colleague):
    mine = edit(auditors, "general")
    edit(auditors, "general", colleague).send(load="60", commission="9")
    mine.send(load="50", contracts="70")
    assert "orlova" in mine.texts(".//*[@id='overtaken']")[0]
    assert ["Load f, %", "55", "60"] in mine.rows()
    assert [mine.value(name) for name in ("load", "contracts", "commission")] == ["50", "70", "9"]
    auditors.refresh_from_db()
    assert (auditors.load, auditors.contracts) == (60, 40)

    assert mine.send().left
    auditors.refresh_from_db()
    assert (auditors.load, auditors.contracts, auditors.commission) == (50, 70, 9)


def test_edits_of_one_table_are_joined_cell_by_cell(auditors, edit):
    franchise = auditors.factors.get(code="franchise")
    mine, theirs = edit(franchise), edit(franchise)
    my_grid, their_grid = mine.grid, theirs.grid[:-1]
    their_grid[1][1], my_grid[2][2] = "0.97", "0.975"
    theirs.send_grid([*their_grid, ["over 9", "0.7", "0.8"]])
    assert not mine.send_grid(my_grid).left
    assert mine.send().left
    grid = edit(franchise).grid
    assert (grid[1][1], grid[2][2], grid[-1], len(grid)) == ("0.97", "0.975", ["over 9", "0.7", "0.8"], 11)


def test_edits_of_one_peril_are_joined_too(auditors, edit, colleague):
    harm = auditors.risks.get(code="harm")
    mine = edit(harm)
    edit(harm, client=colleague).send(perils_0__probability="0,001")
    assert mine.send(perils_0__mean_sum="20 000 000").send().left
    assert (harm.perils.get().probability, harm.perils.get().mean_sum) == (Decimal("0.001"), 20_000_000)


def test_what_was_typed_into_a_deleted_risk_makes_it_anew(auditors, edit, colleague):
    auditors.examples.all().delete()
    harm = auditors.risks.get(code="harm")
    mine = edit(harm)
    Tab(colleague, route("risk_delete", harm.pk)).send()
    assert ["Code", "harm", "—"] in mine.send(approved_rate="0.5").rows()
    assert mine.send().left
    harm = auditors.risks.get(code="harm")
    assert (harm.approved_rate, harm.perils.get().probability) == (Decimal("0.5"), Decimal("0.000928"))


def test_a_version_published_meanwhile_gives_the_form_back(auditors, edit, methodologist):
    mine = edit(auditors, "general")
    publish_version(auditors, methodologist, date(2030, 1, 1), acknowledged=True)
    assert "already published" in mine.send(load="50").text
    assert mine.value("load") == "50"


def test_a_draft_changed_after_its_review_is_not_published_unseen(auditors, client, edit, colleague):
    review = Tab(client, route("version_publish", auditors.pk))
    edit(auditors, "bounds", colleague).send(cap="90")
    assert ["Cap on the rate, %", "—", "90"] in review.send(acknowledged="on").rows("*[@id='overtaken']")
    assert "acknowledged" not in review.values
    auditors.refresh_from_db()
    assert not auditors.is_published


def test_the_insurers_details_are_guarded_as_well(edit, colleague):
    insurer = Insurer.objects.create(name_ru="Первая")
    mine = edit(insurer)
    edit(insurer, client=colleague).send(name_ru="Вторая")
    assert "from “Первая” to “Вторая”" in mine.send(address_ru="Москва").text
    mine.send()
    assert list(Insurer.objects.values_list("name_ru", "address_ru")) == [("Вторая", "Москва")]
