"""Amounts in words, as financial documents write them: roubles spelt out, kopecks in figures."""

from dataclasses import dataclass
from decimal import Decimal

from num2words import num2words

from office.text import Counted, Message, round_half_up


@dataclass(frozen=True, slots=True)
class AmountInWords:
    amount: Decimal

    def in_language(self, language: str) -> str:
        roubles, kopecks = divmod(int(round_half_up(abs(self.amount), 2) * 100), 100)
        # num2words would read an int as kopecks. It ends with ", zero kopeks", which gives way to the figures.
        spelt = num2words(Decimal(roubles), lang=language, to="currency", currency="RUB").rpartition(", ")[0]
        change = Counted("{count} kopeck", "{count} kopecks", kopecks).in_language(language)
        words = f"{spelt.replace(',', '')} {'0' if kopecks < 10 else ''}{change}"
        if self.amount < 0:
            words = Message("minus {amount}", amount=words).in_language(language)
        return words[0].upper() + words[1:]
