"""Grids of parts, multiplying, restoring, and the slips that the forms catch."""

from decimal import Decimal

import pytest
from django.utils import timezone

from tariffs.models import Cell, Version
from tariffs.product_files import export_version, import_version
from tariffs.versions.checks import check_version
from tariffs.versions.compiling import facts_of
from tariffs.versions.formula_names import in_names
from tariffs.versions.restoring import restore_draft
from tests.admin.tab import Tab, route
from tests.conftest import client_for

# Each risk's years lie on a line, so its net rate is the next point: 0.4% and 0.8%. The gross rates are 0.5% and 1%.
BY_TREND = """
format: 2
product: crops
name: Урожай
load: 20
term_rule: none
risks:
  hail: {name: Град, loss_ratios: [0.1, 0.2, 0.3]}
  frost: {name: Заморозки, loss_ratios: [0.2, 0.4, 0.6]}
document: {legal_basis: Методика (II)}
"""


def cells(factor):
    found = Cell.objects.filter(row__factor=factor).order_by("row__position", "column__position")
    return [str(cell.value) for cell in found]


def send_rows(tab, rows, ids):
    return tab.send_grid([tab.grid[0], *(row + [""] * (len(tab.grid[0]) - len(row)) for row in rows)], part=ids)


def test_the_grid_of_ranges_adds_changes_removes_and_reorders(auditors, client):
    tab = Tab(client, route("version_grid", auditors.pk, "ranges"))
    (_, exclusions, refund, *_), ids = tab.grid, tab.values["part"]
    refund[1] = "1.30 - 1.10"
    assert send_rows(tab, [refund, ["Регион", "0.8–1.2"], exclusions], [ids[1], "", ids[0]]).left
    ranges = auditors.factors.filter(kind="range")
    assert [(factor.code, str(factor.allowed)) for factor in ranges] == [
        ("refund", "1.10..1.30"),
        ("region", "0.8..1.2"),
        ("exclusions", "0.75..0.95"),
    ]


def test_a_grid_with_faults_saves_nothing_and_keeps_what_was_typed(estate, client):
    before, tab = export_version(estate), Tab(client, route("version_grid", estate.pk, "risks"))
    send_rows(tab, [["Новый", "много"], ["новый"], ["", "0"]], [""] * 3)
    assert "cannot be removed. It is used in" in tab.text
    assert "Correct 4 marked cells" in tab.text
    assert tab.grid[1][:2] == ["Новый", "много"]
    assert export_version(Version.objects.get(pk=estate.pk)) == before


def test_a_grid_keeps_what_a_colleague_changed_and_added_meanwhile(auditors, client, edit, add):
    tab = Tab(client, route("version_grid", auditors.pk, "risks"))
    rows, ids = tab.grid[1:], tab.values["part"]
    edit(auditors.risks.first()).send(clause="9.9")
    add("risk", auditors).send(name_ru="Ещё", source="stated", approved_rate="1")
    rows[0][0] = "Вред"
    assert not send_rows(tab, rows, ids).left
    assert tab.send().left
    assert (auditors.risks.first().name_ru, auditors.risks.first().clause, auditors.risks.count()) == ("Вред", "9.9", 4)


def test_a_selection_is_multiplied_only_as_it_was_previewed(auditors, client):
    table = auditors.factors.get(code="franchise")
    before, rows = cells(table), list(table.rows.all())
    tab = Tab(client, f"{route('version_scale', auditors.pk)}?table={table.pk}")
    tab.send(factor="1.05", decimals="2", rows=[rows[0].pk, rows[-1].pk], columns=table.columns.first().pk)
    [previewed] = tab.main.xpath(".//button[@name='apply']/@value")
    assert not tab.send(factor="2", apply=previewed).left
    assert tab.send(factor="1.05", apply=previewed).left
    assert cells(table) == ["1.03", *before[1:-2], "0.65..0.84", before[-1]]  # 1.029; 0.651 and 0.84


def test_rounding_a_rate_to_zero_is_refused(auditors, client):
    tab = Tab(client, route("version_scale", auditors.pk)).send(factor="1.1", decimals="0")
    assert "would round to zero" in tab.text
    assert not tab.main.xpath(".//button[@name='apply']")


def test_a_rate_from_the_trend_is_multiplied_with_the_others(client):
    draft = import_version(BY_TREND)
    tab = Tab(client, route("version_scale", draft.pk)).send(factor="1.2")
    [previewed] = tab.main.xpath(".//button[@name='apply']/@value")
    assert tab.send(apply=previewed).left
    assert [risk.approved_rate for risk in draft.risks.all()] == [Decimal("0.6"), Decimal("1.2")]


def test_the_load_that_rates_from_the_trend_need_is_kept_and_asked_for_once(edit):
    assert "needs the load" in edit(import_version(BY_TREND), "general").send(load="").fault("load")
    findings = check_version(import_version(BY_TREND.replace("load: 20\n", "")))
    assert [(finding.code, finding.field) for finding in findings] == [("bad_load", "load")]


def test_an_earlier_state_is_restored_whole_and_that_can_be_undone(estate, client, edit, add):
    def exported():
        return export_version(Version.objects.get(pk=estate.pk))

    before, first = exported(), timezone.now()
    edit(estate, "bounds").send(minimum_premium="5000")
    edit(estate.risks.first()).send(code="blaze")
    add("factor", estate).send(name_ru="Новый", kind="range", allowed="1–2")
    table = estate.factors.filter(kind="table", role="coefficient").first()
    assert Tab(client, route("factor_delete", table.pk)).send().left
    after, second = exported(), timezone.now()
    assert (
        Tab(client, f"{route('version_restore', estate.pk)}?before={first.isoformat().replace('+', '%2B')}").send().left
    )
    assert exported() == before
    restore_draft(estate, second)
    assert exported() == after


def test_a_term_row_in_per_cent_is_offered_to_be_read_so(auditors, edit):
    typed = {f"month_{months}": str(40 + 5 * months) for months in range(1, 13)}
    tab = edit(auditors, "term").send(**typed)
    assert "Is it in per cent?" in tab.fault("in_per_cent")
    assert tab.send(in_per_cent="on").left
    assert [row.factor for row in auditors.term_rows.all()][::11] == [Decimal("0.45"), 1]


def test_bands_and_cells_are_read_as_filed_tariffs_write_them(auditors, edit, methodologist):
    table = auditors.factors.get(code="franchise")
    bands = ["до 1,0 включительно", "от 1,0 до 2,0 включительно", "от 2,0"]
    rows = [["", "Условная"], *zip(bands, ["0,99", "0,98", "0,80 - 0,62"], strict=True)]
    assert edit(table, client=client_for(methodologist, "ru")).send_grid(rows).left
    assert [row.headings[0] for row in table.rows.all()] == ["(-∞, 1.0]", "(1.0, 2.0]", "(2.0, ∞)"]
    assert cells(table)[-1] == "0.62..0.80"


def test_save_back_and_save_makes_one_coefficient(auditors, add):
    first, again = add("factor", auditors), add("factor", auditors)
    first.send(name_ru="Регион", allowed="1–2")
    assert "with this name already exists" in again.send(name_ru="Регион", allowed="1–2").send().fault("name_ru")


def test_a_product_starts_as_a_copy_of_another(estate, client):
    assert Tab(client, route("product_add")).send(name_ru="Склады", source="copy", model=estate.pk).left
    copy = Version.objects.get(product__code="sklady")
    assert (copy.number, copy.name_ru, copy.is_published) == (1, "Склады", False)
    assert export_version(copy).split("\nrisks:")[1] == export_version(estate).split("\nrisks:")[1]


@pytest.mark.parametrize("language", ["ru", "en"])
def test_formulas_are_shown_in_names_and_saved_as_they_were(passengers, edit, methodologist, language):
    factor = passengers.factors.get(code="benefit_terms")
    tab = edit(factor, client=client_for(methodologist, language))
    assert "daily_benefit" not in tab.value("formula")
    assert tab.send(clause="5.1").left
    assert passengers.factors.get(code="benefit_terms").formula == factor.formula


def test_a_name_that_would_be_read_back_otherwise_stays_a_code(auditors):
    auditors.inputs.update(name_ru="Франшиза", name_en="")
    assert in_names("franchise_size > 1", auditors, facts_of(auditors)) == "franchise_size > 1"


def test_warnings_that_the_last_version_had_stand_apart(auditors, client, edit):
    edit(auditors, "term").send(month_12="0.99")
    page = Tab(client, route("version_publish", auditors.pk))
    [known] = page.texts(".//details[@class='known-findings']")
    assert "published with: 3" in known
    assert ("0.99" in known, "0.99" in page.text) == (False, True)
