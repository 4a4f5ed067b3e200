"""The words by which a person tells a total, a caption, a signature, a unit or a name from the rest of a sheet."""

import re
from datetime import date
from functools import lru_cache

from office.parsing.cells import BrokenCell, Cell, cell_text, is_empty
from office.parsing.choices import normalize
from office.parsing.dates import looks_like_date
from office.parsing.units import read_unit, split_sum, with_decimal_kopecks

_LONGEST_PHRASE = 200
_TOTAL_WORD = r"(?:(?:общий|промежуточный) итог|под[ыи]тог|итого?|всего|(?:grand |sub-?)?totals?)"
_BARE_TOTAL = re.compile(rf"{_TOTAL_WORD}[ :.]*")
_TOTAL = re.compile(rf"{_TOTAL_WORD}(?:[ .]*| ?[:,(0-9].*| - .*| (?:по|за|на|в|с|for|of|by)\b.*)")
_TOTAL_OF_SOMETHING = re.compile(r"(?:[Ии]того|[Вв]сего|ИТОГО|ВСЕГО) [а-я].*|(?:ИТОГО|Итого) .*")
_MAY_BE_TOTAL = re.compile(rf"{_TOTAL_WORD}\b.*|.* (?:итого?|всего|total):?")
_PART_OF_TOTAL = re.compile(r"(?:в том числе|в т\. ?ч\.|из них|of which|including).*")
_SIGNING = re.compile(
    r"_{3,}|\bподпись\b|^м\. ?п\.?$|^(?:исполнитель|исп\.|составил|подготовил|проверил|утвердил|согласовано|утверждаю"
    r"|сформирован|дата составления|дата:|тел\.|телефон:|примечани[ея]"
    r"|\*+ ?\w|signature|prepared by|approved by|notes?:)"
)
_SIGNER = re.compile(
    r"^(?:\w+\.? ){0,2}?(?:директор|бухгалтер|руководитель|начальник|председатель|президент|страхователь|страховщик"
    r"|director|accountant|manager)\b"
)
_SECTION = re.compile(
    r".*:$|.*\b(?:отдел|департамент|управлени[ея]|подразделение|филиал|цех|участок|служба|бухгалтерия|склад|офис"
    r"|администрация|дирекция|руководство|производство|раздел|категория|department|branch|section|office)\b"
)
_TITLE = re.compile(r"(?:список|перечень|реестр|ведомость|приложение|ооо|ао|пао|зао|оао|list|annex|appendix)\b")
_NAME_WORD = r"[A-ZА-ЯЁ][^\W\d_]+(?:[-'’][^\W\d_]+)*"
_INITIALS = r"(?:[A-ZА-ЯЁ]\.? ?){1,2}"
_PERSON = re.compile(
    rf"{_NAME_WORD}(?:(?: {_NAME_WORD}){{1,3}}(?:[ -](?:оглы|кызы))?| {_INITIALS})|{_INITIALS} ?{_NAME_WORD}"
)
_SURNAME = re.compile(r"[а-я-]{2,}(?:ов|ев|ин|ын|ск(?:ий|ой|ая)|енко|чук|юк|ян|дзе|швили)а?(?: [а-я.-]+){0,3}")
_FIGURE = re.compile(r"[-+(]?[0-9][0-9 .,'’=-]*\)? ?%?")
_ORDINAL = re.compile(r"[0-9]{1,7}[.)]?")
_ORDINAL_HEADING = re.compile(r"(?:№|#|n|no\.?|номер)(?: ?(?:п/п|п\.п\.?|пп|по порядку|строки))?|п/п")
_UNIT = re.compile(
    r"\(?(?:в )?(?:%|(?:тыс\.? |млн\.? )?(?:чел|шт|ед|км|кг|т|м2|м²|кв\. ?м|лет|год|мес|дн|дней|л\. ?с|pcs|km|years)"
    r"|дата|дд\.мм\.гг(?:гг)?|dd\.mm\.yy(?:yy)?)\.?\)?"
)
_MULTIPLE = re.compile(r"\b(?:тыс|млн|млрд)\b")


@lru_cache(maxsize=4_096)
def _words(text: str) -> str:
    return normalize(text[:_LONGEST_PHRASE])


def is_total(text: str) -> bool:
    """«Итого», «Всего по складу:», «Итого застрахованных»."""
    return bool(_TOTAL.fullmatch(_words(text)) or _TOTAL_OF_SOMETHING.fullmatch(cell_text(text[:_LONGEST_PHRASE])))


def is_bare_total(text: str) -> bool:
    return bool(_BARE_TOTAL.fullmatch(_words(text)))


def may_be_total(text: str) -> bool:
    """«Москва Итог», as Excel writes a subtotal, but also a firm called Total Logistics."""
    return bool(_MAY_BE_TOTAL.fullmatch(_words(text)))


def is_part_of_total(text: str) -> bool:
    return bool(_PART_OF_TOTAL.fullmatch(_words(text)))


def is_signing(text: str) -> bool:
    """A line to sign on, «Исполнитель: …», a footnote."""
    return bool(_SIGNING.search(_words(text)))


def is_signer(text: str) -> bool:
    """«Генеральный директор», who signs a list but may also be on it."""
    return bool(_SIGNER.match(_words(text)))


def is_section(text: str) -> bool:
    return bool(_SECTION.match(_words(text)))


def is_person(cell: Cell) -> bool:
    if not isinstance(cell, str) or len(cell) > _LONGEST_PHRASE:
        return False
    if _TITLE.match(_words(cell)) or is_section(cell) or is_signer(cell) or is_total(cell):
        return False
    return bool(_PERSON.fullmatch(cell_text(cell)) or _SURNAME.fullmatch(_words(cell)))


def is_date(cell: Cell) -> bool:
    return isinstance(cell, date) or (isinstance(cell, str) and looks_like_date(cell))


def is_figure(cell: Cell) -> bool:
    """Tell a number or a date, however it is written, from words. A formula's error stands for a figure too."""
    if not isinstance(cell, str):
        return isinstance(cell, BrokenCell) or not (cell is None or isinstance(cell, bool))
    text = _words(cell)
    if not any(map(str.isdigit, text)):
        return False
    return bool(_FIGURE.fullmatch(split_sum(with_decimal_kopecks(text))[0])) or looks_like_date(text)


def is_nothing(cell: Cell) -> bool:
    """Tell what a form prints in a row that nobody has filled in: a dash, or a formula's zero."""
    return is_empty(cell) or not cell_text(cell).strip("0., ")


def is_ordinal(cell: Cell) -> bool:
    return bool(_ORDINAL.fullmatch(cell_text(cell)))


def heads_ordinals(heading: str) -> bool:
    return bool(_ORDINAL_HEADING.fullmatch(_words(heading)))


def is_unit(cell: Cell) -> bool:
    """«тыс. руб.», «чел.», «%», «дд.мм.гггг»."""
    return isinstance(cell, str) and bool(_UNIT.fullmatch(_words(cell)) or read_unit(cell))


def names_multiple(text: str) -> bool:
    return bool(_MULTIPLE.search(_words(text)))
