from collections.abc import Sequence

from django import template
from django.utils.safestring import SafeString, mark_safe

from office.i18n import current_language
from office.printing.blocks import Column, Table, Total
from office.printing.notation import FormulaNode
from office.printing.pdf import inline_html
from office.printing.typesetting import formula_html

register = template.Library()


@register.filter
def inline(content: object) -> SafeString:
    """A block's words, escaped, with their letters and indices set as in the PDF."""
    return mark_safe(inline_html(content, current_language()))


@register.filter
def typeset(formula: FormulaNode) -> SafeString:
    return mark_safe(formula_html(formula, current_language()))


@register.filter
def with_columns(row: Sequence[object] | Total, table: Table) -> list[tuple[object, Column]]:
    return list(zip(row.cells if isinstance(row, Total) else row, table.columns, strict=True))
