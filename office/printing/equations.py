"""A formula as a Word equation (Office Math), which can be edited like any other."""

from collections.abc import Iterable

from docx.oxml.ns import qn
from docx.oxml.parser import OxmlElement, parse_xml
from docx.oxml.xmlchemy import BaseOxmlElement

from office.printing.notation import Brackets, Figure, FormulaNode, FormulaRow, Power, Ratio, Root, Sign, Symbol
from office.text import in_language

_CHOICES = (
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
    ' xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml">'
    '<mc:Choice Requires="w15"/><mc:Fallback/></mc:AlternateContent>'
)


def element(tag: str, *children: BaseOxmlElement, **attributes: str) -> BaseOxmlElement:
    """Make an element of a DOCX. Its attributes are in its own namespace."""
    prefix = tag.partition(":")[0]
    made: BaseOxmlElement = OxmlElement(tag, {qn(f"{prefix}:{name}"): value for name, value in attributes.items()})
    made.extend(children)
    return made


def word_equation(formula: FormulaNode, language: str, in_one_line: Iterable[BaseOxmlElement]) -> BaseOxmlElement:
    """Make an equation for Word, with the runs `in_one_line` for other programs, some of which would drop it."""
    choices: BaseOxmlElement = parse_xml(_CHOICES)
    choices[0].append(element("m:oMathPara", element("m:oMath", *_elements(formula, language))))
    choices[1].extend(in_one_line)
    return choices


def _elements(node: FormulaNode, language: str) -> list[BaseOxmlElement]:
    def slot(tag: str, inner: FormulaNode) -> BaseOxmlElement:
        return element(tag, *_elements(inner, language))

    match node:
        case FormulaRow(parts):
            return [made for part in parts for made in _elements(part, language)]
        case Symbol(letter, ""):
            made = _run(in_language(letter, language))
        case Symbol(letter, index):
            made = element("m:sSub", slot("m:e", Symbol(letter)), slot("m:sub", Figure(index)))
        case Figure(value):
            # As normal text, a decimal comma gets no space after it.
            made = _run(in_language(value, language), element("m:rPr", element("m:nor")))
        case Sign(sign):
            made = _run(sign)
        case Ratio(above, below):
            made = element("m:f", slot("m:num", above), slot("m:den", below))
        case Root(inner):
            square = element("m:radPr", element("m:degHide", val="1"))
            made = element("m:rad", square, element("m:deg"), slot("m:e", inner))
        case Power(base, exponent):
            made = element("m:sSup", slot("m:e", base), slot("m:sup", exponent))
        case Brackets(inner, pair):
            ends = element("m:dPr", element("m:begChr", val=pair[0]), element("m:endChr", val=pair[1]))
            made = element("m:d", ends, slot("m:e", inner))
    return [made]


def _run(text: str, *properties: BaseOxmlElement) -> BaseOxmlElement:
    content = element("m:t")
    content.text = text
    font = element("w:rPr", element("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math"))
    return element("m:r", *properties, font, content)
