"""What a factor's range and the keys of its table must be, for it to be worth saving."""

from office.intervals import Ranges
from office.text import Message, Wording
from tariffs.rating.inputs import InputType
from tariffs.rating.operations import Role
from tariffs.rating.tables import Table


def range_faults(allowed: Ranges | None, role: Role) -> list[Wording]:
    faults: list[Wording] = []
    for interval in allowed or ():
        if interval.low is None or interval.high is None:
            faults.append(Message("Give both ends of the range."))
        elif interval.low > interval.high:
            faults.append(Message("The range {range} is reversed: put the smaller number first.", range=interval))
        elif interval.low <= 0 and role is not Role.ADDITION:
            faults.append(Message("Only an addition may be 0 or less. Keep {value} above 0.", value=interval))
    return faults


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
