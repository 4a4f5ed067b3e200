from tariffs.models.approvals import LateOrder, ReviewStep
from tariffs.models.factors import Cell, Factor, FactorRisk, TableColumn, TableRow
from tariffs.models.inputs import Choice, Input, InputList
from tariffs.models.insurer import Insurer
from tariffs.models.parts import ControlExample, Part, TermRow
from tariffs.models.payment_plans import PaymentPlan
from tariffs.models.products import Product, Version
from tariffs.models.risks import Peril, Risk
from tariffs.models.rules import Rule, RuleRisk
from tariffs.models.sections import Section

__all__ = [
    "Cell",
    "Choice",
    "ControlExample",
    "Factor",
    "FactorRisk",
    "Input",
    "InputList",
    "Insurer",
    "LateOrder",
    "Part",
    "PaymentPlan",
    "Peril",
    "Product",
    "ReviewStep",
    "Risk",
    "Rule",
    "RuleRisk",
    "Section",
    "TableColumn",
    "TableRow",
    "TermRow",
    "Version",
]
