import pytest

from tests.conftest import client_for
from tests.quotes.making import draft, sent_by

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
    return [int(name.split(".")[1]) for name in sent_by(page, "") if name.endswith(".risk")]


def test_the_pages_turn_and_stop_at_both_ends(press):
    turns = ("previous", "next", "next", "next", "previous")
    assert [shown(press(turn))[0] for turn in turns] == [0, 20, 40, 40, 20]


def test_edits_on_several_pages_are_saved_with_the_lines_out_of_view(press, quote):
    press("next", lines__3__count="2")
    press("remove:25", lines__21__name="Pasted\twith a tab")
    assert shown(press("add")) == [40, 41, 42, 43, 44]
    press("previous", lines__44__sum_insured="1000")
    press("save")
    quote.refresh_from_db()
    names = [line["name"] for line in LINES]
    expected = [*names[:21], "Pasted with a tab", *names[22:25], *names[26:], ""]
    assert [line.get("name", "") for line in quote.request["lines"]] == expected
    assert str(quote.premium) == "6789.20"  # 45 × 149.30 for frost, and 70.70 for bears


def test_a_refusal_opens_the_page_with_the_faulty_line(press):
    press("next", lines__3__sum_insured="a lot")
    page = press("save")
    assert (shown(page)[0], page.context["form"].focus) == (0, "lines.3.sum_insured")


@pytest.mark.parametrize(
    ("action", "wanted", "focus"),
    [
        ("find:", 'пчелкин  "41', "lines.41.name"),
        ("find:", "30", "lines.29.name"),
        ("find:5", '"4', "lines.40.name"),
        ("find:45", '"4', "lines.4.name"),
        ("find:", "Шмелёв", "find"),
    ],
)
def test_a_line_is_found_by_its_number_or_its_name(press, action, wanted, focus):
    assert press(action, find=wanted).context["form"].focus == focus


def test_a_wrong_list_is_removed_at_once(press):
    page = press("clear")
    assert (shown(page), page.context["form"].typed.as_data()["lines"]) == ([0, 1], [])
