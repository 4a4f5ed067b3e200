"""A formula as HTML.

Its top line is real text, which wraps and can be searched. ziamath draws what text cannot show: fractions,
roots, and letters in mathematical italic. Both use the same font.
"""

from base64 import b64encode
from functools import lru_cache
from html import escape
from typing import assert_never
from xml.etree.ElementTree import Element, tostring

from office.printing.engine import FORMULA_URL, PRINTING_LOCK
from office.printing.notation import (
    Brackets,
    Figure,
    FormulaNode,
    FormulaRow,
    Power,
    Ratio,
    Root,
    Sign,
    Symbol,
    as_text,
    row,
    spread_out,
)
from office.text import in_language

SIZE_PT = 11  # as `.formula` in paper.css
# A part of a formula that is past either limit is spread along the line, where it can wrap.
_LONGEST_PICTURE = 110  # characters
_MOST_WORK = 300


def formula_html(node: FormulaNode, language: str) -> str:
    """Write a formula as text, with a picture for each part that text cannot show."""
    match node:
        case FormulaRow(parts):
            return "".join(formula_html(part, language) for part in parts)
        case Sign(sign):
            return "; " if sign == ";" else f"\u00a0{sign} "
        case Figure():
            return escape(as_text(node, language))
        case Brackets(inner) if not _is_tall(inner):
            return formula_html(spread_out(node), language)
    if _work(node) > _MOST_WORK or len(as_text(node, language)) > _LONGEST_PICTURE:
        return formula_html(spread_out(node), language)
    return _picture(node, language)


def _is_tall(node: FormulaNode) -> bool:
    match node:
        case FormulaRow(parts):
            return any(map(_is_tall, parts))
        case Brackets(inner) | Power(inner, _):
            return _is_tall(inner)
    return isinstance(node, Ratio | Root)


def _work(node: FormulaNode) -> int:
    """Estimate the cost of drawing. ziamath lays every row out twice, so it doubles with each level."""
    match node:
        case FormulaRow(parts):
            return 2 * sum(map(_work, parts))
        case Root(inner) | Brackets(inner):
            return 2 * _work(inner)
        case Ratio(first, second) | Power(first, second):
            return _work(first) + _work(second) + 2
    return 1


@lru_cache(maxsize=512)
def _picture(node: FormulaNode, language: str) -> str:
    """Draw a part of a formula as an image that sits on the line of the text."""
    from ziamath.config import config
    from ziamath.zmath import Math

    math = Element("math", display="block")
    math.append(_mathml(node, language))
    for fraction in math.iter("mfrac"):
        fraction.set("displaystyle", "true")  # or a fraction within a fraction would shrink
    with PRINTING_LOCK:
        config.svg2, config.precision = False, 2  # WeasyPrint misplaces SVG 2 symbols
        svg = Math(math, size=SIZE_PT, margin=0.4).svgxml()
    _, top, width, height = map(float, svg.attrib["viewBox"].split())
    source = FORMULA_URL + b64encode(tostring(svg)).decode()
    style = f"width:{width}pt;vertical-align:{-(top + height):.2f}pt"
    return f'<img alt="{escape(as_text(node, language))}" style="{style}" src="{source}">'


def _mathml(node: FormulaNode, language: str) -> Element:
    def parent(tag: str, *children: FormulaNode) -> Element:
        element = Element(tag)
        element.extend(_mathml(child, language) for child in children)
        return element

    def leaf(tag: str, value: object, **attributes: str) -> Element:
        element = Element(tag, attributes)
        element.text = in_language(value, language)
        return element

    match node:
        case Symbol(letter, ""):
            return leaf("mtext", letter, mathvariant="italic")
        case Symbol(letter, index):
            return parent("msub", Symbol(letter), Figure(index))
        case Figure(value):
            return leaf("mn", value, mathvariant="normal")
        case Sign(sign):
            return leaf("mo", sign)
        case FormulaRow(parts):
            return parent("mrow", *parts)
        case Ratio(above, below):
            return parent("mfrac", above, below)
        case Root(inner):
            return parent("msqrt", inner)
        case Power(base, exponent):
            return parent("msup", base, exponent)
        case Brackets(inner, pair):
            return parent("mrow", Sign(pair[0]), *row(inner).parts, Sign(pair[1]))
    assert_never(node)
