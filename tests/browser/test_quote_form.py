from datetime import date

from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.publishing import publish_version
from tests.browser.actions import box
from tests.conftest import PASSWORD, pdf_text
from tests.quotes.making import draft
from underwriting.quotes.models import Quote


def test_an_underwriter_corrects_a_coefficient_issues_and_finds_the_premium_in_the_pdf(samples, underwriter, visit):
    page = visit(underwriter, "ru")
    page.locator("section", has_text="пассажиров").get_by_role("link", name="Новая котировка").click()
    page.get_by_label("Страхователь", exact=True).fill("ООО «Автолиния»")
    box(page, "objects.0.sum_insured").fill("1 000 000")
    box(page, "objects.0.count").fill("1000")
    box(page, "inputs.vehicle").select_option("bus")
    box(page, "inputs.seats").fill("45")
    expect(page.locator("#premium")).to_have_text("27 260,00 ₽")  # 29 000 × 0.94

    experience = box(page, "coefficients.driver_years")
    expect(experience).to_be_hidden()
    box(page, "inputs.driver_years").fill("2")
    experience.fill("1,8")
    expect(page.locator('[id="coefficients.driver_years:fault"]')).to_contain_text("Допустимо: 1,60–1,70")
    expect(page.locator("#premium")).to_have_count(0)
    expect(experience).to_be_focused()

    experience.fill("1,65")
    expect(page.locator("#premium")).to_have_text("44 979,00 ₽")
    expect(experience).not_to_have_attribute("aria-invalid", "true")
    page.get_by_role("button", name="Выпустить").click()
    expect(box(page, "reasons.driver_years")).to_be_focused()
    page.keyboard.type("Два года без аварий")
    page.get_by_role("button", name="Выпустить").click()

    expect(page.get_by_role("heading", level=1)).to_contain_text("-000001")
    address = page.get_by_role("link", name="Обоснование, PDF").get_attribute("href")
    printed = pdf_text(page.request.get(address).body())
    assert "44 979,00" in printed
    assert "Два года без аварий" in printed


def test_a_quote_is_made_from_the_keyboard_alone(apiary, underwriter, visit):
    page = visit(underwriter)

    def tab_to(selector):
        for _ in range(60):
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
            page.keyboard.press("Tab")
        raise AssertionError(f"Tab never reaches {selector}")

    tab_to("a[href*='/new/']")
    page.keyboard.press("Enter")
    expect(box(page, "policyholder")).to_be_focused()
    page.keyboard.type("Honey Ltd")
    tab_to("#term-1")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")
    tab_to("[name='objects.0.sum_insured']")
    page.keyboard.type("1000\n")  # Enter only calculates
    expect(page.locator("#premium")).to_have_text("74.65 ₽")
    tab_to("#add-object")
    page.keyboard.press("Enter")
    expect(box(page, "objects.1.name")).to_be_focused()
    tab_to("[name='objects.1.sum_insured']")
    page.keyboard.type("2000")
    tab_to("[name='objects.1.covers.0.risk']")
    page.keyboard.press("Space")  # no frost
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Space")  # but bears
    tab_to("[name='coefficients.keeper']")
    page.keyboard.type("2")
    page.keyboard.press("Tab")
    page.keyboard.type("A beginner")
    tab_to("button[value=issue]")
    page.keyboard.press("Enter")
    expect(page.locator(".status.issued")).to_be_visible()
    quote = Quote.objects.get()
    assert (str(quote.premium), quote.reasons) == ("290.70", {"keeper": "A beginner"})  # 149.30 + 141.40


def test_nothing_typed_is_lost_to_a_change_of_language_version_or_login(apiary, underwriter, visit):
    following = copy_to_draft(apiary)
    following.risks.filter(code="frost").update(approved_rate="10")
    publish_version(following, None, date(2090, 1, 1), acknowledged=True)
    page = visit(underwriter)
    page.goto("/quotes/new/apiary/")
    box(page, "policyholder").fill("Honey Ltd")
    box(page, "objects.0.sum_insured").fill("1000")
    page.get_by_role("button", name="Рус").click()
    expect(page.locator("#premium")).to_have_text("149,30 ₽")

    box(page, "end").fill("31.12.2090")
    box(page, "start").fill("01.01.2090")
    expect(page.locator("#premium")).to_have_text("100,00 ₽")
    expect(box(page, "start")).to_be_focused()

    Session.objects.all().delete()
    box(page, "objects.0.count").fill("3")
    expect(page.get_by_text("Время входа истекло")).to_be_visible()
    expect(page.locator("#premium")).to_be_hidden()
    page.get_by_role("button", name="Сохранить черновик").click()
    box(page, "username").fill(underwriter.username)
    box(page, "password").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Отправить").click()
    expect(page.locator("#premium")).to_have_text("300,00 ₽")
    assert Quote.objects.get().policyholder == "Honey Ltd"


def test_the_calculate_button_serves_a_browser_without_javascript(apiary, underwriter, visit):
    page = visit(underwriter, java_script_enabled=False)
    page.goto("/quotes/new/apiary/")
    box(page, "objects.0.sum_insured").fill("1000")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#premium")).to_have_text("149.30 ₽")


def test_the_end_follows_the_start_until_it_is_typed_by_hand(apiary, underwriter, visit):
    page = visit(underwriter)
    page.goto("/quotes/new/apiary/")
    box(page, "objects.0.sum_insured").fill("1000000")
    box(page, "start").fill("01.03.2090")
    expect(box(page, "objects.0.sum_insured")).to_have_value("1 000 000")
    expect(box(page, "end")).to_have_value("28.02.2091")
    box(page, "end").fill("31.08.2090")
    box(page, "start").fill("01.06.2090")
    expect(page.locator("#result")).to_contain_text("3 months (92 days)")
    page.locator("#term-6").click()
    expect(box(page, "end")).to_have_value("30.11.2090")
    box(page, "start").fill("01.07.2090")
    expect(box(page, "end")).to_have_value("31.12.2090")


def test_a_fault_on_another_page_of_a_long_list_is_a_click_away(apiary, underwriter, visit):
    lines = [{"risk": "frost", "name": f"Keeper {at}", "sum_insured": "1000"} for at in range(45)]
    page = visit(underwriter)
    page.goto(f"/quotes/{draft(underwriter, lines=lines).pk}/edit/")
    box(page, "objects.3.sum_insured").fill("a lot")
    box(page, "find").fill("keeper 44")
    page.keyboard.press("Enter")
    expect(box(page, "objects.44.name")).to_be_focused()
    page.locator(".faults a").click()
    box(page, "objects.3.sum_insured").fill("2000")
    expect(page.locator("#premium")).to_have_text("6,867.80 ₽")  # 46 × 149.30


def test_what_is_typed_before_the_script_arrives_is_priced(apiary, underwriter, visit):
    page, held = visit(underwriter), []
    page.route("**/quote-form*.js", lambda route: held.append(route))
    page.goto("/quotes/new/apiary/", wait_until="commit")
    box(page, "objects.0.sum_insured").fill("1000")
    held[0].continue_()
    expect(page.locator("#premium")).to_have_text("149.30 ₽")
