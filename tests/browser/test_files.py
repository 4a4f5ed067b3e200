import openpyxl
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.actions import box, fill_quote, press
from tests.portfolio.conftest import EXAMPLE
from tests.portfolio.working import work
from tests.spreadsheets.spreadsheets import save
from underwriting.portfolio.pricing.job import BatchPricing


def test_a_file_is_uploaded_previewed_run_and_downloaded(visit, samples, underwriter, tmp_path, monkeypatch):
    monkeypatch.setattr(BatchPricing, "chunk_size", 5)
    (file := tmp_path / "Июнь.csv").write_text(EXAMPLE.read_text() + "N13,2027-01-01,2027-12-31,harm,1,много\n")
    page = visit(underwriter)
    page.get_by_role("link", name="Files", exact=True).click()
    page.get_by_label("Product").select_option("auditor-liability")
    with page.expect_download() as template:
        page.get_by_role("link", name="template").click()
    assert template.value.suggested_filename == "auditor-liability.xlsx"

    page.set_input_files("[name=file]", file)
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_text("Reading the rows")).to_be_visible()
    work()
    expect(page.get_by_role("cell", name="178.18\u00a0₽")).to_be_visible()

    page.get_by_role("button", name="Price the whole file").click()
    expect(page.get_by_text("Rows done: 0 of 13")).to_be_visible()
    work(1)
    expect(page.get_by_role("progressbar")).to_have_attribute("value", "38")
    work()
    expect(page.get_by_text("Row 14, column F")).to_be_visible()

    with page.expect_download() as result:
        page.get_by_role("link", name="Download xlsx").click()
    assert result.value.suggested_filename == "Июнь (priced).xlsx"
    result.value.save_as(tmp_path / "result.xlsx")
    *good, bad = openpyxl.load_workbook(tmp_path / "result.xlsx").active.iter_rows(min_row=2, values_only=True)
    assert [premium for *_, premium, _, _ in good] == [float(expected) for *_, expected, _, _, _, _ in good]
    assert "is not a number" in bad[-2]

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_text("No files yet")).to_be_visible()


def test_a_column_is_given_another_meaning(visit, samples, underwriter):
    rows = "Начало;Окончание;Риск;СС;Вид франшизы;Франшиза, %\n01.01.2027;31.12.2027;harm;1 млн;unconditional;2,5"
    page = visit(underwriter)
    page.goto("/portfolio/?product=auditor-liability")
    page.set_input_files("[name=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": rows.encode()})
    press(page, "Upload")
    expect(page.get_by_text("Reading the rows")).to_be_visible()
    work()
    expect(page.get_by_role("cell", name="refused")).to_be_visible()
    page.get_by_label("What column F").select_option("franchise_size")
    press(page, "Read with these columns")
    expect(page.get_by_text("Reading the rows")).to_be_visible()
    work()
    expect(page.get_by_role("cell", name="4,512.00\u00a0₽")).to_be_visible()  # 4 800 × 0.94
    assert not Axe().run(page).violations_count


def test_a_list_with_a_subtotal_and_a_duplicate_is_previewed(visit, general_samples, underwriter):
    person = ["Орлова Анна", "01.02.1990", 1000000, "Женский"]
    rows = [["ФИО", "Дата рождения", "Смерть", "Пол"], person, ["Итого по складу", None, 1000000], person]
    page = visit(underwriter)
    fill_quote(page, "group-accident", {"start": "01.01.2027", "end": "31.12.2027"})
    press(page, "List from a file")
    box(page, "people").set_input_files({"name": "a.xlsx", "mimeType": "text/csv", "buffer": save("xlsx", rows)})
    press(page, "Add to the list")
    preview = page.locator("#list-preview")
    expect(preview).to_contain_text("Row 4: “Орлова Анна” is in row 2 too.")
    expect(preview).to_contain_text("Skipped: row 3 (“Итого по складу 1000000”).")
    assert not Axe().run(page).violations_count
    press(page, "Add to the list without the repeats (1)")
    expect(page.locator("#premium")).to_have_text("1,620.00 ₽")  # 0.18 % of one sum, × 0.9 for a woman of 36
