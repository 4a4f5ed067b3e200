import openpyxl
from playwright.sync_api import expect

from tests.portfolio.conftest import EXAMPLE
from tests.portfolio.working import work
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
    assert [premium for *_, premium, _ in good] == [float(expected) for *_, expected, _, _, _ in good]
    assert "is not a number" in bad[-1]

    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Delete").click()
    expect(page.get_by_text("No files yet")).to_be_visible()
