"""The path under which released migrations import the model fields. New code imports `office.model_fields`."""

from office.model_fields import (
    AmountField,
    BandField,
    CellField,
    FigureField,
    KopecksField,
    PercentField,
    ProbabilityField,
    RangesField,
)

__all__ = [
    "AmountField",
    "BandField",
    "CellField",
    "FigureField",
    "KopecksField",
    "PercentField",
    "ProbabilityField",
    "RangesField",
]
