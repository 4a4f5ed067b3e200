"""Sentences that wait for their reader's language. They share Django's catalogue."""

import gettext
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Protocol

from office.text.figures import format_date, format_number

LANGUAGES = ("ru", "en")


class Wording(Protocol):
    """Anything that can be written in a reader's language."""

    def in_language(self, language: str) -> str: ...


def in_language(value: object, language: str) -> str:
    """Write a wording, a number, a date or a plain string for a reader of that language."""
    if hasattr(value, "in_language"):
        return str(value.in_language(language))
    if isinstance(value, Decimal | Fraction | int):
        return format_number(value, language)
    if isinstance(value, date):
        return format_date(value, language)
    return str(value)


@cache
def _catalogue(language: str) -> gettext.NullTranslations:
    root = Path(__file__).resolve().parents[2]
    installed = root / "tarifnik" / "locale"
    folder = installed if installed.is_dir() else root / "locale"
    return gettext.translation("django", folder, [language], fallback=True)


@dataclass(frozen=True, slots=True)
class Text:
    """A product's own wording. Missing English falls back to Russian."""

    ru: str = ""
    en: str = ""

    def in_language(self, language: str) -> str:
        if language == "en":
            return self.en or self.ru
        return self.ru or self.en

    def __bool__(self) -> bool:
        return bool(self.ru or self.en)


class Message:
    """An English template with `{named}` values. `makemessages` collects the template."""

    __slots__ = ("template", "values")

    def __init__(self, template: str, /, **values: object) -> None:
        self.template = template
        self.values = values

    def in_language(self, language: str) -> str:
        values = {name: in_language(value, language) for name, value in self.values.items()}
        return self.translated_template(language).format_map(values)

    def translated_template(self, language: str) -> str:
        return _catalogue(language).gettext(self.template)

    def __repr__(self) -> str:
        return f"Message({self.in_language('en')!r})"


@dataclass(frozen=True, slots=True)
class Counted:
    """A number with a noun that agrees with it: `Counted("{count} day", "{count} days", 21)`."""

    singular: str
    plural: str
    count: int

    def in_language(self, language: str) -> str:
        template = _catalogue(language).ngettext(self.singular, self.plural, self.count)
        return template.format(count=format_number(self.count, language))


class Listed:
    """Several wordings in a row."""

    __slots__ = ("items", "separator")

    def __init__(self, items: Iterable[object], separator: Wording | str = ", ") -> None:
        self.items = tuple(items)
        self.separator = separator

    def in_language(self, language: str) -> str:
        return in_language(self.separator, language).join(in_language(item, language) for item in self.items)
