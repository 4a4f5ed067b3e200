from decimal import Decimal

import pytest

from office.faults import Code
from office.parsing.choices import ChoiceReader, normalize, read_choice
from office.parsing.errors import Unreadable
from office.text import Text

YES_OR_NO = {"yes": "yes", "no": "no"}
INJURIES = {"light": "light", normalize("Лёгкая травма"): "light", "1": "1"}


@pytest.mark.parametrize("typed", ["да", "Да", " ДА ", "yes", "TRUE", "ИСТИНА", "1", True, Decimal(1), 1.0])
def test_every_usual_yes_is_yes(typed):
    assert read_choice(typed, YES_OR_NO) == "yes"


@pytest.mark.parametrize("typed", ["нет", "No", "FALSE", "ЛОЖЬ", "0", False])
def test_every_usual_no_is_no(typed):
    assert read_choice(typed, YES_OR_NO) == "no"


@pytest.mark.parametrize("typed", ["легкая травма", " ЛЁГКАЯ\u00a0 травма", "Ле\u0308гкая травма", "Light"])
def test_case_yo_and_stray_spaces_make_no_difference(typed):
    assert read_choice(typed, INJURIES) == "light"


def test_a_number_cell_matches_a_numeric_code():
    assert read_choice(Decimal(1), INJURIES) == "1"


def test_an_unknown_choice_lists_the_known_ones():
    with pytest.raises(Unreadable, match="“да” is not one of the choices: light, 1") as refusal:
        read_choice("да", INJURIES)
    assert refusal.value.code == Code.UNKNOWN


def test_a_list_is_no_choice():
    with pytest.raises(Unreadable, match="not text"):
        read_choice(["yes"], YES_OR_NO)


def test_a_reader_takes_a_code_or_a_label_that_is_one_choices_alone():
    read = ChoiceReader({"USD": Text("Доллар", "Dollar"), "a": Text("Прочее"), "b": Text("прочее")})
    assert [read(typed) for typed in ("USD", "usd", " доллар", "DOLLAR", "b")] == ["USD"] * 4 + ["b"]
    with pytest.raises(Unreadable, match="not one of the choices"):
        read("Прочее")


def test_a_refusal_lists_only_the_first_of_many_choices():
    read = ChoiceReader({f"c{number}": Text(f"Город {number}") for number in range(20_000)})
    with pytest.raises(Unreadable, match=r"“Город 11” \(c11\), …\.$"):
        read("Нигде")
