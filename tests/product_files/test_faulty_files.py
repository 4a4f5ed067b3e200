import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tariffs.models import Product, Version
from tariffs.product_files import MAX_BYTES, FaultyFile, export_version, import_version
from tariffs.versions.checks import check_version, pricing_errors
from tariffs.versions.compiling import tariff_of
from tariffs.versions.examples import run_examples
from tests.product_files.cargo import CARGO, cargo_file
from tests.product_files.hull import HULL, hull_file

pytestmark = pytest.mark.django_db


def faults_of(content):
    with pytest.raises(FaultyFile) as caught:
        import_version(content)
    assert not Product.objects.exists()
    assert not Version.objects.exists()
    return caught.value.faults


def line_of(fragment, text):
    return text[: text.index(fragment)].count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "path", "said"),
    [
        ("load: 30", "laod: 30", "laod", "Did you mean “load”?"),
        ("load: 30", "load: thirty", "load", "“thirty” is not a number"),
        ("load: 30", "load: 1e999999", "load", "write the number out"),
        ("load: 30", "load: [30]", "load", "one value is due"),
        ("commission: 10", "colour: red", "colour", "Known here: name, description"),
        ("commission: 10", "load: 31", "load", "already given in line 10"),
        ("product: cargo", "product: Груз", "product", "lower-case Latin"),
        ("product: cargo", "product:", "product", "required"),
        ("table: classic", "table: student", "quantile_table", "classic, normal"),
        ("contracts: 10000", "contracts: 0", "contracts", "greater than or equal to 1"),
        ("contracts: 10000", "contracts: 5,000", "contracts", "ambiguous"),
        ("claims: 20", f"claims: {10**25}", "risks.theft.perils.1.claims", "less than or equal"),
        ("mean_payout: 50000", "mean_payout: 50,000", "risks.theft.perils.2.mean_payout", "ambiguous"),
        ("probability: 0.004", "probability: 3", "risks.theft.perils.2.probability", "not a probability"),
        ("  en: Cargo", "  de: Fracht", "name.de", "Known here: ru, en"),
        ("  en: Cargo", f"  en: {'x' * 201}", "name.en", "at most 200 characters"),
        ("  en: Cargo", '  en: "a\\0b"', "name.en", "cannot be printed"),
        ("{ru: Кража, en: Theft}", "{en: Only}", "risks.theft.name.ru", "required"),
        ("  12: 1.00", "  13: 1.00", "term_table.13", "less than or equal to 12"),
        ("  12: 1.00", "  011: 1.00", "term_table.011", "already given in line 25"),
        ("increase: yes", "increase: maybe", "endorsements.allows_risk_increase", "yes, no"),
        ("  damage:", "  Damage!:", "risks.Damage!", "lower-case Latin"),
        ("      no: Нет", "      no:", "inputs.guarded.choices.no.ru", "required"),
        ("default: 0", "default: none", "inputs.reloads.default", "not a number"),
        ("bounds: 0..10", "bounds: [0, 5, 10]", "inputs.reloads.bounds", "put it in quotes"),
        ("[theft]", "[fire]", "factors.guard.risks.1", "damage, theft"),
        ("row_input: distance", "row_input: length", "factors.route.row_input", "no “length”"),
        ("column_input: transport", "column_input: mode", "factors.route.column_input", "no “mode”"),
        ("| road       | sea  |", "| road | air |", "factors.route.table.3", "“air” is not one of"),
        ("| distance  ", "| [0, 1]", "factors.route.table.1", "must head the columns"),
        ("[501, 2000]", "far", "factors.route.table.1", "“far” is not a band"),
        ("| 1.10 |", "| dear |", "factors.route.table.3", "“dear” is neither"),
        ("| 1.00       | 1.10 |", "| 1.01 |", "factors.route.table.1", "1, where 2 are due"),
        ("| no  | 1   |", "|     | 1   |", "factors.guard.table.1", "needs its heading"),
        ("start: 2027-01-01", "start: soon", "examples.1.request.start", "soon"),
        ("{risk: damage, sum_insured: 1000000}", "{sum_insured: 1}", "examples.1.request.lines.1.risk", "required"),
        ("distance: 900", "distance: 900,5", "examples.1.request.inputs.5", "decimals with a dot"),
        ("load: 30", "load:30", "", "space after the colon"),
        ("format: 1", "format:\u00a01", "", "space after the colon"),
        ("bounds: 0..10", "bounds: [0, 10)", "", "in quotes: '[0, 100)'"),
        ("    kind: range", "\tkind: range", "", "plain spaces"),
        ("  en: Cargo", "  en: Cargo: all risks", "", "holds a colon"),
        ("  en: Cargo", '  en: "Cargo', "", "cannot be read as YAML"),
        ("  en: Cargo", "  en: Car\x07go", "", "U+0007"),
        ("load: 30", "load: !!python/name:os.system", "", "tags are not read"),
        ("load: 30", "[a]: 30", "", "one word"),
        ("format: 1", "format: 3\nnovelty: x", "format", "Upgrade Tarifnik"),
        ("format: 1", "format: one", "format", "is not a format"),
    ],
)
def test_a_fault_is_named_once_with_its_line_and_path(old, new, path, said):
    [fault] = faults_of(cargo_file(old, new))
    assert (fault.line, fault.path) == (line_of(old, CARGO), path)
    assert said in fault.in_language("en")


@pytest.mark.parametrize(
    ("old", "new", "path", "said"),
    [
        ("[RUB, EUR]", "[RUB, dollars]", "currencies.2", "ISO code"),
        ("load: 25", "premium_decimals: 1", "premium_decimals", "2, 0"),
        ("load: 25", "beyond_bounds: clip", "beyond_bounds", "refuse, hold"),
        ("decimals: 3", "decimals: 11", "final_rate_decimals", "less than or equal to 10"),
        ("0.5..2.5", "wide", "coefficient_bounds", "is not a band"),
        ("50; 50", "50; half", "payment_plans.halves.shares", "“half” is not a number"),
        ("0; 6", "0; 6.5", "payment_plans.halves.due_months", "whole"),
        ("agreement: less_load", "agreement: half", "endorsements.refunds.agreement", "pro_rata, less_load, none"),
        ("agreement: less_load", "agrement: none", "endorsements.refunds.agrement", "Did you mean “agreement”?"),
        ("100000..inf", "under 5", "risks.damage.sums", "neither a sum"),
        ("rate_unit: money", "rate_unit: roubles", "risks.roadside.rate_unit", "percent, money"),
        ("rate: 1500", "rate: 1,500", "risks.roadside.approved_rate", "ambiguous"),
        ("per: object", "per: cover", "inputs.vehicle.per", "object, quote"),
        ("type: choice\n    per", "type: list\n    per", "inputs.vehicle.type", "choice, whole, decimal, date"),
        ("formula: years(made)", "list: owners", "inputs.car_age.list", "Choose from: drivers"),
        ("required: yes\n  car_age", "default: 1899-12-31\n  car_age", "inputs.made.default", "1900"),
        ("role: base", "role: rate", "factors.rates.role", "coefficient, base, addition, term"),
        ("[vehicle, sum_insured]", "[vehicle, sum]", "factors.rates.row_input.2", "no “sum”"),
        ("[vehicle, sum_insured]", "[vehicle, age, days, count, months]", "factors.rates.row_input", "at most 4"),
        ("| vehicle | sum_insured |", "| vehicle |", "factors.rates.table.1", "each row input: vehicle, sum_insured"),
        ("| truck   | *  ", "| truck ", "factors.rates.table.1", "3, where 4 are due"),
        ("| truck   | *  ", "| truck | all", "factors.rates.table.2", "“all” is not a band"),
        ("| damage | theft |", "| damage | fire |", "factors.rates.table.4", "“fire” is not one of"),
        ("action: decline", "action: refuse", "rules.old.action", "decline, refer, warn"),
        ("{ru: Слишком старый., en", "{ru: Стар, увы, en", "rules.old.message.увы", "quote a text"),
        (
            "            - {risk: roadside}",
            "            - {rsk: a}",
            "examples.1.request.objects.1.covers.3.rsk",
            "“risk”?",
        ),
    ],
)
def test_a_fault_in_a_key_of_format_2_is_named_with_its_line_and_path(old, new, path, said):
    fault, *others = faults_of(hull_file(old, new))
    assert (fault.line, fault.path) == (line_of(old, HULL), path)
    assert said in fault.in_language("en")
    assert all(other.line == fault.line for other in others)


@pytest.mark.parametrize(
    ("edits", "said"),
    [
        (("      objects:", "      lines: [{risk: theft}]\n      objects:"), "not both"),
        ((HULL[HULL.index("      objects:") :], ""), "needs `lines` or `objects`"),
        (("row_input: franchise", "row_input: made"), "a date picks no row"),
        (("[damage, theft]", "[roadside]", "| 4.95 ", "| 4,950"), "ambiguous"),
    ],
)
def test_what_has_no_one_meaning_is_refused(edits, said):
    assert said in faults_of(hull_file(*edits))[0].in_language("en")


@pytest.mark.parametrize(
    ("limit", "said"),
    [
        ("grid.MAX_CELLS", "at most 1 cells"),
        ("importing.MAX_CHOICES", "at most 1 choices"),
        ("outline._MAX_EVENTS", "more keys"),
    ],
)
def test_what_passes_a_limit_is_refused(monkeypatch, limit, said):
    monkeypatch.setattr(f"tariffs.product_files.{limit}", 1)
    assert said in faults_of(HULL)[0].in_language("en")


def test_every_fault_is_named_in_the_order_of_the_file():
    text = cargo_file("load: 30", "load: x", "| 1.30 |", "| y |", "    kind: range\n", "", "  3: 0.40", "  3: z")
    assert [(fault.line, fault.path) for fault in faults_of(text)] == [
        (line_of("load: x", text), "load"),
        (line_of("3: z", text), "term_table.3"),
        (line_of("| y |", text), "factors.route.table.3"),
        (line_of("  packing:", text), "factors.packing.kind"),
    ]


def test_a_fault_reads_in_russian_too():
    [fault] = faults_of(cargo_file("contracts: 10000", "contracts: 0"))
    assert fault.in_language("ru").startswith("Строка 8, contracts: значение «0» недопустимо. Убедитесь")


ALIAS_BOMB = "format: 1\na0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 60))


@pytest.mark.parametrize(
    ("content", "said"),
    [
        (b"", "empty"),
        ("# only a comment\n", "empty"),
        ("start;end;risk\n1;2;3\n", "not a product file"),
        ('[{"format": 1}]', "not a product file"),
        (b"PK\x03\x04\x00\x00\x98\xd8\x00\xd8\x00", "not text"),
        (CARGO.encode() + "# Груз".encode("cp1251"), "mixes encodings"),
        (ALIAS_BOMB, "aliases"),
        ("format: 1\nname: " + "[" * 20 + "]" * 20, "nested too deeply"),
        ("format: 1\nname: " + "[" * 100_000, "Line 2: "),
        (f"{CARGO}---\n{CARGO}", "a second one"),
        (b"#" * (MAX_BYTES + 1), "at most 30 MB"),
        ("format: 1\n" + "".join(f"k{n}: 1\n" for n in range(600)), "stopped at 500 faults"),
    ],
    ids=lambda value: value if len(value) < 25 and isinstance(value, str) else "",
)
def test_what_is_not_a_product_file_is_refused_plainly(content, said):
    assert said in faults_of(content)[0].in_language("en")


VALUES = ["", "0", "-1", "5", "0.5", "100", "x", "[]", "{}", "[[a]]", "{a: b}", "9..1", "(1, 1)", "choice", "table"]
VALUES += ["*", "date", "yes", "base", "money", "drivers", "age", "risk", "1 / 0", "(0, inf)"]


@pytest.mark.parametrize("text", [CARGO, HULL], ids=["cargo", "hull"])
@settings(max_examples=70)
@given(data=st.data())
def test_a_mangled_file_is_refused_or_gives_a_draft_that_can_be_checked_and_exported(text, data):
    lines = dict(enumerate(text.splitlines()))
    numbers, values = st.integers(2, len(lines) - 1), st.none() | st.sampled_from(VALUES)
    changes = data.draw(st.dictionaries(numbers, values, min_size=1, max_size=2))
    for number, value in changes.items():
        head, mark, _ = lines[number].rstrip("| ").rpartition("|" if "| " in lines[number] else ":")
        lines[number] = "" if value is None else f"{head}{mark} {value}"
    try:
        draft = import_version("\n".join(lines.values()))
    except FaultyFile as error:
        messages = error.faults
    else:
        messages = [found.message for found in (*check_version(draft), *run_examples(draft))]
        assert pricing_errors(draft) or tariff_of(draft).risks
        exported = export_version(draft)
        assert export_version(import_version(exported)) == exported
    assert all(message.in_language(language) for message in messages for language in ("ru", "en"))
