"""Filters that show a cell of a file."""

from datetime import datetime
from decimal import Decimal

from django import template

from office.i18n import current_language, localize
from office.spreadsheets.writing import csv_text
from office.text import Money

register = template.Library()


@register.filter
def shown(cell: object) -> str:
    if cell is None or isinstance(cell, bool | datetime):
        return csv_text(cell, russian=current_language() == "ru")
    return localize(cell)


@register.filter
def is_number(cell: object) -> bool:
    return type(cell) in (Decimal, int, Money)
