import pytest

from tariffs.models import Cell, ControlExample, TermRow, Version
from tariffs.versions.differences import compare_versions
from tariffs.versions.drafts import copy_to_draft
from tariffs.versions.history import history_of
from tariffs.versions.titles import label_of
from tests.product_files.cargo import cargo, rows_of, section
from tests.product_files.fields import KEPT, NOT_CARRIED, unusual_value
from tests.product_files.hull import hull

pytestmark = pytest.mark.django_db

GENERAL, ROUTE = "General settings", "Coefficient “Route”"
NEAR, FAR = "      | [1, 500]    | 0.90       | -    |\n", "      | (2000, ∞)   | 1.20..1.40 | 1.30 |\n"


def differences(*edits, language="en", product=cargo):
    return [
        tuple(text and text.in_language(language) for text in (item.section, item.label, item.before, item.after))
        for item in compare_versions(product(), product(*edits))
    ]


def test_a_copy_of_any_sample_differs_in_nothing(samples, general_samples):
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
            (ROUTE, "Facts that pick the row", "Distance", "Reloads"),
        ),
        ("claims: 20", "claims: 25", ("Risk “Theft”", "Peril “Total”. Number of claims", "20", "25")),
        ("en: Sea", "en: Ship", ("Input “Transport”", "Choice “Ship”. Name (in English)", "Sea", "Ship")),
        (
            "      no: Нет\n",
            "      no: Нет\n      part: Отчасти\n",
            ("Input “Guarded”", "Choices", None, "Отчасти"),
        ),
        ("1.05..2", "1.05..3", ("Coefficient “Packing”", "Allowed range", "0.7–0.95 or 1.05–2", "0.7–0.95 or 1.05–3")),
        ("    risks: [theft]\n", "", ("Coefficient “Escort”", "Applies to", "Theft", "every risk")),
        ("| 0.8 |", "| 0.7 |", ("Coefficient “Escort”", "Cell “Да”", "0.8", "0.7")),
        ("1.20..1.40", "1.25", (ROUTE, "Cell “over 2,000” × “Road”", "1.20–1.40", "1.25")),
        ("| -    |", "| 1 |", (ROUTE, "Cell “from 1 to 500 inclusive” × “Sea”", None, "1")),
        ("(2000, ∞)", "[2001, ∞)", (ROUTE, "Table row “over 2,000”", "over 2,000", "2,001 or more")),
        (section("  packing:", "examples:"), "", ("Coefficient “Packing”", "Name", "Packing", None)),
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
        (GENERAL, "Order of the coefficients", "Route; Escort; Handling; Packing", "Route; Escort; Packing; Handling")
    ]


def test_a_new_part_shows_all_that_it_holds():
    added = compare_versions(cargo(section("  guard:", "  handling:"), ""), cargo())
    assert {item.kind for item in added} == {"added"}
    shown = {item.label.in_language("en"): item.after.in_language("en") for item in added}
    assert shown.items() >= {"Kind": "taken from a table", "Applies to": "Theft", "Cell “Нет”": "1"}.items()


def test_a_changed_request_of_an_example_is_shown():
    assert differences("distance: 900", "distance: 901") == [("Control examples", "Морем. Distance", "900", "901")]


RATES, EXAMPLES, PLAN = "Base rate “Rates”", "Control examples", "Payment plan “Halves”"


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("[RUB, EUR]", "[RUB, USD]", (GENERAL, "Currencies", "RUB; EUR", "RUB; USD")),
        ("50; 50", "49.5; 50.5", (PLAN, "Shares of the premium, %", "50; 50", "49.5; 50.5")),
        (
            "months >= 12",
            "months > 6",
            (PLAN, "Allowed only when", "the term in months is at least 12", "the term in months is more than 6"),
        ),
        ("size: 0..4", "size: 1..4", ("List “Drivers”", "Number of members", "0–4", "1–4")),
        ("default: no", "default: yes", ("Input “Tracker”", "Default value", "Нет", "Да")),
        ("-0.5", "-0.4", ("Addition “Tracked”", "Formula", "−0.5", "−0.4")),
        ("| 3.15 ", "| 3.2 ", (RATES, "Cell “Truck” × “any value” × “Theft”", "3.15", "3.2")),
        (
            "| *  ",
            "| (0, 9] ",
            (RATES, "Table row “Truck × any value”", "Truck × any value", "Truck × over 0 up to 9 inclusive"),
        ),
        (
            "car_age > 15",
            "age > 15",
            ("Rule “Too old.”", "When", "“Vehicle's age” is more than 15", "“Age” is more than 15"),
        ),
        ("    risks: [theft]\nexamples", "examples", ("Rule “Too old.”", "Applies to", "Theft", "every risk")),
        ("experience: 20", "experience: 21", (EXAMPLES, "Два водителя. Drivers, No. 2. Experience", "20", "21")),
        ("vehicle: car,", "vehicle: truck,", (EXAMPLES, "Два водителя. Insured objects, No. 1. Type", "Car", "Truck")),
        (
            "{risk: roadside}",
            "{risk: roadside, coefficients: {underwriter: 1.1}}",
            (EXAMPLES, "Два водителя. Insured objects, No. 1. Risks, No. 3. Assessment", None, "1.1"),
        ),
    ],
)
def test_a_change_in_a_general_tariff_is_told_by_names_and_not_by_codes(old, new, expected):
    assert differences(old, new, product=hull) == [expected]


@pytest.mark.parametrize("product", [cargo, hull])
def test_every_field_that_is_edited_shows_in_the_differences_and_in_the_history(product):
    """Also a field that is added later."""
    original = product()
    draft = copy_to_draft(original)
    labels = set()
    for row in rows_of(draft):
        if isinstance(row, Cell | TermRow | ControlExample):  # these are told by their places
            continue
        for number, field in enumerate(row._meta.fields):
            if not field.is_relation and field.name not in {*NOT_CARRIED, *KEPT, "starts_on"}:
                value = field.to_python(unusual_value(field, number))
                if value != getattr(row, field.name):
                    setattr(row, field.name, value)
                    labels.add(label_of(row, field.name).in_language("en"))
        row.save()
    assert len(labels) > 80
    for changes in (compare_versions(original, draft), [entry.change for entry in history_of(draft)]):
        shown = "\n".join(change.label.in_language("en") for change in changes if change.after is not None)
        assert [label for label in labels if label not in shown] == []


def test_of_very_many_differences_in_one_part_the_rest_are_counted(monkeypatch):
    monkeypatch.setattr("tariffs.versions.differences.comparing.MAX_IN_SECTION", 1)
    assert differences("0.90       |", "0.91 |", "| 1.10 |", "| 1.11 |", "| 1.30 |", "| 1.31 |")[1:] == [
        (ROUTE, "Further differences, not listed", None, "2")
    ]


def test_the_line_ends_of_a_browser_are_no_difference():
    old, new = cargo(), cargo()
    Version.objects.filter(pk=old.pk).update(sources_ru="раз\nдва")
    Version.objects.filter(pk=new.pk).update(sources_ru="раз\r\nдва")
    assert compare_versions(old, new) == []
