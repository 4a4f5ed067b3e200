"""The grid on a factor's page, and its way through a spreadsheet."""

from datetime import date

import lxml.html
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tariffs.grids.storing import load_table
from tariffs.versions.compiling import facts_of
from tests.admin.tab import Tab, route
from tests.conftest import client_for
from tests.spreadsheets.spreadsheets import save


@pytest.fixture
def franchise(auditors):
    return auditors.factors.get(code="franchise")


def table_of(factor):
    factor.refresh_from_db()
    return load_table(factor, facts_of(factor.version))


def stored(factor):
    table = table_of(factor)
    rows = ((*row, *cells) for row, cells in zip(table.rows, table.cells, strict=True))
    return [[value and str(value) for value in line] for line in [(None, *table.columns), *rows]]


def upload(client, factor, content):
    return Tab(client, route("factor_upload", factor.pk)).send(file=SimpleUploadedFile("table", content))


def test_rows_and_columns_are_added_changed_and_removed_in_one_save(franchise, edit):
    typed = [["", "conditional"], ["до 1", "0,990"], ["", ""], ["свыше 1 до 3", "от 0,9 до 0,95"], ["> 3", "–"]]
    assert edit(franchise).send_grid(typed).left
    assert stored(franchise) == [[None, "conditional"], ["(-∞, 1]", "0.990"], ["(1, 3]", "0.9..0.95"], ["(3, ∞)", None]]


def test_choices_may_head_the_rows_and_bands_the_columns(franchise, edit):
    swapped = {"row_keys_0": "franchise_kind", "column_key": "franchise_size"}
    edit(franchise).send_grid([["", "0–5", "over 5"], ["unconditional", "0.9", "0.8"]], **swapped)
    assert stored(franchise) == [[None, "0..5", "(5, ∞)"], ["unconditional", "0.9", "0.8"]]


def test_a_table_loses_its_second_input_only_with_its_second_column(franchise, edit):
    tab = edit(franchise).send(column_key="")
    assert tab.texts(".//*[@id='grid-1-2']") == ["Nothing picks the column, so the table has only one."]
    tab.send_grid([row[:2] for row in tab.grid[:3]])
    assert stored(franchise) == [[None, None], ["(0, 1]", "0.98"], ["(1, 2]", "0.96"]]


def test_every_fault_stands_at_its_cell_and_nothing_typed_is_lost(franchise, edit):
    before = stored(franchise)
    typed = [
        ["key:franchise_size", "conditional", "всякая"],
        ["0–5", "0,9", "abc"],
        ["5–10", "0", "2–"],
        ["", "1", "<b>"],
    ]
    tab = edit(franchise).send_grid(typed)
    faulty = tab.main.xpath(".//*[@class='fault']/@id")
    assert faulty == ["grid-0-2", "grid-1-2", "grid-2-0", "grid-2-1", "grid-2-2", "grid-3-0", "grid-3-2"]
    assert tab.texts(".//*[@id='grid-2-0']") == [
        "The band “from 0 to 5 inclusive” holds 5 too. To leave that edge out, write “over 5 up to 10 inclusive”."
    ]
    assert tab.grid == typed
    assert stored(franchise) == before


@pytest.mark.parametrize("width", ["", "0", "7", "9" * 40, "-1"])
def test_a_grid_of_a_broken_shape_is_no_server_error(franchise, edit, width):
    assert edit(franchise).send(grid_width=width).text


def test_picking_inputs_for_a_new_table_suggests_its_headings(passengers, client):
    picked = {"row_keys_0": "seats", "column_key": "vehicle"}
    drawn = lxml.html.fromstring(client.post(f"{route('factor_grid')}?version={passengers.pk}", picked).text)
    names = [choice.name_en for choice in passengers.inputs.get(code="vehicle").choices.all()]
    assert drawn.xpath(".//thead//input/@value") == ["key:seats", *names]


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
@pytest.mark.parametrize("language", ["ru", "en"])
def test_every_table_that_is_exported_imports_to_the_same_values(passengers, methodologist, suffix, language):
    client = client_for(methodologist, language)
    for factor in passengers.factors.filter(kind="table"):
        content = client.get(route("factor_download", factor.pk, suffix)).getvalue()
        answer = client.post(route("factor_upload", factor.pk), {"file": SimpleUploadedFile("table", content)})
        assert answer.context["table"] == table_of(factor)
        assert answer.context["comparison"].is_empty


def test_a_file_changes_nothing_until_its_difference_is_applied(franchise, client):
    before = stored(franchise)
    rows = [["Размер", "unconditional", "conditional"], ["(0; 1]", 0.98, 0.97], ["свыше 1", 0.5, None]]
    tab = upload(client, franchise, save("xlsx", rows))
    assert tab.rows()[1:3] == [["over 0 up to 1 inclusive", "0.98", "0.99 → 0.97"], ["over 1", "0.5", "—"]]
    assert len(tab.main.xpath(".//th[@class='removed']")) == 9
    assert stored(franchise) == before
    tab.send()
    assert stored(franchise)[1:] == [["(0, 1]", "0.98", "0.97"], ["(1, ∞)", "0.5", None]]


def test_one_fault_in_a_file_refuses_all_of_it(franchise, client):
    before = stored(franchise)
    rows = [["Размер", "unconditional", "conditional"], ["0-4", 0.5, 0.5], [date(2026, 10, 5), 0.4, 0.4]]
    tab = upload(client, franchise, save("xlsx", rows))
    assert "row 3, column A: the cell holds the date 5 Oct 2026: Excel turns" in tab.text
    assert stored(franchise) == before


def test_a_table_edited_while_a_file_waits_is_compared_again(franchise, client, edit):
    waiting = upload(
        client, franchise, save("csv", [["Размер", "unconditional", "conditional"], ["(0; 1]", "0,5", "0,99"]])
    )
    other = edit(franchise)
    other.send_grid([other.grid[0], [other.grid[1][0], "0.7", "0.99"]])
    assert waiting.send().rows("table[@id='difference']")[1][1] == "0.7 → 0.5"
    assert waiting.send().left
    assert stored(franchise)[1] == ["(0, 1]", "0.5", "0.99"]


def test_a_new_key_starts_as_any_value_and_the_others_keep_their_headings(franchise, edit):
    tab = edit(franchise).send(row_keys_0="risk", row_keys_1="franchise_size", then="stay")
    assert tab.grid[1] == ["*", "over 0 up to 1 inclusive", "0.98", "0.99"]
    tab.send_grid([tab.grid[0], ["harm", "0–1", "0.5", "0.6"], *tab.grid[1:3]])
    assert stored(franchise)[1:3] == [["harm", "0..1", "0.5", "0.6"], [None, "(0, 1]", "0.98", "0.99"]]


@pytest.mark.parametrize(
    ("typed", "field"),
    [
        ({"row_keys_1": "franchise_size"}, "row_keys"),
        ({"row_keys_1": "franchise_kind"}, "column_key"),
        ({"row_keys_1": "months", "interpolate": "on"}, "interpolate"),
    ],
)
def test_keys_that_cannot_go_together_are_refused(franchise, edit, typed, field):
    assert edit(franchise).send(**typed).fault(field)


def test_a_table_of_base_rates_starts_with_a_column_for_each_risk(estate, add):
    header = add("factor", estate, "&role=base&kind=table").grid[0]
    assert header[1:] == [risk.name_en for risk in estate.risks.all()]


@pytest.fixture
def large(franchise, client, monkeypatch):
    """A table of 300 rows, which is more than this grid holds."""
    monkeypatch.setattr("tariffs.admin.factor_form.MAX_BOXES", 100)
    rows = [[f"({size}; {size + 1}]", 0.5, 0.6] for size in range(300)]
    tab = upload(client, franchise, save("csv", [["Размер", "unconditional", "conditional"], *rows]))
    assert tab.texts(".//*[@id='counts']") == ["Cells added: 582; changed: 18; removed: 2."]
    tab.send()
    return franchise


def test_a_large_table_is_paged_and_searched_and_outlives_an_edit_of_its_factor(large, client, edit):
    before, page = stored(large), route("factor_change", large.pk)
    assert Tab(client, f"{page}?page=3").rows()[-1] == ["over 299 up to 300 inclusive", "0.5", "0.6"]
    assert len(Tab(client, f"{page}?q=over+250").rows()) == 3
    assert Tab(client, f"{page}?q=nothing").rows()[1:] == []
    assert edit(large).send(name_ru="Другое").left
    assert stored(large) == before


def test_a_large_table_takes_other_keys_only_if_it_fits_them_or_is_emptied(large, edit):
    assert edit(large).send(row_keys_1="risk").left
    assert stored(large)[300] == ["(299, 300]", None, "0.5", "0.6"]
    tab = edit(large).send(row_keys_0="currency")
    assert "does not fit" in tab.fault("clear_table")
    assert tab.send(clear_table="on").left
    assert not large.rows.exists()


def test_the_history_counts_the_cells_of_a_large_upload(large, client):
    assert ["Table cells: 580 added"] in Tab(client, route("version_history", large.version_id)).rows()
