"""A deal from its variants to its termination, and the quick form, in a real browser."""

from datetime import date, timedelta
from pathlib import Path

from django.utils import timezone
from playwright.sync_api import expect

from tariffs.product_files import import_version
from tariffs.rating.terms import add_months, term_end
from tariffs.samples import sample_files
from tariffs.versions.publishing import publish_version
from tests.browser.actions import box, fill, fill_quote, follow, press
from tests.conftest import pdf_text
from tests.quotes.making import draft
from underwriting.quotes.models import AuthorityLimit, Quote

PLANS = "payment_plans:\n  halves: {name: In halves, shares: 50; 50, due_months: 0; 6}\n"


def typed(day):
    return day.strftime("%d.%m.%Y")


def upload(page, button, *rows):
    press(page, "List from a file")
    box(page, "people").set_input_files(
        {"name": "list.csv", "mimeType": "text/csv", "buffer": "\n".join(rows).encode()}
    )
    page.click(f"button[value={button}]")
    page.click("button[value='list:add']")


def test_three_variants_an_offer_a_referral_instalments_an_amendment_and_a_termination(underwriter, senior, visit):
    """Twenty people, each at 0.18 % × 0.8 for the age × 0.93 for the headcount: 1 339 for a million, to the rouble."""
    group_accident = Path(str(sample_files()[-1])).read_text(encoding="utf-8")
    publish_version(import_version(group_accident + PLANS), None, date(2020, 1, 1), acknowledged=True)
    AuthorityLimit.objects.create(role="underwriter", total_sum=45_000_000)
    start = add_months(timezone.localdate().replace(day=1), 1)
    born, half_year = typed(start - timedelta(25 * 365)), add_months(start, 6)

    page = visit(underwriter)
    period = {"start": typed(start), "end": typed(term_end(start, 12)), "payment_plan": "halves"}
    fill_quote(page, "group-accident", {"policyholder": "Works Ltd", **period})
    upload(page, "upload", "Name;Date of birth;Sum insured", *(f"Worker {n};{born};500000" for n in range(20)))
    for name, amount, premium in (
        ("Small", "500 000", "13,400"),
        ("Medium", "1 000 000", "26,780"),
        ("Large", "3 000 000", "80,360"),
    ):
        if name != "Small":
            follow(page, "Copy")
        box(page, "objects.0.sum_insured").fill(amount)
        page.keyboard.press("Control+Enter")
        expect(page.locator("#premium")).to_have_text(f"{premium}.00 ₽")
        page.locator("#deal details").evaluate("details => details.open = true")
        box(page, "variant").fill(name)
        press(page, "Save the draft")
        expect(page.get_by_role("heading", level=1)).to_contain_text(name)

    small, medium, large = Quote.objects.order_by("pk")
    page.goto(f"/quotes/compare/?quote={small.pk}&quote={medium.pk}&quote={large.pk}")
    press(page, "Offer these variants")
    expect(page.get_by_text("Large: it is beyond your authority")).to_be_visible()
    comparison = page.url
    page.goto(large.get_absolute_url())
    box(page, "file").set_input_files({"name": "claims.txt", "mimeType": "text/plain", "buffer": b"No claims"})
    page.fill("#new-comment", "Five clean years")
    press(page, "Send")
    expect(page.locator(".attachments")).to_contain_text("claims.txt")

    deciding = visit(senior)
    deciding.get_by_role("link", name="Referrals waiting for you: 1").click()
    follow(deciding, "Works Ltd")
    with deciding.expect_download() as download:
        follow(deciding, "claims.txt")
    assert download.value.path().read_bytes() == b"No claims"
    press(deciding, "Approve the offer")
    expect(deciding.locator("h1 .status.offered")).to_be_visible()

    page.goto(comparison)
    offer = pdf_text(page.request.get(page.get_by_role("link", name="PDF").get_attribute("href")).body())
    assert "Small Medium Large" in offer
    assert "13,400.00 ₽ 26,780.00 ₽ 80,360.00 ₽" in offer
    assert "preliminary" not in offer.lower()
    page.goto(medium.get_absolute_url())
    press(page, "Issue")
    expect(page.locator("#payments dd")).to_have_text(["13,390.00 ₽"] * 2)

    follow(page, "Change of the terms")
    leavers = [f"Worker {n};;;;{typed(half_year)}" for n in range(10)]
    joiners = [f"Newcomer {n};{born};1000000;{typed(half_year)};" for n in range(15)]
    upload(page, "upload", "Name;Date of birth;Sum insured;Joins;Leaves", *leavers, *joiners)
    expect(page.locator("#result")).to_contain_text("Added to the contract: 15. Removed from the contract: 10.")
    expect(page.locator("#amount")).to_have_text("3,347.50 ₽")  # 5 × 1 339 × 6 / 12
    press(page, "Make endorsement No. 1")
    agreement = pdf_text(page.request.get(page.get_by_role("link", name="Agreement, PDF").get_attribute("href")).body())
    assert (agreement.count("Removed from the contract."), agreement.count("Newcomer")) == (10, 15)

    page.goto(medium.get_absolute_url())
    follow(page, "Early termination")
    fill(page, {"effective": typed(half_year), "ground": "refusal", "paid": "30 127,50"})
    press(page, "Calculate")
    expect(page.locator("#amount")).to_have_text("0.00 ₽")
    press(page, "Terminate the contract")
    expect(page.locator("h1 .status.terminated")).to_be_visible()
    expect(page.locator("#total-premium")).to_have_text("30,127.50 ₽")


def test_the_commonest_quote_takes_twelve_moves_and_fits_the_screen(samples, underwriter, visit):
    page = visit(underwriter)
    page.goto("/quotes/new/auditor-liability/")
    for name in ("inputs.franchise_kind", "coefficients.instalments"):
        expect(box(page, name)).to_be_in_viewport()
    # Policyholder, start, common sum, three risks' sums, franchise and its kind, four coefficients, reason.
    keys = "Audit Ltd\n\n\n10000000\n5000000\n\n2.5\nU\n\n\n\n1.05\nTwo payments"
    assert keys.count("\n") == 12
    page.keyboard.type(keys, delay=5)
    expect(page.locator("#premium")).to_have_text("56,259.00 ₽")  # (48 000 + 9 000) × 0.94 × 1.05
    page.keyboard.press("Control+Enter")
    page.keyboard.press("Enter")
    expect(page.locator(".status.issued")).to_be_visible()


def test_what_is_typed_outlives_a_lost_network_and_a_reload(apiary, underwriter, visit):
    page = visit(underwriter)
    page.on("dialog", lambda dialog: dialog.accept())
    fill_quote(page, "apiary", {"policyholder": "Honey Ltd", "objects.0.sum_insured": "1000"})
    page.context.set_offline(True)
    box(page, "objects.0.count").fill("3")
    press(page, "Save the draft")
    expect(page.get_by_text("Nothing was saved")).to_be_visible()
    page.context.set_offline(False)
    page.reload()
    expect(page.locator("#premium")).to_have_text("447.90 ₽")

    page.goto("/quotes/new/apiary/?")
    press(page, "Bring back what was typed")
    expect(box(page, "policyholder")).to_have_value("Honey Ltd")
    press(page, "Save the draft")
    expect(page.locator(".status.draft")).to_be_visible()
    page.goto("/quotes/new/apiary/")
    expect(page.locator("#left-behind")).to_be_hidden()


def test_a_policyholder_is_picked_with_its_inn_and_a_date_from_the_calendar(apiary, underwriter, visit):
    draft(underwriter, policyholder="Honey Ltd", inn="7707083893")
    page = visit(underwriter)
    page.goto("/quotes/new/apiary/")
    page.keyboard.type("hon")
    page.get_by_role("option", name="Honey Ltd, INN 7707083893").click()
    expect(box(page, "inn")).to_have_value("7707083893")
    box(page, "start").press("Alt+ArrowDown")
    page.locator("#calendar").evaluate("day => { day.value = '2090-03-01'; day.dispatchEvent(new Event('change')) }")
    expect(box(page, "end")).to_have_value("28.02.2091")
