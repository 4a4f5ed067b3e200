"""The operations that make a rate. Each applies itself to a cover, and describes itself as neutral data."""

from tariffs.rating.operations.factors import Factor
from tariffs.rating.operations.operation import (
    Description,
    Equation,
    Explanation,
    Offer,
    Operation,
    Role,
    Scale,
    SourceKind,
)
from tariffs.rating.operations.order import RESERVED_CODES, build_operations
from tariffs.rating.operations.rules import Rule, RuleAction
from tariffs.rating.operations.sources import FormulaSource, RangeSource, Source
from tariffs.rating.operations.table_source import TableSource

__all__ = [
    "RESERVED_CODES",
    "Description",
    "Equation",
    "Explanation",
    "Factor",
    "FormulaSource",
    "Offer",
    "Operation",
    "RangeSource",
    "Role",
    "Rule",
    "RuleAction",
    "Scale",
    "Source",
    "SourceKind",
    "TableSource",
    "build_operations",
]
