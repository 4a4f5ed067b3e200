from playwright.sync_api import expect

from tests.admin.conftest import published
from tests.admin.tab import route
from tests.browser.actions import box, fill_quote, follow, press
from tests.browser.test_quick_editing import assert_accessible
from tests.portfolio.test_usage import draft
from tests.portfolio.test_year import PORTFOLIO
from tests.portfolio.working import work
from underwriting.quotes.issuing import issue_quote


def run(page, button):
    with page.expect_navigation():
        press(page, button)
    work()
    page.reload()


def test_from_a_flat_file_to_a_quote_at_the_new_values(transactional_db, methodologist, underwriter, visit):
    version = published("auditor-liability")
    issue_quote(draft(underwriter), underwriter)
    page = visit(methodologist)
    page.goto(route("product_change", version.product_id))
    follow(page, "Use of the tariff")
    run(page, "Study the quotes")
    expect(page.locator(".totals")).to_contain_text("4,800.00 ₽")
    assert_accessible(page)

    page.goto(route("product_change", version.product_id))
    follow(page, "Did it suffice? Loss ratios and relativities")
    box(page, "flat").set_input_files(PORTFOLIO)
    run(page, "Study the file")
    expect(page.locator("#comparison")).to_contain_text("42.7%")
    follow(page, "Study by columns…")
    page.get_by_label("region", exact=True).check()
    page.get_by_label("practice", exact=True).check()
    assert_accessible(page)
    run(page, "Study these columns")
    assert_accessible(page)

    follow(page, "Relativities")
    assert_accessible(page)
    # statsmodels gives these two columns a basic rate of 0.19685 %, with 1.48 for the south and 0.76 for the old.
    page.fill("#id_loading", "0")
    expect(page.locator("#plan")).to_contain_text("0.4374")
    press(page, "Write into a new draft")
    run(page, "Reprice the quotes")
    expect(page.locator(".totals")).to_contain_text("4,374.00 ₽")

    follow(page, "Back to the version")
    for name in ("Три риска на год", "Безусловная франшиза 9 %"):
        follow(page, name)
        press(page, "Expect the new premium")
        press(page, "Save")
    follow(page, "Publish…")
    page.check("#id_acknowledged")
    press(page, "Publish")
    expect(page.locator("#next-step")).to_contain_text("Published")

    quoting = visit(underwriter)
    typed = {"objects.0.sum_insured": "1000000", "inputs.region": "south", "inputs.practice": "old"}
    fill_quote(quoting, "auditor-liability", typed)
    expect(quoting.locator("#premium")).to_have_text("4,919.88 ₽")
