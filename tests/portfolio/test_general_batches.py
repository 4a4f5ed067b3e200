"""Batch files for the samples of the general tariff. The premiums are those of cases/general.json."""

import csv

import pytest
from django.core.management import call_command

from tests.general import MOTOR, PROPERTY, TRAVEL

pytestmark = pytest.mark.usefixtures("general_samples")

YEAR = "2027-01-01,2027-12-31"


@pytest.fixture
def rate(tmp_path, capsys):
    def rate(request, *lines):
        source = tmp_path / "rows.csv"
        source.write_text("\n".join(lines))
        try:
            call_command("rate_file", request["product"], str(source), language="en")
        except SystemExit as stop:
            assert stop.code == 1  # noqa: PT017 (only a file with refused rows exits)
        out, summary = capsys.readouterr()
        return list(csv.DictReader(out.splitlines())), summary

    return rate


def test_several_risks_share_a_rows_sum_and_each_currency_has_its_total(rate):
    rows, summary = rate(
        PROPERTY,
        "start,end,risk,sum_insured,kind,currency",
        f"{YEAR},fire + water;nature,50000000,building,",
        f"{YEAR},fire,50000000,building,usd",
        f"{YEAR},fire,1000000,building,RUB",
    )
    assert [(row["rate"], row["premium"]) for row in rows] == [
        ("0.147", "73500.00"),
        ("0.096", "48000.00"),
        ("0.096", "3000.00"),
    ]
    assert "76,500.00\u00a0₽" in summary
    assert "48,000.00\u00a0$" in summary


def test_drivers_are_numbered_columns_and_a_fault_names_its_own(rate):
    car = f"{YEAR},liability,person,car,moscow,87,5000"
    rows, _ = rate(
        MOTOR,
        "start,end,risk,owner,vehicle,territory,power,k_tb,"
        "birth.1,experience.1,driver_class.1,birth.2,experience.2,driver_class.2",
        f"{car},2002-06-01,4,4,,,",
        f"{car},2002-06-01,4,4,1981-06-01,0,4",
        f"{car},,,,1981-06-01,,4",
    )
    assert [row["premium"] for row in rows] == ["11187.00", "14850.00", ""]
    assert "experience.2" in rows[2]["error"]


def test_a_declined_row_gives_the_rules_words_and_a_computed_fact_is_not_taken(rate):
    rows, _ = rate(
        PROPERTY,
        "start,end,risk,sum_insured,kind,building_age",
        f"{YEAR},water,50000000,building,",
        f"{YEAR},fire,50000000,building,5",
    )
    assert "fire" in rows[0]["error"].lower()
    assert "computed" in rows[1]["error"]


def test_the_rate_is_in_money_or_in_per_cent_as_its_risk_is(rate):
    trip = "2027-01-01,2027-01-10,1986-06-01"
    rows, _ = rate(TRAVEL, "start,end,birth,risk,sum_insured", f"{trip},medical,30000", f"{trip},baggage,1000")
    assert [(row["rate"], row["premium"]) for row in rows] == [("7.8", "7.80"), ("1.5", "15.00")]
