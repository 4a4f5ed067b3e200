import pytest
from playwright.sync_api import expect

from tariffs.versions.drafts import copy_to_draft
from tests.admin.conftest import published
from tests.admin.tab import route
from tests.browser.actions import CLIPBOARD, cell, fill_quote, follow, grid, paste, press
from tests.conftest import pdf_text


@pytest.fixture
def auditors(transactional_db):
    return published("auditor-liability")


def test_a_methodologist_builds_a_cargo_product_and_an_underwriter_quotes_it(methodologist, underwriter, visit):
    page = visit(methodologist, "ru", **CLIPBOARD)
    follow(page, "Администрирование")
    follow(page, "Новый продукт")
    page.fill("#id_name_ru", "Страхование грузов")
    page.get_by_label("Показать поля на английском").check()
    page.fill("#id_name_en", "Cargo")
    page.get_by_label("нужно рассчитать по статистике").check()
    page.fill("#id_contracts", "2 000")
    page.fill("#id_load", "30")
    press(page, "Сохранить")

    follow(page, "Добавить риск")
    page.fill("#id_name_ru", "Гибель или повреждение груза")
    page.get_by_label("Вероятность q").fill("1 %")
    page.get_by_label("Средняя выплата Sв").fill("250 000")
    page.get_by_label("Средняя страховая сумма S").fill("500 000")
    # To = 0.5; Tr = 1.2 × 0.5 × 1.645 × √(0.99 / 20) = 0.21959; Tb = 0.71959 / 0.7 = 1.02799
    expect(page.locator("#preview")).to_contain_text("1,03 %")
    page.get_by_label("Средняя страховая сумма S").press("Enter")

    follow(page, "Добавить параметр")
    page.fill("#id_name_ru", "Расстояние")
    page.get_by_label("целое число").check()
    page.fill("#id_unit_ru", "км")
    page.fill("#id_bounds", "1 и более")
    press(page, "Сохранить и добавить ещё")
    page.fill("#id_name_ru", "Транспорт")
    page.get_by_label("выбор из списка").check()
    expect(page.locator("#id_unit_ru")).to_be_hidden()
    page.fill("#id_choices-0-name_ru", "Авто")
    page.fill("#id_choices-1-name_ru", "Поезд")
    press(page, "Добавить вариант")
    page.keyboard.type("Судно")
    press(page, "Сохранить")

    follow(page, "Добавить таблицу")
    page.fill("#id_name_ru", "Дальность перевозки")
    expect(page.locator("#id_formula")).to_be_hidden()
    page.select_option("[name=row_keys_0]", label="Расстояние")
    page.select_option("#id_column_key", label="Транспорт")
    expect(cell(page, 0, 3)).to_have_value("Судно")
    paste(page, cell(page, 1, 0), "до 500\t0,90\t0,80\t\r\n501–2000\t1,25\t1\t1,1\r\n2000 и более\t1,5–1,8\t1,2\tх\r\n")
    press(page, "Сохранить")
    expect(page.locator("#grid .fault")).to_have_count(2)
    expect(cell(page, 3, 0)).to_be_focused()
    cell(page, 3, 0).fill("свыше 2000")
    cell(page, 3, 3).fill("1,3")
    press(page, "Сохранить")

    follow(page, "Опубликовать…")
    press(page, "Опубликовать")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Действует")

    page = visit(underwriter, "ru")
    facts = {"inputs.rasstoyanie": "800", "inputs.transport": "avto"}
    fill_quote(page, "cargo", {"policyholder": "ООО «Груз»", "objects.0.sum_insured": "1 000 000", **facts})
    expect(page.locator("#premium")).to_have_text("12 875,00 ₽")  # 1 000 000 × 1.03 % × 1.25
    press(page, "Выпустить")
    expect(page.get_by_role("heading", level=1)).to_contain_text("-000001")


def test_a_changed_cell_prices_new_quotes_and_leaves_an_issued_one_alone(auditors, methodologist, underwriter, visit):
    typed = {
        "policyholder": "Audit Ltd",
        "objects.0.sum_insured": "10 000 000",
        "inputs.franchise_kind": "conditional",
        "inputs.franchise_size": "1",
    }
    quoting = visit(underwriter)
    fill_quote(quoting, "auditor-liability", typed)
    expect(quoting.locator("#premium")).to_have_text("47,520.00 ₽")  # 10 000 000 × 0.48 % × 0.99
    quoting.click("button[value=issue]")
    expect(quoting.get_by_role("heading", level=1)).to_contain_text("-000001")
    issued, address = quoting.url, quoting.locator("a[href*=justification]").first.get_attribute("href")
    printed = quoting.request.get(address).body()

    page = visit(methodologist)
    page.goto(route("version_change", auditors.pk))
    press(page, "Copy to a draft")
    page.locator("#factors").get_by_role("link", name="Franchise").click()
    cell(page, 1, 2).fill("0,95")
    press(page, "Save")
    follow(page, "Publish…")
    expect(page.locator(".changes tbody tr").last).to_contain_text("0.99 0.95")
    page.check("#id_acknowledged")
    press(page, "Publish")
    expect(page.get_by_role("heading", level=1)).to_contain_text("version 2 In force")

    quoting.goto(issued)
    expect(quoting.locator("main")).to_contain_text("47,520.00 ₽")
    assert quoting.request.get(address).body() == printed
    assert "47,520.00" in pdf_text(printed)
    fill_quote(quoting, "auditor-liability", typed)
    expect(quoting.locator("#premium")).to_have_text("45,600.00 ₽")  # × 0.95


def test_the_grid_is_reshaped_in_place_and_from_the_keyboard(auditors, methodologist, visit):
    draft = copy_to_draft(auditors)
    page = visit(methodologist, **CLIPBOARD)
    page.goto(route("factor_change", draft.factors.get(code="franchise").pk))
    paste(page, page.locator(".corner"), 'Size\tConditional\n"up to\n5"\t0.9\nover 7\t0.7\n')
    assert grid(page) == [["", "Conditional"], ["up to 5", "0.9"], ["over 7", "0.7"]]

    page.get_by_title("Insert a row below this one").first.click()
    page.keyboard.type("over 5 up to 7")
    page.keyboard.press("ArrowRight")
    page.keyboard.type("0.8")
    page.get_by_title("Remove the row").last.click()
    press(page, "Add a column")
    page.keyboard.type("unconditional\n0.85\n0.75\nover 7")
    press(page, "Save and stay")
    expect(page.locator(".alert-success")).to_be_visible()
    assert grid(page) == [
        ["", "Conditional", "Unconditional"],
        ["up to 5 inclusive", "0.9", "0.85"],
        ["over 5 up to 7 inclusive", "0.8", "0.75"],
        ["over 7", "", ""],
    ]

    page.goto(route("version_section", draft.pk, "term"))
    paste(page, page.locator("#id_month_2"), "0,35\t0,45\r\n")
    expect(page.locator("#id_month_3")).to_have_value("0,45")
