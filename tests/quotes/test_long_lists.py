import pytest

from tests.conftest import client_for
from tests.quotes.making import boxes, draft, sent_by, text_at

LINES = [{"risk": "frost", "name": f'Пчёлкин "{at}" <b>', "sum_insured": "1000", "count": 1} for at in range(45)]


@pytest.fixture
def quote(apiary, underwriter):
    return draft(underwriter, lines=LINES)


@pytest.fixture
def press(quote, underwriter):
    """Presses a button of the page that the last press gave, as a browser would."""
    client, address = client_for(underwriter), f"/quotes/{quote.pk}/edit/"
    pages = [client.get(address)]

    def press(action, **changes):
        typed = {name: text.replace("\n", "\r\n") for name, text in sent_by(pages[-1], action).items()}
        pages.append(client.post(address, typed | {name.replace("__", "."): text for name, text in changes.items()}))
        return pages[-1]

    return press


def shown(page):
    return [int(name.split(".")[1]) for name in sent_by(page, "") if name.endswith(".name")]


def test_the_pages_turn_and_stop_at_both_ends(press):
    turns = ("previous", "next", "next", "next", "previous")
    assert [shown(press(turn))[0] for turn in turns] == [0, 20, 40, 40, 20]


def test_edits_on_several_pages_are_saved_with_the_lines_out_of_view(press, quote):
    press("next", objects__3__count="2")
    press("remove:objects.25", objects__21__name="Pasted\twith a tab")
    assert shown(press("add")) == [40, 41, 42, 43, 44]
    bears = {"objects__44__covers__0__risk": "", "objects__44__covers__1__risk": "bears"}
    press("previous", objects__44__sum_insured="1000", **bears)
    press("save")
    quote.refresh_from_db()
    names = [line["name"] for line in LINES]
    expected = [*names[:21], "Pasted\twith a tab", *names[22:25], *names[26:], ""]
    assert [insured.get("name", "") for insured in quote.request["objects"]] == expected
    assert str(quote.premium) == "6789.20"  # 45 × 149.30 for frost, and 70.70 for bears


def test_a_refusal_opens_the_page_with_the_faulty_line(press):
    press("next", objects__3__sum_insured="a lot")
    page = press("save")
    assert (shown(page)[0], page.context["form"].focus) == (0, "objects.3.sum_insured")


@pytest.mark.parametrize(
    ("action", "wanted", "focus"),
    [
        ("find:", 'пчелкин  "41', "objects.41.name"),
        ("find:", "30", "objects.29.name"),
        ("find:5", '"4', "objects.40.name"),
        ("find:45", '"4', "objects.4.name"),
        ("find:", "Шмелёв", "find"),
    ],
)
def test_a_line_is_found_by_its_number_or_its_name(press, action, wanted, focus):
    assert press(action, find=wanted).context["form"].focus == focus


def test_a_wrong_list_is_removed_at_once(press):
    page = press("clear")
    assert (shown(page), sent_by(page, "")["objects.0.name"]) == ([0], "")


def test_this_for_all_reaches_the_rows_out_of_view(press, quote):
    press("all:objects.2.sum_insured", objects__2__sum_insured="2000")
    press("save")
    quote.refresh_from_db()
    assert str(quote.premium) == "13437.00"  # 45 × 298.60


def test_a_list_whose_other_pages_are_damaged_is_not_saved_without_them(press, quote):
    page = press("save", objects_after="cut short")
    assert "could not be read" in text_at(page, "objects:fault")
    quote.refresh_from_db()
    assert len(quote.request["lines"]) == 45


@pytest.mark.parametrize("as_lines", [True, False])
def test_the_script_gets_a_page_of_rows_with_their_own_faults(quote, underwriter, as_lines):
    client, address = client_for(underwriter), f"/quotes/{quote.pk}/edit/"
    second = client.post(address, sent_by(client.get(address), "next"))
    typed = sent_by(second, "tick:objects.20" if not as_lines else "find:") | {"find": "22", "objects.23.count": "0"}
    page = client.post(address, typed, headers={"HX-Request": "true"})
    assert page.context["form"].assessment.request.as_lines is as_lines
    assert (shown(page)[0], list(page.context["form"].state()["faults"])) == (20, ["objects.23.count"])


def test_the_pages_that_the_form_of_1_0_0_packed_are_read(apiary, underwriter):
    typed = boxes(
        apiary, "save", lines_before="bears\tFirst\t1000\t\r\nbears\t\t\t", lines_after="frost\tLast\t1000\t2"
    )
    saved = client_for(underwriter).post("/quotes/new/apiary/", typed, follow=True)
    assert text_at(saved, "premium") == "1,862.30 ₽"  # 70.70 + 12 × 149.30


def test_a_saved_list_shows_every_object_and_the_steps_of_the_one_asked_for(quote, underwriter):
    page = client_for(underwriter).get(quote.get_absolute_url(), {"object": 43})
    assert page.text.count('href="?object=') == 45
    assert "14.93%" in text_at(page, "steps-43-frost")
    assert text_at(page, "steps-1-frost") is None
