"""Filters that show a cell of a file."""

from datetime import datetime
from decimal import Decimal

from django import template

from tariffs.language import Money
from tariffs.reading.writing import csv_text
from tariffs.speech import current_language, say

register = template.Library()


@register.filter
def shown(cell: object) -> str:
    if cell is None or isinstance(cell, bool | datetime):
        return csv_text(cell, russian=current_language() == "ru")
    return say(cell)


@register.filter
def is_number(cell: object) -> bool:
    return type(cell) in (Decimal, int, Money)
