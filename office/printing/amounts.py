"""Amounts in words, as financial documents write them: whole units spelt out, hundredths in figures."""

from dataclasses import dataclass
from decimal import Decimal

from num2words import num2words

from office.text import ROUBLES, Message, round_half_up


@dataclass(frozen=True, slots=True)
class _Noun:
    """The name of a unit of money in the forms that follow a number."""

    russian: tuple[str, str, str]  # after 1, 2 and 5
    english: tuple[str, str]  # after 1 and 2
    feminine: bool = False

    def after(self, number: int, language: str) -> str:
        if language != "ru":
            return self.english[0 if number == 1 else 1]
        if 11 <= number % 100 <= 14:
            return self.russian[2]
        if number % 10 == 1:
            return self.russian[0]
        return self.russian[1 if 2 <= number % 10 <= 4 else 2]


_KOPECK = _Noun(("копейка", "копейки", "копеек"), ("kopeck", "kopecks"))
_CENT = _Noun(("цент", "цента", "центов"), ("cent", "cents"))

# The unit of each currency, and its hundredth.
_UNITS: dict[str, tuple[_Noun, _Noun | None]] = {
    "RUB": (_Noun(("рубль", "рубля", "рублей"), ("rouble", "roubles")), _KOPECK),
    "USD": (_Noun(("доллар США", "доллара США", "долларов США"), ("US dollar", "US dollars")), _CENT),
    "EUR": (_Noun(("евро", "евро", "евро"), ("euro", "euros")), _CENT),
    "CNY": (
        _Noun(("китайский юань", "китайских юаня", "китайских юаней"), ("Chinese yuan", "Chinese yuan")),
        _Noun(("фэнь", "фэня", "фэней"), ("fen", "fen")),
    ),
    "GBP": (
        _Noun(("фунт стерлингов", "фунта стерлингов", "фунтов стерлингов"), ("pound sterling", "pounds sterling")),
        _Noun(("пенс", "пенса", "пенсов"), ("penny", "pence")),
    ),
    "CHF": (
        _Noun(("швейцарский франк", "швейцарских франка", "швейцарских франков"), ("Swiss franc", "Swiss francs")),
        _Noun(("сантим", "сантима", "сантимов"), ("centime", "centimes")),
    ),
    "KZT": (
        _Noun(("тенге", "тенге", "тенге"), ("tenge", "tenge")),
        _Noun(("тиын", "тиына", "тиынов"), ("tiyn", "tiyn")),
    ),
    "BYN": (
        _Noun(
            ("белорусский рубль", "белорусских рубля", "белорусских рублей"),
            ("Belarusian rouble", "Belarusian roubles"),
        ),
        _KOPECK,
    ),
    "AED": (
        _Noun(("дирхам ОАЭ", "дирхама ОАЭ", "дирхамов ОАЭ"), ("UAE dirham", "UAE dirhams")),
        _Noun(("филс", "филса", "филсов"), ("fils", "fils")),
    ),
    "JPY": (
        _Noun(("японская иена", "японские иены", "японских иен"), ("Japanese yen", "Japanese yen"), feminine=True),
        None,
    ),
}
_FEMININE_NUMERALS = {"один": "одна", "два": "две"}


@dataclass(frozen=True, slots=True)
class AmountInWords:
    """An amount spelt out. Where the names of its units are not known, it reads "Twelve and 50/100 THB"."""

    amount: Decimal
    currency: str = ROUBLES

    def in_language(self, language: str) -> str:
        whole, hundredths = divmod(int(round_half_up(abs(self.amount), 2) * 100), 100)
        unit, hundredth = _UNITS.get(self.currency, (None, None))
        if unit is not None and hundredth is not None:
            words = f"{_spell_with(unit, whole, language)} {hundredths:02} {hundredth.after(hundredths, language)}"
        elif unit is not None and hundredths == 0:
            words = _spell_with(unit, whole, language)
        else:
            values = {"whole": _spell(whole, language), "hundredths": f"{hundredths:02}", "currency": self.currency}
            words = Message("{whole} and {hundredths}/100 {currency}", **values).in_language(language)
        if self.amount < 0:
            words = Message("minus {amount}", amount=words).in_language(language)
        return words[0].upper() + words[1:]


def _spell(number: int, language: str) -> str:
    return str(num2words(number, lang=language)).replace(",", "")


def _spell_with(unit: _Noun, number: int, language: str) -> str:
    words = _spell(number, language).split()
    if unit.feminine:
        # Only the last word agrees with the unit. The `gender` of num2words would also give «две миллиона».
        words[-1] = _FEMININE_NUMERALS.get(words[-1], words[-1])
    return " ".join([*words, unit.after(number, language)])
