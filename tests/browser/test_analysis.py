from playwright.sync_api import expect

from tests.base_rates.drafts import draft_of
from tests.portfolio.experience.conftest import CLAIMS, CONTRACTS
from tests.portfolio.working import work
from tests.spreadsheets.spreadsheets import save_sheets


def test_the_calculator_answers_as_one_types_keeps_the_focus_and_shows_no_stale_rate(visit, underwriter):
    page = visit(underwriter)
    page.goto("/base-rates/")
    for name, text in {"contracts": "9", "quantile": "2", "load": "15", "perils-0-payout_ratio": "0,5"}.items():
        page.fill(f"[name={name}]", text)
    probability = page.get_by_label("Probability q", exact=True)
    probability.press_sequentially("10")
    expect(page.locator("#id_perils-0-probability_error")).to_contain_text("is not a probability")
    page.keyboard.type("%")
    expect(page.locator("#result .total dd")).to_have_text("20%")
    expect(page.locator("#id_perils-0-probability_error")).to_be_empty()
    expect(probability).to_be_focused()

    page.route("**/base-rates/", lambda route: route.abort(), times=1)
    page.fill("[name=load]", "32")
    expect(page.locator("#result")).to_be_hidden()
    expect(page.get_by_text("The result could not be updated")).to_be_visible()
    page.fill("[name=load]", "0")
    expect(page.get_by_text("17%", exact=True).first).to_be_visible()


def test_the_trend_calculator_says_why_its_rate_is_gone(visit, underwriter):
    page = visit(underwriter)
    page.goto("/base-rates/trend/")
    page.route("**/base-rates/trend/", lambda route: route.abort(), times=1)
    page.fill("[name=load]", "32")
    expect(page.get_by_text("The result could not be updated")).to_be_visible()


def test_a_methodologist_fills_a_draft_from_one_workbook_of_registers(visit, methodologist):
    draft, page = draft_of("job-loss-basic"), visit(methodologist)
    page.goto(f"/experience/versions/{draft.pk}/")
    book = save_sheets("xlsx", {"Договоры": CONTRACTS, "Убытки": CLAIMS})
    page.set_input_files("[name=contracts]", {"name": "Реестры.xlsx", "mimeType": "application/zip", "buffer": book})
    page.fill("[name=first_day]", "01.01.2023")
    page.fill("[name=last_day]", "31.12.2023")
    page.get_by_role("button", name="Compute the statistics").click()
    expect(page.get_by_role("button", name="Cancel the job")).to_be_visible()
    work()
    page.get_by_role("link", name="Fill the draft").click()
    expect(page.locator("#plan")).to_contain_text("20,000.00")
    page.select_option("[name=spread]", "unknown")
    expect(page.locator("#plan")).not_to_contain_text("20,000.00")
    page.get_by_role("button", name="Fill the ticked risks").click()
    expect(page.get_by_text("The draft has the new statistics")).to_be_visible()
    peril = draft.risks.get().perils.get()
    assert (peril.claims, peril.exposure, peril.payout_deviation) == (3, 400, None)
