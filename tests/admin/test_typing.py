"""What a methodologist copies from paper is understood, and what a page writes into a box reads back."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.utils import translation

from office import form_fields
from office.intervals import Interval, Ranges
from office.parsing.errors import Unreadable
from office.text import Text
from tariffs.grids.headings import HeadingFormat
from tariffs.rating.inputs import Input, InputType
from tariffs.versions.compiling import facts_of
from tariffs.versions.formula_names import in_codes
from tests.admin.tab import Tab, route

FIGURES = [Decimal(text) for text in ("0.470", "1.125", "12.500", "123.456", "180.000", "1234.567", "50000", "1000")]
BANDS = [
    Interval(low, high, includes_low=includes or low is None)
    for figure in FIGURES
    for low, high in ((figure, figure), (figure, figure * 2), (figure, None), (None, figure))
    for includes in {True, low == high}
]
BOXES = [
    (form_fields.NumberField, FIGURES),
    (form_fields.PercentField, FIGURES),
    (form_fields.MeanField, FIGURES),
    (form_fields.ShareField, FIGURES),
    (form_fields.BandField, BANDS),
    (form_fields.CellField, [band for band in BANDS if band.is_closed]),
    (
        form_fields.RangesField,
        [Ranges((Interval(figure, figure), Interval(figure * 2, figure * 3))) for figure in FIGURES],
    ),
]


@pytest.mark.parametrize("language", ["ru", "en"])
@pytest.mark.parametrize(("kind", "values"), BOXES, ids=[kind.__name__ for kind, _ in BOXES])
def test_what_is_written_into_a_box_reads_back_with_its_digits(kind, values, language):
    with translation.override(language):
        for value in values:
            written = kind().prepare_value(value)
            assert str(kind().clean(written)) == str(value)
            assert not kind().has_changed(value, written)


@pytest.mark.parametrize(("language", "typed"), [("ru", "50,000"), ("ru", "123.456"), ("en", "123,456")])
def test_a_mean_that_may_be_in_thousands_is_still_refused(language, typed):
    with translation.override(language), pytest.raises(ValidationError):
        form_fields.MeanField().clean(typed)


def test_per_cent_signs_are_taken_in_the_term_table_and_the_allowed_loads(auditors, edit):
    assert edit(auditors, "term").send(month_1="25 %").left
    assert edit(auditors, "general").send(allowed_loads="20%–55%").left
    auditors.refresh_from_db()
    assert (str(auditors.term_rows.get(months=1).factor), str(auditors.allowed_loads)) == ("0.25", "20..55")


def measured_in(unit):
    return Input("x", Text("Икс"), InputType.DECIMAL, unit=Text(unit))


@pytest.mark.parametrize(
    ("unit", "typed", "band"),
    [
        ("лет", "от 1 года до 5 лет включительно", "1..5"),
        ("лет", "21 год и более", "[21, ∞)"),
        ("л. с.", "свыше 100 л. с.", "(100, ∞)"),
        ("км", "0–50 000км", "0..50000"),
    ],
)
def test_a_band_may_name_its_inputs_unit(unit, typed, band):
    assert str(HeadingFormat(measured_in(unit)).read(typed)) == band


@pytest.mark.parametrize(("unit", "typed"), [("лет", "до 6 месяцев"), ("м", "до 5 млн"), ("км", "до 50 тыс. км")])
def test_a_band_in_another_unit_is_refused(unit, typed):
    with pytest.raises(Unreadable):
        HeadingFormat(measured_in(unit)).read(typed)


@pytest.fixture
def inputs(passengers):
    for code, name in {"vehicle": "Вид транспорта", "seats": "Число мест", "mileage": "Число мест и пробег"}.items():
        passengers.inputs.filter(code=code).update(name_ru=name)
    passengers.inputs.get(code="vehicle").choices.filter(code="bus").update(name_ru="Автобус и такси до 3,5 т")
    return passengers.inputs


@pytest.mark.parametrize(
    ("language", "typed", "stored"),
    [
        ("ru", "=0,8 + число мест / 1 000", "0.8 + seats / 1000"),
        ("ru", "МИН(2,5; «Число мест и пробег»)", "min(2.5; mileage)"),
        ("ru", "Вид транспорта=Автобус и такси до 3,5 т и месяцы<>12", 'vehicle = "bus" and months <> 12'),
        ("ru", "не vehicle = rail или дни > 30", 'not vehicle = "rail" or days > 30'),
        ("ru", "max(1,5, seats)", "max(1,5, seats)"),
        ("en", "seats / 1,000", "seats / 1,000"),
    ],
)
def test_a_formula_in_words_is_put_into_codes_and_a_doubtful_comma_is_left(inputs, language, typed, stored):
    with translation.override(language):
        assert in_codes(typed, facts_of(inputs.instance), {}) == stored


def test_a_condition_in_words_is_saved_and_a_wrong_or_shared_name_is_refused(passengers, inputs, edit):
    factor = passengers.factors.get(code="general")
    assert edit(factor).send(required_when="Число мест > 50", allowed_when='vehicle!="rail"').left
    factor.refresh_from_db()
    assert (factor.required_when, factor.allowed_when) == ("seats > 50", 'vehicle!="rail"')
    assert "no choice “катер”" in edit(factor).send(required_when="Вид транспорта = Катер").fault("required_when")
    inputs.filter(code="mileage").update(name_ru="Число мест")
    assert "no input" in edit(factor).send(required_when="Число мест > 5").fault("required_when")


@pytest.mark.parametrize("page", ["version_compare", "version_publish"])
def test_the_difference_starts_with_the_base_rates_that_a_new_load_moves(auditors, edit, client, page):
    edit(auditors, "general").send(load="10")  # 0.4826 × 45 / 90, and so on
    rows = Tab(client, route(page, auditors.pk)).rows()
    assert rows[1] == ["Base rates that are charged"]
    assert [row[1:] for row in rows[2:5]] == [["0.48%", "0.24%"], ["0.18%", "0.09%"], ["0.11%", "0.05%"]]


def test_the_texts_that_a_methodology_lacks_are_named_before_publishing(auditors, edit, client):
    assert "Not written yet" not in edit(auditors).text
    assert "Not written yet: the sources of statistics" in edit(auditors, "document").send(sources_ru="").text
    assert "cannot be added after publishing" in Tab(client, route("version_publish", auditors.pk)).text
