"""Objects, a matrix of base rates, drivers and a list of people, in a real browser."""

from io import BytesIO

from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.actions import CLIPBOARD, box, cell, confirm_slips, fill, fill_quote, follow, grid, paste, press
from tests.conftest import pdf_text
from underwriting.quotes.models import Quote

FAR_YEAR = {"start": "01.01.2090", "end": "31.12.2090"}


def printed_justification(page):
    expect(page.locator(".status.issued")).to_be_visible()
    return pdf_text(page.request.get(page.locator("a[href*=justification]").first.get_attribute("href")).body())


def test_a_property_product_is_built_in_admin_and_three_objects_are_quoted_on_it(methodologist, underwriter, visit):
    page = visit(methodologist, **CLIPBOARD)
    follow(page, "Administration")
    follow(page, "New product")
    page.fill("#id_name_ru", "Shops")
    expect(page.locator("#id_contracts")).to_be_hidden()
    press(page, "Save")

    follow(page, "Add a risk")
    for name, button in (("Fire", "Save and add another"), ("Water", "Save")):
        page.fill("#id_name_ru", name)
        page.get_by_label("taken from a table of base rates").check()
        expect(page.get_by_label("Probability q")).to_be_hidden()
        press(page, button)

    follow(page, "Add an input")
    page.fill("#id_name_ru", "Kind")
    page.locator("[name=type][value=choice]").check()
    page.get_by_label("entered for each object").check()
    page.fill("#id_choices-0-name_ru", "Building")
    page.fill("#id_choices-1-name_ru", "Stock")
    press(page, "Save")

    follow(page, "Add a table of base rates")
    page.fill("#id_name_ru", "Base rates")
    page.select_option("[name=row_keys_0]", label="Kind")
    expect(cell(page, 2, 0)).to_have_value("Stock")
    paste(page, cell(page, 1, 1), "0,10\t0,02\r\n0,25\t0,08\r\n")
    assert grid(page)[:3] == [["", "Fire", "Water"], ["Building", "0,10", "0,02"], ["Stock", "0,25", "0,08"]]
    press(page, "Save")
    follow(page, "Publish…")
    press(page, "Publish")
    expect(page.get_by_role("heading", level=1)).to_contain_text("In force")

    page = visit(underwriter)
    shop = {"objects.0.name": "Shop", "objects.0.inputs.kind": "building", "objects.0.sum_insured": "20 000 000"}
    fill_quote(page, "shops", {"policyholder": "Trade Ltd", **shop})
    press(page, "All risks")
    expect(page.locator("#premium")).to_have_text("24,000.00 ₽")  # 20 000 000 × (0.10 + 0.02) %
    press(page, "Copy the row")
    fill(page, {"objects.1.name": "Depot", "objects.1.sum_insured": "10 000 000"})
    box(page, "objects.1.covers.1.sum_insured").fill("1 000 000")
    press(page, "Add a row")
    fill(page, {"objects.2.name": "Goods", "objects.2.inputs.kind": "stock", "objects.2.sum_insured": "4 000 000"})
    box(page, "objects.2.covers.1.risk").uncheck()
    expect(page.locator("#premium")).to_have_text("44,200.00 ₽")  # + 10 000 + 200 + 10 000

    page.click("button[value=issue]")
    printed = printed_justification(page)
    assert all(words in printed for words in ("Shop", "Depot", "Goods", "34,000,000.00", "44,200.00"))


def test_the_worse_of_two_drivers_sets_a_cars_coefficient_and_is_named(general_samples, underwriter, visit):
    page = visit(underwriter)
    car = {"inputs.owner": "person", "inputs.vehicle": "car", "inputs.territory": "moscow", "inputs.power": "87"}
    fill_quote(page, "motor-liability", {"policyholder": "A driver", **FAR_YEAR, **car})
    fill(page, {"coefficients.tb": "5000", "reasons.tb": "No claims"})
    for number, (birth, experience) in enumerate([("01.06.2065", "4"), ("01.06.2044", "0"), ("01.06.2071", "0")]):
        page.locator("[id='lists.drivers']").get_by_role("button", name="Add to the list").click()
        driver = {"birth": birth, "experience": experience, "driver_class": "4"}
        fill(page, {f"lists.drivers.{number}.{fact}": value for fact, value in driver.items()})
    expect(page.locator("#premium")).to_have_text("22,473.00 ₽")  # 5 000 × 1.80 × 1.10 × 2.27

    page.locator("[id='lists.drivers.2']").get_by_role("button", name="Remove the row").click()
    expect(page.locator("#premium")).to_have_text("14,850.00 ₽")  # × 1.50 for the second, and not 1.13 for the first
    page.click("button[value=issue]")
    confirm_slips(page)
    assert "Drivers, No. 2" in printed_justification(page)


def test_300_people_are_uploaded_with_their_dates_of_birth_and_downloaded_again(general_samples, underwriter, visit):
    rows = [f"Работник {n};01.06.{2060 if n % 2 else 2045};Мужской;Служащие;500 000" for n in range(300)]
    staff = "\r\n".join(["ФИО;Дата рождения;Пол;Группа профессий;Страховая сумма", *rows]).encode("cp1251")
    page = visit(underwriter, "ru")
    fill_quote(page, "group-accident", {"policyholder": "ООО «Завод»", **FAR_YEAR})
    press(page, "Список из файла")
    box(page, "people").set_input_files({"name": "штат.csv", "mimeType": "text/csv", "buffer": staff})
    page.click("button[value=upload]")
    page.click("button[value='list:add']")
    # 500 000 × 0.18 % × 0.85 for the headcount: × 0.8 = 612 at 29 years, and × 1.2 = 918 at 44
    expect(page.locator("#premium")).to_have_text("229 500,00 ₽")

    press(page, "Список из файла")
    with page.expect_download() as download:
        press(page, "Скачать список")
    sheet = load_workbook(BytesIO(download.value.path().read_bytes())).active
    assert [row[0] for row in sheet.values][1:] == [f"Работник {n}" for n in range(300)]

    page.click("button[value=issue]")
    confirm_slips(page)
    expect(page.locator(".status.issued")).to_be_visible()
    assert Quote.objects.get().request["objects"][299]["inputs"]["birth"] == "2060-06-01"
