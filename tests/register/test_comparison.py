from office.text import in_language
from tests.api.conftest import ENTRY
from tests.conftest import client_for
from tests.quotes.making import discounted, draft
from underwriting.quotes.drafting import create_quote
from underwriting.quotes.validation import validate_quote
from underwriting.register.comparison import compare_quotes

URL = "/quotes/compare/"


def marks(quotes):
    """Which cells are marked, for each row that has any."""
    return {
        (in_language(section.title, "en"), in_language(row.label, "en")): tuple(cell.differs for cell in row.cells)
        for section in compare_quotes(quotes)
        for row in section.rows
        if row.differs
    }


def test_only_what_differs_from_the_first_variant_is_marked(apiary, underwriter):
    quotes = [draft(underwriter, **discounted(value)) for value in ("0.9", "0.90")]
    quotes.append(draft(underwriter, inputs={"winter": "shed"}))
    assert marks(quotes) == dict.fromkeys(
        [
            ("Terms of the contract", "Weighted average rate"),
            ("Facts", "Wintering"),
            ("Coefficients", "Keeper's <i>skill</i>"),
            ("Coefficients", "Shelter"),
            ("Frost", "Final rate"),
            ("Frost", "Premium"),
        ],
        (False, False, True),
    )


def test_the_page_shows_each_premium_against_the_first(apiary, samples, underwriter):
    quotes = [
        draft(underwriter),
        draft(underwriter, **discounted("0.9")),
        create_quote(validate_quote(ENTRY), underwriter),
    ]
    page = client_for(underwriter).get(URL, {"quote": [quote.pk for quote in quotes]}).text
    assert "−149.30\u00a0₽ (−10.0%)" in page
    assert "<mark>0.9</mark>" in page
    assert "Harm to third parties" in page
    assert "<i>" not in page


def test_a_single_quote_is_offered_its_policyholders_others(apiary, underwriter, make_user):
    first, second = draft(underwriter), draft(underwriter)
    draft(underwriter, policyholder="Пасека № 2")
    draft(make_user("underwriter", "colleague"))
    assert list(client_for(underwriter).get(URL, {"quote": first.pk}).context["others"]) == [second]


def test_none_or_five_quotes_lead_back_to_the_register_and_an_odd_id_is_not_found(apiary, underwriter):
    client = client_for(underwriter)
    for ids in ([], [1, 2, 3, 4, 5]):
        assert "Tick two to four" in client.get(URL, {"quote": ids}, follow=True).text
    assert {client.get(URL, {"quote": odd}).status_code for odd in ("x", "9" * 30, "\x00")} == {404}
