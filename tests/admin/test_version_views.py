"""Copy, compare, check, publish, export, import, delete; and the history of it all."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from tariffs.models import Cell, Product, Version
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tariffs.versions.status import version_statuses
from tests.admin.conftest import published
from tests.admin.tab import Tab, route
from tests.conftest import client_for


def change_cell(tab, row, column, text):
    grid = tab.grid
    grid[row][column] = text
    return tab.send_grid(grid)


def test_a_copy_is_edited_and_its_difference_read(client, edit):
    client.post(route("version_copy", published("auditor-liability").pk))
    draft = Version.objects.drafts().get()
    change_cell(edit(draft.factors.get(code="franchise")), 1, 1, "0,97")
    *_, (label, *values) = Tab(client, route("version_compare", draft.pk)).rows()
    assert label.startswith("Cell “over 0 up to 1 inclusive”")
    assert values == ["0.98", "0.97"]


def test_warnings_must_be_acknowledged(auditors, client, methodologist):
    tab = Tab(client, route("version_publish", auditors.pk)).send(starts_on="1.3.2099")
    assert "The expected number of claims is" in tab.text
    assert tab.fault("acknowledged")
    assert "Published, in force from 1 Mar 2099" in tab.send(acknowledged="on").text
    auditors.refresh_from_db()
    assert (auditors.starts_on, auditors.published_by) == (date(2099, 3, 1), methodologist)


def test_a_day_in_the_past_is_asked_about_once(auditors, client):
    tab = Tab(client, route("version_publish", auditors.pk)).send(starts_on="01.01.2021", acknowledged="on")
    assert "is in the past" in tab.text
    assert tab.send().left


def test_an_error_blocks_publishing_and_links_to_its_form(auditors, client):
    auditors.term_rows.filter(months=5).delete()
    tab = Tab(client, route("version_publish", auditors.pk))
    assert not tab.main.xpath(".//button")
    assert tab.main.xpath(".//ul[@class='findings']//a/@href")[0] == route("version_section", auditors.pk, "term")
    assert "Correct the errors" in tab.send(starts_on="01.01.2099", acknowledged="on").text


def test_a_failing_example_blocks_publishing_until_it_expects_the_premium(auditors, client, edit):
    example = auditors.examples.first()
    right = example.premium
    assert "control examples that fail" in edit(example).send(premium="1 000 ₽").text
    assert "cannot be published" in Tab(client, route("version_publish", auditors.pk)).text
    tab = edit(example)
    assert tab.main.xpath(".//button[@data-fill]/@value") == [f"{right:.2f}"]
    assert "review the draft and publish it" in tab.send(premium=str(right)).text
    Tab(client, route("controlexample_delete", example.pk)).send()
    assert auditors.examples.count() == 1


def test_versions_stand_as_their_days_say(methodologist):
    first = published("auditor-liability")
    for day in (date(2021, 1, 1), date(2099, 1, 1), date(2099, 1, 1)):
        publish_version(copy_to_draft(first), methodologist, day, acknowledged=True)
    copy_to_draft(first)
    states = [status.state for status in version_statuses(first.product.versions.all())]
    assert states == ["draft", "coming", "replaced", "in_force", "replaced"]


def test_an_exported_product_file_imports_as_a_draft_with_no_difference(client):
    content = client.get(route("version_export", published("state-service").pk)).getvalue()
    Tab(client, route("product_import")).send(file=SimpleUploadedFile("tariff.yaml", content))
    draft = Version.objects.drafts().get()
    assert "Nothing differs from version 1" in Tab(client, route("version_compare", draft.pk)).text


def test_a_faulty_product_file_names_the_line_and_imports_nothing(client):
    content = client.get(route("version_export", published("state-service").pk)).getvalue()
    faulty = content.replace(b"probability: 0.00175", b"probability: often", 1)
    line = faulty[: faulty.index(b"often")].count(b"\n") + 1
    tab = Tab(client, route("product_import")).send(file=SimpleUploadedFile("tariff.yaml", faulty))
    assert f"Line {line}" in tab.text
    assert not Version.objects.drafts().exists()


def test_a_product_that_was_never_published_goes_with_its_draft(auditors, client):
    Tab(client, route("product_add")).send(name_ru="Грузы", contracts="100", load="30")
    for draft in Version.objects.drafts():
        Tab(client, route("version_delete", draft.pk)).send()
    assert (Product.objects.count(), Version.objects.count()) == (1, 1)


def test_the_history_tells_who_changed_what_from_what_to_what(auditors, client, edit, methodologist):
    auditors.examples.all().delete()
    change_cell(edit(auditors.factors.get(code="franchise")), 10, 0, "over 9")
    change_cell(edit(auditors.factors.get(code="franchise")), 1, 2, "")
    change_cell(edit(auditors.factors.get(code="franchise")), 2, 1, "0.960")
    edit(auditors.risks.get(code="harm")).send(perils_0__probability="0.00100")
    edit(auditors, "term").send(month_3="0.45")
    edit(auditors, "endorsements").send(refund_whole_months="on")
    Tab(client, route("factor_delete", auditors.factors.get(code="refund").pk)).send()
    publish_version(auditors, methodologist, date(2099, 1, 1), acknowledged=True)

    tab = Tab(client, route("version_history", auditors.pk))
    rows = tab.rows()
    assert "· methodologist" in tab.text
    assert ["Made as a copy of version 1"] in rows
    assert ["Table row", "over 9 and under 100", "over 9"] in rows
    assert sorted(row[1:] for row in rows if row[0].startswith("Cell")) == [["0.96", "0.960"], ["0.99", "—"]]
    assert Cell.history.get(history_type="~").history_user == methodologist
    assert ["Probability q", "0.000928", "0.00100"] in rows
    assert ["3 months", "0.40", "0.45"] in rows
    assert ["Refund whole months only", "no", "yes"] in rows
    assert ["Allowed range", "1.08–1.26", "—"] in rows
    assert ["Published, in force from 1 Jan 2099"] in rows
    russian = Tab(client_for(methodologist, "ru"), route("version_history", auditors.pk)).rows()
    assert ["Вероятность q", "0,000928", "0,00100"] in russian


def test_the_history_of_a_deleted_table_still_names_its_cells(auditors, client):
    auditors.examples.all().delete()
    Tab(client, route("factor_delete", auditors.factors.get(code="franchise").pk)).send()
    Tab(client, route("input_delete", auditors.inputs.get(code="franchise_kind").pk)).send()
    cells = [row for row in Tab(client, route("version_history", auditors.pk)).rows() if row[0].startswith("Cell")]
    assert len(cells) == 20
