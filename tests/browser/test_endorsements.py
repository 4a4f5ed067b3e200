from decimal import Decimal

from playwright.sync_api import expect

from tests.conftest import pdf_text
from underwriting.quotes.models import AuthorityLimit


def test_a_quote_goes_from_referral_through_approval_to_an_endorsement_and_its_pdf(samples, underwriter, senior, visit):
    AuthorityLimit.objects.create(role="underwriter", total_sum=Decimal(5_000_000))
    page = visit(underwriter, "ru")
    page.locator("section", has_text="аудитор").get_by_role("link", name="Новая котировка").click()
    typed = {
        "policyholder": "ООО «Баланс»",
        "start": "01.01.2027",
        "end": "31.12.2027",
        "objects.0.sum_insured": "10 000 000",
    }
    for name, value in typed.items():
        page.fill(f'[name="{name}"]', value)
    expect(page.locator("#premium")).to_have_text("48 000,00 ₽")
    page.click("button[value=issue]")
    expect(page.locator("h1 .status.referred")).to_be_visible()

    desk = visit(senior, "ru")
    desk.goto("/quotes/referrals/")
    desk.locator("tr", has_text="ООО «Баланс»").get_by_role("link").first.click()
    desk.fill("#comment", "Давний клиент")
    desk.click("button[value=approve]")
    expect(desk.locator("h1 .status.issued")).to_be_visible()

    page.reload()
    page.get_by_role("link", name="Увеличение степени риска").click()
    coefficient = page.get_by_label("Коэффициент увеличения степени риска")
    expect(coefficient).to_be_focused()
    page.get_by_label("Дата вступления в силу").fill("20.10.2027")
    coefficient.fill("1,6")
    coefficient.press("Enter")
    expect(page.locator(".invalid-feedback")).to_contain_text("Допустимо: 1,04–1,50")
    coefficient.fill("1,5")
    coefficient.press("Enter")  # Enter only calculates
    expect(page.locator("#amount")).to_have_text("14 400,00 ₽")  # 48 000 × 1.5 × 73 / 365

    coefficient.fill("1,2")
    expect(page.locator("#amount")).to_have_count(0)
    coefficient.press("Enter")
    expect(page.locator("#amount")).to_have_text("11 520,00 ₽")
    page.get_by_label("Основание").fill("Открыт филиал")
    page.get_by_role("button", name="Оформить соглашение").dblclick()

    expect(page.locator("#total-premium")).to_have_text("59 520,00 ₽")
    link = page.locator("#contract").get_by_role("link", name="расчёт")
    expect(link).to_have_count(1)
    printed = pdf_text(page.request.get(link.get_attribute("href"), headers={"accept-language": "ru"}).body())
    assert "Доплата: 11 520,00 ₽" in printed
    assert "Основание: Открыт филиал" in printed
