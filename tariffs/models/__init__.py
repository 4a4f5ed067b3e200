from tariffs.models.factors import Cell, Factor, FactorRisk, TableColumn, TableRow
from tariffs.models.inputs import Choice, Input
from tariffs.models.insurer import Insurer
from tariffs.models.parts import ControlExample, Part, TermRow
from tariffs.models.products import Product, Version
from tariffs.models.risks import Peril, Risk

__all__ = [
    "Cell",
    "Choice",
    "ControlExample",
    "Factor",
    "FactorRisk",
    "Input",
    "Insurer",
    "Part",
    "Peril",
    "Product",
    "Risk",
    "TableColumn",
    "TableRow",
    "TermRow",
    "Version",
]
