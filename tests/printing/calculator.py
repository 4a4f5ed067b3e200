"""A reader with a calculator: works out printed English formulas, knowing nothing of how they were made."""

import math
import re
from decimal import Decimal
from fractions import Fraction

from office.printing.blocks import Equation, outline
from office.printing.notation import as_text

_SIGNS = str.maketrans({"×": "*", "−": "-", "²": "**2", "√": "sqrt", ";": ",", ",": "", "%": "", "₽": "", "\u00a0": ""})


def printed_formulas(document):
    return [as_text(block.formula, "en") for block in outline(document) if isinstance(block, Equation)]


def sides_in_numbers(formula):
    """The value of each side that holds no symbol."""
    sides = (side.translate(_SIGNS) for side in re.split("[=≈]", formula))
    return [_value(side) for side in sides if not re.search(r"[^\W\d]", re.sub("sqrt|min|max", "", side))]


def to_kopecks(value):
    return Decimal(math.floor(value * 100 + Fraction(1, 2))) / 100


def _value(side):
    exact = re.sub(r"[\d.]+", lambda number: f"Fraction('{number.group()}')", side)
    return eval(exact, {"Fraction": Fraction, "sqrt": math.sqrt})
