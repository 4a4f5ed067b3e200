"""The checks of what format 2 adds."""

import pytest

from tariffs.models import TableRow, Version
from tariffs.versions.checks import check_version
from tariffs.versions.compiling import tariff_of
from tests.product_files.cargo import cargo
from tests.product_files.hull import hull, section

pytestmark = pytest.mark.django_db

TRUCKS = "      | truck   | *           | 2.86   | 3.15  |\n"
SMALL_CARS = "      | car     | (0, 500000] | 4.95   | 3.00  |\n"
THEFT, ROADSIDE = "en: Theft}", "approved_rate: 1500"
SECOND_LIST = ("lists:\n  drivers:", "lists:\n  owners: {name: Владельцы}\n  drivers:")
OWNED = (*SECOND_LIST, "  car_age:", "  share: {name: Доля, type: whole, list: owners, default: 1}\n  car_age:")
NO_LOAD = ("load: 25\n", "", ", agreement: less_load", "")
SUM_CHANGE = ("  amendments: days", "  allows_sum_change: yes")


def added(after, line):
    return after, f"{after}\n    {line}"


def top(line):
    return "term_rule: months", f"term_rule: months\n{line}"


def new_factor(text):
    return "  underwriter:\n", f"  x: {{name: Икс, {text}}}\n  underwriter:\n"


def rows(*lines):
    return "".join(f"      | {line} | 1 | 1 |\n" for line in lines)


# Each fixture is the clean product with one mistake: the code, its subject or field, a word of the message, the edits.
ERRORS = [
    ("bad_currency", "currencies", "RUB is listed twice", "[RUB, EUR]", "[RUB, RUB]"),
    ("bad_bounds", "coefficient_bounds", "both ends", "0.5..2.5", "0.5..inf"),
    ("bad_bounds", "damage", "both ends", "2..12", "(2, 12]"),
    ("reversed_range", "coefficient_bounds", "reversed", "0.5..2.5", "2.5..0.5"),
    ("reversed_range", "damage", "Allowed sums", "100000..inf", "500..100"),
    ("not_positive", "coefficient_bounds", "above 0", "0.5..2.5", "-1..2"),
    ("not_positive", "minimum_premium", "negative", "premium: 5000", "premium: -1"),
    ("not_positive", "damage", "sum insured", "100000..inf", "0"),
    ("not_positive", "rates", "A base rate must be above 0", "| 2.86 ", "| 0 "),
    ("not_positive", "season", "0–0.9", "0.3..0.9", "0..0.9"),
    ("not_positive", "any_driver", "gives 0", "formula: 1.4", "formula: 1 - 1"),
    ("bad_default", "damage", "100,000 or more", *added("sums: 100000..inf", "default_sum: 5")),
    ("bad_load", "load", "“Refund by agreement”", "load: 25\n", ""),
    ("bad_load", "load", "“Commission", *NO_LOAD, *top("commission: 5")),
    ("bad_load", "load", "“Loads that a quote", *NO_LOAD, *top("allowed_loads: 5..10")),
    ("bad_load", "load", "less the load", *NO_LOAD, "  amendments: days", "  termination_keeps_load: yes"),
    ("flawed_statistics", "theft", "no base rate", "[damage, theft]", "[damage]"),
    ("zero_rate", "roadside", "and it is 0.", ROADSIDE, "approved_rate: 0"),
    ("bad_endorsement", "allows_sum_change", "proportional", *SUM_CHANGE),
    ("bad_payment_plan", "halves", "come to 99%", "50; 50", "50; 49"),
    ("bad_payment_plan", "halves", "above 0", "50; 50", "100; 0"),
    ("bad_payment_plan", "halves", "Shares: 2; months: 1", "0; 6", "0"),
    ("bad_payment_plan", "halves", "rising", "0; 6", "6; 0"),
    ("bad_payment_plan", "halves", "from 0", "0; 6", "-1; 6"),
    ("reserved_code", "single", "reserved", "  halves:", "  single:"),
    ("reserved_code", "count", "reserved", "lists:\n  drivers:", "lists:\n  count: {name: Икс}\n  drivers:"),
    ("bad_formula", "halves", "no input “term”", "months >= 12", "term >= 12"),
    ("bad_formula", "old", "no choice “fire”", "car_age > 15", 'covered("fire")'),
    ("bad_formula", "old", "no function “abs”", "car_age > 15", "abs(car_age) > 15"),
    ("bad_formula", "old", "years(birth)", "car_age > 15", "made > 15"),
    ("bad_formula", "car_age", "above its own, and “birth”", "years(made)", "years(birth)"),
    ("bad_formula", "car_age", "above its own, and “car_age”", "years(made)", "car_age + 1"),
    ("bad_formula", "car_age", "no input “weight”", "years(made)", "weight"),
    ("bad_formula", "x", "gives a number", "factors:", "  x: {name: Икс, type: date, formula: '1'}\nfactors:"),
    ("bad_formula", "any_driver", "divides by zero", "formula: 1.4", "formula: 1 / 0"),
    ("constant_formula", "x", "names no input", *new_factor("kind: formula, formula: 2")),
    ("bad_list", "drivers", "room for none", "0..4", "51..60"),
    ("bad_list", "drivers", "room for none", "0..4", "4..1"),
    ("bad_list", "driver", "nobody can choose", "| 1.5  ", "| 1.4..1.6"),
    ("bad_list", "season", "nobody can choose", "months < 12", "age < 25"),
    ("bad_list", "halves", "whole quote", "months >= 12", "age > 20"),
    ("bad_list", "wear", "several lists", *OWNED, "min(car_age, 10)", "min(age, share)"),
    ("bad_list", "old", "several lists", *OWNED, "car_age > 15", "age > share"),
    ("bad_list", "age", "several lists", *OWNED, "years(birth)", "years(birth) + share"),
    ("bad_interpolation", "deductible", "“from 3 to 4 inclusive” is not", "| 3 | 0.8", "| 3..4 | 0.8"),
    ("bad_interpolation", "deductible", "“1” is not", "| 3 | 0.8", "| 1 | 0.8"),
    ("bad_interpolation", "deductible", "“any value” is not", "| 5 | 0.75", "| * | 0.75"),
    ("bad_interpolation", "deductible", "not a range", "| 0.75 |", "| 0.7..0.8 |"),
    ("bad_interpolation", "rates", "one number must pick", *added("role: base", "interpolate: yes")),
    ("overlap", "rates", "Both hold: Car × 500,000.", "(500000, ∞)", "[500000, ∞)"),
    ("overlap", "rates", "before it, by “Truck × any value”", TRUCKS, TRUCKS + rows("truck | 1..5")),
    ("overlap", "rates", "never taken", TRUCKS, TRUCKS + TRUCKS),
    ("overlap", "rates", "“Car × from 1 to 9", SMALL_CARS, rows("* | 1..5", "* | (5, 10]", "car | 1..9")),
    ("overlap", "driver", "Table column “3 or more”", "[0, 2]", "*"),
]
WARNINGS = [
    ("optional_fact", "old", "“Date made”", "required: yes\n  car_age", "per: object\n  car_age"),
    ("optional_fact", "old", "“Franchise”", "car_age > 15", "franchise > 4", "action: decline", "action: refer"),
    ("optional_fact", "old", "“Sum insured”", "car_age > 15", "sum_insured > 1", "[theft]\nexamples", "\nexamples"),
    ("beyond_bounds", "coefficient_bounds", "no coefficients", "0.5..2.5", "1.1..2.5"),
    ("beyond_bounds", "roadside", "1,500 is already beyond", *added(ROADSIDE, "rate_bounds: 1..1000")),
    ("rounded_away", "roadside", "0.0004 rounds to zero", ROADSIDE, "approved_rate: 0.0004"),
    ("rate_above_100", "rates", "286%", "| 2.86 ", "| 286 "),
    (
        "mixed_units",
        "tracked",
        "one kind",
        *('    risks: [theft]\n    allowed_when: tracker == "yes"\n', ""),
        "months < 12",
        'tracker == "no"',
    ),
    (
        "never_applied",
        "x",
        "“Rates” comes before it",
        *new_factor("role: base, kind: range, allowed: 1..2, risks: theft"),
    ),
    (
        "never_applied",
        "season",
        "“Икс” comes",
        "  season:",
        "  x: {name: Икс, role: term, kind: formula, formula: days}\n  season:",
    ),
    ("endless_cooling_off", "cooling_off_days", "no length", "agreement: less_load", "cooling_off: pro_rata"),
    (
        "gap",
        "rates",
        "Rows “Car”. No band holds these values of “Sum insured”: over 500,000 up to 600,000",
        "(500000, ∞)",
        "(600000, ∞)",
    ),
    ("missing_choice", "rates", "“Truck”", TRUCKS, ""),
    ("missing_choice", "rates", "“Roadside”", "[damage, theft]", "[damage, theft, roadside]", f"    {ROADSIDE}\n", ""),
    (
        *("missing_choice", "rates", "no row for “Truck × Нет”", "[vehicle, sum_insured]", "[vehicle, tracker]"),
        *(
            section("      | vehicle |", "  tracked:"),
            "      | | | damage | theft |\n" + rows("car | *", "truck | yes"),
        ),
    ),
    ("unused_input", "owners", "No input is asked", *SECOND_LIST),
    ("unused_setting", "term_beyond_year", "does not use the table", *top("term_beyond_year: months")),
    (
        "unused_setting",
        "beyond_bounds",
        "no bounds",
        "coefficient_bounds: 0.5..2.5",
        "beyond_bounds: hold",
        "    rate_bounds: 2..12\n",
        "",
    ),
    ("unused_setting", "allows_termination", "not allowed", "  allows_termination: yes\n", ""),
    ("unused_setting", "cooling_off_days", "no refund", "  amendments: days", "  cooling_off_days: 14"),
    ("unused_setting", "theft", "always taken from “Rates”", *added(THEFT, "approved_rate: 2")),
    ("unused_setting", "theft", "no statistics", *added(THEFT, "reference_rate: 2")),
    ("unused_setting", "car_age", "it is computed", *added("years(made)", "default: 1")),
    ("unused_setting", "car_age", "no input of that list", *added("years(made)", "list: drivers")),
    ("unused_setting", "birth", "each member", *added("en: Born}", "per: object")),
    ("unused_setting", "made", "“Allowed values”", *added("en: Date made}", "bounds: 1..2")),
    ("unused_setting", "wear", "“Interpolate", *added("en: Wear}", "interpolate: yes")),
    ("unused_setting", "rates", "required wherever", *added("role: base", "required_when: months > 1")),
]


def name(fixture):
    return f"{fixture[0]}-{fixture[1]}"


def found(version):
    return [(finding.code, finding.subject or finding.field) for finding in check_version(version)]


@pytest.mark.parametrize("fixture", ERRORS, ids=name)
def test_a_mistake_is_one_error(fixture):
    code, subject, said, *edits = fixture
    [error] = (finding for finding in check_version(hull(*edits)) if finding.is_error)
    assert (error.code, error.subject or error.field) == (code, subject)
    assert said in error.message.in_language("en")


@pytest.mark.parametrize("fixture", WARNINGS, ids=name)
def test_a_doubt_is_one_warning_and_the_draft_still_compiles(fixture):
    code, subject, said, *edits = fixture
    draft = hull(*edits)
    [warning] = check_version(draft)
    assert (warning.level, warning.code, warning.subject or warning.field) == ("warning", code, subject)
    assert said in warning.message.in_language("en")
    assert tariff_of(draft).descriptions


@pytest.mark.parametrize(
    "edits",
    [
        NO_LOAD,
        ("0.5..2.5", "0..1"),
        ("0..4", "1..inf"),
        ("100000..inf", "0..inf"),
        ("formula: -0.5", "formula: 0"),
        new_factor("role: addition, kind: range, allowed: -1..0, risks: theft"),
        new_factor("kind: formula, formula: 2, risks: theft"),
        ("1 + 0.05 * min(car_age, 10)", "round(1 + car_age / 7, 1) + ceil(0.1) - floor(days / 1000)"),
        (TRUCKS, rows("truck | 1..5") + TRUCKS),
        (TRUCKS, TRUCKS + rows("* | *")),  # it holds a missing fact
        (TRUCKS, rows("truck | any value") + TRUCKS),
        (SMALL_CARS, rows("* | 1..5") + SMALL_CARS),
        ("(500000, ∞)", "(600000, ∞)", TRUCKS, TRUCKS + rows("* | *")),
        (TRUCKS, "", "role: base", 'role: base\n    allowed_when: vehicle == "car"'),
        ("type: decimal", "type: whole", "| 1 | 0.9", "| 0.5 | 0.9"),
        ("car_age > 15", "franchise > 4", "action: decline", "action: warn"),
        ("car_age > 15", 'tracker == "no" or age < 20 or drivers > 2'),
        ("  car_age:", "  currency: {name: Валюта, type: whole, formula: days, bounds: 1..999}\n  car_age:"),
    ],
)
def test_what_the_format_allows_raises_nothing(edits):
    assert found(hull(*edits)) == []


@pytest.mark.parametrize(
    ("edits", "expected"),
    [
        (("load: 30\n", "", "commission: 10\n", "", "allowed_loads: 20..30\n", ""), [("bad_load", "load")]),
        (("contracts: 10000\n", ""), [("flawed_statistics", "contracts")]),
        (("contracts: 10000\n", "", *added("en: Damage}", "contracts: 9000")), [("flawed_statistics", "contracts")]),
        (added("en: Damage}", "rate_unit: money"), [("mixed_units", "damage")]),
    ],
)
def test_statistics_need_the_load_and_n_and_give_a_rate_in_per_cent(edits, expected):
    assert found(cargo("format: 1", "format: 2", *edits)) == expected


def test_what_admin_or_a_file_would_refuse_is_an_error_too(monkeypatch):
    draft = hull()
    Version.objects.filter(pk=draft.pk).update(currencies=["rub"])
    draft.inputs.filter(code="made").update(default="1 May")
    draft.factors.filter(code="deductible").update(row_keys=["made"])
    TableRow.objects.filter(headings=["truck", "*"]).update(headings=["truck"])
    errors = [("bad_currency", "currencies"), ("bad_default", "made"), ("wrong_heading", "rates")]
    assert found(draft)[:4] == [*errors, ("wrong_heading", "deductible")]
    monkeypatch.setattr("tariffs.versions.checks.tables.MAX_CELLS", 5)
    monkeypatch.setattr("tariffs.versions.checks.inputs.MAX_CHOICES", 1)
    assert {("too_large", "rates"), ("too_large", "vehicle")} <= set(found(draft))


def test_of_many_findings_alike_only_the_first_are_listed():
    findings = check_version(hull(TRUCKS, TRUCKS * 100))
    assert [finding.code for finding in findings] == ["overlap"] * 21
    assert "Only the first are listed" in findings[-1].message.in_language("en")
