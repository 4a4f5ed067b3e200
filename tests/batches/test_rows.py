"""A file's rows as requests, and their faults as cells."""

import pytest

from tariffs.batches import RowReader, read_batch
from tariffs.rating.pricing import try_price
from tests.rating.building import tariff_from

DRIVERS = """
risks: {damage: {approved_rate: "2"}}
lists: {drivers: {size: 0..3}}
inputs:
  licence: {type: choice, list: drivers, choices: {full: Полные, absent: "—"}}
  age: {type: whole, list: drivers, bounds: 18..99, required: "true"}
"""


@pytest.mark.parametrize(
    ("drivers", "column"), [("—,,,", "age.1"), ("full,30,—,", "age.2"), ("—,,full,30", "age.1"), (",,—,", "age.2")]
)
def test_a_fault_is_laid_to_a_member_whose_only_cell_is_a_choice_written_as_a_dash(drivers, column):
    tariff = tariff_from(DRIVERS)
    header = "start,end,risk,sum_insured,licence.1,age.1,licence.2,age.2"
    table = read_batch(f"{header}\n2027-01-01,2027-12-31,damage,1000,{drivers}\n".encode(), [tariff])
    reader, (row,) = RowReader(tariff, table), table.rows()
    (request,), _ = reader.read([row])
    assert column in reader.explain(row, try_price(tariff, request).faults).in_language("en")
