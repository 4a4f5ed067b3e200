from playwright.sync_api import expect

from tests.quotes.making import discounted, draft
from tests.register.test_list import multiply


def test_quotes_are_totalled_found_and_compared(visit, apiary, underwriter):
    multiply(draft(underwriter), 59)
    draft(underwriter, policyholder="Иванов")
    draft(underwriter, policyholder="Иванов", **discounted("0.9"))
    page = visit(underwriter)
    page.goto("/quotes/")
    expect(page.locator("#totals")).to_contain_text("92,416.70")  # 61 × 1 493 + 1 343.70

    page.get_by_label("Policyholder, INN or number").fill("иванов")
    page.keyboard.press("Enter")
    expect(page.locator("[name=quote]")).to_have_count(2)
    compare = page.get_by_role("button", name="Compare")
    for box in page.locator("[name=quote]").all():
        expect(compare).to_be_disabled()
        box.check()
    compare.click()
    expect(page.locator("mark").last).to_contain_text("1,493.00")
    page.get_by_label("Only the differences").check()
    expect(page.get_by_role("rowheader", name="Policyholder")).to_be_hidden()


def test_a_token_is_made_once_and_the_reference_sends_a_real_request(visit, apiary, underwriter):
    page = visit(underwriter)
    page.goto("/accounts/tokens/")
    page.get_by_role("button", name="Create a token").click()
    expect(page.get_by_label("Your new token")).to_be_focused()
    page.reload()
    expect(page.get_by_role("button", name="Revoke")).to_have_count(1)

    page.get_by_role("link", name="API reference").click()
    page.get_by_text("Price a request").click()
    page.get_by_role("button", name="Try it out").click()
    body = page.locator("textarea.body-param__text")
    body.fill(body.input_value().replace("PRODUCT", "apiary").replace("RISK", "frost"))
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text("149300.00")  # 1 000 000 × 14.93 %
