import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tariffs.models import Insurer, Version
from tariffs.versions.drafts import copy_to_draft
from tests.admin.conftest import published
from tests.admin.tab import route
from tests.browser.actions import CLIPBOARD, box, cell, fill_quote, follow, grid, paste, press
from tests.conftest import api_for

RISKS = ["Пожар", "Залив", "Кража", "Стихия"]


def block(*rows):
    return "\n".join("\t".join(row) for row in rows)


def add_table(page, link, name, key, rows):
    follow(page, link)
    page.fill("#id_name_ru", name)
    box(page, "row_keys_0").select_option(label=key)
    expect(page.locator(".corner")).to_contain_text(key.split(",")[0])
    paste(page, page.locator(".corner"), block(*rows))
    press(page, "Сохранить")


def assert_accessible(page):
    found = Axe().run(page)
    assert not found.violations_count, found.generate_report()


def test_a_property_product_is_built_and_published_in_nine_forms(transactional_db, methodologist, visit):
    page, forms = visit(methodologist, "ru", **CLIPBOARD), set()
    page.on(
        "request", lambda sent: sent.method == "POST" and sent.is_navigation_request() and forms.add(sent.post_data)
    )
    page.goto(route("product_add"))
    expect(page.locator("#id_name_en")).to_be_hidden()
    page.fill("#id_name_ru", "Склады")
    press(page, "Сохранить")

    follow(page, "введите риски.")
    paste(page, cell(page, 1, 0), "\n".join(RISKS))
    assert_accessible(page)
    press(page, "Сохранить")

    follow(page, "Добавить несколько списком")
    inputs = [
        ["Вид", "Здание; Оборудование; Товары", "", "", "да"],
        ["Франшиза", "", "%", "0–100"],
        ["Доля", "", "%", "1–100"],
    ]
    paste(page, cell(page, 1, 0), block(*inputs))
    press(page, "Сохранить")

    rates = [
        ["", *RISKS],
        ["Здание", "0,10", "0,02", "0,01", "0,03"],
        ["Оборудование", *["0,2"] * 4],
        ["Товары", *["0,3"] * 4],
    ]
    add_table(page, "Добавить таблицу базовых тарифов", "Базовые тарифы", "Вид", rates)
    franchise = [["до 1,0 включительно", "0,98"], ["от 1,0 до 2,0 включительно", "0,95"], ["от 2,0", "0,80 - 0,62"]]
    add_table(page, "Добавить таблицу", "За франшизу", "Франшиза", franchise)
    add_table(page, "Добавить таблицу", "Первый риск", "Доля", [["до 50 включительно", "1,5"], ["свыше 50", "1,1"]])

    follow(page, "Все диапазоны списком")
    paste(
        page, cell(page, 1, 0), block(*([name, "0,5–2"] for name in ("Охрана", "Регион", "Износ", "Убытки", "Прочее")))
    )
    press(page, "Сохранить")

    follow(page, "Срок страхования")
    page.locator("[name=term_rule][value=table]").check()
    paste(page, box(page, "month_1"), "20% 30% 40% 50% 60% 70% 75% 80% 85% 90% 95% 100%")
    press(page, "Сохранить")

    follow(page, "Опубликовать…")
    press(page, "Опубликовать")
    expect(page.locator("#next-step")).to_contain_text("Опубликована")
    assert len(forms) == 9

    version = Version.objects.get()
    request = {
        "product": version.product.code,
        "start": "2097-01-01",
        "end": "2097-06-30",
        "lines": [{"risk": "pozhar", "sum_insured": "10000000"}],
        "inputs": {"vid": "zdanie", "franshiza": "1", "dolya": "40"},
        "coefficients": {"okhrana": "2"},
    }
    answer = api_for(methodologist).post("/api/v1/calculations/", request, format="json").json()
    assert answer.get("premium") == "20580.00", answer  # 10 000 000 × 0.10 % × 0.7 × 0.98 × 1.5 × 2


def test_a_tariff_is_raised_by_a_tenth_approved_published_and_withdrawn(
    transactional_db, methodologist, senior, underwriter, visit
):
    first = published("auditor-liability")
    Insurer.objects.create(name_ru="АО «Пример»", requires_approval=True)
    quoting = visit(underwriter)

    def assert_premium(premium):
        typed = {"start": "01.01.2067", "end": "31.12.2067", "objects.0.sum_insured": "1000000"}
        fill_quote(quoting, "auditor-liability", typed)
        quoting.get_by_label("Harm to third parties").first.check()
        expect(quoting.locator("#premium")).to_have_text(premium)

    page = visit(methodologist)
    page.goto(route("version_change", first.pk))
    press(page, "Copy to a draft")
    follow(page, "Multiply by a factor")
    page.fill("#id_factor", "1.1")
    page.fill("#id_decimals", "2")
    press(page, "Preview")
    expect(page.locator("#preview")).to_contain_text("0.53")  # 0.48 × 1.1
    assert_accessible(page)
    press(page, "Multiply")
    for name in ("Три риска на год", "Безусловная франшиза 9 %"):
        follow(page, name)
        press(page, "Expect the new premium")
        press(page, "Save")
    follow(page, "Approval…")
    page.fill("#comment", "Claims have grown.")
    press(page, "Submit for approval")
    expect(page.get_by_role("button", name="Approve the version")).to_have_count(0)

    reviewing = visit(senior)
    follow(reviewing, "Auditors' professional liability, version 2")
    expect(reviewing.locator(".changes")).to_contain_text("0.53")
    assert_accessible(reviewing)
    press(reviewing, "Approve the version")
    expect(reviewing.get_by_text("The version is approved.")).to_be_visible()

    page.reload()
    follow(page, "Publish…")
    page.check("#id_acknowledged")
    press(page, "Publish")
    expect(page.locator("#next-step")).to_contain_text("Published")
    assert_premium("5,300.00 ₽")

    follow(page, "Withdraw the version")
    page.fill("#id_reason", "Not yet filed.")
    assert_accessible(page)
    press(page, "Withdraw the version")
    expect(page.locator("#next-step")).to_contain_text("Withdrawn: Not yet filed.")
    assert_premium("4,800.00 ₽")


@pytest.fixture
def draft(transactional_db):
    return copy_to_draft(published("auditor-liability"))


def test_the_grid_undoes_typing_pasting_and_removing(draft, methodologist, visit):
    page = visit(methodologist, **CLIPBOARD)
    page.goto(route("factor_change", draft.factors.get(code="franchise").pk))
    before = grid(page)
    paste(page, cell(page, 1, 1), block(["1", "2"], ["3", "4"]))
    pasted = grid(page)
    page.get_by_role("button", name="Remove the row").first.click()
    cell(page, 1, 1).fill("7")
    for _ in range(3):
        page.keyboard.press("Control+Z")
    assert grid(page) == before
    press(page, "Redo")
    assert grid(page) == pasted


def test_parts_and_choices_are_moved_by_dragging_and_by_keyboard(draft, methodologist, visit):
    page = visit(methodologist, **CLIPBOARD)
    page.goto(route("version_change", draft.pk))
    handles = page.locator("#risks [data-handle]")
    with page.expect_response("**/move/"):
        handles.last.drag_to(handles.first, target_position={"x": 5, "y": 1})
    with page.expect_response("**/move/"):
        handles.last.press("ArrowUp")
    assert [risk.code for risk in draft.risks.all()] == ["defence", "contract", "harm"]

    follow(page, "Franchise kind")
    press(page, "Add a choice")
    paste(page, box(page, "choices-2-name_ru"), block(["Временная", "Timed"], ["Льготная", "Soft"]))
    page.locator(".for-choices [data-handle]").first.press("ArrowDown")
    press(page, "Save")
    follow(page, "History")
    expect(page.locator(".changes")).to_contain_text("Conditional”. Order")
    codes = [choice.code for choice in draft.inputs.get(code="franchise_kind").choices.all()]
    assert codes == ["conditional", "unconditional", "timed", "soft"]
