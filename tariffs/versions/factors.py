"""What a factor reads, and what the keys of its table must be."""

from collections.abc import Mapping

from office.text import Message, Wording
from tariffs.models import Factor
from tariffs.rating.inputs import Input, InputType
from tariffs.rating.tables import Table
from tariffs.versions.mentions import facts_named


def list_read_by(factor: Factor, facts: Mapping[str, Input]) -> str:
    """Return the code of the list for each of whose members the factor is worked out, if there is one."""
    formulas = f"{factor.formula} {factor.required_when} {factor.allowed_when}"
    for code in (*factor.row_keys, factor.column_key, *facts_named(formulas)):
        if code in facts and facts[code].member_of:
            return facts[code].member_of
    return ""


def key_faults(shape: Table) -> dict[str, Wording]:
    """Say what is wrong with the keys of a table, by the field of the factor at which it is mended."""
    faults: dict[str, Wording] = {}
    codes = [key.code for key in shape.row_keys]
    if len(set(codes)) < len(codes):
        faults["row_keys"] = Message("Pick each fact once.")
    if shape.column_key and shape.column_key.code in codes:
        faults["column_key"] = Message("The row and the column must be picked by two different inputs.")
    if shape.interpolate and (len(codes) > 1 or shape.row_keys[0].type is InputType.CHOICE):
        faults["interpolate"] = Message("To interpolate, the rows must be picked by one number.")
    return faults
