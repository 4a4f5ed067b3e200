import pytest

from tariffs.models import Version
from tariffs.versions.differences import compare_versions
from tariffs.versions.drafts import copy_to_draft
from tests.product_files.cargo import cargo, section

pytestmark = pytest.mark.django_db

GENERAL, ROUTE = "General settings", "Coefficient “Route”"
NEAR, FAR = "      | [1, 500]    | 0.90       | -    |\n", "      | (2000, ∞)   | 1.20..1.40 | 1.30 |\n"


def differences(*edits, language="en"):
    return [
        tuple(text and text.in_language(language) for text in (item.section, item.label, item.before, item.after))
        for item in compare_versions(cargo(), cargo(*edits))
    ]


def test_a_copy_of_any_sample_differs_in_nothing(samples):
    for version in Version.objects.published():
        assert compare_versions(version, copy_to_draft(version)) == []


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("load: 30", "load: 35", (GENERAL, "Load f, %", "30", "35")),
        ("commission: 10\n", "", (GENERAL, "Commission within the load, %", "10", None)),
        ("increase: yes", "increase: no", (GENERAL, "Increase of risk", "yes", "no")),
        ("  3: 0.40", "  3: 0.45", ("Term table", "3 months", "0.40", "0.45")),
        ("ratio: 0.250", "ratio: 0.25", ("Risk “Damage”", "Payout ratio Sb / S", "0.250", "0.25")),
        ("en: Theft", "en: Loss", ("Risk “Loss”", "Name (in English)", "Theft", "Loss")),
        ("en: Guarded", "en: Guard", ("Input “Guard”", "Name (in English)", "Guarded", "Guard")),
        (
            section("row_input: distance", "| road  "),
            section("row_input: distance", "| road  ").replace("distance", "reloads"),
            (ROUTE, "Input that picks the row", "Distance (distance)", "Reloads (reloads)"),
        ),
        ("claims: 20", "claims: 25", ("Risk “Theft”", "Peril “Total”. Number of claims", "20", "25")),
        ("en: Sea", "en: Ship", ("Input “Transport”", "Choice “Ship”. Name (in English)", "Sea", "Ship")),
        (
            "      no: Нет\n",
            "      no: Нет\n      part: Отчасти\n",
            ("Input “Guarded”", "Choice “Отчасти”", None, "part"),
        ),
        ("1.05..2", "1.05..3", ("Coefficient “Packing”", "Allowed range", "0.7–0.95 or 1.05–2", "0.7–0.95 or 1.05–3")),
        ("    risks: [theft]\n", "", ("Coefficient “Escort”", "Applies to", "Theft (theft)", "every risk")),
        ("| 0.8 |", "| 0.7 |", ("Coefficient “Escort”", "Cell “Да”", "0.8", "0.7")),
        ("1.20..1.40", "1.25", (ROUTE, "Cell “over 2,000” × “Road”", "1.20–1.40", "1.25")),
        ("| -    |", "| 1 |", (ROUTE, "Cell “from 1 to 500 inclusive” × “Sea”", None, "1")),
        ("(2000, ∞)", "[2001, ∞)", (ROUTE, "Table row “over 2,000”", "over 2,000", "2,001 or more")),
        (section("  packing:", "examples:"), "", ("Coefficient “Packing”", "Code", "packing", None)),
        ("8910.00", "9000", ("Control examples", "Морем", "8,910.00\xa0₽", "9,000.00\xa0₽")),
    ],
)
def test_one_change_is_one_difference_from_what_to_what(old, new, expected):
    assert differences(old, new) == [expected]


def test_a_difference_reads_in_russian():
    assert differences("| 1.30 |", "| 1.35 |", language="ru") == [
        ("Коэффициент «Маршрут»", "Ячейка «свыше 2\xa0000» × «Судно»", "1,30", "1,35")
    ]


def test_a_removed_row_leaves_the_rows_below_it_unchanged():
    assert differences(NEAR, "") == [
        (ROUTE, "Table row “from 1 to 500 inclusive”", "from 1 to 500 inclusive", None),
        (ROUTE, "Cell “from 1 to 500 inclusive” × “Road”", "0.90", None),
    ]


def test_a_new_order_changes_no_cell():
    assert [label for _, label, _, _ in differences(NEAR, "", FAR, FAR + NEAR)] == ["Order of the rows"]
    handling = section("  handling:", "  packing:")
    assert differences(handling, "", "examples:", f"{handling}examples:") == [
        (GENERAL, "Order of the coefficients", "route, guard, handling, packing", "route, guard, packing, handling")
    ]


def test_a_new_part_shows_all_that_it_holds():
    added = compare_versions(cargo(section("  guard:", "  handling:"), ""), cargo())
    assert {item.kind for item in added} == {"added"}
    shown = {item.label.in_language("en"): item.after.in_language("en") for item in added}
    assert shown.items() >= {"Kind": "taken from a table", "Applies to": "Theft (theft)", "Cell “Нет”": "1"}.items()


def test_a_changed_request_of_an_example_is_shown():
    [(_, label, before, after)] = differences("distance: 900", "distance: 901")
    assert (label, "distance: 900" in before, "distance: 901" in after) == ("Морем. Request", True, True)


def test_the_line_ends_of_a_browser_are_no_difference():
    old, new = cargo(), cargo()
    Version.objects.filter(pk=old.pk).update(sources_ru="раз\nдва")
    Version.objects.filter(pk=new.pk).update(sources_ru="раз\r\nдва")
    assert compare_versions(old, new) == []
