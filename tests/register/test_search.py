import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tests.quotes.making import draft, entry
from underwriting.quotes.drafting import delete_quote, update_quote
from underwriting.quotes.issuing import issue_quote
from underwriting.quotes.models import Quote
from underwriting.register import search
from underwriting.register.models import WordEnding

NAMES = ["Иванов Пётр", "ИВАНОВА Анна", "ООО «Мосстройэкспертиза»", "Smith & Sons 100%", "АО Ёлка_2"]


def found(typed):
    return sorted(search.search_quotes(Quote.objects.all(), typed).values_list("policyholder", flat=True))


@pytest.fixture(params=["through the index", "by reading"])
def quotes(request, apiary, underwriter, monkeypatch):
    if request.param == "by reading":
        monkeypatch.setattr(search, "_COMMON", 0)
    return [draft(underwriter, policyholder=name, inn="7707083893" * name.startswith("ООО")) for name in NAMES]


def test_any_part_of_a_name_or_an_inn_is_found_in_any_case(quotes):
    ivanov, ivanova, company, smith, fir = NAMES
    expected = {
        "иванов": [ivanova, ivanov],
        "ПЕТР ива": [ivanov],
        "строй": [company],
        '"мосстройэкспертиза"': [company],
        "мосстройэксперимент": [],  # the same as far as the index keeps it
        "7707083893": [company],
        "0838": [company],
        "sMITH &": [smith],
        "%": [smith],
        "_": [fir],
        "ел": [fir],
        "«": [company],
        "иванов smith": [],
    }
    assert {typed: found(typed) for typed in expected} == expected


@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    word=st.sampled_from(["иванова", "мосстройэкспертиза", "smith"]), start=st.integers(0, 17), size=st.integers(1, 18)
)
def test_the_index_finds_what_a_plain_scan_would(quotes, word, start, size):
    part = word[start % len(word) :][:size]
    alike = str.maketrans("ёmthoe", "емтное")
    assert found(part) == sorted(name for name in NAMES if part.translate(alike) in name.lower().translate(alike))


def test_latin_and_cyrillic_letters_that_look_alike_match(apiary, underwriter):
    draft(underwriter, policyholder="Cидоров")  # with a Latin C
    draft(underwriter, policyholder="АВТОМАТ")
    assert (found("сидоров"), found("ABTOMAT")) == (["Cидоров"], ["АВТОМАТ"])


def test_the_index_follows_an_edit_an_issue_and_a_deletion(apiary, underwriter, unprinted):
    quote, other = draft(underwriter, policyholder="Иванов"), draft(underwriter, policyholder="Сидоров")
    update_quote(quote, entry(policyholder="Петров"), underwriter)
    number = issue_quote(quote, underwriter).number
    delete_quote(other)
    assert (found("иванов"), found("петров"), found(f"№ {number}"), found("000001")) == ([], *[["Петров"]] * 3)
    stored = {bytes(ending) for ending in WordEnding.objects.values_list("ending", flat=True)}
    assert stored == search.endings_of(f"петров {number}")
